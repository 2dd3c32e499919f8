"""The parameters that the export algorithms share, and reading `LAYERS`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsMapLayer, QgsVectorLayer

from ...engine.log import InputError
from ...engine.messages import Language, _
from ...engine.tables.origin import Origin
from ..bridge import parameters as p
from ..bridge.inputs import file_of
from ..bridge.job import Job
from ..bridge.reading import Features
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


def read_layers(job: Job, name: str = "LAYERS") -> Results:
    """Each layer, recognised by its content. One that is given twice counts once."""
    from ...engine.export.results import Results

    def read() -> list[Callable[[], Result]]:
        return [_read(job, name, layer) for layer in map_layers(job, name)]

    return Results(recognise() for recognise in job.in_qgis(read))


def map_layers(job: Job, name: str) -> list[QgsMapLayer]:
    """Call on QGIS's thread. QGIS skips a layer that it cannot open; here that is an error."""
    given = job.parameters.get(name)
    layers = {}
    for item in given if isinstance(given, list) else [given]:
        found = job.algorithm.parameterAsLayerList({name: item}, name, job.context) if item else []
        if item and not (found and all(layer.isValid() for layer in found)):
            raise InputError(_("{parameter}: cannot open {layer}.", parameter=name, layer=item))
        layers.update({layer.source(): layer for layer in found})
    return list(layers.values())


def _read(job: Job, parameter: str, layer: QgsMapLayer) -> Callable[[], Result]:
    """Take what is needed from QGIS, and leave the rest for the job's thread."""
    from ...engine.export.results import recognise, recognise_raster

    file = file_of(layer)
    name = file.name if file else layer.name()
    features = Features.read(layer) if isinstance(layer, QgsVectorLayer) else None
    job.provenance.add_input(parameter, name, file, features, run := run_of(layer))
    source = {"file": file, "name": name, "run": run, "checksums": job.provenance.inputs[-1]["sha256"]}
    if features is None:
        return partial(recognise_raster, **source)
    return lambda: recognise(features.frame(Origin(name)), **source)
