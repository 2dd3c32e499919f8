"""Stations, towers and routes, from the files that planners have to standard layers."""
