"""Tables, notes and plots as layout items that the user can edit."""

from __future__ import annotations

import re

from qgis.core import (
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemManualTable,
    QgsLayoutItemPicture,
    QgsPrintLayout,
    QgsTableCell,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor

from ....engine.export.sheets.flow import CELL_MARGIN, Box, Cells, Placed
from ....engine.export.sheets.model import Paragraph, Plot
from .template import embed
from .text import literal, set_font, sheet_font, text_format

POINTS = 7.5
_RULE_MM = 0.15
_HEADER_TINT, _DOUBT_TINT = "#E6E6E6", "#FAF5B9"
_VERDICT_TINTS = {"pass": None, "pass_by_calc": "#D5ECF9", "caution": "#D5ECF9", "fail": "#F5C9A8"}
_NUMBER = re.compile(r"[-−+]?[\d.]+|[—–]")


def add_placed(layout: QgsPrintLayout, placed: Placed) -> None:
    if isinstance(placed.content, Cells):
        _add_table(layout, placed.box, placed.content)
    elif isinstance(placed.content, Plot):
        picture = QgsLayoutItemPicture(layout)
        layout.addLayoutItem(picture)
        picture.setId("plot")
        picture.attemptSetSceneRect(QRectF(*placed.box))
        embed(picture, placed.content.svg)
    else:
        _add_paragraph(layout, placed.box, placed.content)


def _add_paragraph(layout: QgsPrintLayout, box: Box, paragraph: Paragraph) -> None:
    label = QgsLayoutItemLabel(layout)
    layout.addLayoutItem(label)
    set_font(label, sheet_font(POINTS, bold=paragraph.is_heading))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    label.setText(literal(paragraph.text))
    label.attemptSetSceneRect(QRectF(*box))


def _add_table(layout: QgsPrintLayout, box: Box, cells: Cells) -> None:
    """QGIS adds margins and rules to the widths and heights that it is given."""
    table = QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setContentTextFormat(text_format(sheet_font(POINTS)))
    table.setCellMargin(CELL_MARGIN)
    table.setGridStrokeWidth(_RULE_MM)
    table.setColumnWidths([width - 2 * CELL_MARGIN - _RULE_MM for width in cells.widths])
    table.setRowHeights([height - 2 * CELL_MARGIN - _RULE_MM for height in cells.heights])
    body = cells.rows[cells.has_header :]
    numeric = [all(_NUMBER.fullmatch(text) for text in column if text) for column in zip(*body)]
    table.setTableContents(
        [
            [_cell(cells, row, column, is_numeric) for column, is_numeric in enumerate(numeric)]
            for row in range(len(cells.rows))
        ]
    )
    frame = QgsLayoutFrame(layout, table)
    frame.attemptSetSceneRect(QRectF(box.x, box.y, box.width, box.height + 2))
    table.addFrame(frame)


def _cell(cells: Cells, row: int, column: int, is_numeric: bool) -> QgsTableCell:
    cell, tint = QgsTableCell(cells.rows[row][column]), None
    if cells.has_header and row == 0:
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignHCenter)
        tint = _HEADER_TINT
    elif is_numeric:
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignRight)
    if (row, column) in cells.verdicts:
        tint = _VERDICT_TINTS.get(cells.verdicts[row, column], _DOUBT_TINT)
    if tint:
        cell.setBackgroundColor(QColor(tint))
    return cell
