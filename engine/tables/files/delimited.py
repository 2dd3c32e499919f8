"""Text files: their encoding, their delimiter and their quotes."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ...log import InputError, Log
from ...messages import _
from ..cells import raw_text
from . import limits
from .encoding import WESTERN, encoding_of
from .safe_text import from_csv_text
from .sheet import Row, Sheet

_DELIMITERS = ("\t", ",", ";", "|", "，", " ")


def _decoded(path: Path, log: Log) -> str:
    data = path.read_bytes()
    encoding = encoding_of(data)
    text = data.decode(encoding, "replace").rstrip("\x00\x1a")
    if "\x00" in text or re.match(r"\s*(<[?!a-zA-Z]|%PDF|\{\s*\")", text):
        raise InputError(
            _(
                "{file} is not a spreadsheet, nor a text table in UTF-8, GBK or UTF-16. "
                "Open it in Excel or WPS and save it as XLSX.",
                file=path.name,
            )
        )
    if encoding == WESTERN:
        log.warn(
            _(
                "{file} is neither UTF-8 nor GBK, and was read as Windows-1252. Check the names.",
                file=path.name,
            )
        )
    if (damaged := text.find("\ufffd")) >= 0:
        line = text.count("\n", 0, damaged) + 1
        log.warn(
            _("{file} has damaged characters, shown as “�”, from line {line}.", file=path.name, line=line)
        )
    return text


def text_sheets(path: Path, log: Log) -> list[Sheet]:
    """The file as each possible delimiter would split it. The reader takes the one whose header fits."""
    text = _decoded(path, log).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > limits.MOST_ROWS:
        limits.check_extent(path, sum(1 for _line in re.finditer(r"[^\s,;][^\n]*", text)))
    limits.check_extent(path, 0, max(map(text.count, "\t,;")))
    start = text[:100_000]
    declared = re.match(r'"?sep=(.)"?\n', start)
    delimiters = [declared[1]] if declared else [mark for mark in _DELIMITERS if mark in start] or [","]
    return [Sheet(delimiter, partial(_rows, text, delimiter)) for delimiter in delimiters]


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    may_have_escapes = "'" in text or '="' in text
    for number, record in enumerate(_records(text, delimiter), start=1):
        cells = list(map(raw_text, record))
        if may_have_escapes:
            cells = [cell and from_csv_text(cell) for cell in cells]
        if any(cells):
            yield number, cells


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    """The records of a text. A stray quote spoils its own line, and never swallows those after it."""
    position = 0

    def lines() -> Iterator[str]:
        nonlocal position
        while position < len(text):
            start, position = position, text.find("\n", position) + 1 or len(text)
            yield text[start:position].strip(" ") if delimiter == " " else text[start:position]

    while position < len(text):
        start = position
        try:
            for record in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True):
                start = position
                yield record
        except csv.Error:
            position = start
            fields = next(lines()).rstrip("\n").split(delimiter)
            yield [re.sub(r'^"(.*)"$', r"\1", field) for field in fields]
