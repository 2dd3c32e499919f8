"""The layers that explain a sounding, and the range of those that explain it as well.

DL/T 475 does not say how to fit layers. The method and its thresholds are LineSite's.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import leastsq
from scipy.special import expit, fdtrc, logit

from .layers import Soil, Spacings
from .settings import MOST_LAYERS

GOOD_FIT_PERCENT = 5.0
UNIFORM_PERCENT = 2.0
"""A curve this flat shows no layers. It is also the least error that a reading is credited with."""
UNDETERMINED_RATIO = 4.0
"""The curve does not determine a value whose range is wider than this."""

_AS_GOOD_POINTS = 0.5
_USUAL_LOG_CONTRASTS = (3.0, 6.0)
_CHANCE = 0.05
_BEYOND_THE_READINGS = 100.0
_STARTS_REFINED = 2


class Fit(NamedTuple):
    soil: Soil
    misfit_percent: float

    @property
    def unknowns(self) -> int:
        return 2 * len(self.soil.rho_ohm_m) - 1


class Range(NamedTuple):
    """An end is NaN where the curve sets none."""

    low: float
    high: float

    @property
    def is_determined(self) -> bool:
        return self.high / self.low <= UNDETERMINED_RATIO


def misfit_percent(measured: np.ndarray, fitted: np.ndarray) -> float:
    """The root mean square of the relative errors."""
    return float(100 * np.sqrt(np.mean((fitted / measured - 1) ** 2)))


class Curve:
    """A measured curve. A soil is sought as the logarithms of its resistivities, then of its thicknesses."""

    def __init__(self, a_m: np.ndarray, b_m: np.ndarray, rho_ohm_m: np.ndarray) -> None:
        self._spacings, self._measured = Spacings(a_m, b_m), rho_ohm_m
        self._reach_m = a_m + b_m / 2
        self.count = len(set(zip(a_m, b_m)))
        """The number of different spacings."""

    def fit(self, layers: int | None = None) -> Fit:
        """With a number of layers, or else the fewest that the readings justify."""
        mean = math.exp(np.log(self._measured).mean())
        fits = [Fit(Soil((mean,)), misfit_percent(self._measured, np.array(mean)))]
        if not layers and fits[0].misfit_percent <= UNIFORM_PERCENT:
            return fits[0]
        most = layers or min(max(self.count // 2, 2), MOST_LAYERS)
        while len(fits) < most and (layers or fits[-1].misfit_percent > _AS_GOOD_POINTS):
            fits.append(self._with_a_layer_more(fits[-1].soil))
        return self._tempered(fits[-1] if layers else next(f for f in fits if self._is_enough(f, fits)))

    def ranges(self, fit: Fit) -> list[Range]:
        """How far each resistivity, then each thickness, can go while the others make up for it.

        A soil is as good if its squared errors exceed the best's by under four times a reading's variance,
        which is about 95 % confidence.
        """
        best, readings = _logs(fit.soil), len(self._measured)
        least = readings * (fit.misfit_percent / 100) ** 2
        variance = max(least / max(readings - fit.unknowns, 1), (UNIFORM_PERCENT / 100) ** 2)
        return [
            Range(*(self._furthest(best, at, sign, least, 4 * variance) for sign in (-1, 1)))
            for at in range(len(best))
        ]

    def _is_enough(self, fit: Fit, fits: list[Fit]) -> bool:
        """Whether more layers gain little, or from a good fit no more than chance would (the F test)."""

        def gains(richer: Fit) -> bool:
            if fit.misfit_percent - richer.misfit_percent <= _AS_GOOD_POINTS:
                return False
            more, spare = richer.unknowns - fit.unknowns, max(len(self._measured) - richer.unknowns, 1)
            ratio = ((fit.misfit_percent / max(richer.misfit_percent, 1e-6)) ** 2 - 1) * spare / more
            return fit.misfit_percent > GOOD_FIT_PERCENT or fdtrc(more, spare, ratio) < _CHANCE

        return not any(gains(richer) for richer in fits if richer.unknowns > fit.unknowns)

    def _with_a_layer_more(self, soil: Soil) -> Fit:
        rough = sorted((self._descend(_logs(start), 12) for start in self._starts(soil)), key=_squares)
        logs, squares = min((self._descend(logs, 100) for logs, _ in rough[:_STARTS_REFINED]), key=_squares)
        return self._as_fit(logs, squares)

    def _tempered(self, fit: Fit) -> Fit:
        """Of the soils that fit about as well, the one of least contrast, with no thin, extreme sheets."""
        milder = np.clip(fit.soil.rho_ohm_m, self._measured.min() / 10, self._measured.max() * 10)
        start = np.log([*milder, *fit.soil.thickness_m])
        for contrast in _USUAL_LOG_CONTRASTS if fit.soil.thickness_m else ():
            tempered = self._as_fit(*self._descend(start, 100, stiffness=fit.misfit_percent / 100 / contrast))
            if tempered.misfit_percent < fit.misfit_percent + _AS_GOOD_POINTS:
                return tempered
        return fit

    def _as_fit(self, logs: np.ndarray, squares: float) -> Fit:
        rhos, thicknesses = np.split(np.exp(logs), [len(logs) // 2 + 1])
        fitted = Soil(tuple(rhos.tolist()), tuple(thicknesses.tolist()))
        return Fit(fitted, 100 * math.sqrt(squares / len(self._measured)))

    def _starts(self, soil: Soil) -> Iterator[Soil]:
        """The soil with a new interface at each of several depths, and two soils read off the curve."""
        shallow_m, deep_m = self._reach_m.min() / 2, self._reach_m.max() / 2
        for depth_m in np.geomspace(shallow_m / 1.5, deep_m, 5):
            interfaces_m = np.sort([*soil.interfaces_m, depth_m])
            rhos = soil.rho_at(np.array([0, *interfaces_m]))
            for factor in (0.4, 2.5):
                changed = np.where(np.array([0, *interfaces_m]) == depth_m, factor * rhos, rhos)
                yield Soil(tuple(changed), tuple(np.diff(interfaces_m, prepend=0) + 1e-3))
        order = np.argsort(self._reach_m)
        reaches_m = np.geomspace(2 * shallow_m, 2 * deep_m, len(soil.rho_ohm_m) + 1)
        rhos = np.interp(reaches_m, self._reach_m[order], self._measured[order])
        for share in (0.25, 0.6):
            interfaces_m = share * np.sqrt(reaches_m[1:] * reaches_m[:-1])
            yield Soil(tuple(rhos), tuple(np.diff(interfaces_m, prepend=0) + 1e-3))

    def _bounds(self, unknowns: int) -> np.ndarray:
        rho = self._measured.min() / _BEYOND_THE_READINGS, self._measured.max() * _BEYOND_THE_READINGS
        thickness = self._reach_m.min() / 20, self._reach_m.max() * 2
        return np.log([rho] * (unknowns // 2 + 1) + [thickness] * (unknowns // 2)).T

    def _descend(
        self, start: np.ndarray, steps: int, held: int | None = None, stiffness: float = 0.0
    ) -> tuple[np.ndarray, float]:
        """The nearest best soil and its squared errors. A logistic function keeps the values in bounds."""
        low, high = self._bounds(len(start))
        span, layers = high - low, len(start) // 2 + 1
        first = logit(np.clip((start - low) / span, 1e-3, 1 - 1e-3))
        # A faint pull towards the start steadies the values that the curve does not determine.
        pull = np.where(np.arange(len(start)) == held, 1e3, 1e-3)
        pulls, latest = np.diag(pull), {}
        contrasts = stiffness * np.diff(np.eye(layers, len(start)), axis=0)

        def errors(free: np.ndarray) -> np.ndarray:
            values = np.exp(logs := low + span * expit(free))
            fitted, latest["slopes"] = self._spacings.curve(values[:layers], values[layers:])
            latest["at"] = free.copy()
            return np.concatenate([fitted / self._measured - 1, contrasts @ logs, pull * (free - first)])

        def slopes(free: np.ndarray) -> np.ndarray:
            if (free != latest["at"]).any():
                errors(free)
            stretch = span * expit(free) * expit(-free)
            return np.concatenate(
                [latest["slopes"] / self._measured[:, None] * stretch, contrasts * stretch, pulls]
            )

        free, _covariance, report, *_outcome = leastsq(
            errors, first, Dfun=slopes, full_output=True, maxfev=steps, ftol=1e-4, factor=0.5, diag=span
        )
        return low + span * expit(free), float(np.square(report["fvec"][: len(self._measured)]).sum())

    def _furthest(self, best: np.ndarray, at: int, sign: int, least: float, allowance: float) -> float:
        low, high = self._bounds(len(best))[:, at]
        room = (best[at] - low if sign < 0 else high - best[at]) - 0.01 * (high - low)
        logs, reached, used = best.copy(), 0.0, 0.0
        while reached < room:
            step = min(max(1.6 * reached, 0.05), reached + 0.5, room)
            logs[at] = best[at] + sign * step
            logs, squares = self._descend(logs, 8, held=at)
            if (share := math.sqrt(max(squares - least, 0) / allowance)) > 1:
                return math.exp(best[at] + sign * np.interp(1, [used, share], [reached, step]))
            reached, used = step, share
        return math.nan


def _logs(soil: Soil) -> np.ndarray:
    return np.log([*soil.rho_ohm_m, *soil.thickness_m])


def _squares(descent: tuple[np.ndarray, float]) -> float:
    return descent[1]
