"""The findings as a table model, the worst first, and in words."""

from __future__ import annotations

import html
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt
from qgis.PyQt.QtGui import QColor

from ...engine.messages import _
from ...engine.verdicts import FAIL, LABELS, PASS, PASS_BY_CALC, UNCHECKED

if TYPE_CHECKING:
    from ...engine.radio.check.live import TableChange

Row = Mapping[str, Any]

COLOURS = {FAIL: "#d55e00", UNCHECKED: "#f0e442", PASS_BY_CALC: "#56b4e9", PASS: "#0072b2"}
"""Those of the result layers, the worst first."""
_STALE = QColor("#a0a0a0")
_RANKS = {verdict: rank for rank, verdict in enumerate(COLOURS)}
# Each column's header, and the format of its figures.
_COLUMNS = {
    "verdict": (_("Verdict"), ""),
    "station": (_("Station"), ""),
    "distance_m": (_("Distance\n(m)"), ".0f"),
    "required_m": (_("Required\n(m)"), ".0f"),
    "margin_m": (_("Margin\n(m)"), "+.0f"),
    "df_error_deg": (_("Error\n(°)"), ".3f"),
    "line": (_("Line"), ""),
}
NAMES = list(_COLUMNS)
_ROLE = Qt.ItemDataRole
_ANSWERED = {
    _ROLE.DisplayRole,
    _ROLE.ToolTipRole,
    _ROLE.DecorationRole,
    _ROLE.ForegroundRole,
    _ROLE.TextAlignmentRole,
}


class Findings(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[Hashable, Row] = {}
        self.keys: list[Hashable] = []
        self.is_stale = False
        self._ranks: dict[Hashable, tuple[int, float, float]] = {}

    def apply(self, change: TableChange | None, is_whole: bool = True) -> None:
        self.beginResetModel()
        self.rows = applied(change, {} if is_whole else self.rows) if change else {}
        if is_whole:
            self._ranks.clear()
        self._ranks.update({key: worst_first(row) for key, row in change.added.items()} if change else {})
        self.keys = sorted(self.rows, key=self._ranks.__getitem__)
        self.endResetModel()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.keys)

    def columnCount(self, _parent: QModelIndex | None = None) -> int:
        return len(NAMES)

    def headerData(self, section: int, orientation: Any, role: int = _ROLE.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == _ROLE.DisplayRole:
            return str(_COLUMNS[NAMES[section]][0])
        return None

    def data(self, index: QModelIndex, role: int = _ROLE.DisplayRole) -> Any:
        if role not in _ANSWERED:  # Qt asks for many more, at each repaint.
            return None
        row, name = self.rows[self.keys[index.row()]], NAMES[index.column()]
        if role == _ROLE.DisplayRole:
            return cell(row, name)
        if role == _ROLE.ToolTipRole:
            return paragraphs([cell(row, name)])
        if role == _ROLE.DecorationRole and name == "verdict":
            return _STALE if self.is_stale else QColor(COLOURS[row["verdict"]])
        if role == _ROLE.ForegroundRole and self.is_stale:
            return _STALE
        if role == _ROLE.TextAlignmentRole and _COLUMNS[name][1]:
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return None


def applied(change: TableChange, rows: Mapping[Any, Row]) -> dict[Any, Row]:
    """The rows after a change. Chainages that only shifted are not taken over: the panel shows none."""
    kept = dict(rows)
    for key in change.removed:
        kept.pop(key, None)
    return kept | change.added


def worst_first(row: Row) -> tuple[int, float, float]:
    """By verdict; then direction finders by their error, and the others by their margin."""
    margin_m = row["margin_m"]
    return _RANKS[row["verdict"]], min(margin_m or 0, 0) or -(row["df_error_deg"] or 0), margin_m or 0


def cell(row: Row, name: str) -> str:
    value = LABELS[row[name]] if name == "verdict" else row[name]
    spec = _COLUMNS[name][1]
    if value is None or not spec:
        return "" if value is None else str(value)
    return format(value, spec).replace("-", "−")


def summary(rows: Iterable[Row], length_m: float) -> str:
    counts = Counter(row["verdict"] for row in rows)
    parts = [f"{LABELS[verdict]} {counts[verdict]}" for verdict in COLOURS if counts[verdict]]
    return " · ".join(
        [*(parts or [str(_("No station is near"))]), f"{length_m / 1000:.2f}\N{NO-BREAK SPACE}km"]
    )


def label(row: Row) -> str:
    """A few words for the map."""
    figures = [str(LABELS[row["verdict"]])]
    if row["margin_m"] is not None:
        figures.append(str(_("margin {margin} m", margin=cell(row, "margin_m"))))
    if row["df_error_deg"] is not None:
        figures.append(str(_("error {error}°", error=cell(row, "df_error_deg"))))
    return f"{cell(row, 'station')}\n{' · '.join(figures)}"


def working(row: Row) -> str:
    """The clause, the formulas with their numbers, and the note, as HTML."""
    heading = " · ".join(filter(None, (cell(row, name) for name in ("station", "line", "verdict"))))
    return f"<b>{html.escape(heading)}</b>" + paragraphs([row["clause"], row["formula"], row["note"]])


def paragraphs(texts: Iterable[str | None]) -> str:
    return "".join(
        f'<p style="white-space: pre-wrap; margin: 4px 0">{html.escape(text)}</p>' for text in texts if text
    )
