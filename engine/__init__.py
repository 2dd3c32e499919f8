"""LineSite's calculations, on pandas and geopandas frames. Nothing here imports QGIS.

The names below are the public interface. Each is imported when it is first used, so that QGIS
starts without the libraries behind it.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

_PUBLIC = {
    "InputError": "log",
    "Log": "log",
    "set_language": "messages",
    "read_station_list": "importing.files",
    "read_tower_schedule": "importing.files",
    "read_table": "tables.reader",
    "locate": "tables.positions",
    "import_stations": "importing.points",
    "import_towers": "importing.points",
    "import_route": "importing.route",
    "RadioSettings": "radio.settings",
    "RerouteLimits": "radio.reroute.limits",
    "with_cross_section": "radio.cross_section",
    "check_routes": "radio.check",
    "protection_zones": "radio.zones",
    "propose_reroute": "radio.reroute.proposal",
    "NoiseSettings": "conductors.settings",
    "FieldSettings": "conductors.settings",
    "Transect": "conductors.settings",
    "read_cross_section": "conductors.cross_section",
    "predict_noise": "conductors.noise_prediction",
    "predict_fields": "conductors.field_prediction",
    "LayoutSettings": "grounding.rules",
    "SoundingSettings": "grounding.rules",
    "GradientLineSettings": "grounding.rules",
    "ImpedanceSettings": "grounding.settings",
    "Currents": "grounding.settings",
    "VoltageLimits": "grounding.settings",
    "lay_out": "grounding.layout",
    "lay_out_soundings": "grounding.soundings",
    "lay_out_gradient_lines": "grounding.gradient_lines",
    "evaluate_impedance": "grounding.impedance",
    "evaluate_split": "grounding.split",
    "evaluate_continuity": "grounding.continuity",
    "evaluate_gradient": "grounding.gradient",
    "evaluate_step_touch": "grounding.step_touch",
    "evaluate_dc_electrode": "grounding.dc_electrode",
    "evaluate_soil": "grounding.soil",
    "Limits": "emf.limits",
    "SpanPlan": "emf.method",
    "SubstationPlan": "emf.method",
    "MapSettings": "emf.method",
    "Coil": "emf.coils",
    "read_spans": "emf.spans",
    "plan_spans": "emf.plan",
    "plan_buildings": "emf.plan",
    "plan_substations": "emf.substation",
    "judge_survey": "emf.survey",
    "heat_map": "emf.heatmap",
    "judge_plates": "emf.calibration",
    "judge_coils": "emf.calibration",
}
__all__ = list(_PUBLIC)


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_PUBLIC[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_PUBLIC})
