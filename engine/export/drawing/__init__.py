"""What the sheets draw, for other programs: DXF for CAD, and KMZ for the field."""
