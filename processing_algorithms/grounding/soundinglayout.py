"""`linesite:soundinglayout`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.settings import SoundingSettings
from ...engine.grounding.standard.methods import ARRAYS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class SoundingLayout(Algorithm):
    key = "soundinglayout"
    title = _("Lay out a soil resistivity sounding")
    help = (
        _(
            "Places the four electrodes of a Wenner or Schlumberger sounding at each spacing, up to the "
            "site's diagonal (DL/T 475, clause 10). The line is turned square to the nearest pipe, and "
            "moved until every electrode is at least one spacing from it."
        ),
        _("The field sheet, once filled in, is read by “Evaluate soil resistivity”."),
    )
    example = "GRID=site.gpkg PARALLELS=pipes.gpkg OUTPUT=electrodes.gpkg FIELD_SHEET=sheet.xlsx"

    def declare(self) -> list[Any]:
        return [
            *_shared.sites(),
            p.choice(
                "ARRAY",
                outputs.ARRAY.label,
                list(ARRAYS.values()),
                help=_("Wenner has equal spacings. Schlumberger gives a stronger signal at large ones."),
            ),
            p.number(
                "MAX_SPACING",
                _("Largest spacing (m)"),
                low=1,
                high=10_000,
                help=_("If empty, the site's diagonal, as DL/T 475 10.2.2 asks."),
            ),
            _shared.azimuth(),
            _shared.obstacles(),
            p.layers(
                "PARALLELS",
                _("Buried metal pipes"),
                help=_("The line is turned square to them, and each electrode keeps one spacing away."),
            ),
            *p.advanced(
                p.number(
                    "B_RATIO",
                    _("b / a of the Schlumberger array"),
                    SoundingSettings.b_ratio,
                    0.05,
                    20,
                    help=_(
                        "b is between the potential electrodes, and a from each of them to its current "
                        "electrode."
                    ),
                ),
                _shared.obstacle_clearance(SoundingSettings.obstacle_clearance_m),
            ),
            p.sink("OUTPUT", outputs.SOUNDING_ELECTRODES),
            p.sink("SUMMARY", outputs.SOUNDINGS),
            *_shared.handouts(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.layout.handouts import sounding_waypoints, write_sounding_sheet
        from ...engine.grounding.layout.soundings import lay_out_soundings

        settings = SoundingSettings(
            array=list(ARRAYS)[job.choice("ARRAY")],
            **job.numbers(
                azimuth_deg="AZIMUTH",
                max_spacing_m="MAX_SPACING",
                b_ratio="B_RATIO",
                obstacle_clearance_m="OBSTACLE_CLEARANCE",
            ),
        )
        plan = lay_out_soundings(
            job.features("GRID"), settings, job.layers("OBSTACLES"), job.layers("PARALLELS"), job.log
        )
        electrodes = plan.electrodes()
        job.write("OUTPUT", electrodes)
        job.write("SUMMARY", plan.summary())
        _shared.write_handouts(
            job, lambda: sounding_waypoints(electrodes), lambda path: write_sounding_sheet(path, plan)
        )
