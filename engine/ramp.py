"""The colours of a heat map."""

from __future__ import annotations

from typing import NamedTuple

from matplotlib import cm
from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator

from .messages import Language, _
from .plots import VERMILION


class Stop(NamedTuple):
    value: float
    colour: str
    label: str


def round_levels(highest: float) -> list[float]:
    """Even, round steps from zero that reach a value.

    >>> round_levels(9.3)
    [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]
    """
    ticks = MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, highest if highest > 0 else 1)
    return [float(f"{tick:.6g}") for tick in ticks]


def colour_stops(
    highest: float, unit: str, limit: float | None, language: Language | None = None
) -> list[Stop]:
    """Viridis up to the limit and plasma above it.

    Both brighten evenly and at nearly the same rate, so lightness reads as the value, in grey
    as well, and the hue breaks at the limit.
    """
    levels = round_levels(highest)
    top = levels[-1]

    def stop(value: float, label: str) -> Stop:
        colours = cm.plasma if limit is not None and value > limit else cm.viridis
        return Stop(value, to_hex(colours(value / top)), label.strip())

    stops = [stop(level, f"{level:g} {unit}") for level in levels if level != limit]
    if limit is not None:
        label = _("{limit:g} {unit} (limit)", limit=limit, unit=unit).render(language)
        stops.append(stop(limit, label) if limit <= top else Stop(limit, VERMILION, label))
        if limit < top:
            stops.append(stop(limit * (1 + 1e-6), f"> {limit:g} {unit}"))
    return sorted(stops)
