"""The figures of DL/T 988's method."""

from __future__ import annotations

USUAL_PROBE_HEIGHT_M = 1.5  # 5.1.2
PROBE_HEIGHTS_M = (1.0, 2.0)  # 5.1.2
HIGHEST_HUMIDITY_PCT = 80.0  # 5.1.3
PEAK_SPACING_M = 1.0  # 5.4.1
REACH_M = 50.0  # 5.4.1 and 5.5.2
WALL_CLEARANCE_M = 1.5  # 5.4.2
CENTRE_CLEARANCE_M = 1.0  # 5.4.2
FENCE_DISTANCE_M = 5.0  # 5.5.2
LINE_CLEARANCE_M = 20.0  # 5.5.2
READINGS_AVERAGED = 5  # 6
RECORDED_ALWAYS = ("time", "place", "temperature_c", "humidity_pct", "instrument")  # 6
RECORDED_OF_SOURCES = ("voltage_kv", "current_a")  # 6, of lines and of substations alike
RECORDED_OF_LINES = (
    *("arrangement", "conductor_height_m", "phase_spacing_m", "conductor_type", "bundle_n"),
    *RECORDED_OF_SOURCES,
)
RECORDED_OF_SUBSTATIONS = ("arrangement", "equipment", *RECORDED_OF_SOURCES)
