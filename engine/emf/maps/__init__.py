"""Heat maps of a field, their contours, and the areas above a limit."""
