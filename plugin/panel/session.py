"""The panel without its widgets: it follows the chosen layers, and keeps the findings up to date."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...engine.log import InputError
from ...engine.messages import Message, _
from ...engine.radio.outputs import FINDINGS
from ...processing_algorithms.bridge.reading import flat_wkb
from .background import Background, Task
from .checker import Checker, Detour, Update
from .choices import ROUTE, STATIONS, Choices
from .findings import Findings
from .kept_layers import KeptLayers
from .result_layers import ResultLayers
from .route_edits import Shapes, added_m, change_route, geometry_from, like
from .watcher import Watcher

if TYPE_CHECKING:
    from ...engine.radio.check.live import Change, Key

_SETTINGS = "settings"
_RESPOT = "RESPOT"
_FADE_AFTER_MS = 200
"""Fading the result layers draws the map anew, which a quick check is spared."""


class State(Enum):
    WAITING = auto()
    """For a route and stations, or for an input to be mended. `Session.problem` says which."""
    CHECKING = auto()
    CANCELLED = auto()
    READY = auto()


class Session(QObject):
    changed = pyqtSignal()
    """The state, the findings or the detour."""
    outdated = pyqtSignal()
    """An input has changed, so whatever was worked out from it is void."""
    choices_changed = pyqtSignal()
    previewed = pyqtSignal(object, float)
    """A `Change` that is not applied, and the route's length with it. None when the preview ends."""
    refused = pyqtSignal(str)

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self.choices, self.findings, self.results = Choices(project), Findings(), ResultLayers(project)
        self.state, self.problem = State.WAITING, ""
        self.length_m, self.warnings = 0.0, list[str]()
        self.detour: Detour | None = None
        self._background = Background()
        self._kept = KeptLayers()
        self._checker = Checker(project, self._background, self._kept)
        self._checking: Task | None = None
        self._fixing: Task | None = None
        self._previewing: Task | None = None
        self._next_preview: Shapes | None = None
        self._changes = {_SETTINGS}
        self._start_timer = QTimer(self, singleShot=True, timeout=self._check)
        self._fade_timer = QTimer(self, singleShot=True, interval=_FADE_AFTER_MS, timeout=self._fade)
        self._watcher = Watcher(project, self.choices)
        self._watcher.reloaded.connect(self._kept.forget)
        self._watcher.edited.connect(self._outdate)
        self._watcher.rearranged.connect(self._rearrange)
        self._watcher.project_changed.connect(self.check_again)
        self.check_again()

    @property
    def task(self) -> Task | None:
        """The work that the user is waiting for."""
        return self._checking or self._fixing

    def crs(self) -> QgsCoordinateReferenceSystem:
        layer = self.choices.layer(ROUTE)
        return layer.crs() if layer else QgsCoordinateReferenceSystem()

    def choose(self, values: dict[str, object]) -> None:
        self.choices.update(values)
        self.check_again()

    def check_again(self) -> None:
        self._stop_checking()
        self._outdate(_SETTINGS)
        self._rearrange([])

    def expect_edits(self) -> None:
        """From here on, towers that the route has left give way to assumed ones."""
        if not self.choices.values().get(_RESPOT):
            self.choose({_RESPOT: True})

    def cancel(self) -> None:
        if self.state is State.CHECKING:
            self._stop_checking()
            self.state = State.CANCELLED
        self.drop_detour()

    def preview(self, shapes: Shapes) -> None:
        """Only the latest is worked out, however fast they come."""
        self._next_preview = shapes
        self._start_preview()

    def end_preview(self) -> None:
        if self._previewing:
            self._previewing.cancel()
        self._previewing = self._next_preview = None
        self.previewed.emit(None, self.length_m)

    def propose_detour(self, key: Key) -> None:
        self.expect_edits()
        self._check()  # Any check that this has called for goes first.
        self.drop_detour()
        work = partial(self._checker.detour, self.choices.parameters(), key)
        self._fixing = self._background.start(Task(work, self._show_detour, self._refuse_detour))
        self.changed.emit()

    def detour_shapes(self) -> Shapes:
        layer, wkbs = self.choices.layer(ROUTE), self.detour.wkbs if self.detour else {}
        return {id_: like(geometry_from(wkb), layer.getGeometry(id_)) for id_, wkb in wkbs.items()}

    def detour_legs(self) -> list[QgsGeometry]:
        """The stretches of the detour that the route does not have yet."""
        layer = self.choices.layer(ROUTE)
        return [shape.difference(layer.getGeometry(id_)) for id_, shape in self.detour_shapes().items()]

    def apply_detour(self) -> None:
        self.edit(self.detour_shapes(), _("Apply a detour"))

    def drop_detour(self) -> None:
        if self._fixing:
            self._fixing.cancel()
        self._fixing = self.detour = None
        self.end_preview()
        self.changed.emit()

    def edit(self, shapes: Shapes, title: Message) -> None:
        try:
            change_route(self.choices.layer(ROUTE), shapes, title)
        except InputError as error:
            self.refused.emit(str(error.message))

    def close(self) -> None:
        """Results that nothing keeps up to date are not left on the map."""
        self._watcher.close()
        self.cancel()
        self._fade_timer.stop()
        self._background.close()
        self.results.remove()

    def _rearrange(self, newcomers: Iterable[QgsMapLayer]) -> None:
        """Layers have come or gone."""
        if self._watcher.is_loading:
            return
        self.choices.guess(newcomers)
        if self._watcher.follow():
            self._stop_checking()
            self._outdate(_SETTINGS)
        self.choices_changed.emit()

    def _outdate(self, change: str) -> None:
        self._changes.add(change)
        self._start_timer.start()
        if self.state is not State.CHECKING or self._fixing:  # Once, though an edit may send thousands.
            self.state = State.CHECKING
            self.results.mark(stale=True)
            self._fade_timer.start()
            self.drop_detour()
        self.outdated.emit()

    def _stop_checking(self) -> None:
        self._start_timer.stop()
        if self._checking:
            self._checking.cancel()
            self._checking = None
            self._changes.add(_SETTINGS)

    def _check(self) -> None:
        if (route := self.choices.layer(ROUTE)) is not None and route.isModified():
            self.expect_edits()
        if self._checking or self._watcher.is_loading or not self._changes:
            return
        if not (self.choices.has(ROUTE) and self.choices.has(STATIONS)):
            self._fail(str(_("Choose a route and its stations, or open the example from the LineSite menu.")))
            return
        is_whole = _SETTINGS in self._changes or not self.results.is_complete()
        work = partial(self._checker.check, self.choices.parameters(), None if is_whole else self._changes)
        if is_whole:
            self._kept.forget()
        self._changes = set()
        self._checking = self._background.start(Task(work, self._show, self._fail))

    def _show(self, update: Update) -> None:
        self._checking = None
        self.findings.apply(update.change[FINDINGS.key], update.is_whole)
        self.results.show(update)
        self.length_m, self.warnings = update.length_m, update.warnings
        if self._changes:  # Made while it was checking.
            self._start_timer.start()
        else:
            self._settle(State.READY)
            self._start_preview()

    def _fail(self, problem: str) -> None:
        was_overtaken = self._checking and self._changes
        self._checking, self._changes = None, {_SETTINGS}
        if was_overtaken:
            self._start_timer.start()
            return
        self.problem = problem
        self.drop_detour()
        self.findings.apply(None)
        self.results.remove()
        self._settle(State.WAITING)

    def _settle(self, state: State) -> None:
        self.state = state
        self._fade_timer.stop()
        self.results.mark(stale=False)
        self.results.fade(stale=False)
        self.changed.emit()

    def _fade(self) -> None:
        self.results.fade(stale=True)

    def _start_preview(self) -> None:
        if self._next_preview and self._previewing is None and self.state is State.READY:
            wkbs = {id_: flat_wkb(shape) for id_, shape in self._next_preview.items()}
            length_m = self.length_m + added_m(self.choices.layer(ROUTE), self._next_preview)
            show = partial(self._show_preview, length_m)
            task = Task(partial(self._checker.preview, wkbs), show, self._skip_preview)
            self._next_preview, self._previewing = None, self._background.start(task)

    def _show_preview(self, length_m: float, change: Change) -> None:
        self._previewing = None
        self._start_preview()
        self.previewed.emit(change, length_m)

    def _skip_preview(self, _problem: str) -> None:
        """Such as a point dragged off the earth. If it is dropped there, the check says so."""
        self._previewing = None
        self._start_preview()

    def _show_detour(self, detour: Detour) -> None:
        self._fixing, self.detour = None, detour
        self.preview(self.detour_shapes())
        self.changed.emit()

    def _refuse_detour(self, problem: str) -> None:
        self.drop_detour()
        self.refused.emit(problem)
