"""Making the Chinese in Qt's PDF files searchable.

A CJK font draws 高 and the radical ⾼ with one glyph, and Qt records such a glyph as the radical.
The page looks right, but a search for 高压 finds nothing, and copied text is wrong.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

_CHARACTER_MAP = re.compile(rb"beginbfrange.*?endbfrange", re.DOTALL)
_LIST = re.compile(rb"\[[^\]]*\]")
_CODE = re.compile(rb"<([0-9A-Fa-f]{4})>")


def with_ideographs(pdf: bytes, ideographs: Mapping[int, int]) -> bytes:
    """Replace code points in the fonts' character maps. No byte moves, so the file's index stays right.

    >>> with_ideographs(b"beginbfrange <2FBC> <2FBD> [<2FBC> <538B> ] endbfrange", {0x2FBC: 0x9AD8})
    b'beginbfrange <2FBC> <2FBD> [<9AD8> <538B> ] endbfrange'
    """

    def mend_code(match: re.Match[bytes]) -> bytes:
        code = int(match[1], 16)
        return b"<%04X>" % ideographs[code] if code in ideographs else match[0]

    def mend_map(match: re.Match[bytes]) -> bytes:
        return _LIST.sub(lambda codes: _CODE.sub(mend_code, codes[0]), match[0])

    return _CHARACTER_MAP.sub(mend_map, pdf)
