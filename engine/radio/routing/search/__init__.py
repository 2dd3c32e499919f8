"""The one search for the cheapest straight legs over a window of ground, in a plane."""
