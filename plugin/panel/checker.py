"""The panel's calculations, for its background thread.

Inputs are read by the algorithms' own code, from the same parameters, so that the panel and a run agree.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    QgsFeatureSource,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ...engine.messages import Message, _
from ...engine.radio.inputs.columns import STATION_COLUMNS, TOWER_COLUMNS
from ...processing_algorithms.bridge.inputs import Inputs
from ...processing_algorithms.bridge.layers import Reading
from ...processing_algorithms.bridge.libraries import require_libraries
from ...processing_algorithms.bridge.wording import Wording
from ...processing_algorithms.catalogue import new_algorithm
from ...processing_algorithms.radio import _inputs, _routing
from .background import Background, Task
from .choices import ROLES, ROUTE, STATIONS, TOWERS
from .kept_layers import KeptLayers

if TYPE_CHECKING:
    from ...engine.radio.check.live import Change, Key, LiveCheck

Parameters = Mapping[str, Any]
_COLUMNS = {ROUTE: (), STATIONS: STATION_COLUMNS, TOWERS: TOWER_COLUMNS}


class Update(NamedTuple):
    """Plain Python values, which any thread may use. A whole one replaces all that came before it."""

    change: Change
    is_whole: bool
    length_m: float
    warnings: list[str]


class Detour(NamedTuple):
    """New shapes for features of the route, by their ids. There are none if no detour was found."""

    wkbs: dict[int, bytes]
    texts: list[str]


def require_runnable(
    algorithm: QgsProcessingAlgorithm, parameters: Parameters, context: QgsProcessingContext
) -> None:
    """As a dialog does before a run. Otherwise a no-go layer that has gone would be left out in silence."""
    require_libraries(algorithm, parameters)
    is_acceptable, complaint = algorithm.checkParameterValues(
        {**parameters, "OUTPUT": "TEMPORARY_OUTPUT"}, context
    )
    if not is_acceptable:
        raise QgsProcessingException(complaint)


class _PanelInputs(Inputs):
    """With no record to write, they need no fingerprints."""

    kept: KeptLayers

    def _read_layer_source(self, _name: str, layer: QgsVectorLayer, part: QgsFeatureSource | None) -> Reading:
        return Reading.of(layer, part, self.kept.saved(layer))


class Checker:
    _live: LiveCheck

    def __init__(self, project: QgsProject, background: Background, kept: KeptLayers) -> None:
        self._project, self._background, self._kept = project, background, kept
        self._algorithms = {name: new_algorithm(name) for name in ("radiocheck", "radioreroute")}
        self._worded = Wording(self._algorithms["radioreroute"])
        self._frames: dict[str, Any] = {}
        self._warnings: dict[str, list[Message]] = {}

    def check(self, parameters: Parameters, edited: Collection[str] | None, task: Task) -> Update:
        """After edits to some of the inputs, or from the start."""
        with self._inputs("radiocheck", parameters, task) as inputs:
            if edited is None:
                inputs.in_qgis(lambda: require_runnable(inputs.algorithm, parameters, inputs.context))
            from ...engine.radio.check.live import LiveCheck

            frames = {}
            for role in ROLES if edited is None else edited:
                self._warnings[role] = task.warnings = []
                frames[role.lower()] = self._frames[role] = inputs.features(role, _COLUMNS[role])
            if edited is None:
                self._warnings[""] = task.warnings = []
                settings = _inputs.read_settings(inputs)
                self._live = LiveCheck(**frames, settings=settings, log=task.part(0, 1, quiet=True))
                change = self._live.everything()
            else:
                change = self._live.update(**frames, log=task.part(0, 1, quiet=True))
        warnings = [*chain(*self._warnings.values()), *self._live.notes]
        return Update(change, edited is None, self._live.length_m, list(map(self._worded, warnings)))

    def preview(self, wkbs: Mapping[int, bytes | None], _task: Task) -> Change:
        from ...engine.geodesy import datums
        from ...engine.geodesy.frames import shape_array
        from ...engine.geodesy.wkb import shapes_from_wkb

        route = self._frames[ROUTE].copy()
        moved = dict(zip(wkbs, shapes_from_wkb(list(wkbs.values()))))
        shapes = (moved.get(id_, shape) for id_, shape in zip(route.index, route.geometry))
        route["geometry"] = shape_array(shapes, route.crs)
        with datums.using(self._datum_operations):
            return self._live.preview(route)

    def detour(self, parameters: Parameters, key: Key, task: Task) -> Detour:
        from ...engine.radio.routing.fix import detour_for

        station, line, _number = key
        route, stations, towers = (self._frames[role] for role in ROLES)
        with self._inputs("radioreroute", {**parameters, "LOCAL": True}, task) as inputs:
            inputs.in_qgis(lambda: require_runnable(inputs.algorithm, parameters, inputs.context))
            fix = detour_for(
                route,
                stations,
                stations.index.get_loc(station),
                self._live.settings,
                _routing.read_limits(inputs),
                towers,
                inputs.layers("NO_GO"),
                task,
                str(line),
                _routing.read_land(inputs),
            )
        wkbs = {int(route.index[position]): shape.wkb for position, shape in fix.geometries.items()}
        lead = _("The detour changes the length by {length:+.0f} m.", length=fix.added_m)
        return Detour(wkbs, list(map(self._worded, [lead, *fix.notes] if wkbs else fix.notes)))

    @contextmanager
    def _inputs(self, name: str, parameters: Parameters, task: Task) -> Iterator[Inputs]:
        """The context is made and deleted on the window's thread, with any layer that it has opened."""
        at_home = self._background.at_home
        context = at_home(self._context)
        try:
            inputs = _PanelInputs(self._algorithms[name], dict(parameters), context, self._background, task)
            inputs.kept = self._kept
            with inputs.project_datums():
                self._datum_operations = inputs.provenance.datum_operations
                yield inputs
        finally:
            self._background.post(lambda: sip.delete(context))

    def _context(self) -> QgsProcessingContext:
        context = QgsProcessingContext()
        context.setProject(self._project)
        return context
