"""The calculation report of a radio check, with the routes and measures that are proposed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from ....messages import Message, _
from ....verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from ...results.layers import RADIO, Result
from ...wording.labels import severity
from ...wording.phrases import named, qualified, sentences
from .. import standards
from ..rows import Row, is_rechecked
from ..sections import Sections
from ..volume import Volume, left_undone
from . import radio_proposals, radio_sites, radio_stations
from .radio_stations import FINDINGS

_NO_STATION = _("No station is near the route. If you expected one, check the CRS of both layers.")
_MOST_SENTENCES = 15


class RadioVolume(Volume):
    job = RADIO
    order = (FINDINGS, *radio_proposals.ORDER, *radio_sites.ORDER, "radio_zones")
    passed = _("The requirements are met: the line keeps clear of every station that was checked.")
    failed = _("The requirements are not met: as it stands, the line does not protect every station.")
    basis = (standards.RADIO_PROTECTION,)

    def place_of(self, result: Result) -> float:
        return self.order.index("radio_changes") + 0.5 if is_rechecked(result) else super().place_of(result)

    def has_section(self, result: Result) -> bool:
        if result.key == "radio_zones":
            return not self.results.of(FINDINGS)
        if is_rechecked(result):
            return any(row["status"] == "proposed" for row in self.rows("radio_changes")) or not self.judged
        return result.key == FINDINGS or (result.key in self.order and bool(self.listing_of(result).rows))

    @cached_property
    def checks(self) -> list[tuple[str, list[Row]]]:
        """Each check's name, if there are several, and its findings."""
        found = [listing for listing in self.judged if listing.output.key == FINDINGS]
        return [(listing.title if found[1:] else "", listing.rows) for listing in found]

    @cached_property
    def _namesakes(self) -> set[str]:
        return radio_stations.namesakes(self.rows(FINDINGS))

    def subject_of(self, row: Row) -> str:
        return _station_name(row, self._namesakes) if row.output.key == FINDINGS else row.name

    def headline_without_verdicts(self) -> Message:
        return _NO_STATION if self.checks else super().headline_without_verdicts()

    def overview(self) -> Iterator[object]:
        yield _(
            "This report examines the protection of radio stations from a DC overhead line, by {standard}.",
            standard=str(standards.RADIO_PROTECTION),
        )
        for listing in (listing for listing in self.judged if listing.output.key == FINDINGS):
            rows, recorded = listing.rows, (listing.result.run or {}).get("results", {})
            if lines := named(
                (row["line"] for row in rows if row["line"] and row["distance_m"] is not None), 4
            ):
                yield _("The lines near the stations are: {lines}.", lines=lines)
            if voltages := sorted({row["voltage_kv"] for row in rows if row["voltage_kv"]}):
                yield _("The voltage is {voltages}.", voltages=named(f"±{kv:g} kV" for kv in voltages))
            if {"STATION_COUNT", "LENGTH"} <= recorded.keys():
                yield _(
                    "The route is {km:.1f} km long. Stations examined: {count:.0f}, of which this report "
                    "lists {near}.",
                    km=recorded["LENGTH"] / 1000,
                    count=recorded["STATION_COUNT"],
                    near=len(radio_stations.worst_rows(rows)),
                )

    def findings(self) -> Iterator[object]:
        for name, rows in self.checks:
            for sentence in self._findings(rows):
                yield _("{label}: {text}", label=name, text=str(sentence)) if name else sentence
        yield from radio_proposals.findings(self)
        yield from radio_sites.findings(self)

    def _findings(self, rows: list[Row]) -> Iterator[object]:
        worst = radio_stations.worst_rows(rows)
        if len(counts := Counter(row.verdict or UNCHECKED for row in worst)) > 1:
            yield _tally(len(worst), counts)
        failures = list(radio_stations.by_station([row for row in rows if row.verdict == FAIL]))
        for row, others in failures[:_MOST_SENTENCES]:
            yield sentences([radio_stations.statement(row), *radio_stations.further_lines(others)])
        if more := failures[_MOST_SENTENCES:]:
            yield _(
                "Nor are the requirements met at {names}.", names=named(row.name for row, _others in more)
            )
        yield from self.exceptions(row for row in rows if row.verdict != FAIL)
        by_calculation = [row for row in worst if row.verdict == PASS_BY_CALC]
        yield from map(radio_stations.statement, by_calculation[:_MOST_SENTENCES])
        if passes := [row for row in worst if row.verdict == PASS]:
            yield sentences(_passes(passes, self._namesakes))

    def recommendations(self) -> Iterator[object]:
        rows = [row for _name, found in self.checks for row in found]
        yield from radio_proposals.recommendations(self)
        yield from radio_sites.recommendations(self)

        def stations(*verdicts: str) -> str:
            return named(self.subject_of(row) for row in rows if row.verdict in verdicts and row["station"])

        if failing := stations(FAIL):
            yield _(
                "Where the line stays as it is, take protective measures under clause 5, in agreement with "
                "the owners of {names} (3.0.3).",
                names=failing,
            )
        if close := stations(PASS_BY_CALC):
            yield _(
                "The pass at {names} rests on a calculation (3.0.2). Confirm the values used with the "
                "station, or by measurement.",
                names=close,
            )
        if any((row.verdict or UNCHECKED) == UNCHECKED for row in rows) and not self.reservations.changes:
            yield _("Obtain what is missing for the items that could not be judged, and check them again.")
        if undone := named(self.subject_of(row) for row in rows if row.is_clear and left_undone(row)):
            yield _("Complete the check of {names}, as the last section lists.", names=undone)

    def write_method(self, sections: Sections) -> None:
        paragraph = sections.document.paragraph
        paragraph(
            _(
                "Distances are horizontal, on the ellipsoid, from the line's centre to the antenna's edge. "
                "They are compared with the protection distances of Table 3.0.1. A station inside that "
                "distance passes by calculation if it is beyond the distance of clause 4 (3.0.2)."
            )
        )
        if any(row["type"] == "sw_df" for row in self.rows(FINDINGS)):
            paragraph(
                _(
                    "A shortwave direction finder needs the larger of the distances for active and for "
                    "passive interference (4.1.4). Whatever the distance, the towers' total error must not "
                    "be above 1° (4.1.3, Appendix B)."
                )
            )

    def write_result(self, sections: Sections, result: Result) -> None:
        listing = self.listing_of(result)
        sections.document.heading(listing.title, 2)
        if not listing.rows:
            sections.document.paragraph(_NO_STATION)
        elif is_rechecked(result) and self.checks:
            radio_stations.write_recheck(
                sections, listing, [row for _name, rows in self.checks for row in rows]
            )
        elif result.key == FINDINGS:
            radio_stations.write_findings(sections, listing, self.results)
        else:
            radio_proposals.write(sections, listing)

    def limits(self) -> Iterator[object]:
        yield _(
            "Only the stations in the list were checked. One that passes beyond the search distance is not "
            "listed. Nothing was measured on site."
        )
        if not self.checks:
            yield _("This report was given no results for: {missing}.", missing=_("Radio check"))


