"""The panel's widgets. They show a `Session`, and pass on what the user asks of it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import (
    QgsApplication,
    QgsProcessingException,
    QgsProject,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import (
    QAction,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QSplitter,
    QTextBrowser,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from ...engine.messages import Message, _
from ...engine.radio.outputs import FINDINGS
from ...engine.verdicts import FAIL, PASS_BY_CALC
from ..notices import complain
from .choices import ROLES, ROUTE
from .drag_tool import DragTool
from .findings import applied, paragraphs, summary, working
from .findings_table import FindingsTable
from .input_box import InputBox
from .overlay import Overlay
from .packaging import make_package
from .session import Session, State
from .settings_dialog import SettingsDialog

if TYPE_CHECKING:
    from ...engine.radio.check.live import Change

_PROGRESS_MS = 250


class View(QWidget):
    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self._iface, self._canvas, self._project = iface, iface.mapCanvas(), QgsProject.instance()
        self.session = session = Session(self._project)
        self.overlay = Overlay(self._canvas)
        self.tool = DragTool(self._canvas, session, self.overlay)
        self.table = FindingsTable(session.findings)
        self.summary, self.details = QLabel(wordWrap=True), QTextBrowser(openLinks=False)
        self._detailed = ""
        self.progress = QProgressBar(visible=False)
        self.cancel = _button(_("Cancel"), session.cancel)
        self.again = _button(_("Check again"), session.check_again)
        self.apply = _button(_("Apply the detour"), session.apply_detour)
        self.discard = _button(_("Discard"), session.drop_detour)
        self._bar = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._add_actions()
        self._lay_out()
        self._ticker = QTimer(self, interval=_PROGRESS_MS, timeout=self._show_progress)
        self.table.picked.connect(self._show_row)
        self.table.clicked.connect(self._zoom)
        session.changed.connect(self._refresh)
        session.previewed.connect(self._show_preview)
        session.refused.connect(self._complain)
        self._refresh()

    def shut(self) -> None:
        self.tool.remove()
        self.session.close()
        self.overlay.remove()

    def _add_actions(self) -> None:
        def add(name: Message, tip: Message, icon: str, slot: Callable[[], None]) -> QAction:
            action = self._bar.addAction(QgsApplication.getThemeIcon(icon), str(name))
            action.setToolTip(str(tip))
            action.triggered.connect(slot)
            return action

        tip = _("Drag an angle point, or drag a leg to add one. Esc lets go.")
        self.drag = add(_("Drag"), tip, "mActionMoveVertex.svg", self.start_dragging)
        self.drag.setCheckable(True)
        self.tool.setAction(self.drag)
        tip = _("Preview a detour around the selected station")
        self.fix = add(_("Fix"), tip, "mActionReshape.svg", self._propose)
        tip = _("Make the approval package in a new folder beside the project, and open its sheets")
        self.package = add(_("Package"), tip, "mActionSaveAsPDF.svg", self._make_package)
        tip = _("The assumptions of the check, the limits of detours, and the title block")
        self.settings = add(_("Settings"), tip, "mActionOptions.svg", self._open_settings)
        self._bar.setIconSize(self._iface.iconSize(True))
        self._bar.setMinimumWidth(self._bar.sizeHint().width())

    def _lay_out(self) -> None:
        inputs, status, answers = QFormLayout(), QHBoxLayout(), QHBoxLayout()
        self.inputs = {role: InputBox(role, self.session, self._iface) for role in ROLES}
        for role, title in ROLES.items():
            inputs.addRow(str(title), self.inputs[role])
        self.summary.setTextFormat(Qt.TextFormat.PlainText)
        self.summary.setStyleSheet("font-weight: bold")
        self.summary.setMinimumHeight(2 * self.fontMetrics().lineSpacing())  # So that the table stays put.
        status.addWidget(self.summary, 1)
        for widget in (self.progress, self.cancel, self.again):
            status.addWidget(widget)
        for widget in (self.apply, self.discard):
            answers.addWidget(widget)
        splitter = QSplitter(Qt.Orientation.Vertical)
        for widget in (self.table, self.details):
            splitter.addWidget(widget)
        splitter.setSizes([300, 200])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 4, 4)
        layout.addWidget(self._bar)
        layout.addLayout(inputs)
        layout.addLayout(status)
        layout.addWidget(splitter, 1)
        layout.addLayout(answers)

    def _refresh(self) -> None:
        session = self.session
        self.table.set_stale(session.state is not State.READY)
        self.summary.setText(self._status())
        self.again.setVisible(
            session.state in (State.CANCELLED, State.WAITING) and session.choices.has(ROUTE)
        )
        self.apply.setVisible(bool(session.detour and session.detour.wkbs))
        self.discard.setVisible(session.detour is not None)
        self.drag.setEnabled(session.choices.layer(ROUTE) is not None)
        self.package.setEnabled(session.state is State.READY)
        if session.state is State.CHECKING or session.task:
            self._ticker.start()
        else:
            self._show_progress()
        if session.detour:
            self.overlay.show_legs(session.detour_legs(), session.crs())
        self._show_row()

    def _status(self) -> str:
        session = self.session
        if session.state is State.READY:
            whole = summary(session.findings.rows.values(), session.length_m)
            return str(_("Looking for a detour…")) if session.task else whole
        texts = {
            State.WAITING: _("Not checked"),
            State.CHECKING: _("Out of date: checking…"),
            State.CANCELLED: _("Out of date: the check was cancelled"),
        }
        return str(texts[session.state])

    def _show_progress(self) -> None:
        task = self.session.task
        for widget in (self.progress, self.cancel):
            widget.setVisible(task is not None)
        if task:
            self.progress.setValue(round(100 * task.fraction))
        elif self.session.state is not State.CHECKING:
            self._ticker.stop()

    def _show_row(self) -> None:
        session, row = self.session, self.table.row()
        is_conflict = row is not None and row["verdict"] in (FAIL, PASS_BY_CALC)
        self.fix.setEnabled(is_conflict and session.state is State.READY)
        self.details.setEnabled(session.state in (State.READY, State.WAITING))
        if session.state is State.WAITING:
            text = paragraphs([session.problem])
        elif session.detour:
            text = paragraphs(session.detour.texts)
        else:
            text = working(row) if row else paragraphs([str(_("Click a row for its working and its note."))])
            text += f"<hr>{paragraphs(session.warnings)}" if session.warnings else ""
        if text != self._detailed:  # Otherwise it keeps its place, and is not drawn again.
            self._detailed = text
            self.details.setHtml(text)

    def _show_preview(self, change: Change | None, length_m: float) -> None:
        if change is None:
            self.overlay.clear()
            self.summary.setText(self._status())
        else:
            self.overlay.show_findings(change, self.session.findings.rows)
            rows = applied(change[FINDINGS.key], self.session.findings.rows)
            self.summary.setText(str(_("Preview: {summary}", summary=summary(rows.values(), length_m))))

    def _zoom(self) -> None:
        """To the station, its zone and the nearest point of the line."""
        row = self.table.row()
        if row is None or not row["geometry"]:
            return
        reach_m = 1.5 * max(row["distance_m"] or 0, row["required_m"] or 0, 500)
        self.overlay.zoom_to(row, reach_m)

    def start_dragging(self) -> None:
        """The route becomes the active layer, which is the one that Undo acts on."""
        self._iface.setActiveLayer(self.session.choices.layer(ROUTE))
        self.session.expect_edits()
        self._canvas.setMapTool(self.tool)
        self.drag.setChecked(True)

    def _propose(self) -> None:
        self._iface.setActiveLayer(self.session.choices.layer(ROUTE))
        self.session.propose_detour(self.table.key)

    def _open_settings(self) -> None:
        dialog = SettingsDialog(self.session.choices.values(), self._project, self)
        dialog.accepted.connect(lambda: self.session.choose(dialog.values()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _make_package(self) -> None:
        parent = self._project.homePath() or QFileDialog.getExistingDirectory(
            self, str(_("Folder of the package"))
        )
        try:
            pdf = parent and make_package(
                self.session.choices.parameters(), self._project, Path(parent), self
            )
        except QgsProcessingException as error:
            self._complain(str(error))
            return
        if pdf:
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(pdf)))

    def _complain(self, problem: str) -> None:
        complain(self._iface, problem)


def _button(text: Message, slot: Callable[[], None]) -> QPushButton:
    button = QPushButton(str(text), visible=False)
    button.clicked.connect(lambda: slot())
    return button
