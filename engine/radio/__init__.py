"""DC lines and radio stations (DL/T 5536-2017)."""