def _tally(total: int, counts: Counter[str]) -> Message:
    clauses = {
        FAIL: _("not met at {count}", count=counts[FAIL]),
        UNCHECKED: _("not judged at {count}", count=counts[UNCHECKED]),
        PASS_BY_CALC: _("met by calculation at {count}", count=counts[PASS_BY_CALC]),
        PASS: _("met at {count}", count=counts[PASS]),
    }
    said = [str(clauses[verdict]) for verdict in sorted(counts.keys() & clauses.keys(), key=severity)]
    return _(
        "Of the {total} stations listed, the requirements are {counts}.",
        total=total,
        counts=str(_(", ")).join(said),
    )


def _station_name(row: Row, namesakes: set[str]) -> str:
    """Stations that share a name are told apart by their types."""
    return qualified(row["station"] or row.name, row["station"] in namesakes and row.texts.get("type"))


def _passes(rows: list[Row], namesakes: set[str]) -> Iterator[Message]:
    yield _(
        "The requirements are met at {names}.", names=named(_station_name(row, namesakes) for row in rows)
    )
    if measured := [row for row in rows if "margin_m" in row.texts]:
        least = min(measured, key=lambda row: row["margin_m"])
        yield _(
            "The least margin is {margin} m, at {name}.",
            margin=least.texts["margin_m"],
            name=_station_name(least, namesakes),
        )
