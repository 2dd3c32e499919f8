"""The findings of a radio check: each station's data, working and towers, and the measures of clause 5."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ....messages import Message, _
from ....outputs import CLAUSE
from ....radio.standard.measures import measures
from ....radio.standard.reradiation import LIMIT_DEG, STEP_HEIGHT_M, TALL_FACTOR
from ....verdicts import FAIL, PASS, PASS_BY_CALC
from ...results.layers import Results
from ...wording.labels import severity
from ...wording.phrases import cited, labelled, named, qualified, sentences
from ...wording.rounding import figure
from ..rows import Listing, Row, listings, row_table, text_table
from ..sections import Sections

FINDINGS = "radio_findings"

_DATA = ("station", "type", "grade", "band", "freq_mhz", "lon", "lat", "antenna_radius_m")
_OVERVIEW = ("station", "line", "chainage_m", "distance_m", "required_m", "margin_m", "df_error_deg")
_FACTS = (
    *(
        "verdict",
        "clause",
        "governs",
        "type",
        "grade",
        "band",
        "freq_mhz",
        "line",
        "voltage_kv",
        "chainage_m",
    ),
    *("distance_m", "required_m", "margin_m", "table_m", "calc_m", "protection_m", "passive_m"),
    *("df_error_deg", "df_line_deg", "df_towers", "mask_angle_deg", "mask_tower"),
)
_TOWER_COLUMNS = ("tower", "line", "height_m", "distance_m", "error_deg", "share_pct", "source")
_MOST_TOWERS, _MOST_LINES = 60, 3

Related = dict[object, list[Row]]


def worst_rows(rows: Sequence[Row]) -> list[Row]:
    """One for each station: of its lines, the one with the worst verdict and the least margin."""
    stations: dict[object, Row] = {}
    for row in sorted(rows, key=lambda row: (severity(row.verdict), row["margin_m"] or 0)):
        if row["station"] or row["station_fid"] is not None:
            stations.setdefault((row["station"], row["station_fid"]), row)
    worst = set(stations.values())
    return [row for row in rows if row in worst]


def by_station(rows: Sequence[Row]) -> Iterator[tuple[Row, Sequence[Row]]]:
    """Each row, with the others that it stands for. Of a station's many lines, the worst stands for all."""
    groups: Related = defaultdict(list)
    for row in rows:
        groups[(row["station"], row["station_fid"]) if row["station"] else row].append(row)
    for group in groups.values():
        if len(group) <= _MOST_LINES:
            yield from ((row, ()) for row in group)
        else:
            [worst] = worst_rows(group)
            yield worst, [row for row in group if row is not worst]


def further_lines(rows: Sequence[Row]) -> Iterator[Message]:
    if failing := named(row["line"] for row in rows if row.verdict == FAIL):
        yield _("It fails for these lines too: {lines}.", lines=failing)


def namesakes(rows: Sequence[Row]) -> set[str]:
    """The names that several stations have, as a beacon and a locator of one airport do."""
    counts = Counter(name for name, _key in {(row["station"], row["station_fid"]) for row in rows})
    return {name for name, count in counts.items() if name and count > 1}


def statement(row: Row) -> str:
    """Why a station fails, or passes by calculation, with the figures that decide."""
    texts = row.texts
    name = qualified(
        row["station"] or "", named(texts[key] for key in ("type", "grade", "band") if key in texts)
    )
    if not {"distance_m", "chainage_m", "line"} <= texts.keys():
        return sentences(
            [_("{names}: {verdict}.", names=name, verdict=row.verdict_label.lower()), *row.notes]
        )
    place = _(
        "{station} is {distance} m from {line}, at {chainage}.",
        station=name,
        distance=texts["distance_m"],
        line=texts["line"],
        chainage=texts["chainage_m"],
    )
    return sentences([place, *(_failings(row) if row.verdict == FAIL else _grounds(row))])


