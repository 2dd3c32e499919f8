"""Run an example's steps again and again as background tasks, as the toolbox does.

This is a script, because what it guards against is a crash of the whole process. It runs the plugin
that is unzipped in the folder given first.
"""

import sys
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
    from qgis.PyQt.QtCore import QEventLoop
    from support import plain

    algorithm = application.processingRegistry().algorithmById(f"linesite:{step.algorithm}")
    parameters = {name: plain(value) for name, value in step.parameters.items()}
    context, feedback, outcome = QgsProcessingContext(), QgsProcessingFeedback(), []
    if algorithm.flags() & QgsProcessingAlgorithm.Flag.FlagNoThreading:
        outcome.append(algorithm.run(parameters, context, feedback)[1])
    else:
        task, loop = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback), QEventLoop()
        task.executed.connect(lambda succeeded, _results: (outcome.append(succeeded), loop.quit()))
        application.taskManager().addTask(task)
        loop.exec()
    print(step.algorithm, "done" if outcome == [True] else feedback.textLog(), flush=True)


if __name__ == "__main__":
    plugins, name, folder = sys.argv[1:]
    headless.scratch_home()
    sys.path.insert(0, plugins)
    qgis_application = headless.start_qgis()[0]
    from linesite.examples import steps

    assert Path(steps.__file__).is_relative_to(plugins)
    for example_step in steps.examples()[name](Path(folder)):
        for _repeat in range(REPEATS):
            run_in_background(qgis_application, example_step)
