"""What the documents of all jobs have in common. Each job fills in its own words."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from ...messages import Message, _, current_language, unpack_notes
from ...tables.account import Effect
from ...verdicts import FAIL, UNCHECKED
from ..results.layers import JOBS, Result, Results
from ..results.reservations import Reservations
from ..wording.labels import CLEAR, NOT_JUDGED, severity
from ..wording.phrases import labelled, named, sentences
from ..wording.plain import plain
from ..wording.tables import TextTable
from . import standards
from .particulars import Particulars
from .rows import Listing, Row, listings, text_table
from .sections import Sections

DESIGNERS = (_("Designed by"), _("Checked by"), _("Approved by"))
NOT_RECORDED = _("Not recorded")

_MOST_EXCEPTIONS = 12
# A row may pass with a part of its check left undone. Its note then says so, in these words.
_LEFT_UNDONE = re.compile(
    r"\b(not (be )?(judged|checked|compared|considered)|no verdict|angle needs"
    r"|no (limit|lines|\w+ layers) (was|were) given)\b",
    re.IGNORECASE,
)


class Volume:
    """One job's document. `everything` has all the layers given, and `results` those of the job, in order."""

    job: ClassVar[str]
    order: ClassVar[tuple[str, ...]]
    """The keys of the results that get a section, in order. Others only draw something."""
    basis: ClassVar[tuple[standards.Standard, ...]]
    """Any other standard is listed if a row cites it."""
    passed: ClassVar[Message]
    failed: ClassVar[Message]
    """The headlines for a job in which everything passes, and in which anything fails."""
    curves: ClassVar[Mapping[str, str]] = {}
    """Readings or samples, and the table that judges them together."""

    def __init__(self, everything: Results, particulars: Particulars) -> None:
        self.everything, self.particulars = everything, particulars
        self.results = Results(sorted(everything.by_job()[self.job], key=self.place_of))
        self.reservations = Reservations.on(self.job, everything)
        self.listings = listings(self.results)

    @property
    def title(self) -> Message:
        return JOBS[self.job]

    @property
    def kind(self) -> Message:
        return _("Calculation report")

    @property
    def signers(self) -> Sequence[Message]:
        return DESIGNERS

    def overview(self) -> Iterable[object]:
        """Sentences on what was examined."""
        raise NotImplementedError

    def findings(self) -> Iterable[object]:
        """The conclusions, as sentences."""
        raise NotImplementedError

    def recommendations(self) -> Iterable[object]:
        raise NotImplementedError

    def write_method(self, sections: Sections) -> None:
        raise NotImplementedError

    def write_result(self, sections: Sections, result: Result) -> None:
        raise NotImplementedError

    def limits(self) -> Iterable[object]:
        """What the document does not cover."""
        raise NotImplementedError

    def place_of(self, result: Result) -> float:
        return self.order.index(result.key) if result.key in self.order else len(self.order)

    def has_section(self, result: Result) -> bool:
        return result.key in self.order

    def subject_of(self, row: Row) -> str:
        """What a row is about. Several rows may have one subject."""
        return row.name

    def listing_of(self, result: Result) -> Listing:
        return next(listing for listing in self.listings if listing.result is result)

    def rows(self, *keys: str) -> list[Row]:
        return [row for listing in self.listings if listing.output.key in keys for row in listing.rows]

    @cached_property
    def judged(self) -> list[Listing]:
        return [listing for listing in self.listings if listing.is_judged and not listing.is_proposal]

    @cached_property
    def deciding(self) -> list[Listing]:
        """Readings are passed over where the table that judges them is given."""
        return [
            listing
            for listing in self.judged
            if not self.results.beside(listing.result, self.curves.get(listing.output.key, ""))
        ]

    @property
    def standards(self) -> list[standards.Standard]:
        cited = " ".join(
            {row.values.get("clause") or "" for listing in self.listings for row in listing.rows}
        )
        return [*self.basis, *(s for s in standards.ALL if s.code in cited and s not in self.basis)]

    @cached_property
    def verdict(self) -> str:
        """The first words of the conclusion. They claim a pass only if every row is one."""
        held = self.reservations
        return sentences([self.headline(), *held.warnings, *held.untraced, held.left_out])

    def headline(self) -> Message:
        rows = [row for listing in self.judged for row in listing.rows]
        verdicts = {row.verdict or UNCHECKED for row in rows}
        if self.reservations.changes or self.reservations.of(Effect.UNREAD):
            verdicts.add(UNCHECKED)
        if not verdicts:
            return self.headline_without_verdicts()
        if FAIL in verdicts:
            return self.failed
        if verdicts & set(NOT_JUDGED):
            return _("No failure was found, but some items could not be judged, so compliance is not shown.")
        if verdicts - set(CLEAR):
            return _("No failure was found, but some items need attention.")
        if any(map(left_undone, rows)):
            return _("Every item passes as far as it was judged. Part of the check was left undone.")
        return self.passed

    def headline_without_verdicts(self) -> Message:
        return _("This document makes no finding of compliance.")

    def conclusions(self) -> list[str]:
        remarks = (plain(remark, current_language()) for remark in self.reservations.remarks)
        return [text for text in map(str, (*self.findings(), *remarks)) if text not in self.verdict]

    def exceptions(self, rows: Iterable[Row], what: object = None) -> Iterator[object]:
        """A sentence for the rows that are no pass, the gravest first. Those with one reason share it.

        The reason is a row's first note that no passing row has.
        """
        ranked = sorted(rows, key=lambda row: severity(row.verdict))
        harmless = {note for row in ranked if row.is_clear for note in row.notes}
        groups: dict[tuple[str, str], list[Row]] = {}
        for row in (row for row in ranked if not row.is_clear):
            reasons = [note for note in row.notes if note not in harmless]
            groups.setdefault((row.verdict_label, sentences(reasons[:1])), []).append(row)
        for (verdict, reason), group in list(groups.items())[:_MOST_EXCEPTIONS]:
            names = named(row.name for row in group)
            said = _(
                "{names}: {verdict}.", names=labelled(what, names) if what else names, verdict=verdict.lower()
            )
            yield sentences([said, reason])
        if more := sum(map(len, list(groups.values())[_MOST_EXCEPTIONS:])):
            yield _("{count} more that need attention are marked in the tables.", count=more)

    def unchecked_table(self) -> TextTable:
        """Every row that has no verdict on it, and every part of a row that has none."""
        found = [
            item
            for listing in self.listings
            if not listing.is_proposal
            for item in _unchecked(listing, self.subject_of)
        ]
        return text_table([_("Result table"), _("Item"), _("What was not judged, and why")], found)


def left_undone(row: Row) -> list[Message]:
    stored = unpack_notes(row.values.get("note"), row.values.get("note_data"))
    return [said for note, said in zip(stored, row.notes) if _LEFT_UNDONE.search(note.render("en"))]


def _unchecked(listing: Listing, subject_of: Callable[[Row], str]) -> Iterator[tuple[str, str, str]]:
    """Rows with the same reason share a line."""
    names: dict[str, list[str]] = {}
    for row in listing.rows:
        if listing.is_judged and (row.verdict or UNCHECKED) in NOT_JUDGED:
            why = labelled(row.verdict_label, sentences(row.notes)) if row.notes else row.verdict_label
            names.setdefault(why, []).append(row.name)
        else:
            for undone in left_undone(row):
                names.setdefault(str(undone), []).append(subject_of(row))
    for why, items in names.items():
        is_all = len(items) == len(listing.rows) > 1
        yield listing.title, str(_("All rows")) if is_all else named(items, 20), why
