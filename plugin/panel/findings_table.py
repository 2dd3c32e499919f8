"""The table of findings. Its selection stays with a station while the rows change places."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QItemSelection, QItemSelectionModel, QSize, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QHeaderView, QTableView

from ...engine.verdicts import LABELS
from .findings import NAMES, Findings, Row

_ICON_PX, _PADDING_PX = 36, 10
_GREY_AFTER_MS = 100
"""The line above the table says so at once. Greying it too would hold up a quick check, and flicker."""


class FindingsTable(QTableView):
    picked = pyqtSignal()

    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self._findings = findings
        self.key: Any = None
        self._repaint = QTimer(self, singleShot=True, timeout=self.viewport().update)
        self.setModel(findings)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self._size_columns()
        self._width = self.columnViewportPosition(NAMES.index("line")) + _ICON_PX
        findings.modelReset.connect(self._select_again)
        findings.modelReset.connect(self._fit_columns)

    def row(self) -> Row | None:
        return self._findings.rows.get(self.key)

    def set_stale(self, is_stale: bool) -> None:
        if is_stale != self._findings.is_stale:
            self._findings.is_stale = is_stale
            self._repaint.start(_GREY_AFTER_MS if is_stale else 0)

    def sizeHint(self) -> QSize:
        """Wide enough for all but the line's name."""
        return QSize(self._width, super().sizeHint().height())

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        rows = self.selectionModel().selectedRows()
        self.key = self._findings.keys[rows[0].row()] if rows else None
        self.picked.emit()

    def _select_again(self) -> None:
        if self.row() is not None:
            index = self._findings.index(self._findings.keys.index(self.key), 0)
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().select(index, flags.ClearAndSelect | flags.Rows)

    def _fit_columns(self) -> None:
        """The line's name is shown only if there are several. Then the table may need to scroll."""
        is_one_line = len({row["line"] for row in self._findings.rows.values()} - {None}) < 2
        modes = QHeaderView.ResizeMode
        self.setColumnHidden(NAMES.index("line"), is_one_line)
        self.horizontalHeader().setSectionResizeMode(
            NAMES.index("station"), modes.Stretch if is_one_line else modes.Interactive
        )

    def _size_columns(self) -> None:
        """Not by their content, which would mean reading every row after every edit."""
        header, width_of = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        header.setHighlightSections(False)
        for column, name in enumerate(NAMES):
            least = {
                "verdict": min(max(width_of(str(label)) for label in LABELS.values()), width_of("0" * 10))
                + _ICON_PX,
                "station": width_of("0" * 16),
                "line": width_of("0" * 16),
            }.get(name, width_of("+00000") + _PADDING_PX)
            header.resizeSection(column, max(least, header.sectionSizeHint(column)))
