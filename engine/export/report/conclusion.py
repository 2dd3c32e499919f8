"""What the results come to, and what they leave open."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from operator import gt, itemgetter, lt

from ...messages import Message, _, render_notes
from ...tables.account import Effect
from ...verdicts import FAIL, UNCHECKED
from ..results.layers import Results
from ..results.reservations import Reservations
from ..wording.labels import CLEAR, NOT_JUDGED, severity
from ..wording.tables import TextTable
from .findings import CURVES
from .rows import Listing, Row, joined, labelled, text_table

# A row may pass with a part of its check left undone. Its note then says so, in these words.
_LEFT_UNDONE = re.compile(
    r"\b(not (be )?(judged|checked|compared|considered)|no verdict"
    r"|no (limit|lines|\w+ layers) (was|were) given)\b",
    re.IGNORECASE,
)

_LIMITS = (
    ("distance_m", lt, "required_m"),
    ("e_kv_m", gt, "e_limit_kv_m"),
    ("b_ut", gt, "b_limit_ut"),
    ("peak", gt, "limit"),
    ("corrected_ohm", gt, "limit_ohm"),
    ("scaled_v", gt, "limit_v"),
)
# By an output's key: the columns whose range the conclusion quotes.
_KEY_COLUMNS = {
    "ground_impedance_sites": ("corrected_ohm",),
    "ground_split": ("k_percent",),
    "ground_gradient_curves": ("max_gradient_v_m",),
    "ground_soil": ("rho1_ohm_m", "rho2_ohm_m", "depth_m"),
    "emf_survey": ("e_kv_m", "b_ut"),
    "noise_summary": ("e01_db",),
    "predicted_buildings": ("e_kv_m", "b_ut"),
}
_FIGURES = ("e_max_kv_m", "b_max_ut", "r_mohm", "max_gradient_v_m", "deviation_pct", "worst_deviation_pct")


def judged(listings: Sequence[Listing]) -> list[Listing]:
    return [listing for listing in listings if listing.is_judged and not listing.is_proposal]


def verdict(listings: Sequence[Listing], reservations: Reservations) -> list[Message]:
    """The headline, with what keeps it from being the whole truth."""
    is_open = bool(reservations.changes or reservations.of(Effect.UNREAD))
    return [headline(listings, is_open), *reservations.warnings, *filter(None, [reservations.left_out])]


def headline(listings: Sequence[Listing], is_open: bool) -> Message:
    """The one sentence on a job. It claims a pass only if every row is one."""
    rows = [row for listing in judged(listings) for row in listing.rows]
    verdicts = {row.verdict or UNCHECKED for row in rows}
    if is_open:
        verdicts.add(UNCHECKED)
    if not verdicts and any(listing.output.key == "radio_findings" for listing in judged(listings)):
        return _("No station is near the route. If you expected one, check the CRS of both layers.")
    if not verdicts and any(listing.is_proposal and listing.rows for listing in listings):
        return _("These layers hold proposals alone, each with its own verdict.")
    if not verdicts:
        return _("Nothing is concluded: these layers hold no verdict.")
    if FAIL in verdicts:
        return _("The requirements are not met.")
    if verdicts & set(NOT_JUDGED):
        return _("No failure was found, but some items could not be judged, so compliance is not shown.")
    if verdicts - set(CLEAR):
        return _("No failure was found, but some items need attention.")
    if any(map(left_undone, rows)):
        return _("Every item passes as far as it was judged. Part of the check was left undone.")
    return _("Every item that was checked meets the requirements.")


def summary(listings: Sequence[Listing]) -> list[str]:
    """For each table, proposals included, the count of its verdicts and the figures that matter most."""
    deciding = _deciding(listings)
    lines = []
    for listing in (listing for listing in listings if listing.rows or not listing.is_proposal):
        parts = [_tally(listing)] if listing in deciding else []
        if figures := _key_figures(listing):
            parts.append(_("{figures}.", figures=figures if parts else labelled(listing.title, figures)))
        if parts:
            lines.append(render_notes(parts))
    return lines


def _key_figures(listing: Listing) -> str:
    key, recorded = listing.output.key, (listing.result.run or {}).get("results", {})
    if key == "radio_findings" and {"STATION_COUNT", "LENGTH"} <= recorded.keys():
        count, km = recorded["STATION_COUNT"], recorded["LENGTH"] / 1000
        return str(_("Stations examined: {count:.0f}. Length of line: {km:.1f} km", count=count, km=km))
    rows = [row for row in listing.rows if row.verdict not in NOT_JUDGED]
    facts = []
    for column in _KEY_COLUMNS.get(key, ()):
        known = sorted((row for row in rows if row[column] is not None), key=itemgetter(column))
        ends = [row.facts([column])[0] for row in (*known[:1], *known[-1:])]
        facts += (
            [labelled(ends[0][0], " – ".join(dict.fromkeys(text for _label, text in ends)))] if ends else []
        )
    return joined(facts)


def _deciding(listings: Sequence[Listing]) -> list[Listing]:
    """The samples of a curve are passed over where the table that judges the curve is given."""
    results = Results(listing.result for listing in listings)
    return [
        listing
        for listing in listings
        if listing.is_judged and not results.beside(listing.result, CURVES.get(listing.output.key, ""))
    ]


def _tally(listing: Listing) -> Message:
    counts = Counter(row.verdict_label for row in sorted(listing.rows, key=lambda row: severity(row.verdict)))
    if not counts:
        return _("{table}: no rows.", table=listing.title)
    return _(
        "{table}, {total} in all: {counts}.",
        table=listing.title,
        total=len(listing.rows),
        counts=joined(f"{verdict} {count}" for verdict, count in counts.items()),
    )


def needing_attention(listings: Sequence[Listing]) -> list[tuple[str, Row]]:
    """The gravest first. A row's name says which table it is of, where there are several."""
    tables = judged(_deciding(listings))
    rows = [
        (labelled(table.title, row.name) if len(tables) > 1 else row.name, row)
        for table in tables
        for row in table.rows
        if not row.is_clear
    ]
    return sorted(rows, key=lambda named: severity(named[1].verdict))


