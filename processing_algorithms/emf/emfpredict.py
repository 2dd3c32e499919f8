"""`linesite:emfpredict`: a line's electric and magnetic fields from its cross-section."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine.conductors.columns import CROSS_SECTION_COLUMNS
from ...engine.emf.prediction import outputs
from ...engine.emf.prediction.settings import FieldSettings
from ...engine.emf.standard.limits import B_FIELD, E_FIELD, QUANTITIES
from ...engine.log import InputError
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..heat_style import HEAT_MAP, heat_style
from .common import limit_parameters, limits_of, sag_parameter, span_parameters, spans_of
from .cross_section import (
    MAGNETIC_HELP,
    TABLE_HELP,
    probe_parameter,
    table_parameters,
    transect_of,
    transect_parameters,
)

if TYPE_CHECKING:
    from ...engine.conductors.section import CrossSection
    from ...engine.emf.prediction.profile import FieldPrediction
    from ...engine.emf.prediction.strung_line import StrungLine


class EmfPredict(Algorithm):
    key = "emfpredict"
    title = _("Predict E and B from a cross-section")
    help = (
        _(
            "Calculates the resultant electric field and magnetic flux density across a line, how far out "
            "each limit is exceeded, the lowest conductor height that meets it, and how far away houses "
            "must stand."
        ),
        TABLE_HELP,
        MAGNETIC_HELP,
        _(
            "With spans and a sag it also maps the field along the line and checks buildings. height_m is "
            "then the height at the lowest point of a span, and each place takes a cross-section at the "
            "local height."
        ),
        _("For a DC line, E is the electrostatic field without space charge, and gets no verdict."),
    )
    example = "CROSS_SECTION=ac-500kv.csv OUTPUT=fields.csv LIMITS=limits.csv PLOT=fields.png"

    def declare(self) -> list[Any]:
        return [
            *table_parameters(),
            probe_parameter(),
            *transect_parameters(),
            *limit_parameters(),
            *span_parameters(),
            sag_parameter(
                help=_(
                    "For spans that give none of their own. Without a sag, a span stays at its lowest height."
                ),
            ),
            p.features(
                "BUILDINGS",
                _("Buildings"),
                p.POLYGONS,
                p.POINTS,
                optional=True,
                help=_("Outlines or points near the spans. With a height or storeys, each floor is checked."),
            ),
            p.choice(
                "FIELD",
                _("Quantity to map"),
                [each.label for each in QUANTITIES.values()],
                help=_("The field that the raster along the line shows."),
            ),
            *p.advanced(
                p.number(
                    "PIXEL_SIZE",
                    _("Pixel size (m)"),
                    low=0,
                    help=_("Of the raster along the line. If empty, it follows from the size of the map."),
                ),
                p.flag(
                    "TRUST_SPAN_HEIGHTS",
                    _("Attachment heights are those of the lowest bundle above the ground"),
                    help=_(
                        "Lets them raise a span above the cross-section. Otherwise they can only lower it."
                    ),
                ),
                p.column_overrides("BUILDINGS", _("Buildings")),
            ),
            p.sink("OUTPUT", outputs.FIELD_PROFILE),
            p.sink("LIMITS", outputs.FIELD_LIMITS),
            p.file_output("PLOT", _("Plot of the profile"), "png", "pdf", "svg"),
            p.raster_output("RASTER", _("Predicted field along the line"), by_default=False),
            p.sink("BUILDING_FIELDS", outputs.BUILDINGS, by_default=False),
            p.sink("SETBACKS", outputs.SETBACKS),
            p.file_output("SECTION_PLOT", _("Contours in the vertical plane"), "png", "pdf", "svg"),
            p.number_output("E_MAX", _("Peak of E (kV/m)")),
            p.number_output("B_MAX", _("Peak of B (µT)")),
            p.number_output("MIN_HEIGHT", _("Lowest height that meets the public limit of E (m)")),
            p.number_output("BUILDINGS_OVER", _("Number of buildings over the limit")),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.conductors.cross_section import read_cross_section
        from ...engine.emf.prediction.profile import predict_fields
        from ...engine.emf.prediction.setbacks import house_setbacks

        section = read_cross_section(job.spreadsheet("CROSS_SECTION", CROSS_SECTION_COLUMNS), job.log)
        settings = FieldSettings(job.number("PROBE_HEIGHT"), limits_of(job), job.flag("TRUST_SPAN_HEIGHTS"))
        prediction = predict_fields(section, settings, transect_of(job), job.log)
        job.write("OUTPUT", prediction.profile)
        job.write("LIMITS", prediction.limits)
        e, b = prediction.public(E_FIELD), prediction.public(B_FIELD)
        job.results.update(E_MAX=e["peak"], B_MAX=b["peak"], MIN_HEIGHT=e["min_height_m"])
        if job.is_given("SETBACKS"):
            job.write("SETBACKS", house_setbacks(section, settings))
        _plot(job, section, settings, prediction)

        _check_needs(job)
        if spans := spans_of(job):
            from ...engine.emf.prediction.strung_line import StrungLine

            line = StrungLine(section, spans, settings)
            for note in line.notes:
                job.log.warn(note)
            _map(job, line)
            _check_buildings(job, line)


def _plot(job: Job, section: CrossSection, settings: FieldSettings, prediction: FieldPrediction) -> None:
    if job.is_given("PLOT") or job.is_given("SECTION_PLOT"):
        from ...engine.emf.prediction.plots import field_profile_figure
        from ...engine.emf.prediction.section_plot import section_figure
        from ...engine.plots import save

        if path := job.file("PLOT"):
            save(field_profile_figure(*prediction), path)
        if path := job.file("SECTION_PLOT"):
            save(section_figure(section, settings), path)


def _check_needs(job: Job) -> None:
    for name, needed in (("RASTER", "SPANS"), ("BUILDINGS", "SPANS"), ("BUILDING_FIELDS", "BUILDINGS")):
        if job.is_given(name) and not job.is_given(needed):
            raise InputError(_("{parameter} needs {needed}.", parameter=name, needed=needed))
    if job.is_given("SPANS") and not (job.is_given("RASTER") or job.is_given("BUILDINGS")):
        job.log.warn(_("The spans were not used: ask for RASTER, or give BUILDINGS."))


def _map(job: Job, line: StrungLine) -> None:
    if job.is_given("RASTER"):
        from ...engine.emf.prediction.field_map import map_field, write_map

        field = list(QUANTITIES)[job.choice("FIELD")]
        mapped = map_field(line, field, transect_of(job), job.number("PIXEL_SIZE"), job.log)
        if path := job.raster("RASTER", HEAT_MAP, heat_style(mapped.highest, mapped.unit, mapped.limit)):
            write_map(mapped, line, path)


def _check_buildings(job: Job, line: StrungLine) -> None:
    if job.is_given("BUILDINGS"):
        from ...engine.emf.prediction.buildings import check_buildings, count_over

        checked = check_buildings(line, job.features("BUILDINGS"), job.log)
        job.write("BUILDING_FIELDS", checked)
        job.results["BUILDINGS_OVER"] = count_over(checked)
