"""Which sheets of a workbook hold the table, and what is to be said of the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...log import InputError
from ...messages import _, listing
from ..account import Effect, Entry
from ..files.sheet import Sheet
from .joining import can_join
from .preview import Preview
from .resemblance import Kind, has_the_columns, hides_the_table, is_of_kind, is_shaped_like


class Choice(NamedTuple):
    """The sheets to read, the account of the rest, and those in sight that hold no known table."""

    read: list[Preview]
    entries: list[Entry]
    asides: list[Preview]


def choose_delimiter(splittings: list[Sheet], columns: Kind, file: str) -> Preview:
    """The way of splitting a text file whose rows are as long as its header, and that names most columns."""

    def merit(preview: Preview) -> tuple[bool, bool, bool, int]:
        width = max(len(cells) for _number, cells in preview.rows[preview.header.start : preview.header.stop])
        lengths = [len(cells) for _number, cells in preview.body if width > 1]
        is_split = 2 * sum(length > 1 for length in lengths) >= len(lengths) > 0
        is_even = is_split and 2 * lengths.count(width) >= len(lengths)
        return (
            preview.has_table,
            is_split,
            is_even and len(preview.header.found) > 1,
            len(preview.header.found),
        )

    return max(_previews(splittings, columns, file), key=merit)


def choose_sheets(
    sheets: list[Sheet], wanted: str | None, columns: Kind, kinds: Sequence[Kind], file: str, parameter: str
) -> Choice:
    named = _named(sheets, wanted, file, parameter) if wanted else None
    previews = _previews(sheets, columns, file)
    offered = [p for p in previews if (p.sheet is named if named else not p.sheet.hidden)]
    kinds = kinds if len(previews) > 1 else ()
    first = max(offered, key=lambda preview: _merit(preview, kinds), default=None)
    if not named:
        _refuse_if_only_hidden(first, [p for p in previews if p.sheet.hidden], file, parameter)
    if first is None:
        raise InputError(_("{file} is empty.", file=file))
    kinds = [kind for kind in kinds if not is_of_kind(first, kind)]
    read, listed, entries, asides = [first], [], [], []
    for other in (preview for preview in previews if preview is not first):
        is_copy = any(other.rows == each.rows and _all_equal(other.sheet, each.sheet) for each in read)
        is_known = is_copy or any(is_of_kind(other, kind) for kind in kinds)
        is_alike = not is_known and (has_the_columns(other, first) or is_shaped_like(other, first))
        if is_alike and other in offered and has_the_columns(other, first) and can_join(other, first):
            read.append(other)
        elif is_alike or (not is_copy and hides_the_table(other, first, kinds)):
            entries.append(_passed_over(other, bool(named), file, parameter))
        else:
            listed.append(other.sheet.name)
            asides += [other] if other in offered and not is_known else []
    read.sort(key=previews.index)
    return Choice(read, [*entries, *_listings(read, listed, file)], asides)


def _listings(read: list[Preview], listed: list[str], file: str) -> Iterator[Entry]:
    if listed or len(read) > 1:
        names = listing((preview.sheet.name for preview in read), 30)
        yield Entry(Effect.LISTED, _("{file}: sheets read: {sheets}.", file=file, sheets=names))
    if listed:
        message = _(
            "{file}: sheets not read, as they hold no further rows of the table: {sheets}.",
            file=file,
            sheets=listing(listed, 30),
        )
        yield Entry(Effect.LISTED, message)


def _previews(sheets: list[Sheet], columns: Kind, file: str) -> list[Preview]:
    previews = [preview for sheet in sheets if (preview := Preview(sheet, columns)).rows]
    if not previews:
        raise InputError(_("{file} is empty.", file=file))
    return previews


def _merit(preview: Preview, kinds: Sequence[Kind]) -> tuple[bool, bool, bool, bool, int]:
    is_own = not any(is_of_kind(preview, kind) for kind in kinds)
    return preview.has_table, preview.is_complete, is_own, preview.has_positions, len(preview.header.found)


def _all_equal(one: Sheet, other: Sheet) -> bool:
    return list(one.rows()) == list(other.rows())


def _passed_over(other: Preview, is_by_choice: bool, file: str, parameter: str) -> Entry:
    sheet, count = other.sheet.name, other.count()
    if is_by_choice:
        message = _(
            "{file}: sheet “{sheet}” (rows: {count}) was left out, as another was chosen.",
            file=file,
            sheet=sheet,
            count=count,
        )
    elif other.sheet.hidden:
        message = _(
            "{file}: the hidden sheet “{sheet}” (rows: {count}) was left out.",
            file=file,
            sheet=sheet,
            count=count,
        )
    else:
        message = _(
            "{file}: sheet “{sheet}” (rows: {count}) looks like more of the table, but has other headers or "
            "none, and was not read. Give it the same headers, hide it, "
            "or choose one sheet with {parameter}.",
            file=file,
            sheet=sheet,
            count=count,
            parameter=parameter,
        )
    effect = Effect.LEFT_OUT if is_by_choice or other.sheet.hidden else Effect.UNREAD
    return Entry(effect, message, count=count, subject=sheet)


def _refuse_if_only_hidden(first: Preview | None, hidden: list[Preview], file: str, parameter: str) -> None:
    better = [p.sheet.name for p in hidden if p.is_complete and len(p.header.found) > 1]
    if better and not (first and first.is_complete and len(first.header.found) > 1):
        raise InputError(
            _(
                "{file}: the table is only on the hidden sheet “{sheet}”. "
                "Unhide it, or choose it with {parameter}.",
                file=file,
                sheet=listing(better),
                parameter=parameter,
            )
        )


def _named(sheets: list[Sheet], wanted: str, file: str, parameter: str) -> Sheet:
    known = {str(number): sheet for number, sheet in enumerate(sheets, start=1)}
    known |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
    if (key := wanted.strip().casefold()) not in known:
        raise InputError(
            _(
                "{file} has no sheet “{sheet}”. Set {parameter} to one of: {sheets}.",
                parameter=parameter,
                file=file,
                sheet=wanted,
                sheets=listing((sheet.name for sheet in sheets), 30),
            )
        )
    return known[key]
