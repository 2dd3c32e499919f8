"""Telling the encoding of a text from its bytes."""

from __future__ import annotations

import codecs
import re

WESTERN = "cp1252"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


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
    return "gb18030" if is_gbk(data) else "utf-8" if _is_utf8(data) else WESTERN


def _is_utf8(data: bytes) -> bool:
    """Whether at most a few stray bytes spoil it. Other encodings seldom fit UTF-8 by chance."""
    faults = _faults(data, "utf-8")
    return not faults or len(data) - len(data.decode("utf-8", "replace")) > 4 * faults


def is_gbk(data: bytes) -> bool:
    """Whether bytes are Chinese in GBK or GB18030. A character cut short, as in a DBF field, is tolerated."""
    as_utf8 = _faults(data, "utf-8")
    if not as_utf8 or (as_gbk := _faults(data, "gb18030")) >= as_utf8 or (as_gbk and _is_utf8(data)):
        return False
    # Western text often decodes too, but to rare characters, outside GB 2312.
    foreign = re.sub(r"[\x00-\x7f]+", "", data.decode("gb18030", "replace"))[:100_000]
    return len(foreign.encode("gb2312", "ignore")) >= len(foreign)


def _faults(data: bytes, encoding: str) -> int:
    return data.decode(encoding, "replace").count("\ufffd") - data.count("\ufffd".encode(encoding))
