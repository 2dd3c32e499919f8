"""Where a station could stand beside the lines as they are (5.2.1)."""
