"""Drawing planned sheets as QGIS layouts. Everything here runs on the main thread, without pyproj."""
