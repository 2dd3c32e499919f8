"""The parameters that the export algorithms share, and reading `LAYERS`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsMapLayer, QgsProcessingFeatureSourceDefinition

from ...engine.log import InputError
from ...engine.messages import Language, _
from ...engine.origin import Origin
from ..bridge import parameters as p
from ..bridge.job import Job
from ..bridge.sources import file_of, own_file

if TYPE_CHECKING:
    from ...engine.export.results.layers import Result, Results

_LANGUAGES: tuple[Language, ...] = ("zh", "en")

PROJECT_HELP = _("The project's name, for the cover or the title block.")
ORGANISATION_HELP = _("Who issues the document.")
DATE_HELP = _("The date of issue, printed as you write it. If empty, today's.")


def layers_parameter() -> p.Parameter:
    return p.layers(
        "LAYERS",
        _("LineSite results, with the route and towers"),
        p.MAP_LAYERS,
        optional=False,
        help=_(
            "All the outputs of a run, in any order. Inputs that are given too are compared with what the "
            "run read."
        ),
    )


def language_parameter() -> p.Parameter:
    return p.choice(
        "LANGUAGE",
        _("Language"),
        (_("Chinese"), _("English")),
        help=_("Of the whole document, whatever the language of QGIS or of the run."),
    )


def step_parameter() -> p.Parameter:
    return p.flag(
        "STEP_FIXES",
        _("Show fixes that lean on the 50 m step"),
        help=_(
            "Raising a tower just above 50 m cuts its error in Appendix B to a quarter, but hardly in fact. "
            "Such fixes stay in the result tables either way."
        ),
    )


def as_shown(job: Job, results: Results) -> Results:
    """Without the proposals that a document leaves out unless it is asked for them."""
    if job.flag("STEP_FIXES"):
        return results
    shown = [
        replace(r, frame=r.frame[r.frame["option"] != "step"]) if r.key == "radio_height_changes" else r
        for r in results
    ]
    return type(results)(shown)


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
    from ...engine.export.results.changes import with_changes
    from ...engine.export.results.layers import Results
    from ._nearby import nearby_inputs
    from ._run_inputs import read_input, use_of, with_crs

    def read(items: list[Any]) -> list[Result]:
        layers = job.in_qgis(partial(_opened, job, name, items))
        return [job.in_qgis(partial(_read, job, name, layer))() for layer in layers]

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
    return with_changes(Results(results), job.in_qgis(lambda: nearby_inputs(job, results)))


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
    from ...engine.export.results.recognition import recognise, recognise_raster

    reading, entry = job.read_layer(parameter, layer)
    source = {"file": file_of(layer), "name": entry["name"], "run": entry.get("run"), "entry": entry}
    if reading is None:
        return partial(recognise_raster, **source)
    return lambda: recognise(reading.features.frame(Origin(reading.name)), account=reading.account, **source)
