"""Inputs that were not given to an export, but are still in the project or beside the results.

A record has its inputs' names and no paths, so that it can be handed on. They are looked up by those names.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from qgis.core import QgsProviderRegistry, QgsVectorLayer

from ...engine.export.results.layers import Result
from ...engine.record import Record, inputs_of, is_unchanged
from ..bridge.closing import temporary
from ..bridge.job import Job
from ..bridge.layers import Reading
from ..bridge.provenance import checksums_of
from ..bridge.sources import file_of, name_of


def nearby_inputs(job: Job, results: Sequence[Result]) -> list[Record]:
    """Call on QGIS's thread. Each as it is now, in the form of a record's entry.

    An entry without a fingerprint is passed over: saving a style is enough to change its file.
    """
    own = {result.name for result in results if result.job}
    wanted = {
        (entry["name"], bool(entry.get("is_layer")), result.file and result.file.parent)
        for result in results
        if result.job and result.run
        for entry in inputs_of(result.run)
        if "fingerprint" in entry
        and entry["name"] not in own
        and not any(is_unchanged(entry, other.entry) for other in results)
    }
    project = job.context.project()
    loaded = [layer for layer in project.mapLayers().values() if _is_vector(layer)] if project else []
    return [entry for name, is_layer, folder in wanted for entry in _found(name, is_layer, folder, loaded)]


def _is_vector(layer: object) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isValid()


def _found(
    name: str, is_layer: bool, folder: Path | None, loaded: Sequence[QgsVectorLayer]
) -> Iterator[Record]:
    """A loaded layer speaks for its file, since it has the unsaved edits."""
    layers = [layer for layer in loaded if name_of(layer) == name]
    files = set(filter(None, map(file_of, layers)))
    others: Iterable[QgsVectorLayer] = ()
    if folder and (beside := folder / Path(name).name).is_file() and beside not in files:
        files.add(beside)
        others = _layers_of(beside)
    if is_layer:
        for layer in chain(layers, others):
            yield {"name": name, "sha256": {}, **Reading.of(layer).facts()}
    else:
        yield from ({"name": name, "sha256": checksums_of(file)} for file in files)


def _layers_of(file: Path) -> Iterator[QgsVectorLayer]:
    """Each is closed before the next is opened."""
    options = QgsVectorLayer.LayerOptions(False)
    for part in QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(file)):
        with temporary(QgsVectorLayer(part.uri(), file.stem, "ogr", options)) as layer:
            if layer.isValid():
                yield layer
