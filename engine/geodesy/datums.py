"""Older datums, such as Beijing 1954 and Xi'an 1980, and the transformations that a user chose for them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, cast

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError

from ..log import InputError
from ..messages import _
from .ellipsoid import GEOD

UNKNOWN_SHIFT_M = 200.0
"""How far two datums may lie apart, where nobody has said."""

_SHIFTING_STEPS = ("helmert", "molo", "gridshift", "geogoffset", "affine", "tinshift", "horner", "towgs84")


class Operation(NamedTuple):
    """A PROJ pipeline from one CRS to another, with x before y, as a QGIS project stores it."""

    source: str
    target: str
    pipeline: str


_chosen: ContextVar[tuple[Operation, ...]] = ContextVar("operations", default=())


@contextmanager
def using(operations: Iterable[tuple[str, str, str]]) -> Iterator[None]:
    """Apply these wherever their datums meet, whichever the projection, on this thread alone."""
    token = _chosen.set(tuple(Operation(*operation) for operation in operations))
    try:
        yield
    finally:
        _chosen.reset(token)


def has_modern_datum(crs: CRS) -> bool:
    """CGCS2000 and WGS 84 have the semi-major axis of GRS 80; Beijing 1954 and Xi'an 1980 do not."""
    return bool(crs.ellipsoid and crs.ellipsoid.semi_major_metre == GEOD.a)


def loose_datum(crs: CRS) -> str | None:
    """The name of an older datum that nothing ties to the modern ones; None for any other."""
    if not crs.ellipsoid or has_modern_datum(crs) or crs.is_bound or _tie(crs):
        return None
    return str(crs.geodetic_crs.name if crs.geodetic_crs.name != "unknown" else crs.ellipsoid.name)


def transformer_between(source: Any, target: Any) -> Transformer:
    """With x before y. An older datum goes by the chosen operation, if there is one."""
    steps = []
    if leaving := _tie(source):
        steps += [(_conversion(source, leaving.older), True), (leaving.transformer, leaving.starts_older)]
        source = leaving.modern
    if arriving := _tie(target):
        steps += [(_conversion(source, arriving.modern), True)]
        steps += [(arriving.transformer, not arriving.starts_older)]
        source = arriving.older
    last = _conversion(source, target)
    return cast(Transformer, _Chain([*steps, (last, True)])) if steps else last


def _conversion(source: Any, target: Any) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


class _Chain(NamedTuple):
    """Transformers one after another, each with whether it runs forward."""

    steps: list[tuple[Transformer, bool]]

    def transform(self, x: Any, y: Any, direction: str = "FORWARD") -> tuple[Any, Any]:
        onward = direction == "FORWARD"
        for transformer, forward in self.steps if onward else reversed(self.steps):
            x, y = transformer.transform(x, y, direction="FORWARD" if forward == onward else "INVERSE")
        return x, y


class _Tie(NamedTuple):
    older: CRS
    modern: CRS
    transformer: Transformer
    starts_older: bool


def _tie(crs: Any) -> _Tie | None:
    """The chosen operation between a CRS's older datum and a modern one; that for the very CRS first."""
    if not _chosen.get() or has_modern_datum(crs := CRS.from_user_input(crs)):
        return None
    ties = []
    for operation in _chosen.get():
        try:
            ends = CRS.from_user_input(operation.source), CRS.from_user_input(operation.target)
        except CRSError:
            continue
        for older, modern in (ends, ends[::-1]):
            if older.datum == crs.datum and has_modern_datum(modern) and _shifts(operation):
                ties.append(_Tie(older, modern, _transformer(operation), older is ends[0]))
    return min(ties, key=lambda tie: tie.older != crs, default=None)


def _shifts(operation: Operation) -> bool:
    """PROJ's "ballpark" operation, which QGIS offers where it knows no other, only changes the projection."""
    return any(step in operation.pipeline for step in _SHIFTING_STEPS)


def _transformer(operation: Operation) -> Transformer:
    try:
        return Transformer.from_pipeline(operation.pipeline)
    except ProjError as error:
        raise InputError(
            _(
                "The project's datum transformation from {source} to {target} cannot be used: {reason}",
                source=operation.source,
                target=operation.target,
                reason=str(error),
            )
        ) from None
