"""The formulas, tables and limits of DL/T 5536-2017, to be read beside the print."""
