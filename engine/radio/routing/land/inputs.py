"""What a planner gives of the land, and the columns that are read from it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ....messages import _
from ....tables.columns import Column

if TYPE_CHECKING:
    import geopandas as gpd
    import pandas as pd

_CLASS = Column(
    "class",
    _("Kind of land or crossing"),
    (
        "type",
        "kind",
        "code",
        "land_use",
        "landuse",
        "fclass",
        "dlmc",
        "地类",
        "地类名称",
        "类别",
        "类型",
        "代码",
    ),
)
_COST = Column("cost", _("Cost or weight"), ("weight", "cost_m", "权重", "系数", "造价系数", "成本"), "")
_ANGLE = Column("min_angle_deg", _("Least crossing angle"), ("min_angle", "交叉角", "最小交叉角"), "°")
NAME = Column("name", _("Name"))

LAND_COLUMNS = (_CLASS, _COST, NAME)
CROSSING_COLUMNS = (_CLASS, _COST, _ANGLE, NAME)
WEIGHT_COLUMNS = (
    Column(_CLASS.name, _CLASS.label, _CLASS.aliases, required=True),
    Column(_COST.name, _COST.label, _COST.aliases, "", required=True),
    _ANGLE,
    NAME,
)


@dataclass(frozen=True)
class LandInputs:
    """In metres of line over open land, a metre costs `cost` times its class's weight, plus slope."""

    cost: Path | None = None
    """A raster of the cost of a metre. Where it has no data, the ground is closed."""
    classes: Sequence[gpd.GeoDataFrame | Path] = ()
    """Polygon layers and rasters of classes. Where they overlap, the dearest counts."""
    weights: pd.DataFrame | None = None
    """The cost of a metre in each class of land, and of crossing each class of line."""
    crossings: Sequence[gpd.GeoDataFrame] = ()
    crossing_cost_m: float = 500.0
    crossing_angle_deg: float = 30.0
    """These two hold for a line that has none of its own, nor any in `weights`."""
    dem: Path | None = None
    slope_cost: float = 2.0
    """What a slope of 100 % adds to the cost of a metre."""
    max_slope_deg: float = 35.0
    """The steepest ground for an angle tower."""


OPEN_LAND = LandInputs()
