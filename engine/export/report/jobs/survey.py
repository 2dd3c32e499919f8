"""The monitoring report of a field survey. With planned points alone it is a monitoring plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ....emf.standard.limits import DEFAULT_LIMITS, FARMLAND
from ....emf.verdicts import ABOVE_LEVEL, ABOVE_LIMIT, WARNING_SIGNS
from ....messages import Message, _
from ....verdicts import FAIL, PASS
from ...results.layers import EMF, HEAT_MAP, Result
from ...wording.labels import NOT_JUDGED
from ...wording.phrases import joined, named, qualified, sentences, span_of
from .. import standards
from ..rows import Row, highest, text_table
from ..sections import Sections
from ..volume import DESIGNERS, NOT_RECORDED, Volume
from .field_maps import write_field_map

POINTS, TRANSECTS, PLAN = "emf_survey", "emf_transects", "emf_plan"
AREAS, RANGES, CALIBRATION = "emf_exceedance", "emf_calibration_ranges", "emf_calibration"

# A field's column, its limit's column, its name and its unit.
_FIELDS = (
    ("e_kv_m", "e_limit_kv_m", _("electric field strength"), "kV/m"),
    ("b_ut", "b_limit_ut", _("magnetic flux density"), "μT"),
)
_ALWAYS_STATED = (
    *("time", "weather", "temperature_c", "humidity_pct", "probe_height_m", "instrument", "calibration_due"),
    *("voltage_kv", "current_a"),
)
_STATED_IF_KNOWN = (
    *("calibrated_on", "rated_voltage_kv", "rated_current_a", "place", "arrangement", "conductor_height_m"),
    *("phase_spacing_m", "conductor_type", "bundle_n", "equipment"),
)
_POINT_COLUMNS = (
    *("point", "site", "position", "reading_case", "offset_m", "probe_height_m"),
    *("e_kv_m", "e_rated_kv_m", "e_limit_kv_m", "b_ut", "b_rated_ut"),
)
_METHOD_COLUMNS = ("transect", "site", "points", "peak_spacing_m", "reach_m", "method", "verdict")
_AREA_COLUMNS = ("meaning", "land_use", "field", "limit", "unit", "area_m2")


class SurveyVolume(Volume):
    job = EMF
    order = (POINTS, TRANSECTS, HEAT_MAP, AREAS, RANGES, CALIBRATION, PLAN, "emf_areas")
    passed = _("The requirements are met at every point that was measured.")
    failed = _("The requirements are not met at some of the points.")
    basis = (standards.FIELD_MEASUREMENT,)
    curves = {CALIBRATION: RANGES}  # noqa: RUF012

    @property
    def is_measured(self) -> bool:
        return bool(self.results.of(POINTS, TRANSECTS, HEAT_MAP))

    @property
    def title(self) -> Message:
        return _("Power-frequency electric and magnetic fields")

    @property
    def kind(self) -> Message:
        if self.is_measured:
            return _("Monitoring report")
        return _("Monitoring plan") if self.results.of(PLAN) else _("Calibration record of the meter")

    @property
    def signers(self) -> Sequence[Message]:
        if self.results.of(PLAN) and not self.is_measured:
            return DESIGNERS
        return _("Measured by"), _("Reviewed by"), _("Approved by")

    def has_section(self, result: Result) -> bool:
        is_empty = result.key != HEAT_MAP and result.frame.empty
        return result.key in self.order and not (is_empty or (result.key == PLAN and self.results.of(POINTS)))

    def headline(self) -> Message:
        """The map may find public ground above its limit between points that all pass."""
        headline = super().headline()
        if headline == self.passed and any(
            row.values.get("meaning") == ABOVE_LIMIT for row in self.rows(AREAS)
        ):
            return _("Every point that was measured passes, but the map shows ground above its limit.")
        return headline

    def overview(self) -> Iterator[object]:
        standard, points = str(standards.FIELD_MEASUREMENT), self.rows(POINTS) or self.rows(PLAN)
        if self.is_measured:
            yield _(
                "The power-frequency electric and magnetic fields were measured by {standard}.",
                standard=standard,
            )
        elif points:
            yield _("This plan sets out the measuring points, by {standard}.", standard=standard)
        if sites := named(row["site"] for row in points if row["site"]):
            yield _("The places concerned are {sites}.", sites=sites)
        if points:
            yield _("Measuring points: {count} in all.", count=len(points))
        if self.results.of(RANGES, CALIBRATION):
            yield _(
                "The meter's calibration was evaluated by Appendix A or B of {standard}.", standard=standard
            )

    def findings(self) -> Iterator[object]:
        points = self.rows(POINTS)
        for column, limit, field, unit in _FIELDS:
            for rows in _by_limit(points, column, limit):
                yield sentences(_statement(rows, column, limit, field, unit))
        yield from filter(None, (sentences(_at_rated_load(points)), sentences(map(_area, self.rows(AREAS)))))
        yield from self.exceptions(row for row in points if row.verdict != FAIL or not _is_over(row))
        transects = [row for row in self.rows(TRANSECTS) if not (points and row.verdict == FAIL)]
        yield from self.exceptions(transects)
        for row in self.rows(RANGES):
            if "worst_deviation_pct" in row.texts:
                yield _(
                    "The meter's largest deviation is {value} % ({name}).",
                    value=row.texts["worst_deviation_pct"],
                    name=row.name,
                )
        yield from self.exceptions(
            self.rows(RANGES) or self.rows(CALIBRATION), _("Calibration of the instrument")
        )

    def recommendations(self) -> Iterator[object]:
        points = self.rows(POINTS)
        if over := named(_name(row) for row in points if row.verdict == FAIL):
            yield _(
                "At {names}, confirm the use of the land, reduce the field or keep the public away, and "
                "measure again.",
                names=over,
            )
        if signs := named(row["site"] or row.name for row in points if _needs_signs(row)):
            yield _(
                "Where farmland or a road at {names} has more than 4 kV/m, put up warning and protective "
                "signs (GB 8702).",
                names=signs,
            )
        if any(row.values.get("meaning") in (None, ABOVE_LEVEL) for row in self.rows(AREAS)):
            yield _(
                "Find out how the ground is used in the areas of high field, and judge it by its own limit."
            )
        if again := named(row.name for row in points if row.verdict not in (PASS, FAIL, "reference_only")):
            yield _(
                "Measure {names} again under the conditions of the standard, or complete their record.",
                names=again,
            )
        if short := named(row.name for row in self.rows(TRANSECTS) if row["method"] == "not_met"):
            yield _("Add the points that the method of clause 5 still needs at {names}.", names=short)
        if not all(row.is_clear for row in self.rows(RANGES, CALIBRATION)):
            yield _("Have the meter adjusted or calibrated again before it is used.")

    def write_method(self, sections: Sections) -> None:
        document = sections.document
        document.paragraph(
            _(
                "Offsets are from the line's centre, positive to the right along the span. Repeated "
                "readings are averaged; other floors, heights and times are judged one by one. DL/T 988 sets "
                "no limits: the defaults are those of GB 8702-2014 at 50 Hz. Each point is judged by its "
                "land use, against the public limit or the higher one for farmland and roads under a line."
            )
        )
        if rows := self.rows(POINTS, TRANSECTS):
            document.facts(list(self._conditions(rows)))

    def _conditions(self, rows: Sequence[Row]) -> Iterator[tuple[object, object]]:
        """Those of 5.1.2, 5.1.3 and clause 6."""
        labels = {field.name: field.label for row in (rows[0], rows[-1]) for field in row.output.fields}
        given = self.particulars.circumstances
        for name in (name for name in (*_ALWAYS_STATED, *_STATED_IF_KNOWN) if name in labels):
            known = sorted((row for row in rows if name in row.texts), key=lambda row: row[name])
            texts = list(dict.fromkeys(row.texts[name] for row in known))
            is_range = texts[1:] and (name in ("time", "humidity_pct"))
            text = span_of(texts[0], texts[-1]) if is_range else named(texts, 4) or given.get(name)
            if text or name in _ALWAYS_STATED:
                yield labels[name], text or NOT_RECORDED
        if operation := given.get("operation"):
            yield _("Operating conditions"), operation

    def write_result(self, sections: Sections, result: Result) -> None:
        if result.key == HEAT_MAP:
            write_field_map(sections, result)
            return
        listing = self.listing_of(result)
        has_points = result.key == TRANSECTS and self.results.beside(result, POINTS)
        sections.document.heading(_("The transects and their profiles") if has_points else listing.title, 2)
        if result.key == POINTS:
            _write_points(sections, listing.rows, listing.title)
        elif result.key == AREAS:
            sections.table(
                listing.rows, listing.title, [c for c in _AREA_COLUMNS if c in listing.output.names]
            )
        elif has_points:
            caption = _("The transects against the method of the standard, and against the limits")
            sections.table(listing.rows, caption, _METHOD_COLUMNS)
        else:
            is_summed_up = listing.is_judged and listing not in self.deciding
            sections.table(listing.rows, listing.title, are_readings=is_summed_up)
        if result.key == CALIBRATION:
            sections.example(max(listing.rows, key=lambda row: abs(row["deviation_pct"] or 0)))
        sections.plots(result, _("Profiles of the transects"))

    def limits(self) -> Iterator[object]:
        yield _("The verdicts hold for the points measured, at the voltage, load and weather of the time.")
        parts = {POINTS: _("Measured points"), TRANSECTS: _("Whether the survey met the method")}
        if self.is_measured and (
            missing := [what for key, what in parts.items() if not self.results.of(key)]
        ):
            yield _("This report was given no results for: {missing}.", missing=joined(missing))


def _by_limit(points: Sequence[Row], column: str, limit: str) -> list[list[Row]]:
    """The valid points that share a limit, the strictest first."""
    groups: dict[float, list[Row]] = {}
    for row in points:
        if row.verdict not in NOT_JUDGED and row[column] is not None and row[limit] is not None:
            groups.setdefault(row[limit], []).append(row)
    return [groups[value] for value in sorted(groups)]


def _statement(rows: Sequence[Row], column: str, limit: str, field: Message, unit: str) -> Iterator[Message]:
    lowest, *_between, top = sorted([rows[0], *rows], key=lambda row: row[column])
    yield _(
        "Points with a limit of {limit}: {count}. Their {field} is {values}, highest at {name}.",
        limit=f"{top.texts[limit]} {unit}",
        count=len(rows),
        field=field,
        values=f"{span_of(lowest.texts[column], top.texts[column])} {unit}",
        name=_name(top),
    )
    over = [_name(row) for row in rows if row[column] > row[limit]]
    yield _("The limit is exceeded at {names}.", names=named(over)) if over else _("None exceeds the limit.")


def _name(row: Row, column: str = "") -> str:
    """With the floor or the load case, where one point has several readings."""
    return qualified(row[column] if column else row.name, row.values.get("reading_case"))


def _at_rated_load(points: Sequence[Row]) -> Iterator[Message]:
    valid = [row for row in points if row.verdict not in NOT_JUDGED]
    for column, limit, field, unit in _FIELDS:
        rated = column.replace("_", "_rated_", 1)
        scaled = [row for row in valid if rated in row.texts]
        if top := highest(scaled, rated):
            yield _(
                "Scaled to rated load, the highest {field} is {value}, at {name}.",
                field=field,
                value=f"{top.texts[rated]} {unit}",
                name=_name(top),
            )
        if over := named(_name(row) for row in scaled if row[column] <= row[limit] < row[rated]):
            yield _("The limit would then be exceeded at {names} as well.", names=over)


def _area(row: Row) -> Message:
    """The first release did not tell land uses apart."""
    figures = {"area": f"{row['area_m2']:.0f} m²", "level": f"{row['limit']:g} {row['unit'] or ''}".strip()}
    meaning = row.values.get("meaning") or ABOVE_LEVEL
    if meaning == ABOVE_LIMIT:
        return _("By the map, about {area} exceeds its limit of {level}.", **figures)
    if meaning == WARNING_SIGNS:
        return _("About {area} of farmland or road is above {level}, and within its own limit.", **figures)
    return _("About {area} is above {level}. Its land use is not known, so it is not judged.", **figures)


def _is_over(row: Row) -> bool:
    return any(
        row[limit] is not None and (row[column] or 0) > row[limit] for column, limit, *_rest in _FIELDS
    )


def _needs_signs(row: Row) -> bool:
    if row.values.get("warning_sign") is not None:
        return bool(row["warning_sign"])
    return (
        row["land_use"] == FARMLAND
        and row.verdict not in NOT_JUDGED
        and (row["e_kv_m"] or 0) > DEFAULT_LIMITS.e_public_kv_m
    )


def _write_maxima(sections: Sections, points: Sequence[Row]) -> None:
    """For each limit that applies on a transect: its highest point may not be the one that fails."""
    places: dict[str, list[Row]] = {}
    for row in points:
        places.setdefault(row["transect"] or row["site"] or "", []).append(row)
    cells, verdicts = [], []
    for place, rows in places.items():
        for column, limit, field, unit in _FIELDS:
            for top in filter(None, (highest(group, column) for group in _by_limit(rows, column, limit))):
                is_over = top[column] > top[limit]
                said = _("Exceeded") if is_over else _("Not exceeded")
                figures = (f"{top.texts[name]} {unit}" for name in (column, limit))
                cells.append(
                    (
                        place,
                        str(field).capitalize(),
                        _name(top, "point"),
                        top.texts.get("offset_m"),
                        *figures,
                        said,
                    )
                )
                verdicts.append(FAIL if is_over else None)
    headers = [
        _("Transect or place"),
        _("Quantity"),
        _("Measuring point"),
        _("Offset (m)"),
        _("Maximum"),
        _("Limit applied"),
        _("Against the limit"),
    ]
    if cells:
        sections.document.table(
            text_table(headers, cells, verdicts), _("The maxima, each with the limit applied to it")
        )


def _write_points(sections: Sections, rows: Sequence[Row], caption: str) -> None:
    _write_maxima(sections, rows)
    is_said_elsewhere = {
        "probe_height_m": len({row["probe_height_m"] for row in rows}) == 1,
        "position": all(row.values.get("position") in (None, row["point"]) for row in rows),
    }
    columns = [name for name in _POINT_COLUMNS if not is_said_elsewhere.get(name)]
    valid = [row for row in rows if row.verdict not in NOT_JUDGED and (row["readings"] or 0) > 1]
    if top := highest(valid, "e_kv_m"):
        sections.example(top)
    sections.table(rows, caption, columns, are_readings=True)
