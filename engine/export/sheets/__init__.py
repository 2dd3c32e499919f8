"""What each map sheet shows, at what scale, and where its tables break. QGIS does the drawing."""
