"""A crew's readings, placed on the map, judged, and summed up by transect."""
