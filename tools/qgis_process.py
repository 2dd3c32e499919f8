"""Calling `qgis_process` with LineSite enabled in a scratch profile."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Mapping
from functools import cache
from typing import Any

import headless


@cache
def command() -> str:
    """On Debian 12 the `qgis_process` wrapper passes an option that its own binary does not know."""
    headless.scratch_home()
    for name in filter(shutil.which, ("qgis_process", "qgis_process.bin")):
        if subprocess.run([name, "plugins", "enable", "linesite"], capture_output=True).returncode == 0:
            return name
    raise SystemExit(
        "qgis_process cannot enable the plugin. Run `make setup`, and look at `qgis_process plugins`."
    )


def run(algorithm: str, parameters: Mapping[str, Any]) -> subprocess.CompletedProcess[str]:
    arguments = [
        f"{name}={item}"
        for name, value in parameters.items()
        for item in (value if isinstance(value, list) else [value])
    ]
    return subprocess.run(
        [command(), "run", f"linesite:{algorithm}", "--", *arguments], capture_output=True, text=True
    )
