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
    "read_station_list": "radio.inputs.spreadsheets",
    "read_tower_schedule": "radio.inputs.spreadsheets",
    "read_table": "tables.reader",
    "locate": "tables.positions.locating",
    "import_stations": "radio.inputs.import_points",
    "import_towers": "radio.inputs.import_points",
    "import_route": "radio.inputs.import_route",
    "RadioSettings": "radio.settings",
    "RerouteLimits": "radio.routing.limits",
    "with_cross_section": "radio.inputs.cross_section",
    "check_routes": "radio.check.route_check",
    "protection_zones": "radio.check.zones",
    "propose_reroute": "radio.routing.proposal",
    "NoiseSettings": "conductors.settings",
    "FieldSettings": "emf.prediction.settings",
    "Transect": "conductors.settings",
    "read_cross_section": "conductors.cross_section",
    "predict_noise": "radio.noise.prediction",
    "predict_fields": "emf.prediction.profile",
    "LayoutSettings": "grounding.settings",
    "SoundingSettings": "grounding.settings",
    "GradientLineSettings": "grounding.settings",
    "ImpedanceSettings": "grounding.settings",
    "Currents": "grounding.settings",
    "VoltageLimits": "grounding.settings",
    "lay_out": "grounding.layout.electrodes",
    "lay_out_soundings": "grounding.layout.soundings",
    "lay_out_gradient_lines": "grounding.layout.gradient_lines",
    "evaluate_impedance": "grounding.evaluation.impedance.judging",
    "evaluate_split": "grounding.evaluation.split",
    "evaluate_continuity": "grounding.evaluation.continuity",
    "evaluate_gradient": "grounding.evaluation.gradient",
    "evaluate_step_touch": "grounding.evaluation.step_touch",
    "evaluate_dc_electrode": "grounding.evaluation.dc_electrode",
    "evaluate_soil": "grounding.soil.resistivity",
    "Limits": "emf.standard.limits",
    "SpanPlan": "emf.standard.method",
    "SubstationPlan": "emf.standard.method",
    "MapSettings": "emf.standard.method",
    "Coil": "emf.calibration.coils",
    "read_spans": "emf.spans",
    "plan_spans": "emf.plan.points",
    "plan_buildings": "emf.plan.points",
    "plan_substations": "emf.plan.substations",
    "judge_survey": "emf.survey.evaluation",
    "heat_map": "emf.maps.heat_map",
    "judge_plates": "emf.calibration.meters",
    "judge_coils": "emf.calibration.meters",
}
__all__ = list(_PUBLIC)


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_PUBLIC[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_PUBLIC})
