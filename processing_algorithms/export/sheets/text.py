"""Text on a sheet: its font, its width, and keeping users' words from being read as expressions."""

from __future__ import annotations

from functools import lru_cache

from qgis.core import QgsLayoutItemLabel, QgsTextFormat
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ....engine.export.sheets.wrapping import wrap
from ....engine.fonts import CHINESE_FONTS
from ...bridge.styling import font_family

_MM_PER_POINT = 25.4 / 72
_MEASURING_PIXELS = 200
_SMALLEST_POINTS = 5.5
_HAS_TEXT_FORMAT = hasattr(QgsLayoutItemLabel, "textFormat")  # From QGIS 3.24.


def plain(font: QFont) -> QFont:
    """A copy without ligatures or alternative digits, which a PDF reader could not search or copy."""
    font = QFont(font)
    if font.family() == CHINESE_FONTS[0]:
        font.setFamily(font_family())
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font


def sheet_font(points: float, bold: bool = False) -> QFont:
    font = plain(QFont(CHINESE_FONTS[0]))
    font.setPointSizeF(points)
    font.setBold(bold)
    return font


def text_format(font: QFont) -> QgsTextFormat:
    format_ = QgsTextFormat()
    format_.setFont(font)
    format_.setSize(font.pointSizeF())
    format_.setColor(QColor("black"))
    return format_


class Ruler:
    """Measures text in millimetres on paper."""

    def __init__(self, font: QFont) -> None:
        large = QFont(font)
        large.setPixelSize(_MEASURING_PIXELS)
        metrics = QFontMetricsF(large)
        mm_per_pixel = font.pointSizeF() * _MM_PER_POINT / _MEASURING_PIXELS
        self.line_height = metrics.lineSpacing() * mm_per_pixel
        # QGIS rounds font sizes up by as much as 2 %.
        self.width = lru_cache(maxsize=None)(
            lambda text: 1.02 * metrics.horizontalAdvance(text) * mm_per_pixel
        )


def literal(text: str) -> str:
    """Text for a label or a legend, in which QGIS would evaluate ``[% … %]`` and ``$CURRENT_DATE``."""
    return text.replace("[%", "[% '[' %]%").replace("$CURRENT_DATE", "[% '$' %]CURRENT_DATE")


def font_of(label: QgsLayoutItemLabel) -> QFont:
    return label.textFormat().toQFont() if _HAS_TEXT_FORMAT else label.font()


def set_font(label: QgsLayoutItemLabel, font: QFont) -> None:
    if _HAS_TEXT_FORMAT:
        format_ = label.textFormat()
        format_.setFont(font)
        format_.setSize(font.pointSizeF())
        format_.setSizeUnit(QgsTextFormat().sizeUnit())
        label.setTextFormat(format_)
    else:
        label.setFont(font)


def fill_label(label: QgsLayoutItemLabel, text: str) -> None:
    """Wrap the text into the label's box, in a smaller size if need be."""
    font = plain(font_of(label))
    width = label.rect().width() - 2 * label.marginX() - 0.6
    height = label.rect().height() - 2 * label.marginY()
    while True:
        ruler = Ruler(font)
        most = max(int(height / ruler.line_height), 1)
        if len(wrap(text, width, ruler.width)) <= most or font.pointSizeF() <= _SMALLEST_POINTS:
            break
        font.setPointSizeF(font.pointSizeF() - 0.5)
    set_font(label, font)
    label.setMode(QgsLayoutItemLabel.Mode.ModeFont)
    label.setText(literal("\n".join(wrap(text, width, ruler.width, most))))
