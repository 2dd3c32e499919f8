"""From a table's columns of coordinates to points."""
