"""A legend of only what the map draws, fitted into its box."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsLayerTreeLayer,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapHitTest,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSizeF

from ....engine.export.sheets.wrapping import wrap
from ....engine.export.wording.labels import verdict_labels
from ....engine.messages import Language, _
from .text import Ruler, literal, sheet_font, text_format

Entries = list[tuple[QgsMapLayer, dict[int, str]]]
"""For each layer, the labels of the classes that are drawn, by their position in its full legend."""

_MOST_BASEMAP_CLASSES = 4
_POINT_SIZES = (7.5, 6.5, 5.5)
_WIDEST_LABEL_MM = 70
_ROWS = 4


def drawn_entries(frame: QgsLayoutItemMap, basemaps: Sequence[QgsMapLayer], language: Language) -> Entries:
    """Rasters are left out, and a base map with so many classes that it needs its own key."""
    test = QgsMapHitTest(frame.mapSettings(frame.extent(), QSizeF(frame.rect().size() * 4), 101.6, True))
    test.run()
    entries = []
    for layer in frame.layers():
        is_classed = isinstance(layer, QgsVectorLayer) and layer.renderer()
        labels = {
            position: _label(item.label(), layer.name(), language)
            for position, item in enumerate(layer.renderer().legendSymbolItems() if is_classed else [])
            if item.symbol() and test.legendKeyVisible(item.ruleKey(), layer)
        }
        if labels and (layer not in basemaps or len(labels) <= _MOST_BASEMAP_CLASSES):
            entries.append((layer, labels))
    return entries


def _label(own: str, layer_name: str, language: Language) -> str:
    """Several layers are classed by verdict, so a verdict alone would not say what the symbol is."""
    if own in {verdict.render(language) for verdict in verdict_labels().values()}:
        return _("{names}: {text}", names=layer_name, text=own).render(language)
    return own or layer_name


def raster_entry(layer: QgsMapLayer) -> tuple[QgsMapLayer, dict[int, str]]:
    """The classes of a raster, whose own legend may start with the name of its band."""
    node = QgsLayerTreeLayer(layer)
    texts = [item.data(0) for item in layer.legend().createLayerTreeModelLegendNodes(node)]
    classes = {label for label, _colour in layer.renderer().legendSymbologyItems()}
    return layer, {position: text for position, text in enumerate(texts) if text in classes}


def fill_legend(
    legend: QgsLayoutItemLegend, frame: QgsLayoutItemMap, entries: Entries, title: str, width_mm: float
) -> None:
    """The entries keep to the first `width_mm` of the box."""
    legend.setLinkedMap(frame)
    legend.setResizeToContents(False)
    legend.setLegendFilterByMapEnabled(False)
    legend.setAutoUpdateModel(False)
    legend.setTitle(title)
    legend.setSplitLayer(True)
    legend.setMaximumSymbolSize(legend.symbolHeight())
    legend.setEqualColumnWidth(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    ruler = Ruler(sheet_font(_POINT_SIZES[0]))
    for layer, labels in entries:
        node = root.addLayer(layer)
        QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
        QgsMapLayerLegendUtils.setLegendNodeOrder(node, list(labels))
        for position, label in labels.items():
            text = literal(wrap(label, _WIDEST_LABEL_MM, ruler.width, most=1)[0])
            QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, position, text)
            if label == layer.name():
                node.setCustomProperty("legend/title-label", text)
        legend.model().refreshLayerLegend(node)
    _fit(legend, sum(len(labels) for _layer, labels in entries), QSizeF(width_mm, legend.rect().height()))


def _fit(legend: QgsLayoutItemLegend, entries: int, box: QSizeF) -> None:
    """Take the largest type, and then the fewest columns, with which the legend stays in its box."""
    styles = QgsLegendStyle.Style
    fewest = -(-entries // _ROWS) if box.width() > 4 * box.height() else 1
    for points in _POINT_SIZES:
        _set_style(legend, styles.Title, points + 0.5, QgsLegendStyle.Side.Bottom, 0.3, bold=True)
        _set_style(legend, styles.SymbolLabel, points, QgsLegendStyle.Side.Left, 1.5)
        _set_style(legend, styles.Symbol, points, QgsLegendStyle.Side.Top, 1 if points > 7 else 0.2)
        for columns in dict.fromkeys([max(fewest, 1), *range(1, 9)]):
            legend.setColumnCount(columns)
            size = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
            if size.width() <= box.width() and size.height() <= box.height():
                return
    legend.setColumnCount(max(int(box.width() // 50), 1))
    legend.setResizeToContents(True)


def _set_style(
    legend: QgsLayoutItemLegend, part: object, points: float, side: object, margin: float, bold: bool = False
) -> None:
    style, font = QgsLegendStyle(), sheet_font(points, bold)
    if hasattr(style, "setTextFormat"):  # From QGIS 3.30.
        style.setTextFormat(text_format(font))
    else:
        style.setFont(font)
    style.setMargin(side, margin)
    legend.setStyle(part, style)
