"""A Word document in the report's house style. Text is only ever text: it becomes no markup and no field."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime, timezone
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from matplotlib.figure import Figure

from ...messages import _, current_language
from ...plots import save
from ...tables.files.safe_text import xml_text
from ..wording.tables import TextTable
from . import tables
from .tables import TEXT_WIDTH_MM, Working

_SONG, _HEI = ("Times New Roman", "宋体"), ("Arial", "黑体")
_A4_MM = (210, 297)

# Style: Latin and Chinese fonts, size, and space before and after, in points.
_STYLES = {
    "Normal": (_SONG, 10.5, 0, 6),
    "Title": (_HEI, 20, 12, 6),
    "Subtitle": (_HEI, 14, 0, 14),
    "Heading 1": (_HEI, 14, 18, 8),
    "Heading 2": (_HEI, 12, 14, 6),
    "Heading 3": (_HEI, 10.5, 12, 4),
    "Caption": (_HEI, 9, 8, 3),
    "List Bullet": (_SONG, 10.5, 0, 3),
    "Formula": (_SONG, 10, 0, 6),
    "Cell": (_SONG, 9, 1, 1),
    "Gap": (_SONG, 4, 0, 0),
    "Header": (_SONG, 8, 0, 0),
    "Footer": (_SONG, 8, 0, 0),
}


class Document:
    """Headings, tables and figures are numbered as they are added. Any text may be a message."""

    def __init__(self, title: object, subtitle: object, footer: str) -> None:
        self._word = docx.Document()
        self._sections = [0, 0, 0]
        self._captions: Counter[str] = Counter()
        self._styles = {name: _style(self._word, name) for name in _STYLES}
        self._lay_out(_text(title), footer)
        self._add(title, "Title")
        self._add(subtitle, "Subtitle")

    def heading(self, text: object, level: int) -> None:
        self._sections[level - 1 :] = [self._sections[level - 1] + 1] + [0] * (3 - level)
        self._add(f"{'.'.join(map(str, self._sections[:level]))}  {text}", f"Heading {level}")

    def paragraph(self, text: object, bold: bool = False, leads_in: bool = False) -> None:
        """One that `leads_in` stays on the page of what follows it."""
        paragraph = self._add(text, "Normal")
        paragraph.runs[0].bold = bold or None
        paragraph.paragraph_format.keep_with_next = leads_in or None

    def bullets(self, items: Iterable[object]) -> None:
        for item in items:
            self._add(item, "List Bullet")

    def formulas(self, lines: Sequence[str]) -> None:
        if lines:
            self._add("\n".join(lines), "Formula")

    def table(self, table: TextTable, caption: object = None, workings: Sequence[Working] = ()) -> None:
        """Each of `workings` goes under its row, across the table."""
        if caption:
            self._captions["table"] += 1
            numbered = _("Table {number}  {caption}", number=self._captions["table"], caption=caption)
            self._add(numbered, "Caption").paragraph_format.keep_with_next = True
        self._insert(tables.listing(table, workings))

    def facts(self, pairs: Sequence[tuple[object, object]], across: int = 2) -> None:
        """Labels and their values, so many pairs to a row."""
        if pairs:
            self._insert(tables.form([(str(label), str(value)) for label, value in pairs], across))

    def figure(self, figure: Figure, caption: object) -> None:
        with TemporaryDirectory() as folder:
            save(figure, Path(folder, "figure.png"))
            picture = io.BytesIO(Path(folder, "figure.png").read_bytes())
        width_in, height_in = figure.get_size_inches()
        paragraph = self._add("", "Normal")
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        paragraph.paragraph_format.space_before = Pt(8)
        paragraph.runs[0].add_picture(picture, width=Mm(min(22 * width_in, 160, 190 * width_in / height_in)))
        self._captions["figure"] += 1
        self._add(
            _("Figure {number}  {caption}", number=self._captions["figure"], caption=caption), "Caption"
        )

    def save(self, path: Path) -> None:
        self._word.save(str(path))

    def _add(self, text: object, style: str) -> Any:
        paragraph = self._word.add_paragraph()
        paragraph._p.style = self._styles[style]  # Looking a style up by name takes milliseconds.
        paragraph.add_run(_text(text))
        return paragraph

    def _insert(self, table: Any) -> None:
        self._add("", "Gap")._p.addprevious(table)

    def _lay_out(self, title: str, footer: str) -> None:
        [page] = self._word.sections
        page.page_width, page.page_height = map(Mm, _A4_MM)
        page.left_margin = page.right_margin = Mm((_A4_MM[0] - TEXT_WIDTH_MM) / 2)
        page.top_margin, page.bottom_margin = Mm(24), Mm(22)
        page.header.paragraphs[0].text = title
        stops = self._word.styles["Footer"].paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
        line = page.footer.paragraphs[0]
        for text, field in ((f"{footer}\t", "PAGE"), (" / ", "NUMPAGES")):
            line.add_run(text)
            line._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): field}))
            line._p[-1].append(line.add_run("1")._r)

        about = self._word.core_properties
        about.title, about.comments, about.author, about.last_modified_by = title[:255], "", footer, footer
        about.created = about.modified = datetime.now(timezone.utc)
        for language in self._word.styles.element.iter(qn("w:lang")):
            language.set(qn("w:eastAsia"), "zh-CN")


def _text(text: object) -> str:
    return xml_text(str(text))


def _style(word: Any, name: str) -> str:
    """Set up one of `_STYLES`, and return its id."""
    (latin, chinese), size, before, after = _STYLES[name]
    style = word.styles[name] if name in word.styles else word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
        inherited.getparent().remove(inherited)
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.color.rgb = latin, Pt(size), RGBColor(0, 0, 0)
    font.bold = chinese == _HEI[1]
    style.element.rPr.rFonts.set(qn("w:eastAsia"), chinese)
    if current_language() == "zh" and name == "Normal":  # Quotation marks are in both fonts.
        style.element.rPr.rFonts.set(qn("w:hint"), "eastAsia")
    layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0
    if name in ("Title", "Subtitle", "Caption"):
        layout.alignment = WD_ALIGN_PARAGRAPH.CENTER
    if name == "Formula":
        layout.left_indent, layout.keep_together, layout.line_spacing = Mm(6), True, 1.2
    return style.style_id
