"""The parameters that the export algorithms share, and reading `LAYERS`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsMapLayer, QgsProcessingFeatureSourceDefinition, QgsVectorLayer

from ...engine.log import InputError
from ...engine.messages import Language, _
from ...engine.tables.origin import Origin
from ..bridge import parameters as p
from ..bridge.job import Job
from ..bridge.reading import Features
from ..bridge.sources import file_of, in_true_encoding, own_file
from ..bridge.styling import run_of

if TYPE_CHECKING:
    from ...engine.export.results import Result, Results

_LANGUAGES: tuple[Language, ...] = ("zh", "en")


def layers_parameter() -> p.Parameter:
    return p.layers("LAYERS", _("LineSite results, with the route and towers"), p.MAP_LAYERS, optional=False)


def language_parameter() -> p.Parameter:
    return p.choice("LANGUAGE", _("Language"), (_("Chinese"), _("English")))


def language_of(job: Job) -> Language:
    return _LANGUAGES[job.choice("LANGUAGE")]


def output_file(job: Job, name: str, suffix: str) -> Any:
    """Where to write a file output that can have only one format, or None if it was not asked for."""
    file = job.file(name)
    if file is not None and file.suffix.lower() != suffix:
        raise InputError(
            _("{parameter} must be a file whose name ends in {suffix}.", parameter=name, suffix=suffix)
        )
    return file


def read_layers(job: Job, name: str = "LAYERS") -> Results:
    """Each layer, recognised by its content. One that is given twice counts once.

    Spreadsheets and drawings come last, because the results say how their runs read them.
    """
    from ...engine.export.results import Results
    from ._run_inputs import read_input, use_of, with_crs

    def read(items: list[Any]) -> list[Result]:
        pending = job.in_qgis(lambda: [_read(job, name, layer) for layer in _opened(job, name, items)])
        return [recognise() for recognise in pending]

    items = job.in_qgis(
        lambda: [(item, own_file(item, job.context)) for item in _items(job.parameters.get(name))]
    )
    results = read([item for item, file in items if not file])
    for position, result in enumerate(results):
        if not result.job and (use := use_of(result.file, results)):
            results[position] = with_crs(job, result, use)
    for file, item in {file: item for item, file in items if file}.items():
        use = use_of(file.path, results)
        as_run = read_input(job, file, use) if use else None
        results += [as_run] if as_run else read([item])
    return Results(results)


def map_layers(job: Job, name: str) -> list[QgsMapLayer]:
    """Call on QGIS's thread."""
    return _opened(job, name, _items(job.parameters.get(name)))


def _opened(job: Job, name: str, items: list[Any]) -> list[QgsMapLayer]:
    """QGIS skips a layer that it cannot open; here that is an error."""
    layers = {}
    for item in items:
        found = job.algorithm.parameterAsLayerList({name: item}, name, job.context)
        if not (found and all(layer.isValid() for layer in found)):
            raise InputError(_("{parameter}: cannot open {layer}.", parameter=name, layer=item))
        layers.update({layer.source(): layer for layer in found})
    return list(layers.values())


def _items(value: Any) -> list[Any]:
    """A model passes lists within lists, sources in place of layers, and the inputs that were left empty."""
    if isinstance(value, list):
        return [item for member in value for item in _items(member)]
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        return [value.source.staticValue()]
    return [value] if isinstance(value, QgsMapLayer) or value else []


def _read(job: Job, parameter: str, layer: QgsMapLayer) -> Callable[[], Result]:
    """Take what is needed from QGIS, and leave the rest for the job's thread."""
    from ...engine.export.results import recognise, recognise_raster

    file = file_of(layer)
    name = file.name if file else layer.name()
    features = in_true_encoding(Features.read(layer), layer) if isinstance(layer, QgsVectorLayer) else None
    job.provenance.add_input(parameter, name, file, features, run := run_of(layer))
    source = {"file": file, "name": name, "run": run, "checksums": job.provenance.inputs[-1]["sha256"]}
    if features is None:
        return partial(recognise_raster, **source)
    return lambda: recognise(features.frame(Origin(name)), **source)
