"""The figures, tables and formulas of DL/T 988-2023, and the limits of GB 8702-2014."""
