"""Seals, by which a document can tell that a result is still what its run wrote.

A seal covers the rows' verdicts, figures and names, and the shapes of all but the longest tables. It survives
another order of the rows, added columns, edited notes, and what file formats do to long texts and to a
figure's last digits.
"""

from __future__ import annotations

import hashlib
import math
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...geodesy.frames import lengths_and_centroids
from ...outputs import FORMULA, NOTE, NOTE_DATA, Output

Seal = Mapping[str, Any]

_UNSEALED = (FORMULA, NOTE, NOTE_DATA)
_LETTERS_SEALED = 60
_MOST_SHAPES = 1000
_SAME_SHAPES = 1e-11  # Of their sums: a millimetre or so.


def seal(frame: pd.DataFrame, output: Output) -> dict[str, Any]:
    """As plain data for the run's record."""
    fields = [field for field in output.fields if field not in _UNSEALED and field.name in frame]
    texts = [field.name for field in fields if field.type is str]
    figures = [field.name for field in fields if field.type is not str]
    return {
        "key": output.key,
        "rows": len(frame),
        "texts": " ".join(texts),
        "figures": " ".join(figures),
        "sha256": _digest(frame, texts, figures),
        "shapes": _shapes(frame),
    }


def is_intact(frame: pd.DataFrame, sealed: Seal) -> bool:
    """Shapes are not compared if the file's format dropped them, or turned them into degrees."""
    texts, figures = sealed["texts"].split(), sealed["figures"].split()
    if len(frame) != sealed["rows"] or not {*texts, *figures} <= set(frame.columns):
        return False
    before, now = sealed["shapes"], _shapes(frame)
    is_comparable = before and now and before["in_degrees"] == now["in_degrees"]
    if is_comparable and not np.allclose(before["sums"], now["sums"], rtol=_SAME_SHAPES, atol=1e-9):
        return False
    return _digest(frame, texts, figures) == sealed["sha256"]


def _shapes(frame: pd.DataFrame) -> dict[str, Any]:
    """The sums of their lengths, and of their centroids' coordinates."""
    if getattr(frame, "crs", None) is None or len(frame) > _MOST_SHAPES:
        return {}
    sums = [math.fsum(column) for column in zip(*lengths_and_centroids(frame))]
    return {"in_degrees": frame.crs.is_geographic, "sums": sums} if sums else {}


def _digest(frame: pd.DataFrame, texts: Sequence[str], figures: Sequence[str]) -> str:
    """Of 32 bits for each cell."""
    columns = [
        *(_text_codes(frame[name]) for name in texts),
        *(_figure_codes(frame[name]) for name in figures),
    ]
    cells = np.array(columns, dtype="<u4")
    in_order = cells[:, np.lexsort(cells)] if cells.size else cells
    return hashlib.sha256(in_order.T.tobytes()).hexdigest()


def _text_codes(cells: pd.Series) -> np.ndarray:
    """The checksum of each text's first letters and digits."""
    positions, texts = pd.factorize(cells.to_numpy(object))
    letters = (text if text.isalnum() else "".join(filter(str.isalnum, text)) for text in map(str, texts))
    return np.array([*(zlib.crc32(text[:_LETTERS_SEALED].encode()) for text in letters), 0])[positions]


def _figure_codes(cells: pd.Series) -> np.ndarray:
    """Each figure in single precision."""
    numbers = cells if cells.dtype == "float64" else pd.to_numeric(cells, errors="coerce").astype(float)
    figures = numbers.to_numpy()
    with np.errstate(over="ignore"):
        single = np.where(np.isfinite(figures), figures.round(9) + 0.0, np.inf).astype("<f4")
    return single.view("<u4")
