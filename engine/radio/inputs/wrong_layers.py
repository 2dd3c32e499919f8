"""Refusing a result of the check in place of an input, which QGIS offers as the newest layer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...log import InputError
from ...messages import Message, _
from ...origin import origin_of
from ...outputs import Field
from .. import outputs

if TYPE_CHECKING:
    import pandas as pd

_RESULTS = (
    outputs.FINDINGS,
    outputs.ZONES,
    outputs.CONNECTORS,
    outputs.CONFLICTS,
    outputs.TOWER_ERRORS,
    outputs.CHANGES,
    outputs.HEIGHT_CHANGES,
)
_SHAPEFILE_NAME_LENGTH = 10
_ENOUGH_COLUMNS = 5


def refuse_results(frame: pd.DataFrame, name: Message) -> None:
    """A result lacks the antenna's size, the grade and every row that was far away, so it could pass falsely.

    It is known by its columns, also where a shapefile has cut them short or an export has taken their labels.
    A user's own list may well have a distance and a verdict, but not the check's key, or most of the rest.
    """
    headers = {str(header).strip().lower() for header in frame.columns}

    def has(field: Field) -> bool:
        labels = field.label.render("en").lower(), field.label.render("zh").lower()
        return not headers.isdisjoint((field.name, field.name[:_SHAPEFILE_NAME_LENGTH], *labels))

    counts = [sum(map(has, output.fields)) for output in _RESULTS]
    is_marked = has(outputs.STATION_FID) and max(counts) >= _ENOUGH_COLUMNS
    is_whole = any(count == len(output.fields) for count, output in zip(counts, _RESULTS))
    if is_marked or is_whole or sum(map(has, outputs.FINDINGS.fields)) > len(outputs.FINDINGS.fields) / 2:
        raise InputError(
            _(
                "{layer} is a result of LineSite, which lacks rows and columns of the original. "
                "Choose the layer or spreadsheet that it was made from.",
                layer=origin_of(frame, name).name,
            )
        )
