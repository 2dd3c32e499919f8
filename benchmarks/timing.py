"""What the benchmarks share. Each `bench_*.py` is a script that prints its figures and their targets."""

from __future__ import annotations

import resource
import sys
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))

import headless

headless.start_qgis()


def timed_run(algorithm_id: str, **parameters: Any) -> tuple[float, dict[str, Any]]:
    """Seconds for one algorithm, reading and writing included, and its results."""
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

    def plain(value: Any) -> Any:
        return (
            list(map(plain, value))
            if isinstance(value, list)
            else str(value)
            if isinstance(value, Path)
            else value
        )

    algorithm = QgsApplication.processingRegistry().createAlgorithmById(algorithm_id)
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    start = time.perf_counter()
    results, succeeded = algorithm.run(
        {key: plain(value) for key, value in parameters.items()}, context, feedback
    )
    if not succeeded:
        raise SystemExit(feedback.textLog())
    return time.perf_counter() - start, results


def peak_memory_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def report(what: str, figure: str, target: str = "", met: bool = True) -> None:
    verdict = f"  (target {target}: {'met' if met else 'MISSED'})" if target else ""
    print(f"{what:<64}{figure:>14}{verdict}", flush=True)
