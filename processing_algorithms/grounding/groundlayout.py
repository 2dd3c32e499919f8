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
from . import _shared, _soil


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
        _(
            "With soil layers it works out how far each layout would misread, prefers those that misread "
            "least, and on a straight line gives the position at which P reads true."
        ),
        _("The field sheet, once filled in, is read by “Evaluate ground impedance”."),
    )
    example = "GRID=substation.gpkg OBSTACLES=river.gpkg OUTPUT=electrodes.gpkg LEADS=leads.gpkg"

    def declare(self) -> list[Any]:
        return [
            *_shared.sites(),
            p.choice(
                "KIND",
                _("Kind of site"),
                list(KINDS.values()),
                help=_("Decides which clauses apply, and where distances are measured from."),
            ),
            p.choice(
                "METHOD",
                _("Test method"),
                list(LAYOUT_METHODS.values()),
                help=_(
                    "The angle method is the usual one. The straight line and the triangle assume uniform"
                    " soil."
                ),
            ),
            p.number(
                "MULTIPLE",
                _("d_CG as a multiple of D"),
                help=_("4 to 5 is usual, and 3 to 4 at a tower. If empty, it is searched for."),
            ),
            p.number(
                "D_CG",
                outputs.D_CG.label,
                help=_(
                    "From the centre of a grid, or the foundation's edge of a tower. If empty, it follows"
                    " from D."
                ),
            ),
            p.number(
                "D_PG",
                outputs.D_PG.label,
                help=_(
                    "From the centre in the angled methods; from the edge on a straight line or at a "
                    "tower. If empty, it follows from d_CG."
                ),
            ),
            p.number(
                "THETA",
                outputs.THETA.label,
                low=-360,
                high=360,
                help=_(
                    "P lies this far clockwise of C; a negative angle is anticlockwise. If empty, it is "
                    "searched for, from 45°."
                ),
            ),
            p.number(
                "STEP",
                _("Step of the fall-of-potential traverse (m)"),
                help=_(
                    "For the fall-of-potential method. If empty, 50, 100 or 200 m, or less at a small site."
                ),
            ),
            p.number(
                "AZIMUTH",
                _("True bearing of C (°)"),
                low=-360,
                high=360,
                help=_("Clockwise from true north. If empty, every whole degree is tried."),
            ),
            _shared.obstacles(),
            p.layers(
                "PARALLELS",
                _("Pipelines and live lines"),
                help=_("Buried metal and live lines. Leads keep away from them, and cross them squarely."),
            ),
            *_soil.soil_parameters(),
            *p.advanced(
                p.flag(
                    "UNIFORM_SOIL",
                    _("The soil is uniform: the search may go down to 2D"),
                    help=_("DL/T 475 allows a current lead of 2D only in uniform soil."),
                ),
                p.number(
                    "FOUNDATION_RADIUS",
                    _("Foundation radius (m)"),
                    LayoutSettings.foundation_radius_m,
                    0,
                    100,
                    help=_("For towers drawn as points: how far the foundation's edge is from the centre."),
                ),
                _shared.obstacle_clearance(LayoutSettings.obstacle_clearance_m),
                p.number(
                    "PARALLEL_CLEARANCE",
                    _("Distance to keep from pipelines and live lines (m)"),
                    None,
                    0.1,
                    5000,
                    help=_("If empty, half of D, but from 10 to 100 m."),
                ),
                p.number(
                    "SLACK",
                    _("Slack in the cables (%)"),
                    LayoutSettings.slack_percent,
                    0,
                    200,
                    help=_("Added to the straight distances, for the lengths of cable to take along."),
                ),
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
            job.features("GRID"),
            settings,
            job.layers("OBSTACLES"),
            job.layers("PARALLELS"),
            job.log,
            soils=_soil.read_soil(job),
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
