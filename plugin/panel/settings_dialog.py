"""The panel's settings: the radio package's own parameters, in Processing's own widgets."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingParameterDefinition,
    QgsProject,
)
from qgis.gui import (
    QgsCollapsibleGroupBoxBasic,
    QgsGui,
    QgsProcessingGui,
    QgsProcessingParameterWidgetContext,
    QgsScrollArea,
)
from qgis.PyQt.QtCore import QVariant
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QTabWidget, QVBoxLayout, QWidget

from ...engine.messages import _
from ...processing_algorithms.bridge.reading import crs_text
from ...processing_algorithms.catalogue import new_algorithm
from .choices import ROLES

# Each tab has those parameters of its algorithms that have not come before.
_TABS = {
    _("Check"): ("radiocheck",),
    _("Detours"): ("radioreroute",),
    _("Package"): ("exportmaps", "exportreport", "radiopackage"),
}
_NOT_SETTINGS = (*ROLES, "STRICT", "LAYERS")


class SettingsDialog(QDialog):
    def __init__(self, values: Mapping[str, Any], project: QgsProject, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(_("Route panel settings")))
        self.resize(680, 480)
        self.wrappers: dict[str, Any] = {}
        self.context, self._widget_context = QgsProcessingContext(), QgsProcessingParameterWidgetContext()
        self.context.setProject(project)
        self._widget_context.setProject(project)
        self._package = new_algorithm("radiopackage")
        tabs = QTabWidget()
        for title, names in _TABS.items():
            tabs.addTab(self._page([new_algorithm(name) for name in names], values), str(title))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(tabs)
        layout.addWidget(buttons)

    def values(self) -> dict[str, Any]:
        """None for a parameter that is at its default."""
        values = {name: _plain(wrapper.parameterValue()) for name, wrapper in self.wrappers.items()}
        return {
            name: None if value == self._package.parameterDefinition(name).defaultValue() else value
            for name, value in values.items()
        }

    def _page(self, algorithms: list[Any], values: Mapping[str, Any]) -> QgsScrollArea:
        page, more = QWidget(), QgsCollapsibleGroupBoxBasic(str(_("Advanced")))
        forms = {False: QFormLayout(page), True: QFormLayout(more)}
        for own in (own for algorithm in algorithms for own in algorithm.parameterDefinitions()):
            name = own.name()
            definition = self._package.parameterDefinition(name)
            if definition is None or own.isDestination() or name in (*_NOT_SETTINGS, *self.wrappers):
                continue
            wrapper = self.wrappers[name] = QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
                definition, QgsProcessingGui.WidgetType.Standard
            )
            wrapper.setParent(self)
            wrapper.setWidgetContext(self._widget_context)
            row = filter(None, [wrapper.createWrappedLabel(), wrapper.createWrappedWidget(self.context)])
            forms[_is_advanced(own)].addRow(*row)
            if name in values:
                wrapper.setParameterValue(values[name], self.context)
        if forms[True].rowCount():
            forms[False].addRow(more)
            more.setCollapsed(True)
        for form in forms.values():
            form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        area = QgsScrollArea()
        area.setWidgetResizable(True)
        area.setWidget(page)
        return area


def _is_advanced(definition: QgsProcessingParameterDefinition) -> bool:
    return bool(definition.flags() & QgsProcessingParameterDefinition.Flag.FlagAdvanced)


def _plain(value: Any) -> Any:
    """As JSON can hold it."""
    if isinstance(value, list):
        return list(map(_plain, value)) or None
    if isinstance(value, QgsCoordinateReferenceSystem):
        return crs_text(value)
    if isinstance(value, QgsMapLayer):
        return value.id()
    return None if isinstance(value, QVariant) or value == "" else value
