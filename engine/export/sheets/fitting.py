"""Fitting each sheet to the template: which frame its map takes, and whether a locator would help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .model import Sheet
from .themes import corners
from .views import View, fit_view, fullest_view, unwrapped

Size = tuple[float, float]
_LOCATOR_ZOOM = 1.5
_LOCATOR_REACH_DEG = 13  # A locator that reaches round the globe gets a scrambled graticule.
_FARTHEST_PLACE_DEG = 30


class Frames(NamedTuple):
    """In millimetres. `wide` is the map across the whole sheet, where the template allows that."""

    map: Size
    wide: Size | None = None
    locator: Size | None = None


class Views(NamedTuple):
    map: View
    locator: View | None
    is_wide: bool = False


def fit_views(sheets: Sequence[Sheet], frames: Frames, has_basemap: bool = False) -> list[Views]:
    """A locator is left out if it would show nothing that the map does not."""
    places = {theme: corners(theme.frame.geometry) for theme in {t for s in sheets for t in s.locator}}
    fitted = []
    for sheet in sheets:
        view, is_wide = _map_view(sheet, frames)
        held = np.vstack([view.corners.mean(axis=0), *(places[theme] for theme in sheet.locator)])
        is_useful = (has_basemap and not is_wide) or (not sheet.may_turn and _shows_more(view, held))
        locator = _locator(view, held, frames.locator, sheet) if frames.locator and is_useful else None
        fitted.append(Views(view, locator, is_wide))
    return fitted


def _map_view(sheet: Sheet, frames: Frames) -> tuple[View, bool]:
    if sheet.view:
        return sheet.view, frames.wide is not None
    if not sheet.may_turn:
        return fit_view(sheet.focus, frames.map, sheet.preferred_crs, sheet.least_width_m), False
    sizes = [frames.map, *filter(None, [frames.wide])]
    view, frame = fullest_view(sheet.focus, sizes, sheet.preferred_crs, sheet.least_width_m)
    return view, frame > 0


def _shows_more(view: View, places: np.ndarray) -> bool:
    """The first place is the map's centre. Two more dots on a graticule locate nothing."""
    centre, places = places[0], unwrapped(places)
    return len(np.unique(places[1:], axis=0)) > 2 and not view.holds(
        centre + (places - centre) / _LOCATOR_ZOOM
    )


def _locator(view: View, places: np.ndarray, size: Size, sheet: Sheet) -> View:
    """It holds the places of its series, and the map's frame with room around it."""
    centre, places = view.corners.mean(axis=0), unwrapped(places)
    reach = np.clip(_LOCATOR_ZOOM * (view.corners - centre), -_LOCATOR_REACH_DEG, _LOCATOR_REACH_DEG)
    around = np.clip(centre + reach, (-360, -85), (360, 85))
    near = places[(np.abs(places - centre) < _FARTHEST_PLACE_DEG).all(axis=1)]
    return fit_view(np.vstack([around, near]), size, sheet.preferred_crs)
