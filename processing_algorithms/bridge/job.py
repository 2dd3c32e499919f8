"""One run of an algorithm: its inputs, its log, and results that are written together or not at all."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsMapLayer, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from ...engine.log import Cancelled, InputError, Log, NothingToDo
from ...engine.messages import Message, _
from ...engine.outputs import Output
from ...engine.tables.account import Effect
from .destinations import Destinations
from .inputs import Inputs
from .parameters import Parameter, output_of
from .project_layers import OpenLayers
from .staging import Staging
from .styling import Style
from .wording import Wording
from .worker import Worker
from .writing import Rows

if TYPE_CHECKING:
    import pandas as pd

Adjust = Callable[[QgsMapLayer], None]


@dataclass
class Packaging:
    """The package that a run is a step of.

    `shown` has its parameters by each step's name for them. What STRICT objects to is collected in
    `failures`, so that the package is finished first.
    """

    shown: Mapping[str, Mapping[str, Parameter]]
    failures: list[Message] = field(default_factory=list)

    def __enter__(self) -> Packaging:
        self._token = _packaging.set(self)
        return self

    def __exit__(self, *_error: object) -> None:
        _packaging.reset(self._token)


_packaging: ContextVar[Packaging | None] = ContextVar("packaging", default=None)


def wording_of(algorithm: QgsProcessingAlgorithm) -> Wording:
    """Call on QGIS's thread."""
    package = _packaging.get()
    return Wording(algorithm, package.shown.get(algorithm.name()) if package else None)


class FeedbackLog(Log):
    def __init__(
        self, feedback: QgsProcessingFeedback, worker: Worker, worded: Callable[[Message], str] = str
    ) -> None:
        self._feedback, self._in_qgis, self._worded = feedback, worker.at_home, worded
        self._percent = -1

    def info(self, message: Message) -> None:
        self._in_qgis(lambda: self._feedback.pushInfo(self._worded(message)))

    def warn(self, message: Message) -> None:
        self._in_qgis(lambda: self._feedback.pushWarning(self._worded(message)))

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
        log = FeedbackLog(feedback or QgsProcessingFeedback(), self._worker, wording_of(algorithm))
        super().__init__(algorithm, parameters, context, self._worker, log)
        self.results: dict[str, Any] = {}
        self._staging = Staging()
        self._destinations = Destinations(algorithm, self.parameters, context, self._staging)
        self._steps: list[tuple[str, Callable[[Style], None], Callable[..., Style]]] = []
        self._failure: Message | None = None

    def run(self, body: Callable[[Job], None]) -> dict[str, Any]:
        package = _packaging.get()
        try:
            self._produce(body)
        except NothingToDo as reason:
            if package is None:
                raise
            self.log.warn(_("The package goes on without this step. {reason}", reason=reason.message))
            return {}
        if failure := self._failure or self._doubt():
            if package is None:
                OpenLayers(self.context).load_now()
                raise InputError(failure)
            package.failures.append(failure)
        return self.results

    def write(
        self, name: str, frame: pd.DataFrame, adjust: Adjust | None = None, output: Output | None = None
    ) -> None:
        """Hand over a result table. It is dropped if the user did not ask for that output.

        `output` replaces the sink's declaration, where the kind of result depends on a parameter.
        """
        from ...engine.export.results.seals import seal

        if not self.is_given(name):
            return
        output = output or output_of(self.algorithm.parameterDefinition(name))
        assert output is not None, f"{name} was not declared with parameters.sink"
        self.provenance.seals.append(seal(frame, output))
        rows = Rows.of(frame, output)
        style = partial(
            Style, output.key, output.fields, adjust=adjust, cells=dict(zip(rows.types, rows.columns))
        )
        self._steps.append((name, partial(self._destinations.write_table, name, rows), style))

    def file(self, name: str) -> Path | None:
        """Where to write a file or folder output, or None if it was not asked for."""
        if not self.is_given(name):
            return None
        self.results[name] = self._destinations[name].source
        return self._destinations.staged(name)

    def raster(self, name: str, style_key: str, adjust: Adjust | None = None) -> Path | None:
        """Where to write a GeoTIFF output, which is then given a style."""
        staged = self.file(name)
        if staged is not None:
            if staged.suffix.lower() not in (".tif", ".tiff"):
                raise InputError(_("{parameter} must be a GeoTIFF file, ending in .tif.", parameter=name))
            write = partial(self._destinations.style_raster, name)
            self._steps.append((name, write, partial(Style, style_key, adjust=adjust)))
        return staged

    def fail_after_writing(self, message: Message) -> None:
        self._failure = message

    def _produce(self, body: Callable[[Job], None]) -> None:
        def with_datums() -> None:
            with self.project_datums():
                body(self)

        with self._staging:
            for definition in self.algorithm.destinationParameterDefinitions():
                if self.is_given(definition.name()):
                    self._destinations.claim(definition.name())
            self._worker.run(with_datums)
            self._write(in_files=True)
            self.log.progress(1)  # The last moment at which the run can be cancelled.
            self._write(in_files=False)
            self._destinations.commit()

    def _doubt(self) -> Message | None:
        """Under STRICT, input that was not read, or is in doubt, fails the run whatever the rows say."""
        doubts = [entry for entry in self.provenance.account if entry.effect in (Effect.DOUBT, Effect.UNREAD)]
        if not (doubts and self.flag("STRICT")):
            return None
        return _("STRICT: {doubt} The outputs were written.", doubt=doubts[0].message)

    def _write(self, in_files: bool) -> None:
        """Files come first: a table in a database cannot be taken back."""
        record = self.provenance.to_json(self.results)
        with self._destinations.writing():
            for name, write, style in self._steps:
                if bool(self._destinations[name].place) == in_files:
                    write(style(run=record))
                    self.results[name] = self._destinations[name].source
