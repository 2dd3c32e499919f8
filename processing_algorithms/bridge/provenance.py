"""The record of a run, which each result layer carries in its style, for the calculation report."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from numbers import Real
from pathlib import Path
from typing import Any

from ... import __version__

_SHAPEFILE_PARTS = (".shp", ".dbf", ".prj")


@dataclass
class Provenance:
    """`parameters` holds the values that were used, and `inputs` the layers and files that were read."""

    algorithm: str
    parameters: dict[str, Any] = field(default_factory=dict)
    inputs: list[dict[str, Any]] = field(default_factory=list)
    files: set[Path] = field(default_factory=set)

    def add_input(
        self, parameter: str, name: str, file: Path | None, content: object = None, run: Any = None
    ) -> None:
        """A file is known by its SHA-256, and a layer with no file by that of its content.

        An input that is itself a result brings the record of its own `run`, back to the raw inputs.
        """
        if file is None:
            checksums = {name: hashlib.sha256(repr(content).encode()).hexdigest()}
        else:
            self.files.add(file.resolve())
            checksums = checksums_of(file)
        self.inputs.append(
            {"parameter": parameter, "name": name, "sha256": checksums} | ({"run": run} if run else {})
        )

    def to_json(self, results: Mapping[str, Any]) -> str:
        """Of the results, the numbers are kept."""
        record = {
            "version": __version__,
            "algorithm": self.algorithm,
            "time": datetime.now().astimezone().isoformat(timespec="seconds"),
            "parameters": self.parameters,
            "inputs": self.inputs,
            "results": {name: float(value) for name, value in results.items() if isinstance(value, Real)},
        }
        return json.dumps(record, ensure_ascii=False)


def checksums_of(file: Path) -> dict[str, str]:
    parts = map(file.with_suffix, _SHAPEFILE_PARTS) if file.suffix == ".shp" else [file]
    return {part.name: _sha256(part) for part in parts if part.is_file()}


def _sha256(file: Path) -> str:
    digest = hashlib.sha256()
    with file.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
