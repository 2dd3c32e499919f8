"""An organisation's own Word file, whose placeholders, such as ``{{project}}``, are filled in."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from ...log import InputError
from ...messages import _
from ...tables.files.safe_text import xml_text

CONTENT, SIGNATURES = "content", "signatures"
"""These two stand for whole blocks, in paragraphs of their own."""

_PLACEHOLDER = re.compile(r"[{｛]{2}\s*([^{}｛｝]*?)\s*[}｝]{2}")
_SPELLINGS = {
    "标题": "title",
    "文件类别": "kind",
    "工程名称": "project",
    "单位": "organisation",
    "organization": "organisation",
    "编号": "number",
    "日期": "date",
    "签署": SIGNATURES,
    "正文": CONTENT,
}


def open_template(file: Path) -> Any:
    """A .docx or a .dotx, which differ only in the type that they state."""
    copy = io.BytesIO()
    try:
        with zipfile.ZipFile(file) as given, zipfile.ZipFile(copy, "w") as changed:
            for name in given.namelist():
                content = given.read(name)
                is_index = name == "[Content_Types].xml"
                changed.writestr(
                    name, content.replace(b".template.main", b".document.main") if is_index else content
                )
        return docx.Document(copy)
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError):
        raise InputError(
            _(
                "{file} cannot be read as a Word template. Save it from Word as .docx or .dotx, without "
                "macros or a password.",
                file=file.name,
            )
        ) from None


def is_blank(word: Any) -> bool:
    """Whether it has only styles, a header and a footer, and so no cover."""
    body = word.element.body
    has_text = any((text.text or "").strip() for text in body.iter(qn("w:t")))
    return not (has_text or body.xpath(".//w:drawing | .//w:pict | .//w:tbl"))


def block_at(word: Any, name: str) -> Any:
    """The paragraph that holds just this placeholder, or None."""
    for paragraph in word.element.body.iter(qn("w:p")):
        match = _PLACEHOLDER.fullmatch("".join(text.text or "" for text in _texts(paragraph)).strip())
        if match and _name(match) == name:
            return paragraph
    return None


def fill(word: Any, values: Mapping[str, str]) -> list[str]:
    """In the body, the headers and the footers. Returns the placeholders that have no value."""
    unknown = []
    for paragraph in _paragraphs(word):
        texts = _texts(paragraph)
        for match in reversed(list(_PLACEHOLDER.finditer("".join(text.text or "" for text in texts)))):
            if _name(match) in values:
                _replace(texts, *match.span(), " ".join(xml_text(values[_name(match)]).split()))
            else:
                unknown.append(match[0])
    return list(dict.fromkeys(unknown))


def emptied(paragraph: Any) -> Any:
    """Without its text. It may still end a section or a table's cell."""
    for text in _texts(paragraph):
        text.text = ""
    return paragraph


def new_last_paragraph(word: Any) -> Any:
    body = word.element.body
    body.get_or_add_sectPr().addprevious(paragraph := OxmlElement("w:p"))
    return paragraph


def ends_on_new_page(anchor: Any) -> bool:
    """Whether only empty paragraphs lie between a page or section break and this paragraph."""
    for before in anchor.itersiblings(preceding=True):
        if before.tag != qn("w:p"):
            return False
        if before.xpath(".//w:sectPr | .//w:br[@w:type='page']"):
            return True
        if before.xpath(".//w:t | .//w:drawing | .//w:pict"):
            return False
    return True


def _name(match: re.Match[str]) -> str:
    return _SPELLINGS.get(match[1].lower(), match[1].lower())


def _paragraphs(word: Any) -> Iterator[Any]:
    margins = [
        rel.target_part for rel in word.part.rels.values() if rel.reltype.endswith(("header", "footer"))
    ]
    for root in (word.element.body, *(part.element for part in margins)):
        yield from root.iter(qn("w:p"))


def _texts(paragraph: Any) -> list[Any]:
    """Not those of a text box within it, which has paragraphs of its own."""
    return [text for text in paragraph.iter(qn("w:t")) if next(text.iterancestors(qn("w:p"))) is paragraph]


def _replace(texts: list[Any], start: int, end: int, value: str) -> None:
    """Word splits a placeholder over several runs as it likes. The value takes the look of the first."""
    offset = 0
    for text in texts:
        own = text.text or ""
        if offset < end and start < offset + len(own):
            text.text = own[: max(start - offset, 0)] + value + own[end - offset :]
            text.set(qn("xml:space"), "preserve")
            value = ""
        offset += len(own)
