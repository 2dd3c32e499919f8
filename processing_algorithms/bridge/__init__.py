"""Between QGIS and the engine: layers to frames and back, styling, and running."""
