"""Reading a spreadsheet file into a frame of cells."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ..log import DEFAULT_LOG, Log
from .columns import Column
from .origin import Origin


def read_table(
    path: str | Path, columns: Sequence[Column], sheet: str | None = None, log: Log = DEFAULT_LOG
) -> pd.DataFrame:
    """The cells under the header row, indexed by their row numbers in the file."""
    path = Path(path)
    if path.suffix.lower() == ".xlsx":
        frame = pd.read_excel(path, sheet_name=sheet or 0, dtype=object)
    else:
        frame = pd.read_csv(path, dtype=object, keep_default_na=False)
    frame.index += 2
    frame.attrs["origin"] = Origin(path.name)
    return frame
