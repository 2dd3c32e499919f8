"""The base class of every LineSite algorithm."""

from __future__ import annotations

import errno
import html
import traceback
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from qgis.core import (
    NULL,
    QgsMessageLog,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)
from qgis.PyQt.QtGui import QIcon

from ...engine.log import Cancelled, InputError
from ...engine.messages import Message, _
from . import collector
from .job import Job, wording_of
from .libraries import missing_library, require_libraries
from .sources import own_file
from .writing import incomplete

GROUPS = {
    "radio": _("Radio protection"),
    "grounding": _("Grounding tests"),
    "emf": _("Field surveys"),
    "data": _("Input tables"),
    "export": _("Approval packages"),
}
_TAGS = {
    "radio": "DL/T 5536,DL/T 691,radio,protection distance,direction finding,interference,HVDC,"
    "无线电,防护间距,测向,干扰,台站,直流",
    "grounding": "DL/T 475,grounding,earthing,impedance,resistivity,接地,接地阻抗,接地电阻,土壤电阻率",
    "emf": "DL/T 988,GB 8702,EMF,electric field,magnetic field,工频,电场,磁场,电磁环境,监测",
    "data": "Excel,WPS,CSV,KML,DXF,表格,导入,奥维",
    "export": "PDF,Word,report,sheets,报批,图纸,计算书,报告",
}
"""What the toolbox's search finds each group by, in either language."""


class Algorithm(QgsProcessingAlgorithm):
    """A subclass names itself, declares its parameters and implements `run_job`. Its folder is its group.

    Import the engine's calculations inside `run_job`, so that QGIS starts without their libraries.
    """

    key: ClassVar[str]
    title: ClassVar[Message]
    help: ClassVar[tuple[Message, ...]]
    """Paragraphs of plain text."""
    example: ClassVar[str]
    """The arguments of a `qgis_process` call."""

    def declare(self) -> list[Any]:
        """Parameters and numeric outputs, made with `bridge.parameters`."""
        raise NotImplementedError

    def run_job(self, job: Job) -> None:
        """Read the inputs, call the engine, hand over the results. Runs on the job's own thread."""
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return str(self.title)

    def groupId(self) -> str:
        return type(self).__module__.split(".")[-2]

    def group(self) -> str:
        return str(GROUPS[self.groupId()])

    def tags(self) -> list[str]:
        return tags_of(self.groupId())

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def shortHelpString(self) -> str:
        return help_text(self.key, self.help, self.example)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, _configuration: dict[str, Any] | None = None) -> None:
        for definition in self.declare():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
            else:
                self.addParameter(definition)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        parameters = without_own_files(self, as_meant(parameters, context), context)
        return super().checkParameterValues(parameters, context)

    @collector.left_to_the_main_thread()
    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        parameters = as_meant(parameters, context)
        require_libraries(self, parameters)
        return explained(self, lambda: Job(self, parameters, context, feedback).run(self.run_job))


def explained(algorithm: QgsProcessingAlgorithm, run: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """The results of a run, or else an error for the user that holds on to nothing of it."""
    try:
        return run()
    except QgsProcessingException as error:
        message = str(error)
    except Exception as error:
        message = wording_of(algorithm)(_explain(error))
    raise QgsProcessingException(message)


def tags_of(*groups: str) -> list[str]:
    return [tag for group in groups for tag in _TAGS[group].split(",")]


def help_text(key: str, paragraphs: Sequence[Message], arguments: str) -> str:
    example = _("Example: {command}", command=f"qgis_process run linesite:{key} -- {arguments}")
    return "\n".join(html.escape(str(paragraph), quote=False) for paragraph in (*paragraphs, example))


def as_meant(parameters: dict[str, Any], context: QgsProcessingContext) -> dict[str, Any]:
    """Without what QGIS's dialogs add unasked.

    The batch dialog wants a blank output loaded like any other, and Select All takes the layer of
    annotations, which every project has and the user never sees. QGIS 3.40 passes that as NULL.
    """
    annotations = context.project().mainAnnotationLayer() if context.project() else None
    unseen = (None, NULL, "main", *((annotations, annotations.id()) if annotations else ()))

    def meant(value: Any) -> Any:
        if isinstance(value, list):
            return [item for item in value if item not in unseen]
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            sink = value.sink
            return value if sink.staticValue() or sink.expressionString() or sink.field() else None
        return value

    return {name: meant(value) for name, value in parameters.items()}


def without_own_files(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Any]:
    """QGIS cannot open some of the files that LineSite reads itself, so it is not asked to check them."""
    unchecked = {
        definition.name(): QgsProperty.fromExpression("@checked_when_read")
        for definition in algorithm.parameterDefinitions()
        if definition.type() == "source" and own_file(parameters.get(definition.name()), context)
    }
    return parameters | unchecked


def _explain(error: Exception) -> Message:
    """One message for whatever went wrong, in place of a traceback."""
    if isinstance(error, InputError):
        return error.message
    if isinstance(error, Cancelled):
        return _("Cancelled. Nothing was written.")
    if isinstance(error, ModuleNotFoundError):
        return missing_library(error.name or "")
    code = getattr(error, "errno", None)
    if isinstance(error, MemoryError) or code == errno.ENOMEM or "bad_alloc" in str(error):
        return _(
            "The computer ran out of memory, and nothing was written. Close other programs, or run a "
            "smaller job: a shorter route, fewer sheets or larger pixels."
        )
    if isinstance(error, OSError) and error.filename and code in (errno.ENOSPC, errno.EDQUOT):
        return incomplete(error.filename).message
    if isinstance(error, OSError) and error.filename:
        return _("Cannot use {file}: {reason}.", file=error.filename, reason=error.strerror)
    QgsMessageLog.logMessage(traceback.format_exc(), "LineSite")
    return _(
        "LineSite met an error that it does not expect ({error}). Nothing was written. "
        "The details are in the LineSite tab of the Log Messages panel.",
        error=repr(error),
    )
