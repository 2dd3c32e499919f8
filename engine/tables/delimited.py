"""Text files: their encoding, their delimiter and their quotes."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from ..log import InputError, Log
from ..messages import _
from . import limits
from .cells import raw_text
from .safe_text import from_csv_text
from .sheet import Row, Sheet

_DELIMITERS = ("\t", ",", ";", "|", "，", " ")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_FALLBACK = "cp1252"


def encoding_of(data: bytes) -> str:
    """The encoding that a text marks, or the first of UTF-8, GB18030 and Windows-1252 that it fits.

    >>> encoding_of("塔号".encode("gbk")), encoding_of("Mérida".encode("cp1252"))
    ('gb18030', 'cp1252')
    """
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if even + odd > len(data[:4096]) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    with suppress(UnicodeDecodeError):
        # Western text often decodes too, but to rare characters, outside GB 2312.
        foreign = re.sub(r"[\x00-\x7f]+", "", data.decode("gb18030")[:100_000])
        if len(foreign.encode("gb2312", "ignore")) >= len(foreign):
            return "gb18030"
    return _FALLBACK


def _decoded(path: Path, log: Log) -> str:
    data = path.read_bytes()
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding).rstrip("\x00\x1a")
    except UnicodeDecodeError:
        text = None
    if text is None or "\x00" in text or re.match(r"\s*(<[?!a-zA-Z]|%PDF|\{\s*\")", text):
        raise InputError(
            _(
                "{file} is not a spreadsheet, nor a text table in UTF-8, GBK or UTF-16. "
                "Open it in Excel or WPS and save it as XLSX.",
                file=path.name,
            )
        )
    if encoding == _FALLBACK:
        log.warn(
            _(
                "{file} is neither UTF-8 nor GBK, and was read as Windows-1252. Check the names.",
                file=path.name,
            )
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
    for number, record in enumerate(_records(text, delimiter), start=1):
        cells = [from_csv_text(cell) if (cell := raw_text(field)) else None for field in record]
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
