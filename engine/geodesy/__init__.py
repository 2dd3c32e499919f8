"""Measuring on the ellipsoid. Positions are arrays of (longitude, latitude) in degrees, shape (n, 2)."""
