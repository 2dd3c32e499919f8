"""`linesite:groundlayout`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.settings import LayoutSettings
from ...engine.grounding.standard.methods import KINDS, LAYOUT_METHODS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundLayout(Algorithm):
    key = "groundlayout"
    title = _("Lay out the electrodes of an impedance test")
    help = (
        _(
            "Places the current electrode C and the potential electrode P of a ground impedance test by "
            "DL/T 475. A site is a footprint polygon, grid conductors or radials as lines, or a point with "
            "diagonal_m. Its name comes from the column name."
        ),
        _(
            "Whatever you leave empty takes the standard's default, or is searched for so as to keep clear "
            "of obstacles, pipelines, live lines and a tower's radials. If no layout is clear, the least "
            "bad one is marked as such. P lies θ clockwise of C; a negative θ, or the search, can put it on"
            " the other side."
        ),
        _("The field sheet, once filled in, is read by “Evaluate ground impedance”."),
    )
    example = "GRID=substation.gpkg OBSTACLES=river.gpkg OUTPUT=electrodes.gpkg LEADS=leads.gpkg"

    def declare(self) -> list[Any]:
        return [
            *_shared.sites(),
            p.choice("KIND", _("Kind of site"), list(KINDS.values())),
            p.choice("METHOD", _("Test method"), list(LAYOUT_METHODS.values())),
            p.number("MULTIPLE", _("d_CG as a multiple of D")),
            p.number("D_CG", outputs.D_CG.label),
            p.number("D_PG", outputs.D_PG.label),
            p.number("THETA", outputs.THETA.label, low=-360, high=360),
            p.number("STEP", _("Step of the fall-of-potential traverse (m)")),
            p.number("AZIMUTH", _("True bearing of C (°); empty to search for it"), low=-360, high=360),
            _shared.obstacles(),
            p.layers("PARALLELS", _("Pipelines and live lines")),
            *p.advanced(
                p.flag("UNIFORM_SOIL", _("The soil is uniform: the search may go down to 2D")),
                p.number(
                    "FOUNDATION_RADIUS",
                    _("Foundation radius (m)"),
                    LayoutSettings.foundation_radius_m,
                    0,
                    100,
                ),
                _shared.obstacle_clearance(LayoutSettings.obstacle_clearance_m),
                p.number(
                    "PARALLEL_CLEARANCE",
                    _("Distance to keep from pipelines and live lines (m)"),
                    None,
                    0.1,
                    5000,
                ),
                p.number("SLACK", _("Slack in the cables (%)"), LayoutSettings.slack_percent, 0, 200),
            ),
            p.sink("OUTPUT", outputs.ELECTRODES),
            p.sink("SUMMARY", outputs.LAYOUTS),
            p.sink("LEADS", outputs.LEADS),
            p.sink("ALTERNATIVES", outputs.ALTERNATIVES, by_default=False),
            *_shared.handouts(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.layout.electrodes import lay_out
        from ...engine.grounding.layout.handouts import electrode_waypoints, write_impedance_sheet

        settings = LayoutSettings(
            kind=list(KINDS)[job.choice("KIND")],
            method=list(LAYOUT_METHODS)[job.choice("METHOD")],
            uniform_soil=job.flag("UNIFORM_SOIL"),
            alternatives=LayoutSettings.alternatives if job.is_given("ALTERNATIVES") else 0,
            **job.numbers(
                multiple="MULTIPLE",
                d_cg_m="D_CG",
                d_pg_m="D_PG",
                theta_deg="THETA",
                step_m="STEP",
                azimuth_deg="AZIMUTH",
                foundation_radius_m="FOUNDATION_RADIUS",
                obstacle_clearance_m="OBSTACLE_CLEARANCE",
                parallel_clearance_m="PARALLEL_CLEARANCE",
                slack_percent="SLACK",
            ),
        )
        plan = lay_out(
            job.features("GRID"), settings, job.layers("OBSTACLES"), job.layers("PARALLELS"), job.log
        )
        electrodes = plan.electrodes()
        job.write("OUTPUT", electrodes)
        for name, build in (
            ("SUMMARY", plan.summary),
            ("LEADS", plan.leads),
            ("ALTERNATIVES", plan.alternatives),
        ):
            if job.is_given(name):
                job.write(name, build())
        _shared.write_handouts(
            job, lambda: electrode_waypoints(electrodes), lambda path: write_impedance_sheet(path, plan)
        )
