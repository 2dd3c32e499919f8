"""What is proposed for a route: detours, other tower heights, and the choice among routes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ....messages import Message, _
from ....verdicts import FAIL
from ...wording.phrases import labelled, named, sentences
from ..rows import Listing, Row, is_rechecked, row_table
from ..sections import Sections
from ..volume import Volume
from .radio_stations import FINDINGS

CHANGES, HEIGHTS, COMPARISON = "radio_changes", "radio_height_changes", "radio_comparison"
PLANS = "radio_plan_comparison"
ORDER = (CHANGES, HEIGHTS, COMPARISON, PLANS)

_MOST_SENTENCES = 15
_HEIGHT_COLUMNS = ("tower", "line", "height_m", "new_height_m", "share_pct")
_MARGIN_OF_A_FINDER = _(
    "A direction finder's margin is from the distance that the present towers need. The check of the revised "
    "route takes the new towers, so its margin may differ."
)


def findings(volume: Volume) -> Iterator[object]:
    """They do not change the verdict on the route as it stands."""
    for listing in volume.listings:
        if is_rechecked(listing.result) and volume.has_section(listing.result):
            yield sentences(_after_detours(listing.rows))
        elif listing.output.key == PLANS and listing.rows:
            yield sentences(_plans(listing.rows))
        elif listing.output.key == COMPARISON:
            clear = named(row.name for row in listing.rows if row.is_clear)
            yield (
                _(
                    "Of the {count} routes compared, these meet the requirements: {names}.",
                    count=len(listing.rows),
                    names=clear,
                )
                if clear
                else _(
                    "None of the {count} routes compared is shown to meet the requirements.",
                    count=len(listing.rows),
                )
            )


def _plans(rows: Sequence[Row]) -> Iterator[Message]:
    plan, *others = rows
    yield _(
        "The planned route is {km:.1f} km long. Angle points: {angles}; crossings: {crossings}.",
        km=(plan["length_m"] or 0) / 1000,
        angles=plan.texts.get("angle_points", "0"),
        crossings=plan.texts.get("crossings", "0"),
    )
    for row in others:
        yield _(
            "{name} is {km:.1f} km long, and its cost differs by {percent:+.1f} % ({verdict}).",
            name=row.name,
            km=(row["length_m"] or 0) / 1000,
            percent=100 * (row["cost_m"] / plan["cost_m"] - 1) if row["cost_m"] and plan["cost_m"] else 0.0,
            verdict=row.verdict_label.lower(),
        )


def _after_detours(rows: Sequence[Row]) -> Iterator[Message]:
    failing = named(row["station"] for row in rows if row.verdict == FAIL)
    doubtful = named(row.name for row in rows if not row.is_clear and row.verdict != FAIL)
    if failing:
        yield _(
            "With the proposed detours, the requirements would still not be met at {names}.", names=failing
        )
    else:
        yield _("With the proposed detours, no station would fail.")
    if doubtful:
        yield _("{names} could still not be judged.", names=doubtful)


def recommendations(volume: Volume) -> Iterator[object]:
    detours = [row for row in volume.rows(CHANGES) if row["status"] == "proposed"]
    checked = [row for listing in volume.judged if listing.output.key == FINDINGS for row in listing.rows]
    for row in detours[:_MOST_SENTENCES]:
        yield sentences([*_detour(row, volume.rows(CHANGES)), *_if_optional(row, checked)])
    if more := detours[_MOST_SENTENCES:]:
        yield _("{count} more detours are in their table.", count=len(more))
    yield from _blocked(volume.rows(CHANGES))
    for towers in _options(volume.rows(HEIGHTS)):
        if towers[0].is_clear:
            yield _heights(towers)
    for listing in volume.listings:
        best = next((row for row in listing.rows if row.is_clear), None)
        if listing.output.key == COMPARISON and best:
            yield _("For radio protection, the route to prefer is {name}.", name=best.name)
        elif listing.output.key == PLANS and best:
            yield _(
                "{name} is recommended, as the cheapest that meets the requirements. Spot its towers, and "
                "check it again with them.",
                name=best.name,
            )


def _blocked(detours: Sequence[Row]) -> Iterator[Message]:
    lines: dict[str, list[str]] = {}
    for row in (row for row in detours if row["status"] == "blocked"):
        lines.setdefault(row["stations"] or "", []).append(row["line"] or "")
    for stations, names in lines.items():
        yield _("No detour of {line} was found that clears {names}.", line=named(names), names=stations)


def _detour(row: Row, detours: Sequence[Row]) -> Iterator[Message]:
    texts = {name: row.texts.get(name, "") for name in row.output.names}
    yield _(
        "For {names}, move {line} between {start} and {end}, as in detour {number}. Its length changes by "
        "{added} m.",
        names=texts["stations"],
        line=texts["line"],
        start=texts["from_m"],
        end=texts["to_m"],
        number=texts["detour"],
        added="+" * ((row["added_length_m"] or 0) > 0) + texts["added_length_m"],
    )
    for local in (
        other for other in detours if other["detour"] == row["detour"] and other["status"] == "local"
    ):
        if local.is_clear and {"from_m", "to_m", "added_length_m"} <= local.texts.keys():
            yield _(
                "A local detour, from {start} to {end}, would do as well, and adds {added} m.",
                start=local.texts["from_m"],
                end=local.texts["to_m"],
                added=local.texts["added_length_m"],
            )
    if row.verdict == FAIL:
        yield _("That alone does not meet the requirements.")
        if any(
            other["detour"] == row["detour"] and other["status"] == "alternative" and other.is_clear
            for other in detours
        ):
            yield _("Its alternative does, and should be preferred.")
    elif not row.is_clear:
        yield _("Whether that is enough could not be judged.")


def _if_optional(detour: Row, checked: Sequence[Row]) -> Iterator[Message]:
    keys = (detour["station_fids"] or "").replace(" ", "").split(",")
    cleared = [row for row in checked if str(row["station_fid"]) in keys]
    if cleared and all(row.is_clear for row in cleared):
        yield _("This detour is optional: the route as it stands passes there by calculation.")


def _options(rows: Sequence[Row]) -> list[list[Row]]:
    """The towers of each way to help each station."""
    options: dict[object, list[Row]] = {}
    for row in rows:
        options.setdefault((row["station"], row["station_fid"], row["option"]), []).append(row)
    return list(options.values())


def _heights(towers: Sequence[Row]) -> Message:
    first = towers[0].texts
    return _(
        "At {station} the route can stay, if the heights of {count} towers are changed as tabled. The total "
        "error then goes from {before}° to {after}°.",
        station=first.get("station", ""),
        count=len(towers),
        before=first.get("df_error_before_deg", ""),
        after=first.get("df_error_after_deg", ""),
    )


def write(sections: Sections, listing: Listing) -> None:
    if listing.output.key != HEIGHTS:
        sections.table(listing.rows, listing.title)
        if listing.output.key == CHANGES and any(row["df_error_after_deg"] for row in listing.rows):
            sections.note([_MARGIN_OF_A_FINDER])
        if listing.output.key == PLANS and any(row["land"] or row["crossed"] for row in listing.rows):
            ground = row_table(listing.rows, ("alternative", "land", "crossed"), is_tinted=False)
            sections.document.table(ground, _("The land and the crossings of each route"))
        return
    if any(row["new_height_m"] for row in listing.rows):
        sections.document.paragraph(
            _("A fix leaves the route alone. Its verdict holds only if all its towers are changed.")
        )
    for towers in _options(listing.rows):
        first = towers[0]
        if not any(tower["new_height_m"] for tower in towers):
            sections.document.paragraph(labelled(first["station"] or "", sentences(first.notes)))
            continue
        caption = labelled(first.texts.get("station", ""), first.texts.get("option", ""))
        sections.table(towers, caption, _HEIGHT_COLUMNS)
        sections.document.facts(
            first.facts(("df_error_before_deg", "df_error_after_deg", "verdict")), across=3
        )
