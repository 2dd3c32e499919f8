"""Shapes that stay WKB until they are used, for shapely 1.8 alone.

There, making a point and reading it back costs as much as checking it, and most are only passed through.
"""

from __future__ import annotations

from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point
from shapely.geometry.base import BaseGeometry
from shapely.wkb import loads

_new, _attribute, _set = object.__new__, object.__getattribute__, object.__setattr__


class _Deferred:
    """Asked for anything but its `wkb`, it turns into the shape itself."""

    def __getattribute__(self, name: str) -> Any:
        if name == "wkb":
            return _attribute(self, "stored")
        return _attribute(self if name == "__class__" else _built(self), name)

    def __eq__(self, other: object) -> bool:
        return bool(_built(self) == _built(other))

    __hash__ = None  # type: ignore[assignment]

    __del__ = tuple  # There is nothing in GEOS to free, and this does nothing without running Python.


class _Point(_Deferred, Point):
    pass


class _LineString(_Deferred, LineString):
    pass


def _deferred(kind: type, wkb: bytes) -> BaseGeometry:
    shape: Any = _new(kind)
    _set(shape, "stored", wkb)
    return shape


deferred_point, deferred_line = partial(_deferred, _Point), partial(_deferred, _LineString)
"""From WKB that is known to be sound."""


def wkb_of(shape: BaseGeometry | None) -> bytes | None:
    if type(shape) in (_Point, _LineString):
        return _attribute(shape, "stored")
    return None if shape is None else shape.wkb


def stored_points(shapes: np.ndarray) -> tuple[np.ndarray, bytes]:
    """Which are deferred points still, and their WKB end to end."""
    is_stored = np.array([kind is _Point for kind in map(type, shapes)], bool)
    return is_stored, b"".join(map(_attribute, shapes[is_stored], repeat("stored")))


def _built(shape: Any) -> Any:
    if isinstance(shape, _Deferred):
        state = _attribute(shape, "__dict__")
        real = loads(state["stored"])
        state.update(vars(real), _other_owned=True, stored=real)  # `real` owns the GEOS object, so it stays.
        _set(shape, "__class__", type(real))
    return shape
