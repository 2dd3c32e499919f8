"""The table of soil layers, which several grounding algorithms take."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine.grounding.soil.columns import LAYER_COLUMNS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.job import Job

if TYPE_CHECKING:
    from ...engine.grounding.soil.soil_table import Soils


def soil_parameters(optional: bool = True) -> list[Any]:
    help = _(
        "The layers that “Evaluate soil resistivity” gives, or a table of your own: a row a layer, top "
        "first, with its resistivity (Ω·m) and its thickness (m). The last thickness is empty."
    )
    return [
        p.features("SOIL", _("Soil layers"), p.TABLES, optional=optional, help=help),
        *p.advanced(p.column_overrides("SOIL", _("Soil layers"))),
    ]


def read_soil(job: Job) -> Soils | None:
    from ...engine.grounding.soil.soil_table import read_soils

    frame = job.table("SOIL", LAYER_COLUMNS)
    return None if frame is None else read_soils(frame, job.log)
