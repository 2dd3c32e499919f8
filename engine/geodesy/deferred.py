"""Shapes that stay WKB until they are used, for shapely 1.8 alone.

There, making a point and reading it back costs as much as checking it, and most are only passed through.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from shapely.geometry import LineString, Point
from shapely.geometry.base import BaseGeometry
from shapely.wkb import loads

_attribute = object.__getattribute__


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


def deferred(wkb: bytes, is_point: bool) -> BaseGeometry:
    """A Point or a LineString, from WKB that is known to be sound."""
    shape = object.__new__(_Point if is_point else _LineString)
    object.__setattr__(shape, "stored", wkb)
    return shape


def stored_points(shapes: Iterable[Any]) -> dict[int, bytes]:
    """The WKB of those that are deferred points still, by position."""
    return {at: _attribute(shape, "stored") for at, shape in enumerate(shapes) if type(shape) is _Point}


def _built(shape: Any) -> Any:
    if isinstance(shape, _Deferred):
        state = _attribute(shape, "__dict__")
        real = loads(state["stored"])
        state.update(vars(real), _other_owned=True, stored=real)  # `real` owns the GEOS object, so it stays.
        object.__setattr__(shape, "__class__", type(real))
    return shape
