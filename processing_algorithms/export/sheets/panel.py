"""Tables, notes and plots as layout items that the user can edit."""

from __future__ import annotations

import re
from collections.abc import Sequence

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

from ....engine.export.sheets.columns import CELL_MARGIN, Box, Cells, Placed, flow
from ....engine.export.sheets.model import Block, Paragraph, Plot
from ....engine.export.wording.labels import TINTS, severity
from ....engine.export.wording.plain import for_a_sheet
from ....engine.verdicts import PASS_BY_CALC
from .template import Template, embed
from .text import Ruler, literal, set_font, sheet_font, text_format

_POINT_SIZES = (7.5, 7, 6.5)
_RULE_MM = 0.15
_HEADER_TINT = "E6E6E6"
_TINTS = TINTS | {severity(PASS_BY_CALC): TINTS[2]}  # It has a sheet of its own, as a caution has.
_NUMBER = re.compile(r"[-−+]?[\d.]+|K\d+\+\d+|[—–]")


class Panel:
    """A sheet's blocks, set in the largest type that needs no continuation sheet, if any does."""

    def __init__(self, blocks: Sequence[Block], template: Template, continued: str) -> None:
        for points in (*_POINT_SIZES, _POINT_SIZES[0]):
            self.points = points
            self.placed = flow(blocks, template.columns(), Ruler(sheet_font(points)), continued)
            self.pages = 1 + max((placed.page for placed in self.placed), default=0)
            if self.pages == 1 or (self.pages > 2 and points == _POINT_SIZES[0]):
                break

    def add_to(self, layout: QgsPrintLayout, page: int) -> None:
        for placed in self.placed:
            if placed.page == page:
                _add(layout, placed, self.points)


def _add(layout: QgsPrintLayout, placed: Placed, points: float) -> None:
    if isinstance(placed.content, Cells):
        _add_table(layout, placed.box, placed.content, points)
    elif isinstance(placed.content, Plot):
        picture = QgsLayoutItemPicture(layout)
        layout.addLayoutItem(picture)
        picture.setId("plot")
        picture.attemptSetSceneRect(QRectF(*placed.box))
        embed(picture, placed.content.svg)
    else:
        _add_paragraph(layout, placed.box, placed.content, points)


def _add_paragraph(layout: QgsPrintLayout, box: Box, paragraph: Paragraph, points: float) -> None:
    label = QgsLayoutItemLabel(layout)
    layout.addLayoutItem(label)
    set_font(label, sheet_font(points, bold=paragraph.is_heading))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    label.setText(literal(for_a_sheet(paragraph.text)))
    label.attemptSetSceneRect(QRectF(*box))


def _add_table(layout: QgsPrintLayout, box: Box, cells: Cells, points: float) -> None:
    """QGIS adds margins and rules to the widths and heights that it is given."""
    table = QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setContentTextFormat(text_format(sheet_font(points)))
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
    cell, tint = QgsTableCell(for_a_sheet(cells.rows[row][column])), None
    if cells.has_header and row == 0:
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignHCenter)
        tint = _HEADER_TINT
    elif is_numeric:
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignRight)
    if (row, column) in cells.verdicts:
        tint = _TINTS.get(severity(cells.verdicts[row, column]))
    if tint:
        cell.setBackgroundColor(QColor(f"#{tint}"))
    return cell
