"""Run an example's steps again and again as background tasks, as the toolbox does.

This is a script, because what it guards against is a crash of the whole process. It runs the plugin
that is unzipped in the folder given first.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QEventLoop, QObject, QTimer

sys.path[:0] = [str(Path(__file__).parents[1]), str(Path(__file__).parents[2] / "tools")]

import headless  # noqa: E402

REPEATS = 3


def run_in_background(application, step, late_notices):
    from support import plain

    algorithm = application.processingRegistry().algorithmById(f"linesite:{step.algorithm}")
    parameters = {name: plain(value) for name, value in step.parameters.items()}
    is_threaded = not algorithm.flags() & QgsProcessingAlgorithm.Flag.FlagNoThreading
    for _repeat in range(REPEATS if is_threaded else 1):
        context, feedback, late_notices.count = QgsProcessingContext(), QgsProcessingFeedback(), 0
        if is_threaded:
            task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
            succeeded = awaited(application, task)
        else:
            succeeded = algorithm.run(parameters, context, feedback)[1]
        print(step.algorithm, "done" if succeeded else feedback.textLog(), flush=True)
        # A model has one, for its feedback. That is on the stack, where no layer can take its place.
        assert late_notices.count <= isinstance(algorithm, QgsProcessingModelAlgorithm), late_notices.count


def awaited(application, task):
    loop = QEventLoop()
    task.executed.connect(lambda succeeded, _results: loop.exit(succeeded))
    QTimer.singleShot(0, lambda: application.taskManager().addTask(task))
    return loop.exec()


class LateNotices(QObject):
    """Counts how often PyQt hears late that an object has gone. Each time can spoil a run, though few do.

    See `bridge/closing.py`. The first notice is provoked, to find the object that receives them.
    """

    def __init__(self, application):
        super().__init__()
        self.monitor, self.count = None, 0
        with ThreadPoolExecutor() as threads:
            threads.submit(lambda: sip.delete(QgsVectorLayer("None", "", "memory").clone())).result()
        application.installEventFilter(self)
        application.sendPostedEvents(None, QEvent.Type.MetaCall)
        application.removeEventFilter(self)
        self.monitor.installEventFilter(self)

    def eventFilter(self, receiver, event):
        if event.type() == QEvent.Type.MetaCall and receiver.metaObject().className() == "PyQtMonitor":
            self.monitor, self.count = receiver, self.count + 1
        return False


if __name__ == "__main__":
    plugins, name, folder = sys.argv[1:]
    headless.scratch_home()
    sys.path.insert(0, plugins)
    qgis_application = headless.start_qgis()[0]
    from linesite.examples import steps

    assert Path(steps.__file__).is_relative_to(plugins)
    late_notices = LateNotices(qgis_application)
    for example_step in steps.examples()[name](Path(folder)):
        run_in_background(qgis_application, example_step, late_notices)
