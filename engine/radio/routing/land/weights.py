"""What each class of land costs, and each crossing: from a feature's own columns, or the table of weights."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

import pandas as pd

from ....log import InputError, Log
from ....messages import Message, _
from ....tables import cells
from ....tables.account import Effect, Entry
from ....tables.columns import Column
from ....tables.table import Table
from .inputs import WEIGHT_COLUMNS

CLOSED = math.inf
_CLOSED_WORDS = ("closed", "nogo", "inf", "禁止", "禁区", "禁止穿越", "避让")


class Weight(NamedTuple):
    name: str
    cost: float | None = None
    angle_deg: float | None = None


class Weights:
    def __init__(self, frame: pd.DataFrame | None, log: Log) -> None:
        self._log = log
        self._by_class: dict[str, Weight] = {}
        """A row is known by its class, and also by its name."""
        if frame is not None:
            table = Table(frame, WEIGHT_COLUMNS, _("Weights"), log)
            for class_, name, own in zip(table.text("class"), table.text("name"), _own(table)):
                weight = Weight(name or class_ or "", *own)
                if class_ and self._by_class.setdefault(_key(class_), weight)[1:] != own:
                    raise InputError(
                        _(
                            "{table} gives “{name}” twice, with different costs.",
                            table=table.name,
                            name=class_,
                        )
                    )
            self._by_class = {_key(each.name): each for each in self._by_class.values()} | self._by_class

    def of_class(self, class_: str) -> Weight:
        return self._by_class.get(_key(class_), Weight(class_))

    def of_features(self, frame: pd.DataFrame, columns: Sequence[Column], title: Message) -> list[Weight]:
        """A feature with no class is of the one that its name, or else its layer's, stands for."""
        table = Table(frame, columns, title, self._log)
        layer = frame.attrs.get("layer_name") or str(table.name)
        weights = []
        for class_, name, (cost, angle_deg) in zip(table.text("class"), table.text("name"), _own(table)):
            known = [
                key for key in (class_, name, PurePath(layer).stem) if key and _key(key) in self._by_class
            ]
            listed = self.of_class(known[0] if known else class_ or PurePath(layer).stem)
            weights.append(
                Weight(listed.name, _first(cost, listed.cost), _first(angle_deg, listed.angle_deg))
            )
        return weights

    def cost_of(self, weight: Weight) -> float:
        """Of a metre of land. A class that has none counts as open, and the account says so."""
        if weight.cost is None:
            message = _("The land class “{name}” has no cost, and was taken as open land.", name=weight.name)
            self._log.account(Entry(Effect.ASSUMED, message))
        return _first(weight.cost, 1.0)


def _first(*values: float | None) -> Any:
    return next((value for value in values if value is not None), None)


def _key(class_: str) -> str:
    return cells.fold(class_.removesuffix(".0")).lstrip("0") or "0"


def _own(table: Table) -> list[tuple[float | None, float | None]]:
    """Each row's cost and least angle. A plan that ignored a bad one would look as good as any."""
    costs = table.parse("cost", _cost)
    angles_deg = table.within("min_angle_deg", 0, 90).tolist() if table.has("min_angle_deg") else []
    for position, cost in enumerate(costs):
        if cost is not None and cost < 0:
            table.reject(position, "cost", _("is negative, and a cost cannot be"))
    if problems := [problem for row in table.problems.values() for problem in row]:
        raise InputError(problems[0])
    angles = [None if math.isnan(angle) else angle for angle in angles_deg] or [None] * len(costs)
    return list(zip(costs, angles))


def _cost(cell: Any) -> float:
    return CLOSED if cells.fold(str(cell)) in _CLOSED_WORDS else cells.number(cell)
