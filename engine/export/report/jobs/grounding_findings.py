"""What each grounding test comes to, in sentences, and what should be done about it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import inf

from ....messages import Message, _
from ....verdicts import FAIL
from ...wording.labels import NOT_JUDGED
from ...wording.phrases import against, named, sentences, span_of
from ..rows import Row, highest
from ..volume import Volume
from . import grounding_models

_MOST_SITES = 6
_TEST_NAMES = {
    "ground_impedance_sites": _("Ground impedance"),
    "ground_gradient_curves": _("Surface potential gradient"),
}
_LIMITS = {
    **dict.fromkeys(("corrected_ohm", "resistance_ohm"), "limit_ohm"),
    "scaled_v": "limit_v",
    "touch_v": "touch_limit_v",
    "step_v": "step_limit_v",
}


def findings(volume: Volume) -> Iterator[object]:
    for listing in volume.deciding:
        rows = [row for row in listing.rows if row.verdict not in NOT_JUDGED]
        said = sentences(_STATEMENTS[listing.output.key](rows)) if listing.output.key in _STATEMENTS else ""
        yield from filter(None, [said])
        yield from volume.exceptions(
            (row for row in listing.rows if not _is_stated(row, said)), None if said else listing.title
        )


def _is_stated(row: Row, said: str) -> bool:
    """Whether the sentences already give the figure by which a row fails."""
    over = [
        name
        for name, limit in _LIMITS.items()
        if (row.values.get(name) or 0) > (row.values.get(limit) or inf)
    ]
    return row.verdict == FAIL and any(f" {row.texts[name]} " in said for name in over)


def _impedance(rows: Sequence[Row]) -> Iterator[Message]:
    """One value is adopted for each site. A result that names none gives its highest."""
    sites: dict[object, Row] = {}
    known = [row for row in rows if row["corrected_ohm"] is not None]
    for row in sorted(known, key=lambda row: (row.values.get("adopted_ohm") is None, -row["corrected_ohm"])):
        sites.setdefault(row["site"], row)
    adopted = list(sites.values())
    if len(adopted) > _MOST_SITES:
        yield _(
            "The ground impedances adopted for the {count} sites are {values} Ω.",
            count=len(adopted),
            values=_range(adopted, "corrected_ohm"),
        )
        over = sum(row["corrected_ohm"] > row["limit_ohm"] for row in adopted if row["limit_ohm"])
        if over:
            yield _("The limit is exceeded at {count} of them.", count=over)
        return
    for row in adopted:
        yield _(
            "The ground impedance adopted for {site} is {value} Ω ({method}), {comparison}.",
            site=row["site"] or _("the site"),
            value=row.texts["corrected_ohm"],
            method=row.texts.get("method", "").lower(),
            comparison=_against(row, "corrected_ohm", "limit_ohm", "Ω"),
        )
        if row.values.get("soil_corrected_ohm") is not None:
            yield _(
                "Corrected for the layers of the soil it is {value} Ω, {comparison}.",
                value=row.texts["soil_corrected_ohm"],
                comparison=_against(row, "soil_corrected_ohm", "limit_ohm", "Ω"),
            )


def _against(row: Row, column: str, limit: str, unit: str) -> Message:
    return against(row[column], row[limit], row.texts.get(limit), unit)


def _range(rows: Sequence[Row], column: str) -> str:
    known = sorted((row for row in rows if row[column] is not None), key=lambda row: row[column])
    return span_of(known[0].texts[column], known[-1].texts[column]) if known else ""


def _split(rows: Sequence[Row]) -> Iterator[Message]:
    if values := _range(rows, "k_percent"):
        yield _("The split factor K is {values} %.", values=values)


def _continuity(rows: Sequence[Row]) -> Iterator[Message]:
    bonds = [row for row in rows if "independent" not in (row["condition"] or "")]
    if bonds:
        yield _(
            "Continuity was tested at {count} points, of which {good} are well connected.",
            count=len(bonds),
            good=sum(row["condition"] == "good" for row in bonds),
        )
    if worst := highest(bonds, "r_mohm"):
        yield _(
            "The highest resistance that could be read is {value} mΩ, at {name}.",
            value=worst.texts["r_mohm"],
            name=worst.name,
        )
    if rods := [row for row in rows if row not in bonds]:
        yield _(
            "Independent lightning rods tested: {count}, of which {good} proved separate from the grid.",
            count=len(rods),
            good=sum(row["condition"] == "independent" for row in rods),
        )


def _gradient(rows: Sequence[Row]) -> Iterator[Message]:
    if worst := highest(rows, "max_gradient_v_m"):
        yield _(
            "At the fault current, the steepest surface potential gradient is {value} V/m, on {name}.",
            value=worst.texts["max_gradient_v_m"],
            name=worst.name,
        )


def _step_and_touch(rows: Sequence[Row]) -> Iterator[Message]:
    for quantity in dict.fromkeys(row["quantity"] for row in rows):
        if worst := highest([row for row in rows if row["quantity"] == quantity], "scaled_v"):
            yield _(
                "At the fault current, the highest {quantity} is {value} V, at {name}, {comparison}.",
                quantity=worst.texts.get("quantity", "").lower(),
                value=worst.texts["scaled_v"],
                name=worst["name"] or worst.name,
                comparison=_against(worst, "scaled_v", "limit_v", "V"),
            )


def _dc_electrode(rows: Sequence[Row]) -> Iterator[Message]:
    for quantity, unit in dict.fromkeys((row["quantity"], row["unit"]) for row in rows):
        alike = [row for row in rows if (row["quantity"], row["unit"]) == (quantity, unit)]
        if values := _range(alike, "value"):
            label = alike[0].texts.get("quantity", "").lower()
            yield _(
                "At the DC electrode, the {quantity} is {values} {unit}.",
                quantity=label,
                values=values,
                unit=unit or "",
            )


def _layouts(rows: Sequence[Row]) -> Iterator[Message]:
    placed = [row for row in rows if row["d_cg_m"] is not None]
    if len(placed) > _MOST_SITES:
        yield _("Electrodes are planned for {count} sites.", count=len(placed))
        return
    for row in placed:
        yield _(
            "The layout planned for {site} ({method}) has its current electrode {distance} m away, on a "
            "bearing of {bearing}°.",
            site=row.name,
            method=row.texts.get("method", "").lower(),
            distance=row.texts["d_cg_m"],
            bearing=row.texts.get("azimuth_deg", ""),
        )
        if misread := row.texts.get("misread_percent"):
            yield _("In this soil its result is expected to be off by {percent} %.", percent=misread)


_STATEMENTS: dict[str, Callable[[Sequence[Row]], Iterator[Message]]] = {
    "ground_impedance_sites": _impedance,
    "ground_impedance": _impedance,
    "ground_split": _split,
    "ground_continuity": _continuity,
    "ground_gradient_curves": _gradient,
    "ground_step_touch": _step_and_touch,
    "ground_dc": _dc_electrode,
    "ground_soil": grounding_models.soils,
    "ground_model": grounding_models.grids,
    "ground_layouts": _layouts,
}


def recommendations(volume: Volume) -> Iterator[Message]:
    rows = [row for listing in volume.deciding for row in listing.rows]
    advised: set[Row] = set()

    def names(key: str, is_meant: Callable[[Row], object] = lambda row: row.verdict == FAIL) -> str:
        found = [row for row in rows if row.output.key.startswith(key) and is_meant(row)]
        advised.update(found)
        return named(row.name for row in found)

    if high := names(
        "ground_impedance", lambda row: row["limit_ohm"] and (row["corrected_ohm"] or 0) > row["limit_ohm"]
    ):
        yield _(
            "Lower the ground impedance of {names}, and test again. Weigh it together with the other "
            "parameters (4.4).",
            names=high,
        )
    if untested := names("ground_impedance", lambda row: row["method"] is None and row["site"]):
        yield _("Supply the records of {names}, or test them.", names=untested)
    if bonded := names("ground_continuity", lambda row: row["condition"] == "not_independent"):
        yield _("Find what joins {names} to the grid, separate them, and test again (5.5).", names=bonded)
    if loose := names("ground_continuity", lambda row: row.verdict == FAIL and row not in advised):
        yield _("Inspect and repair the connections of {names} (5.5).", names=loose)
    if fair := names("ground_continuity", lambda row: row["condition"] == "fair"):
        yield _("Watch the connections of {names} in later tests (5.5).", names=fair)
    if steep := names("ground_gradient"):
        yield _("Find the cause of the steep gradient on {names}, and put it right (6.3.3).", names=steep)
    if unsafe := names("ground_step_touch"):
        yield _(
            "At {names}, even out the potential or raise the resistivity of the surface, and test again "
            "(6.4).",
            names=unsafe,
        )
    if apart := names("ground_dc"):
        yield _("Agree with the owner what to do about {names} (8.5).", names=apart)
    if weak := names("ground_model"):
        yield _(
            "Add conductors or rods at {names}, or lay a surface of high resistivity, and calculate again.",
            names=weak,
        )
    if places := named((row["name"] for row in volume.rows("ground_model_points")), 12):
        yield _(
            "Test the step and touch voltages at the places {names}, where they are calculated to be "
            "highest (6.4).",
            names=places,
        )
    if rest := named(row.name for row in rows if not row.is_clear and row not in advised):
        yield _(
            "Resolve the points noted for {names}, completing the record or repeating the test where needed.",
            names=rest,
        )
    tests_due = defaultdict(list)
    for listing in volume.deciding:
        if due := _earliest_due(listing.rows):
            tests_due[due].append(_TEST_NAMES.get(listing.output.key, listing.title))
    for due, tests in sorted(tests_due.items()):
        yield _("{test}: the next test is due by {date} (4.3).", test=named(tests), date=due)


def _earliest_due(rows: Sequence[Row]) -> str:
    return min(filter(None, (row.values.get("next_test") for row in rows)), default="")
