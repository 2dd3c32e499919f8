"""Power-frequency electric and magnetic field surveys (DL/T 988)."""
