"""The words of a sheet's frame. A label is filled by its id, and any label may use the same as a variable."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.core import QgsExpressionContextUtils, QgsLayoutItemLabel, QgsPrintLayout

from ....engine.export.report.volume import DESIGNERS
from ....engine.messages import Language, Message, _
from .template import items_of
from .text import fill_label, font_of, plain, set_font

_CAPTIONS = {
    caption.template: caption
    for caption in (
        _("Organisation"),
        _("Project"),
        *DESIGNERS,
        _("Date"),
        _("Standard"),
        _("Scale"),
        _("Drawing no."),
    )
}


def fill_title_block(
    layout: QgsPrintLayout, texts: Mapping[str, str], signers: Sequence[Message], language: Language
) -> None:
    """Call before adding labels of one's own. An empty text leaves what the template says."""
    captions = _CAPTIONS | {role.template: signer for role, signer in zip(DESIGNERS, signers)}
    variables = {f"linesite_{name}": text for name, text in texts.items()}
    for name, text in variables.items():
        QgsExpressionContextUtils.setLayoutVariable(layout, name, text)
    for label in items_of(layout, QgsLayoutItemLabel):
        if texts.get(label.id()):
            fill_label(label, texts[label.id()])
        elif label.text() in captions:
            fill_label(label, captions[label.text()].render(language))
        else:
            set_font(label, plain(font_of(label)))


def scale_text(scale: int) -> str:
    """As a drawing gives it.

    >>> scale_text(5000), scale_text(250000)
    ('1:5000', '1:250 000')
    """
    return f"1:{scale:,}".replace(",", " " if scale >= 10_000 else "")
