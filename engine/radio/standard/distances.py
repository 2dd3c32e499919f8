"""Table 3.0.1: protection distances in metres."""

from __future__ import annotations

LISTED_VOLTAGES_KV = (400.0, 500.0, 660.0, 800.0)
RADAR_BANDS_MHZ = (80.0, 300.0, 3000.0)

# By station type and class: (at ±400 and ±500 kV, at ±660 and ±800 kV).
TABLE_M: dict[str, dict[int | str | None, tuple[float, float]]] = {
    "sw_receiver": {1: (1600, 2000), 2: (800, 1100), 3: (600, 700)},
    "sw_df": {None: (1600, 2000)},
    "am_receiver": {1: (1000, 1200), 2: (700, 900), 3: (400, 500)},
    "am_monitor": {1: (1600, 2000), 2: (800, 1000), 3: (400, 500)},
    "tv_relay": {"vhf1": (400, 500), "vhf3": (250, 350)},
    "air_comm": {None: (250, 300)},
    "radar": {"80-300": (1200, 1600), "300-3000": (800, 1000)},
    "ndb": {None: (500, 500)},
    "vhf_df": {None: (700, 700)},
    "vor": {None: (500, 500)},
    "dme": {None: (500, 500)},
    "loran_tx": {None: (500, 500)},
}
TABLE_M["fm_relay"] = {None: TABLE_M["tv_relay"]["vhf3"]}  # note 3
TABLE_M["seismic_relay"] = {None: TABLE_M["tv_relay"]["vhf1"]}  # commentary to 3.0.1

LARGEST_M = max(high for classes in TABLE_M.values() for _low, high in classes.values())


def voltage_column(voltage_kv: float) -> int:
    """
    >>> voltage_column(500), voltage_column(535)
    (0, 1)
    """
    return int(voltage_kv > LISTED_VOLTAGES_KV[1])
