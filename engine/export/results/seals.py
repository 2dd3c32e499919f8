"""Seals, by which a document can tell that a result is still what its run wrote.

A seal covers the rows' verdicts, figures and names. It survives another order of the rows, added columns,
edited notes, and what file formats do to long texts and to a figure's last digits.
"""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...outputs import FORMULA, NOTE, NOTE_DATA, Field, Output

_UNSEALED = (FORMULA, NOTE, NOTE_DATA)
_LETTERS_SEALED = 60


def seal(frame: pd.DataFrame, output: Output) -> dict[str, Any]:
    """As plain data for the run's record."""
    fields = [field for field in output.fields if field not in _UNSEALED and field.name in frame]
    names = " ".join(field.name for field in fields)
    return {"key": output.key, "rows": len(frame), "columns": names, "sha256": _digest(frame, fields)}


def is_intact(frame: pd.DataFrame, output: Output, sealed: Mapping[str, Any]) -> bool:
    declared = {field.name: field for field in output.fields}
    names = sealed["columns"].split()
    if len(frame) != sealed["rows"] or not declared.keys() >= set(names):
        return False
    return _digest(frame, [declared[name] for name in names]) == sealed["sha256"]


def _digest(frame: pd.DataFrame, fields: Sequence[Field]) -> str:
    cells = np.array([_codes(frame[field.name], field) for field in fields], dtype="<u4")
    in_order = cells[:, np.lexsort(cells)] if cells.size else cells
    return hashlib.sha256(in_order.T.tobytes()).hexdigest()


def _codes(cells: pd.Series, field: Field) -> np.ndarray:
    """32 bits for each cell: a figure in single precision, or the checksum of a text's letters and digits."""
    if field.type is str:
        positions, texts = pd.factorize(cells.astype(object))
        letters = ("".join(filter(str.isalnum, str(text)))[:_LETTERS_SEALED] for text in texts)
        return np.array([*(zlib.crc32(text.encode()) for text in letters), 0])[positions]
    figures = pd.to_numeric(cells, errors="coerce").astype(float).to_numpy()
    with np.errstate(over="ignore"):
        single = np.where(np.isfinite(figures), figures.round(9) + 0.0, np.inf).astype("<f4")
    return single.view("<u4")