def _failings(row: Row) -> list[Message]:
    reasons = []
    if (row["margin_m"] or 0) < 0:
        reasons.append(
            _(
                "That is {short} m short of the protection distance of {required} m.",
                short=row.texts["margin_m"].removeprefix("-"),
                required=row.texts["required_m"],
            )
        )
    if (row["df_error_deg"] or 0) > LIMIT_DEG:
        reasons.append(
            _(
                "The towers' total direction-finding error is {error}°, above the 1° allowed.",
                error=row.texts["df_error_deg"],
            )
        )
        if _has_own_error(row):
            reasons.append(_("This line alone gives {error}°.", error=row.texts["df_line_deg"]))
    ruling = _("It does not meet {clause}.", clause=cited(row.texts.get("clause", "DL/T 5536")))
    return [*(reasons or row.notes), ruling]


def _has_own_error(row: Row) -> bool:
    """Whether other lines add to the error that this row's line causes."""
    return row.texts.get("df_line_deg") not in (None, row.texts.get("df_error_deg"))


def _overview_columns(rows: Sequence[Row]) -> list[str]:
    station, *others = _OVERVIEW
    return [
        station,
        *["type"] * bool(namesakes(rows)),
        *others,
        *["df_line_deg"] * any(map(_has_own_error, rows)),
        "verdict",
    ]


def _grounds(row: Row) -> Iterator[Message]:
    texts = row.texts
    if row["table_m"] and row["calc_m"] and row["calc_m"] <= row["distance_m"] < row["table_m"]:
        yield _(
            "That is less than the {table} m of Table 3.0.1, but not less than the calculated {calculated} "
            "m.",
            table=texts["table_m"],
            calculated=texts["calc_m"],
        )
    if row["passive_m"] and row["df_error_deg"] is not None and row["distance_m"] < row["passive_m"]:
        yield _(
            "That is less than the {passive} m of eq. 4.1.2, but the towers' total error of {error}° is "
            "within 1°.",
            passive=texts["passive_m"],
            error=texts["df_error_deg"],
        )
    if row.verdict == PASS_BY_CALC:
        yield _("It passes by calculation, under {clause}.", clause=cited(texts.get("clause", "DL/T 5536")))
    elif row.verdict == PASS:
        yield _("It meets {clause}.", clause=cited(texts.get("clause", "DL/T 5536")))


def write_findings(sections: Sections, listing: Listing, results: Results) -> None:
    """The stations and the findings as tables. Then each that is no plain pass, or has towers to sum."""
    document, rows = sections.document, sorted(listing.rows, key=lambda row: severity(row.verdict))
    stations = worst_rows(rows)
    worst = set(stations)
    listed = [row for row in rows if row.verdict != PASS or row in worst]
    if stations:
        document.table(row_table(stations, _DATA, is_tinted=False), _("The radio stations"))
    sections.table(listed, _("Distances and verdicts"), _overview_columns(listed))
    if further := len(rows) - len(listed):
        document.remarks([_("{count} passes on further lines are not listed.", count=further)])
    conflicts = _by_station(listing, results, "radio_conflicts")
    towers = _by_station(listing, results, "radio_tower_errors")
    summed = {row for row in stations if row["df_towers"]}
    worked = [
        row
        for row in rows
        if (row.verdict != PASS or row in summed) and (row.verdict in (FAIL, PASS_BY_CALC) or row["formula"])
    ]
    for row, others in by_station(worked):
        _write_station(sections, row, conflicts[row["station_fid"]])
        document.paragraph(sentences(further_lines(others)))
        if row in summed and not listing.is_proposal:
            _write_towers(sections, row, towers[row["station_fid"]])
    _write_measures(sections, [row for row in rows if row.verdict == FAIL])


def write_recheck(sections: Sections, listing: Listing, before: Sequence[Row]) -> None:
    """Of the findings on the revised route, those that were or are no plain pass."""
    concerned = {(row["station"], row["station_fid"]) for row in before if row.verdict != PASS}
    worst = {row for row in worst_rows(listing.rows) if (row["station"], row["station_fid"]) in concerned}
    lead_in = _(
        "With all the proposed detours, the findings would be these. Stations that pass both before and "
        "after are left out."
    )
    sections.document.paragraph(lead_in, leads_in=True)
    if rows := [row for row in listing.rows if row.verdict != PASS or row in worst]:
        sections.table(
            sorted(rows, key=lambda row: severity(row.verdict)), listing.title, _overview_columns(rows)
        )


