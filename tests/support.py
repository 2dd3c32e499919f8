"""What many tests need: running an algorithm by its id, and reading what it wrote.

QGIS is imported where it is used, so that the engine's own tests also run without it.
"""

from dataclasses import dataclass
from pathlib import Path

from linesite.engine.log import Log
from linesite.engine.origin import Origin


class RecordingLog(Log):
    """An engine log that keeps its lines."""

    def __init__(self):
        self.infos, self.warnings = [], []

    def info(self, message):
        self.infos.append(str(message))

    def warn(self, message):
        self.warnings.append(str(message))


class AlgorithmError(Exception):
    """The run failed; the text is what the user would read."""


@dataclass
class Run:
    results: dict
    context: object
    log: str

    def __getitem__(self, name):
        return self.results[name]

    def layer(self, name="OUTPUT"):
        from qgis.core import QgsProcessingUtils

        return QgsProcessingUtils.mapLayerFromString(self.results[name], self.context)

    def frame(self, name="OUTPUT"):
        from linesite.processing_algorithms.bridge.reading import Features

        return Features.read(self.layer(name)).frame(Origin(name)).infer_objects().reset_index(drop=True)


def plain(value):
    if isinstance(value, list):
        return [plain(item) for item in value]
    return str(value) if isinstance(value, Path) else value


def run(name, feedback=None, context=None, **parameters):
    """Run `linesite:<name>` as `processing.run` does. `OUTPUT` goes to a temporary layer unless given."""
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"linesite:{name}")
    parameters = {"OUTPUT": "TEMPORARY_OUTPUT"} | {key: plain(value) for key, value in parameters.items()}
    context, feedback = context or QgsProcessingContext(), feedback or QgsProcessingFeedback()
    acceptable, complaint = algorithm.checkParameterValues(parameters, context)
    if not acceptable:
        raise AlgorithmError(complaint)
    results, succeeded = algorithm.run(parameters, context, feedback)
    if not succeeded:
        raise AlgorithmError(feedback.textLog())
    return Run(results, context, feedback.textLog())
