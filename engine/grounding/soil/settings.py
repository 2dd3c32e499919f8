"""Settings of the fit of layers, and of the model of a grid."""

from __future__ import annotations

from dataclasses import dataclass

from ...log import InputError
from ...messages import _

MOST_LAYERS = 5
ROD_RANGE_M = (0.3, 300.0)
RANGES = {
    "fault_current_a": ("FAULT_CURRENT", 1.0, 500_000.0),
    "depth_m": ("DEPTH", 0.2, 20.0),
    "diameter_mm": ("DIAMETER", 2.0, 100.0),
    "mesh_m": ("MESH", 0.5, 1000.0),
    "rod_length_m": ("ROD_LENGTH", *ROD_RANGE_M),
    "rod_diameter_mm": ("ROD_DIAMETER", 2.0, 200.0),
    "reach_m": ("REACH", 0.0, 20.0),
    "limit_ohm": ("LIMIT", 0.001, 1e4),
}
"""The parameter of each setting, and its lowest and highest value."""


@dataclass(frozen=True)
class ModelSettings:
    """`mesh_m` fills outlines, and `reach_m` extends the area of touch voltages beyond the meshes."""

    fault_current_a: float
    depth_m: float = 0.8
    diameter_mm: float = 12.0
    mesh_m: float | None = None
    rod_length_m: float = 2.5
    rod_diameter_mm: float = 20.0
    reach_m: float = 0.0
    limit_ohm: float | None = None
    sounding: str | None = None

    def check(self) -> None:
        for setting, (name, low, high) in RANGES.items():
            if (value := getattr(self, setting)) is not None and not low <= value <= high:
                raise InputError(_("{name} must be from {low:g} to {high:g}.", name=name, low=low, high=high))
