"""One run of an algorithm: its inputs, its log, and results that are written together or not at all."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ...engine.log import Cancelled, InputError, Log
from ...engine.messages import Message, _
from ...engine.outputs import Output
from .inputs import Inputs
from .parameters import output_of
from .staging import Staging
from .styling import Style, StyleOnLoad
from .worker import Worker
from .writing import Rows

if TYPE_CHECKING:
    import pandas as pd

Adjust = Callable[[QgsMapLayer], None]
_PROVIDER_PREFIX = re.compile(r"[a-z]\w+:")  # memory:, ogr:, postgres:, but not C:


class FeedbackLog(Log):
    def __init__(self, feedback: QgsProcessingFeedback, worker: Worker) -> None:
        self._feedback, self._in_qgis = feedback, worker.at_home
        self._percent = -1

    def info(self, message: Message) -> None:
        self._in_qgis(lambda: self._feedback.pushInfo(str(message)))

    def warn(self, message: Message) -> None:
        self._in_qgis(lambda: self._feedback.pushWarning(str(message)))

    def progress(self, fraction: float) -> None:
        if int(100 * fraction) != self._percent:
            self._percent = int(100 * fraction)
            self._in_qgis(lambda: self._feedback.setProgress(self._percent))
        if self._feedback.isCanceled():
            raise Cancelled


class Job(Inputs):
    """What `Algorithm.run_job` works with. Numeric outputs go into `results`."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> None:
        self._worker = Worker()
        log = FeedbackLog(feedback or QgsProcessingFeedback(), self._worker)
        super().__init__(algorithm, parameters, context, self._worker, log)
        self.results: dict[str, Any] = {}
        self._staging = Staging()
        self._claimed: set[Path] = set()
        self._file_steps: list[Callable[[], None]] = []
        self._provider_steps: list[Callable[[], None]] = []
        self._failure: Message | None = None

    def run(self, body: Callable[[Job], None]) -> dict[str, Any]:
        try:
            self._worker.run(lambda: body(self))
            for step in self._file_steps:
                step()
            self.log.progress(1)  # The last moment at which the run can be cancelled.
            for step in self._provider_steps:
                step()
            self._staging.commit()
        finally:
            self._staging.discard()
            # The steps refer back to the job, and would keep the caller's context and its files open.
            self._file_steps, self._provider_steps = [], []
        if self._failure:
            raise InputError(self._failure)
        return self.results

    def write(
        self, name: str, frame: pd.DataFrame, adjust: Adjust | None = None, output: Output | None = None
    ) -> None:
        """Hand over a result table. It is dropped if the user did not ask for that output.

        `output` replaces the sink's declaration, where the kind of result depends on a parameter.
        """
        if not self.is_given(name):
            return
        output = output or output_of(self.algorithm.parameterDefinition(name))
        assert output is not None, f"{name} was not declared with parameters.sink"
        rows = Rows.of(frame, output)
        style = partial(Style, output.key, output.fields, adjust=adjust)
        if self.in_qgis(lambda: self._goes_to_provider(name)):
            self._provider_steps.append(lambda: self._write_to_provider(name, rows, style))
        else:
            staged = self._stage(name, self._destination(name))
            self._file_steps.append(partial(self._write_to_file, name, rows, style, staged))

    def file(self, name: str) -> Path | None:
        """Where to write a file or folder output, or None if it was not asked for."""
        return self._stage(name, self._destination(name)) if self.is_given(name) else None

    def raster(self, name: str, style_key: str, adjust: Adjust | None = None) -> Path | None:
        """Where to write a GeoTIFF output, which is then given a style."""
        staged = self.file(name)
        if staged is not None:
            if staged.suffix.lower() not in (".tif", ".tiff"):
                raise InputError(_("{parameter} must be a GeoTIFF file, ending in .tif.", parameter=name))
            style = partial(Style, style_key, adjust=adjust)
            self._file_steps.append(lambda: self._store_style(name, QgsRasterLayer(str(staged)), style))
        return staged

    def fail_after_writing(self, message: Message) -> None:
        self._failure = message

    def _goes_to_provider(self, name: str) -> bool:
        """Asks with the bare destination: QGIS queues a layer definition for loading when it is read."""
        value = self.parameters.get(name)
        bare = value.sink if isinstance(value, QgsProcessingOutputLayerDefinition) else value
        return bool(
            _PROVIDER_PREFIX.match(self.algorithm.parameterAsOutputLayer({name: bare}, name, self.context))
        )

    def _destination(self, name: str) -> str:
        return self.in_qgis(
            lambda: self.algorithm.parameterAsOutputLayer(self.parameters, name, self.context)
        )

    def _stage(self, name: str, destination: str) -> Path:
        file = Path(destination).resolve()
        if file in self.provenance.files or file in self._claimed:
            raise InputError(
                _(
                    "{parameter} would overwrite {file}, which this run also reads or writes. "
                    "Choose another name.",
                    parameter=name,
                    file=destination,
                )
            )
        self._claimed.add(file)
        self.results[name] = destination
        return self._staging.path_for(file)

    def _write_to_file(self, name: str, rows: Rows, style: Callable[..., Style], staged: Path) -> None:
        written = self._fill({name: str(staged)}, name, rows)
        self._store_style(name, QgsVectorLayer(written, staged.stem, "ogr"), style)

    def _write_to_provider(self, name: str, rows: Rows, style: Callable[..., Style]) -> None:
        self.results[name] = self._fill(self.parameters, name, rows)
        layer = QgsProcessingUtils.mapLayerFromString(self.results[name], self.context)
        self._styled(name, layer, style)

    def _fill(self, parameters: dict[str, Any], name: str, rows: Rows) -> str:
        sink, written = self.algorithm.parameterAsSink(parameters, name, self.context, *rows.layout())
        try:
            rows.fill(sink, self.results.get(name, written))
        finally:
            sip.delete(sink)  # Closes the file.
        return written

    def _store_style(self, name: str, layer: QgsMapLayer, style: Callable[..., Style]) -> None:
        try:
            self._styled(name, layer, style)
        finally:
            sip.delete(layer)

    def _styled(self, name: str, layer: QgsMapLayer | None, make_style: Callable[..., Style]) -> None:
        style = make_style(run=self.provenance.to_json(self.results))
        if layer is not None and layer.isValid():
            style.store(layer)
        if self.context.willLoadLayerOnCompletion(self.results[name]):
            self.context.layerToLoadOnCompletionDetails(self.results[name]).setPostProcessor(
                StyleOnLoad(style)
            )
