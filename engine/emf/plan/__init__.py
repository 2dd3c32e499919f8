"""Where to measure: under spans, around substations and in buildings, and a crew's sheet."""
