"""The ways in which a result is set out: as a table with notes beneath it, or row by row with its working."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...messages import Message, _, current_language
from ...outputs import CLAUSE, FORMULA, NOTE, NOTE_DATA, VERDICT
from ..equations.meanings import MEANINGS
from ..equations.tree import Symbol, symbols_in
from ..equations.workings import lines_of
from ..plots import plots_of
from ..results.layers import Result, Results
from ..word.document import Document
from ..wording.phrases import joined, labelled, sentences
from ..wording.tables import short_columns
from .rows import Row, row_table

_MOST_CLEAR_ROWS = 2000
_SAID_ONCE = ("site", "span", "line", "clause")
_NO_FACTS = (FORMULA.name, NOTE.name, NOTE_DATA.name, "station_fid", "station_fids", "score")


class Sections:
    """Writes the results of one job. A symbol is explained under the first equation that has it."""

    def __init__(self, document: Document, job: str, results: Results) -> None:
        self.document, self._results = document, results
        self._worked: set[str] = set()
        self._unexplained = dict(MEANINGS[job])

    def table(
        self, rows: Sequence[Row], caption: object, columns: Sequence[str] = (), are_readings: bool = False
    ) -> None:
        """Each different note is printed once, beneath. A row that needs attention is never left out.

        Raw readings show a verdict only where it is no pass.
        """
        left_out = set([row for row in rows if row.is_clear][_MOST_CLEAR_ROWS:])
        shown = [row for row in rows if row not in left_out]
        shared = [name for name in _SAID_ONCE if rows[1:] and len({row.texts.get(name) for row in rows}) == 1]
        common = [note for note in rows[0].notes if all(note in row.notes for row in rows)]
        notes = {
            row: [n for n in row.notes if n not in common and not _repeats(n, row, columns)] for row in shown
        }
        numbers: dict[str, int] = {}
        marks = [_mark(row, notes[row], numbers, are_readings) for row in shown]
        table = row_table(
            shown, columns or short_columns(rows[0].output), [*shared, *[VERDICT.name] * are_readings]
        )
        self.document.table(table.with_column(str(_("Remark")), marks) if any(marks) else table, caption)
        facts = rows[0].facts([*shared, *[CLAUSE.name] * (len(rows) == 1)])
        if said_once := {text: labelled(label, text) for label, text in facts}:
            self.document.remarks([_("{figures}.", figures=joined(said_once.values()))])
        self.note(common)
        self.document.remarks(labelled(_note(number), note) for note, number in numbers.items())
        if left_out:
            self.document.paragraph(
                _(
                    "{count} more rows, none of which needs attention, are in the workbook.",
                    count=len(left_out),
                )
            )

    def row(self, row: Row, without: Iterable[str] = ()) -> None:
        """A row's cells as a form, then its working, then its note."""
        left_out = {*_NO_FACTS, *without}
        self.document.facts(row.facts(name for name in row.output.names if name not in left_out))
        self.working(row)
        self.note(row.notes)

    def note(self, notes: Iterable[Message]) -> None:
        if text := sentences(notes):
            self.document.remarks([labelled(_("N.B."), text)])

    def example(self, row: Row) -> None:
        """The working of a row that stands for others, unless the document has it already."""
        if (formula := row.texts.get(FORMULA.name)) and formula not in self._worked:
            self.document.paragraph(_("The working for {name}:", name=row.name), leads_in=True)
            self.working(row)

    def working(self, row: Row) -> None:
        """In symbols and then in numbers."""
        self._worked.add(formula := row.texts.get(FORMULA.name, ""))
        if lines := lines_of(formula, row.output.key, self.document.digits_a_line):
            self.document.equations(lines)
            self.document.symbols(self._new(symbol for line in lines for symbol in symbols_in(line.row)))

    def plots(self, result: Result, caption: object) -> None:
        for figure in plots_of(result, self._results, current_language()):
            self.document.figure(figure, caption)

    def _new(self, symbols: Iterable[Symbol]) -> list[tuple[Symbol, Message]]:
        """In the order of their meanings, since one may refer to the one before."""
        used = {str(symbol): symbol for symbol in symbols}
        return [(used[name], self._unexplained.pop(name)) for name in list(self._unexplained) if name in used]


def _repeats(note: Message, row: Row, columns: Sequence[str]) -> bool:
    """Whether a note only reads out a line's own direction-finding error, which has its column."""
    own, total = (row.texts.get(name) for name in ("df_line_deg", "df_error_deg"))
    return "df_line_deg" in columns and own != total and all(f"{e}°" in str(note) for e in (own, total))


def _mark(row: Row, notes: Sequence[Message], numbers: dict[str, int], with_verdict: bool) -> str:
    own = [numbers.setdefault(str(note), len(numbers) + 1) for note in notes]
    marks = [row.verdict_label] if with_verdict and not row.is_clear else []
    return joined([*marks, *([str(_note(", ".join(map(str, sorted(set(own))))))] if own else [])])


def _note(number: object) -> Message:
    return _("Note {number}", number=number)
