"""A Word file, in the house style or in an organisation's template."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timezone
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.text.paragraph import Paragraph
from matplotlib.figure import Figure

from ...log import DEFAULT_LOG, Log
from ...messages import Message, _, listing
from ...plots import save
from ...tables.files.safe_text import xml_text
from ..equations.office_math import office_math
from ..equations.tree import Symbol
from ..equations.workings import Line
from ..wording.tables import TextTable
from . import markup, template
from .markup import runs, twips
from .styles import numbers_itself, set_up_styles
from .tables import Tables

_A4_MM, _TEXT_WIDTH_MM = (210, 297), 166
_DIGIT_MM = 2.15
_UNBROKEN = re.compile(r"(?<=\d) (?=(?:[kmμ]?[mVΩT]|dB|MHz|%)(?![A-Za-z]))|(?<=DL/T) ")
_TAB = "<w:r><w:tab/></w:r>"


@dataclass(frozen=True)
class Cover:
    """`kind` says what the document is, and `signers` are the roles that sign it."""

    title: str
    kind: str
    project: str
    organisation: str
    number: str
    date: str
    signers: Sequence[Message]


class Document:
    """Headings, tables and figures are numbered as they are added. Any text may be a message."""

    def __init__(self, maker: str, template_file: Path | None = None, log: Log = DEFAULT_LOG) -> None:
        self._word = template.open_template(template_file) if template_file else _blank_word()
        self._maker, self._log, self._is_template = maker, log, template_file is not None
        self._styles = set_up_styles(self._word, self._is_template)
        self._has_cover = not template.is_blank(self._word)
        if not self._has_cover:
            self._word._body.clear_content()
        content = template.block_at(self._word, template.CONTENT)
        self._is_placed = content is not None
        self._end = template.emptied(content) if self._is_placed else template.new_last_paragraph(self._word)
        self._tables = Tables(_text_width_mm(self._end), self._styles)
        self._covers = 0
        self._sections = [0, 0, 0]
        self._captions: Counter[str] = Counter()
        self._breaks_page = False

    @property
    def digits_a_line(self) -> float:
        return self._tables.width_mm / _DIGIT_MM

    def begin(self, cover: Cover) -> None:
        """Start a document. A file may hold several, and a template's cover serves the first."""
        self._covers += 1
        self._sections, self._captions = [0, 0, 0], Counter()
        if self._covers == 1:
            self._word.core_properties.title = xml_text(cover.title)[:255]
        if self._is_template and self._covers == 1:
            self._fill_template(cover)
        elif self._is_template:
            self._breaks_page = True
        else:
            self._start_section(cover)
        if not (self._has_cover and self._covers == 1):
            self._write_cover(cover)

    def heading(self, text: object, level: int) -> None:
        self._sections[level - 1 :] = [self._sections[level - 1] + 1] + [0] * (3 - level)
        number = ".".join(map(str, self._sections[:level]))
        style = f"Heading {level}"
        is_numbered = self._is_template and numbers_itself(self._word, style)
        self._add(runs(text if is_numbered else f"{number}  {text}"), style, keep=True)

    def paragraph(self, text: object, bold: bool = False, leads_in: bool = False) -> None:
        """One that `leads_in` stays on the page of what follows it."""
        for line in filter(str.strip, str(text).splitlines()):
            self._add(runs(_UNBROKEN.sub("\u00a0", line), bold), "Body Text", leads_in)

    def items(self, texts: Iterable[object]) -> None:
        """Numbered, if there are several. Each is said once."""
        different = list(dict.fromkeys(map(str, texts)))
        for number, text in enumerate(different, start=1):
            self.paragraph(_("({number}) {text}", number=number, text=text) if different[1:] else text)

    def remarks(self, texts: Iterable[object]) -> None:
        """In small type, as under a table."""
        for text in texts:
            self._add(runs(text), "Remark")

    def equations(self, lines: Sequence[Line]) -> None:
        if lines:
            self._add_table(self._tables.equations(lines))

    def symbols(self, meanings: Sequence[tuple[Symbol, object]]) -> None:
        """What the letters of the equations above stand for."""
        layout = (
            f'<w:tabs><w:tab w:val="left" w:pos="{twips(13)}"/></w:tabs>'
            f'<w:ind w:left="{twips(26)}" w:hanging="{twips(26)}"/>'
        )
        for number, (symbol, meaning) in enumerate(meanings):
            lead = "" if number else runs(_("where"))
            self._add(
                lead + _TAB + office_math((symbol,)) + _TAB + runs(meaning), "Remark", properties=layout
            )

    def table(self, table: TextTable, caption: object = None) -> None:
        if caption:
            self._captions["table"] += 1
            numbered = _("Table {number}  {caption}", number=self._captions["table"], caption=caption)
            self._add(runs(numbered), "Caption", keep=True)
        self._add_table(self._tables.listing(table))

    def facts(self, pairs: Sequence[tuple[object, object]], across: int = 2) -> None:
        """Labels and their values, so many pairs to a row."""
        if pairs:
            self._add_table(self._tables.form([(str(label), str(value)) for label, value in pairs], across))

    def figure(self, figure: Figure, caption: object) -> None:
        with TemporaryDirectory() as folder:
            save(figure, Path(folder, "figure.png"))
            picture = io.BytesIO(Path(folder, "figure.png").read_bytes())
        width_in, height_in = figure.get_size_inches()
        width_mm = min(22 * width_in, self._tables.width_mm - 6, 190 * width_in / height_in)
        holder = self._add(
            "", "Formula", keep=True, properties='<w:spacing w:before="200"/><w:jc w:val="center"/>'
        )
        Paragraph(holder, self._word._body).add_run().add_picture(picture, width=Mm(width_mm))
        self._captions["figure"] += 1
        numbered = _("Figure {number}  {caption}", number=self._captions["figure"], caption=caption)
        self._add(runs(numbered), "Caption")

    def save(self, path: Path) -> None:
        if not self._end.xpath(".//w:sectPr | .//w:br"):
            self._end.getparent().remove(self._end)
        about = self._word.core_properties
        about.comments, about.author, about.last_modified_by = "", self._maker, self._maker
        about.created = about.modified = datetime.now(timezone.utc)
        self._word.save(str(path))

    def _add(self, content: str, style: str, keep: bool = False, properties: str = "") -> Any:
        properties = "<w:pageBreakBefore/>" * self._breaks_page + properties
        self._breaks_page = False
        element = markup.element(markup.paragraph(content, self._styles[style], keep, properties))
        self._end.addprevious(element)
        return element

    def _add_table(self, xml: str, before: Any = None) -> None:
        for element in map(markup.element, (xml, markup.paragraph("", self._styles["Gap"]))):
            (self._end if before is None else before).addprevious(element)

    def _write_cover(self, cover: Cover) -> None:
        def space(millimetres: float) -> str:
            return f'<w:spacing w:before="{twips(millimetres)}"/>'

        number = _("No. {number}", number=cover.number or "_" * 16)
        self._add(runs(number), "Formula", properties='<w:jc w:val="right"/>')
        self._add(runs(cover.project), "Subtitle", properties=space(34))
        self._add(runs(cover.title), "Title")
        self._add(runs(cover.kind), "Title")
        self._add("", "Gap", properties=space(36))
        self._add_table(self._signatures(cover))
        self._add(runs(cover.organisation), "Subtitle", properties=space(22))
        self._add(runs(cover.date), "Formula", properties='<w:jc w:val="center"/>')
        self._breaks_page = True

    def _signatures(self, cover: Cover) -> str:
        return self._tables.signatures(cover.signers, (_("Signature"), _("Date")))

    def _fill_template(self, cover: Cover) -> None:
        """The signatures follow the cover, unless it has a place for them or names a signer itself."""
        place = template.block_at(self._word, template.SIGNATURES)
        if place is not None:
            self._add_table(self._signatures(cover), before=template.emptied(place))
        words = "".join("".join(self._word.element.body.xpath(".//w:t/text()")).split())
        roles = [name for role in cover.signers for name in (role.render("zh"), role.render("en"))]
        is_signed = any("".join(name.split()) in words for name in roles)
        values = {name: value for name, value in vars(cover).items() if isinstance(value, str)}
        if unknown := template.fill(self._word, values):
            self._log.warn(
                _(
                    "These placeholders of the Word template were left as they are: {names}.",
                    names=listing(unknown),
                )
            )
        self._breaks_page = self._has_cover and not (self._is_placed or template.ends_on_new_page(self._end))
        if self._has_cover and not is_signed:
            self._add("", "Gap", keep=True)
            self._add_table(self._signatures(cover))

    def _start_section(self, cover: Cover) -> None:
        """Each document has its own header, and numbers its pages from the one after its cover."""
        if self._covers > 1:
            self._word.add_section()
            self._end.getparent().remove(self._end)
            self._end = template.new_last_paragraph(self._word)
        page = self._word.sections[-1]
        page.different_first_page_header_footer = True
        if not page._sectPr.xpath("w:pgNumType"):
            page._sectPr.xpath("w:pgMar")[0].addnext(markup.element('<w:pgNumType w:start="0"/>'))
        name = _("{title}: {kind}", title=cover.title, kind=cover.kind)
        stop = f'<w:tabs><w:tab w:val="right" w:pos="{twips(_TEXT_WIDTH_MM)}"/></w:tabs>'
        rule = '<w:pBdr><w:bottom w:val="single" w:sz="4" w:space="2" w:color="606060"/></w:pBdr>'
        for margin, style, content, look in (
            (page.header, "Header", runs(name) + _TAB + runs(cover.number), rule + stop),
            (page.footer, "Footer", markup.field("PAGE"), '<w:jc w:val="center"/>'),
        ):
            margin.is_linked_to_previous = False
            margin._element[:] = [markup.element(markup.paragraph(content, self._styles[style], False, look))]


def _blank_word() -> Any:
    word = docx.Document()
    [page] = word.sections
    page.page_width, page.page_height = map(Mm, _A4_MM)
    page.left_margin = page.right_margin = Mm((_A4_MM[0] - _TEXT_WIDTH_MM) / 2)
    page.top_margin, page.bottom_margin = Mm(25), Mm(22)
    for language in word.styles.element.iter(qn("w:lang")):
        language.set(qn("w:eastAsia"), "zh-CN")
    return word


def _text_width_mm(place: Any) -> float:
    """Of the section in which a paragraph lies."""
    for section in place.xpath("(.//w:sectPr | following::w:sectPr)[1]"):
        if section.page_width and None not in (section.left_margin, section.right_margin):
            return (section.page_width - section.left_margin - section.right_margin) / Mm(1)
    return _TEXT_WIDTH_MM