def reason(row: Row) -> str:
    """The figures that are beyond their limits, or else the first sentence of the note."""
    broken = [
        str(_("{figure}, against {limit}", figure=labelled(*row.facts([name])[0]), limit=row.texts[limit]))
        for name, sign, limit in _LIMITS
        if row.verdict == FAIL and {name, limit} <= row.texts.keys() and sign(row[name], row[limit])
    ]
    return (
        "\n".join(broken)
        or render_notes(row.notes[:1])
        or "\n".join(labelled(*f) for f in row.facts(_FIGURES))
    )


def left_undone(row: Row) -> list[Message]:
    return [note for note in row.notes if _LEFT_UNDONE.search(note.render("en"))]


def unchecked_table(listings: Sequence[Listing]) -> TextTable:
    """Every row that has no verdict on it, and every part of a row that has none."""
    found = [item for listing in listings for item in _unchecked(listing)]
    return text_table([_("Result table"), _("Item"), _("What was not checked, and why")], found)


def _unchecked(listing: Listing) -> Iterator[tuple[str, str, str]]:
    """Rows with the same reason share a line."""
    names: dict[str, list[str]] = {}
    for row in listing.rows:
        if listing.is_judged and (row.verdict or UNCHECKED) in NOT_JUDGED:
            why = labelled(row.verdict_label, render_notes(row.notes)) if row.notes else row.verdict_label
            names.setdefault(why, []).append(row.name)
        elif undone := left_undone(row):
            names.setdefault(render_notes(undone), []).append(row.name)
    for why, items in names.items():
        is_all = len(items) == len(listing.rows) > 1
        yield listing.title, str(_("All rows")) if is_all else "\n".join(dict.fromkeys(items)), why
