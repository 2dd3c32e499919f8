"""The sheets' themes as plain layers of named shapes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ...messages import Language
from ...verdicts import FAIL, UNCHECKED
from ..sheets import map_layers
from ..sheets.album import shared_themes
from ..sheets.model import Sheet
from ..wording.labels import label
from ..wording.tables import records, row_texts, short_columns

_FURNITURE = (map_layers.RADII, map_layers.MATCH_LINES, map_layers.STRIP_FRAMES, map_layers.TERRAIN)
_NAMES = ("name", "tower", "point", "role", "station", "detour", "site")
_CLASSES = ("status", "verdict", "basis")
RED, YELLOW, GREEN, BLUE, MAGENTA, BLACK = 1, 2, 3, 5, 6, 7
"""AutoCAD's colour numbers."""


class Shape(NamedTuple):
    """In longitude and latitude. `facts` are labels with their values.

    A line `is_named_along` it if the name is its own, and not that of its station or site.
    """

    name: str
    geometry: BaseGeometry
    facts: list[tuple[str, str]]
    is_named_along: bool


class Layer(NamedTuple):
    name: str
    colour: int
    shapes: list[Shape]


def layers_of(sheets: Sequence[Sheet], language: Language) -> list[Layer]:
    """One for each kind of thing, and each verdict or status of it, the topmost first."""
    layers: dict[str, Layer] = {}
    for theme in shared_themes(sheets):
        output, frame = theme.output, theme.frame[theme.frame.geometry.notna()]
        if output in _FURNITURE:
            continue
        labels = {field.name: field.label.render(language) for field in output.fields}
        by = next((column for column in _CLASSES if column in labels), "")
        for row, geometry in zip(records(frame), frame.geometry):
            texts, title = row_texts(row, output, language), output.title.render(language)
            name = f"{title} - {label(by, row[by], language)}" if row.get(by) else title
            facts = [(labels[column], texts[column]) for column in short_columns(output) if column in texts]
            own = next((texts[column] for column in _NAMES if column in texts), "")
            shape = Shape(own, geometry, facts, "name" in texts)
            layers.setdefault(name, Layer(name, _colour(output.key, row.get(by)), [])).shapes.append(shape)
    return list(layers.values())


def _colour(key: str, kind: str | None) -> int:
    if key.startswith("sheet_"):
        return BLACK
    return {FAIL: RED, UNCHECKED: YELLOW, "proposed": GREEN, "table": MAGENTA}.get(kind or "", BLUE)
