"""Reading a map layer, with an account of what its filter, selection and unsaved edits did to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...engine.log import DEFAULT_LOG, Log
from ...engine.messages import _, listing
from ...engine.origin import Origin
from ...engine.tables.account import Effect, Entry, enter
from ...engine.tables.columns import Column
from .reading import Features
from .saved import Saved, as_shown
from .sources import MISREAD, OwnFile, file_of, name_of, uri_parts
from .styling import run_of
from .whole import read_whole

if TYPE_CHECKING:
    import pandas as pd

_QUIET = DEFAULT_LOG.part(0, 1, quiet=True)


@dataclass(frozen=True)
class Reading:
    """A layer as it was read, in plain Python values, which any thread may use.

    `saved` counts the features that QGIS finds in its source, before any filter or edit. `whole` is the
    layer's content, if only some of it was read, and `run` the record of the run that made it.
    """

    features: Features
    name: str
    file: OwnFile | None = None
    account: tuple[Entry, ...] = ()
    saved: int = 0
    unsaved: int = 0
    whole: Features | None = None
    run: dict[str, Any] | None = None

    @classmethod
    def of(
        cls, layer: QgsVectorLayer, part: QgsFeatureSource | None = None, kept: Saved | None = None
    ) -> Reading:
        """Call on QGIS's thread. `part` is a source that gives only some features, such as the selected.

        `kept` is from an earlier reading, since which the layer has only been edited.
        """
        path, name = file_of(layer), name_of(layer)
        stored = kept or Saved.of(layer)
        shown, unfiltered, edits = stored.shown_by(layer), stored.unfiltered, _Edits.of(layer)
        features = shown if part is None else as_shown(read_whole(layer, part), layer)
        passing = len(shown.ids) - edits.added + edits.deleted
        saved = max(len(unfiltered.ids) if unfiltered else 0, passing)
        account = (
            *_other_layers(layer, path),
            *_filtered(layer, name, passing, saved),
            *_selected(name, len(features.ids), len(shown.ids)),
            *edits.entries(name),
        )
        whole = unfiltered if unfiltered and not any(edits) else shown
        return cls(
            features,
            name,
            OwnFile(path, uri_parts(layer).get("layerName") or None) if path else None,
            account,
            saved,
            sum(edits),
            None if whole is features else whole,
            run_of(layer),
        )

    def facts(self) -> dict[str, Any]:
        """What a run's record keeps of it."""
        return {
            "is_layer": True,
            "fingerprint": self.features.fingerprint(),
            "count": len(self.features.ids),
            "whole": self.whole and self.whole.fingerprint(),
            "unsaved": self.unsaved,
            "run": self.run,
        }

    def frame(self, origin: Origin, log: Log = _QUIET, columns: Sequence[Column] = ()) -> pd.DataFrame:
        """Call on the job's thread. `columns` are those that the calculation will look for."""
        from ...engine.radio.inputs.caveats import carried

        frame = self.features.frame(origin)
        enter(frame, log, *self.account, *carried(frame, self.run))
        if self.file is None or self.file.suffix not in MISREAD:
            return frame
        from .second_look import with_second_look

        return with_second_look(frame, self.file, self.saved, columns, log)


class _Edits(NamedTuple):
    """How many features have unsaved edits of each kind."""

    added: int = 0
    changed: int = 0
    deleted: int = 0

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> _Edits:
        buffer = layer.editBuffer()
        if buffer is None:
            return cls()
        added, deleted = set(buffer.addedFeatures()), set(buffer.deletedFeatureIds())
        changed = {*buffer.changedGeometries(), *buffer.changedAttributeValues()} - added - deleted
        return cls(len(added), len(changed), len(deleted))

    def entries(self, name: str) -> Iterator[Entry]:
        if any(self):
            message = _(
                "{layer} was read with unsaved edits: {added} features added, {changed} changed and "
                "{deleted} deleted.",
                layer=name,
                **self._asdict(),
            )
            yield Entry(Effect.LEFT_OUT, message, count=self.deleted, subject=name)


def _filtered(layer: QgsVectorLayer, name: str, count: int, total: int) -> Iterator[Entry]:
    if count < total:
        message = _(
            "{layer}: its filter, “{condition}”, left out {count} of {total} features.",
            layer=name,
            condition=layer.subsetString() or uri_parts(layer).get("geometryType"),
            count=total - count,
            total=total,
        )
        yield Entry(Effect.LEFT_OUT, message, count=total - count, subject=name)


def _selected(name: str, count: int, total: int) -> Iterator[Entry]:
    if count < total:
        message = _(
            "{layer}: a selection left out {count} of {total} features.",
            layer=name,
            count=total - count,
            total=total,
        )
        yield Entry(Effect.LEFT_OUT, message, count=total - count, subject=name)


def _other_layers(layer: QgsVectorLayer, file: Path | None) -> Iterator[Entry]:
    """Given a file of several layers and no choice among them, QGIS opens the first."""
    parts = uri_parts(layer)
    is_chosen = parts.get("layerName") or isinstance(parts.get("layerId"), int)
    if file is None or layer.providerType() != "ogr" or is_chosen or layer.dataProvider().subLayerCount() < 2:
        return
    _first, *others = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(file)) or [
        None
    ]
    alike = [
        other.name()
        for other in others
        if layer.isSpatial() and QgsWkbTypes.geometryType(other.wkbType()) == layer.geometryType()
    ]
    if alike:
        message = _(
            "{file} has further layers of the same kind, which were not read: {layers}. "
            "To choose one, add “|layername=<name>” to the file's name.",
            file=file.name,
            layers=listing(alike),
        )
        yield Entry(Effect.UNREAD, message, subject=listing(alike))


def datum_operations(context: QgsCoordinateTransformContext) -> list[tuple[str, str, str]]:
    """A project's datum transformations, as `geodesy.datums.using` takes them."""
    return [(source, target, steps) for (source, target), steps in context.coordinateOperations().items()]