def _by_station(listing: Listing, results: Results, key: str) -> Related:
    """The rows of another table of the same run."""
    related: Related = defaultdict(list)
    other = results.beside(listing.result, key)
    for row in listings(Results([other]))[0].rows if other else ():
        related[row["station_fid"]].append(row)
    return related


def _write_station(sections: Sections, row: Row, conflicts: Sequence[Row]) -> None:
    document = sections.document
    document.heading(row.name, 3)
    document.facts(row.facts(name for name in _FACTS if name != "df_line_deg" or _has_own_error(row)))
    sections.working(row)
    said = [*_larger_distance(row), statement(row) if row.is_clear or row.verdict == FAIL else ""]
    said += [
        _(
            "From {start} to {end}, for {length} m, the line is within {radius} m of the station.",
            radius=stretch.texts["radius_m"],
            length=stretch.texts["length_m"],
            start=stretch.texts["from_m"],
            end=stretch.texts["to_m"],
        )
        for stretch in conflicts
        if stretch["line"] == row["line"]
        and {"from_m", "to_m", "length_m", "radius_m"} <= stretch.texts.keys()
    ]
    document.paragraph(sentences(said))
    repeated = f"{row.texts.get('df_error_deg')}°" if row.verdict == FAIL else None
    sections.note(note for note in row.notes if not (repeated and repeated in str(note)))


def _larger_distance(row: Row) -> Iterator[Message]:
    """The one distance of 4.1.4."""
    if row["passive_m"] and row["table_m"]:
        active = "calc_m" if row["calc_m"] and row["distance_m"] < row["table_m"] else "table_m"
        yield _(
            "Active interference needs {active} m, and passive interference {passive} m by eq. 4.1.2. Under "
            "4.1.4 the larger counts: {larger} m.",
            active=row.texts[active],
            passive=row.texts["passive_m"],
            larger=row.texts[max(active, "passive_m", key=row.__getitem__)],
        )


def _write_towers(sections: Sections, row: Row, towers: Sequence[Row]) -> None:
    if not towers:
        sections.document.paragraph(_("This report was not given the table of each tower's error."))
        return
    caption = _("Towers counted at {station}", station=row.texts.get("station", ""))
    sections.table(towers[:_MOST_TOWERS], caption, _TOWER_COLUMNS)
    if any((tower["height_m"] or 0) > STEP_HEIGHT_M for tower in towers):
        tall = _(
            "A tower over {height:g} m high causes {factor:g} times the error of eq. B.0.2 (B.0.3).",
            height=STEP_HEIGHT_M,
            factor=TALL_FACTOR,
        )
        sections.note([tall])
    if rest := towers[_MOST_TOWERS:]:
        sections.document.paragraph(
            _(
                "The other {count} towers add {squares} to the sum of squares. They are in the workbook.",
                count=len(rest),
                squares=figure("", sum((tower["error_deg"] or 0.0) ** 2 for tower in rest)),
            )
        )


def _write_measures(sections: Sections, failures: Sequence[Row]) -> None:
    """Where the standard has no formula for a station's distance, it does not say what disturbs it."""
    helped: dict[tuple[str, Message], list[str]] = {measure: [] for measure in measures()}
    for row in failures:
        noise_m = min(filter(None, (row["table_m"], row["calc_m"])), default=row["required_m"] or 0)
        too_close = (row["distance_m"] or 0) < noise_m or row["governs"] == "several_lines"
        towers_disturb = not too_close or row["calc_m"] is None or (row["df_error_deg"] or 0) > LIMIT_DEG
        for measure in measures(too_close, towers_disturb):
            helped[measure].append(row["station"] or "")
    if failures:
        title = _("Protective measures to choose from")
        listed = [(clause, measure, named(names, 6)) for (clause, measure), names in helped.items() if names]
        sections.document.heading(title, 3)
        headers = [CLAUSE.label, _("Measure"), _("Helps at")]
        if len(everywhere := {names for _clause, _measure, names in listed}) == 1:
            sections.document.table(text_table(headers[:2], (row[:2] for row in listed)), title)
            sections.document.remarks([labelled(headers[2], *everywhere)])
        else:
            sections.document.table(text_table(headers, listed), title)
