"""Approval packages: map sheets, the calculation report, and the comparison of routes."""
