"""A formula as Office Math (OMML), which Word's equation editor can edit."""

from __future__ import annotations

from xml.sax.saxutils import escape

from .tree import Fence, Fraction, Node, Number, Operator, Power, Row, Symbol, Word, printed

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def office_math(row: Row) -> str:
    """An ``m:oMath`` element. The prefixes ``m`` and ``w`` must be declared around it."""
    return f"<m:oMath>{_row(row)}</m:oMath>"


def _row(row: Row) -> str:
    return "".join(map(_node, printed(row)))


def _node(node: Node) -> str:
    if isinstance(node, Number):
        unit = node.unit if node.unit in ("°", "") else f"\u00a0{node.unit}"
        return _run(node.text) + (_run(unit, is_text=True) if unit else "")
    if isinstance(node, Symbol):
        letter = _run(node.letter, is_text=node.letter == "Σ")
        subscript = _run(node.subscript, is_text=node.subscript != "i")
        return _element("sSub", e=letter, sub=subscript) if node.subscript else letter
    if isinstance(node, Word):
        return _run(f"\u2009{node.text}\u2009", is_text=True)
    if isinstance(node, Operator):
        return _run(node.text, is_text=node.text in "∠…")
    if isinstance(node, Fraction):
        return _element("f", num=_row(node.top), den=_row(node.bottom))
    if isinstance(node, Power):
        base = node.base
        if isinstance(base, Symbol) and base.subscript:
            subscript = _run(base.subscript, is_text=base.subscript != "i")
            return _element("sSubSup", e=_run(base.letter), sub=subscript, sup=_row(node.exponent))
        return _element("sSup", e=_node(base), sup=_row(node.exponent))
    if isinstance(node, Fence):
        marks = f'<m:begChr m:val="{node.left}"/><m:endChr m:val="{node.right}"/>'
        return _element("d", dPr=marks, e=_row(node.body))
    return _element("rad", radPr='<m:degHide m:val="1"/>', deg="", e=_row(node.body))


def _element(name: str, **parts: str) -> str:
    return f"<m:{name}>{''.join(f'<m:{tag}>{xml}</m:{tag}>' for tag, xml in parts.items())}</m:{name}>"


def _run(text: str, is_text: bool = False) -> str:
    upright = "<m:rPr><m:nor/></m:rPr>" * is_text
    return f'<m:r>{upright}{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
