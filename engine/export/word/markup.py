"""Paragraphs as XML, which is far quicker than python-docx. Text is only ever text: no markup, no field."""

from __future__ import annotations

import re
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ...tables.files.safe_text import xml_text
from ..wording.plain import SUBSCRIPTED

TWIPS_PER_MM = 1440 / 25.4


def twips(millimetres: float) -> int:
    return round(millimetres * TWIPS_PER_MM)


def element(xml: str) -> Any:
    """It declares its own namespaces: lxml takes quadratic time to move one that inherits them."""
    return parse_xml(re.sub(r"^<[\w:]+", rf"\g<0> {nsdecls('w', 'm')}", xml, count=1))


def paragraph(content: str, style: str, keep: bool = False, properties: str = "") -> str:
    """`keep` holds it on the page of what follows."""
    return (
        f"<w:p><w:pPr><w:pStyle w:val={quoteattr(style)}/>{'<w:keepNext/>' * keep}{properties}</w:pPr>"
        f"{content}</w:p>"
    )


def runs(text: object, bold: bool = False) -> str:
    """Symbols such as d_CG get their subscripts."""
    pieces = SUBSCRIPTED.split(xml_text(str(text)))
    looks = ("", "<w:i/>", '<w:vertAlign w:val="subscript"/>')
    return "".join(_run(piece, "<w:b/>" * bold + looks[n % 3]) for n, piece in enumerate(pieces) if piece)


def field(instruction: str) -> str:
    return f'<w:fldSimple w:instr="{instruction}">{runs(1)}</w:fldSimple>'


def _run(text: str, look: str) -> str:
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in re.split(r"\r\n?|\n", text))
    return f"<w:r>{f'<w:rPr>{look}</w:rPr>' if look else ''}{'<w:br/>'.join(lines)}</w:r>"
