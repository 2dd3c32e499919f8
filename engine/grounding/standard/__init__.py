"""DL/T 475 as printed: its methods, equations and figures, and nothing of LineSite's own."""
