"""LineSite's calculations. Nothing here imports QGIS."""
