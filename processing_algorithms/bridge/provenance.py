"""The record of a run, which each result layer carries in its style, for the calculation report."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ... import __version__
from ...engine.log import Log
from ...engine.messages import Message
from ...engine.record import fingerprint
from ...engine.tables.account import Entry

if TYPE_CHECKING:
    import pandas as pd

_SHAPEFILE_PARTS = (".shp", ".dbf", ".prj")


@dataclass
class Provenance:
    """`parameters` holds the values that were used, and `inputs` the layers and files that were read."""

    algorithm: str
    parameters: dict[str, Any] = field(default_factory=dict)
    inputs: list[dict[str, Any]] = field(default_factory=list)
    files: set[Path] = field(default_factory=set)
    account: list[Entry] = field(default_factory=list)
    seals: list[dict[str, Any]] = field(default_factory=list)
    datum_operations: list[tuple[str, str, str]] = field(default_factory=list)

    def add_input(self, parameter: str, name: str, file: Path | None, **facts: Any) -> dict[str, Any]:
        """Record an input, and return its entry. `facts` are those that `engine.record` reads.

        A layer with no file has its fingerprint in place of the file's SHA-256.
        """
        if file is not None:
            self.files.add(file.resolve())
        checksums = checksums_of(file) if file else {name: facts.get("fingerprint", "")}
        entry = {"parameter": parameter, "name": name, "sha256": checksums}
        entry |= {key: value for key, value in facts.items() if value or key == "count"}
        if entry in self.inputs:
            self.inputs.remove(entry)
        self.inputs.append(entry)
        return entry

    def add_file(self, parameter: str, file: Path, part: str | None, frame: pd.DataFrame) -> None:
        """Record a spreadsheet or drawing that LineSite read itself, as `frame`."""
        cells = frame.to_wkb() if hasattr(frame, "crs") else frame
        content = fingerprint(list(cells.columns), zip(cells.index.tolist(), cells.to_numpy().tolist()))
        self.add_input(parameter, file.name, file, part=part, fingerprint=content, count=len(frame))

    def to_json(self, results: Mapping[str, Any]) -> str:
        """Of the results, the numbers are kept."""
        record = {
            "version": __version__,
            "algorithm": self.algorithm,
            "time": datetime.now().astimezone().isoformat(timespec="seconds"),
            "parameters": self.parameters,
            "inputs": self.inputs,
            "account": [entry.packed() for entry in self.account],
            "datum_operations": self.datum_operations,
            "seals": self.seals,
            "results": {name: float(value) for name, value in results.items() if isinstance(value, Real)},
        }
        return json.dumps(record, ensure_ascii=False)


class RecordedLog(Log):
    """Passes everything on, and keeps the account for the record. An entry is heard once."""

    def __init__(self, log: Log, provenance: Provenance) -> None:
        self._log, self._account = log, provenance.account

    def info(self, message: Message) -> None:
        self._log.info(message)

    def warn(self, message: Message) -> None:
        self._log.warn(message)

    def account(self, entry: Entry) -> None:
        if entry not in self._account:
            self._account.append(entry)
            self._log.account(entry)

    def progress(self, fraction: float) -> None:
        self._log.progress(fraction)


def checksums_of(file: Path) -> dict[str, str]:
    parts = map(file.with_suffix, _SHAPEFILE_PARTS) if file.suffix == ".shp" else [file]
    return {part.name: _sha256(part) for part in parts if part.is_file()}


def _sha256(file: Path) -> str:
    digest = hashlib.sha256()
    with file.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
