"""A heat map's colours as one bar, with its figures and its limit, at the right of the legend."""

from __future__ import annotations

from qgis.core import QgsLayoutItemLabel, QgsLayoutItemPicture, QgsPrintLayout
from qgis.PyQt.QtCore import QRectF, Qt

from ....engine.export.sheets.columns import Box
from ....engine.export.sheets.model import Raster
from ....engine.messages import Language, _
from ....engine.ramp import colour_stops, round_levels
from .layers import RASTER_OPACITY
from .template import embed
from .text import literal, set_font, sheet_font

WIDTH_MM = 88.0
_INSET_MM, _BAR_MM, _TICK_MM, _LINE_MM = 6.0, 4.0, 1.2, 4.2
_Z = 4  # Above the legend.


def add_colour_bar(layout: QgsPrintLayout, box: Box, raster: Raster, language: Language) -> None:
    """The figures are labels, so that they can be searched and edited."""
    levels = round_levels(raster.highest)
    left, width = box.x + _INSET_MM, box.width - 2 * _INSET_MM
    top = box.y + max((box.height - _BAR_MM) / 2, 2 * _LINE_MM) - _TICK_MM

    def x_of(value: float) -> float:
        return left + width * value / levels[-1]

    picture = QgsLayoutItemPicture(layout)
    layout.addLayoutItem(picture)
    picture.setId("colour_bar")
    picture.setZValue(_Z)
    picture.setResizeMode(QgsLayoutItemPicture.ResizeMode.Stretch)
    picture.attemptSetSceneRect(QRectF(left - 1, top, width + 2, _BAR_MM + 2 * _TICK_MM))
    embed(picture, _svg(raster, levels, width))
    title = (
        f"{raster.title} ({raster.unit})" if raster.unit and raster.unit not in raster.title else raster.title
    )
    _label(layout, title, left + width / 2, top - 2 * _LINE_MM, box.width, bold=True)
    for level in levels:
        _label(layout, f"{level:g}", x_of(level), top + _BAR_MM + 2 * _TICK_MM, 14)
    if raster.limit is not None and raster.limit <= levels[-1]:
        text = _("Limit {limit:g}", limit=raster.limit)
        _label(layout, text.render(language), min(x_of(raster.limit), left + width - 4), top - _LINE_MM, 30)
    elif raster.limit is not None:
        text = _("The limit, {limit:g}, is beyond the scale", limit=raster.limit)
        _label(layout, text.render(language), left + width / 2, top - _LINE_MM, box.width)


def _svg(raster: Raster, levels: list[float], width: float) -> bytes:
    """In millimetres. A gradient stays one object in the PDF, with no seams."""
    stops = [
        stop for stop in colour_stops(raster.highest, raster.unit, raster.limit) if stop.value <= levels[-1]
    ]
    height, ticks = _BAR_MM + 2 * _TICK_MM, [(level, _TICK_MM + _BAR_MM, 0.15) for level in levels]
    ticks += [(raster.limit, 0, 0.5)] if raster.limit is not None and raster.limit <= levels[-1] else []
    shares = [min(stop.value / levels[-1] + number * 1e-4, 1) for number, stop in enumerate(stops)]
    colours = "".join(
        f'<stop offset="{share:.5f}" stop-color="{_paled(stop.colour)}"/>'
        for share, stop in zip(shares, stops)
    )
    marks = "".join(
        f'<path d="M{width * value / levels[-1]:.2f} {start}V{height}" stroke="#000" stroke-width="{mm}"/>'
        for value, start, mm in ticks
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-1 0 {width + 2} {height}">'
        f'<defs><linearGradient id="ramp">{colours}</linearGradient></defs>'
        f'<rect y="{_TICK_MM}" width="{width}" height="{_BAR_MM}" fill="url(#ramp)" stroke="#000" '
        f'stroke-width="0.15"/>{marks}</svg>'
    ).encode()


def _paled(colour: str) -> str:
    """As the heat map looks on white paper."""
    return "#" + bytes(round(255 - RASTER_OPACITY * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


def _label(
    layout: QgsPrintLayout, text: str, middle: float, top: float, width: float, bold: bool = False
) -> None:
    label = QgsLayoutItemLabel(layout)
    layout.addLayoutItem(label)
    label.setZValue(_Z)
    set_font(label, sheet_font(7.5 if bold else 7, bold))
    label.setHAlign(Qt.AlignmentFlag.AlignHCenter)
    label.setText(literal(text))
    label.attemptSetSceneRect(QRectF(middle - width / 2, top, width, _LINE_MM))
