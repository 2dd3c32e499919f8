"""The land that a line crosses: what is closed, and what the rest costs."""
