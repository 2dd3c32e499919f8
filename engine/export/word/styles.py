"""The house style. A template keeps each of these styles that it has itself."""

from __future__ import annotations

from typing import Any, NamedTuple

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from ...messages import current_language

_SONG, _HEI = ("Times New Roman", "宋体"), ("Arial", "黑体")
_LEFT, _CENTRE = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER


class _Look(NamedTuple):
    """The Latin and Chinese fonts; the size, and the space before and after, in points."""

    fonts: tuple[str, str]
    size: float
    before: float = 0
    after: float = 0
    alignment: Any = _LEFT
    lines: float = 1.0


_LOOKS = {
    "Normal": _Look(_SONG, 10.5),
    "Body Text": _Look(_SONG, 10.5, 2, 4, lines=1.15),
    "Title": _Look(_HEI, 24, 10, 14, _CENTRE),
    "Subtitle": _Look(_HEI, 16, 6, 10, _CENTRE),
    "Heading 1": _Look(_HEI, 14, 18, 8),
    "Heading 2": _Look(_HEI, 12, 14, 6),
    "Heading 3": _Look(_HEI, 10.5, 12, 4),
    "Caption": _Look(_HEI, 9, 8, 3, _CENTRE),
    "Header": _Look(_SONG, 9),
    "Footer": _Look(_SONG, 9),
    "Formula": _Look(_SONG, 10.5, 3, 3),
    "Remark": _Look(_SONG, 9, 0, 2),
    "Cell": _Look(_SONG, 9, 1, 1),
    "Gap": _Look(_SONG, 4),
}
_OUR_OWN = ("Formula", "Remark", "Cell", "Gap")


def set_up_styles(word: Any, is_template: bool) -> dict[str, str]:
    """The id of each style, by its name."""
    for name, look in _LOOKS.items():
        if name not in word.styles:
            style = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name not in _OUR_OWN)
            _apply(look, style)
            if is_template and look.fonts == _SONG and name != "Normal":
                _inherit_type(style, word.styles["Normal"])
        elif not is_template:
            _apply(look, word.styles[name])
    return {name: word.styles[name].style_id for name in _LOOKS}


def numbers_itself(word: Any, name: str) -> bool:
    """Whether Word puts a number before each paragraph of this style."""
    return bool(word.styles[name].element.xpath("w:pPr/w:numPr/w:numId[@w:val != '0']"))


def _inherit_type(style: Any, normal: Any) -> None:
    """Text takes a template's fonts, and running text its size too."""
    style.base_style = normal
    style.element.rPr.remove(style.element.rPr.rFonts)
    if style.name == "Body Text":
        style.font.size = style.paragraph_format.line_spacing = None


def _apply(look: _Look, style: Any) -> None:
    for inherited in style.element.xpath("w:rPr | w:pPr"):
        inherited.getparent().remove(inherited)
    font, layout, is_chinese = style.font, style.paragraph_format, current_language() == "zh"
    font.name, font.size, font.color.rgb = look.fonts[0], Pt(look.size), RGBColor(0, 0, 0)
    font.bold = look.fonts == _HEI
    style.element.rPr.rFonts.set(qn("w:eastAsia"), look.fonts[1])
    layout.space_before, layout.space_after, layout.line_spacing = Pt(look.before), Pt(look.after), look.lines
    layout.alignment = look.alignment
    layout.first_line_indent = Pt(2 * look.size if is_chinese and style.name == "Body Text" else 0)
    if is_chinese:  # Quotation marks are in both fonts.
        style.element.rPr.rFonts.set(qn("w:hint"), "eastAsia")
    if style.name.startswith("Heading"):
        layout.keep_with_next = True
        style.element.pPr.append(OxmlElement("w:outlineLvl", {qn("w:val"): str(int(style.name[-1]) - 1)}))
