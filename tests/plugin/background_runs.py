"""Run an example's steps again and again as background tasks, as the toolbox does.

This is a script, because what it guards against is a crash of the whole process. It runs the plugin
that is unzipped in the folder given first.
"""

import sys
import time
from pathlib import Path

sys.path[:0] = [str(Path(__file__).parents[1]), str(Path(__file__).parents[2] / "tools")]

import headless  # noqa: E402

REPEATS = 3


def run_in_background(application, step):
    from qgis.core import (
        QgsProcessingAlgorithm,
        QgsProcessingAlgRunnerTask,
        QgsProcessingContext,
        QgsProcessingFeedback,
    )
    from support import plain

    algorithm = application.processingRegistry().algorithmById(f"linesite:{step.algorithm}")
    parameters = {name: plain(value) for name, value in step.parameters.items()}
    is_threaded = not algorithm.flags() & QgsProcessingAlgorithm.Flag.FlagNoThreading
    for _repeat in range(REPEATS if is_threaded else 1):
        context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
        if is_threaded:
            task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
            succeeded = awaited(application, task)
        else:
            succeeded = algorithm.run(parameters, context, feedback)[1]
        print(step.algorithm, "done" if succeeded else feedback.textLog(), flush=True)


def awaited(application, task):
    from qgis.PyQt.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    busy_window = QTimer(interval=0, timeout=lambda: time.sleep(0.008))  # It takes its events late.
    busy_window.start()
    task.executed.connect(lambda succeeded, _results: loop.exit(succeeded))
    application.taskManager().addTask(task)
    return loop.exec()


if __name__ == "__main__":
    plugins, name, folder = sys.argv[1:]
    headless.scratch_home()
    sys.path.insert(0, plugins)
    qgis_application = headless.start_qgis()[0]
    from linesite.examples import steps

    assert Path(steps.__file__).is_relative_to(plugins)
    for example_step in steps.examples()[name](Path(folder)):
        run_in_background(qgis_application, example_step)
