"""The drop-down list for one input: the layers that could be it, and a spreadsheet."""

from __future__ import annotations

from qgis.core import QgsIconUtils
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog

from ...engine.messages import _
from ..notices import open_dialog
from .choices import ROLES, ROUTE
from .session import Session

_ANGLE_POINTS = 2
"""The kind of table that `importtable` makes a route from."""


class InputBox(QComboBox):
    def __init__(self, role: str, session: Session, iface: QgisInterface) -> None:
        super().__init__()
        self._role, self._session, self._iface = role, session, iface
        self.setObjectName(f"linesite_{role.lower()}")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.activated.connect(self._pick)
        session.choices_changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        choices = self._session.choices
        self.clear()
        self.addItem(str(_("None")), "")
        for layer in choices.eligible(self._role):
            self.addItem(QgsIconUtils.iconForLayer(layer), layer.name(), layer.id())
        if file := choices.file(self._role):
            self.addItem(file.name, choices.values()[self._role])
        self.addItem(str(_("Open a spreadsheet…")))
        self.setCurrentIndex(max(self.findData(choices.values().get(self._role, "")), 0))

    def _pick(self, index: int) -> None:
        value = self.itemData(index) if index < self.count() - 1 else self._open()
        if value is None:
            self._fill()
        else:
            self._session.choose({self._role: value})

    def _open(self) -> str | None:
        """Stations and towers are read from the file itself. A route must become a layer, to be edited."""
        if self._role == ROUTE:
            known = self._layer_ids()
            open_dialog(self._iface, "importtable", KIND=_ANGLE_POINTS)
            return next(iter(self._layer_ids() - known), None)
        kinds = f"{_('Spreadsheets')} (*.xlsx *.xls *.csv *.tsv *.txt)"
        return QFileDialog.getOpenFileName(self, str(ROLES[self._role]), "", kinds)[0] or None

    def _layer_ids(self) -> set[str]:
        return {layer.id() for layer in self._session.choices.eligible(self._role)}
