"""Land uses: the words by which sheets and layers name them, and a layer of them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import PreparedGeometry, prep
from shapely.validation import make_valid

from ..geodesy.frames import lonlat_shapes, parts
from ..log import DEFAULT_LOG, InputError, Log
from ..messages import Message, _, listing
from ..tables.account import Effect
from ..tables.columns import Column
from ..tables.table import Table
from .standard.limits import FARMLAND, PUBLIC

LAND_USES = {
    PUBLIC: "public residential house school hospital office factory building commercial industrial "
    "公众 公众曝露 公众暴露 居民区 居民点 住宅 民房 学校 医院 办公楼 工厂 建筑物 敏感点 敏感目标 村庄 "
    "住宅用地 农村宅基地 城镇住宅用地 工业用地 商业服务业设施用地 科教文卫用地 机关团体新闻出版用地",
    FARMLAND: "farmland farm cropland arable agricultural orchard vineyard meadow pasture livestock fishpond "
    "road highway 耕地 农田 菜地 水田 水浇地 旱地 园地 果园 茶园 "
    "橡胶园 其他园地 牧草地 天然牧草地 人工牧草地 "
    "畜禽饲养地 养殖水面 养殖坑塘 鱼塘 道路 公路 农村道路 公路用地 城镇村道路用地",
}
"""The words for each class of limit. Those of the national land survey are among them."""

_LAND_USE = Column(
    "land_use",
    _("Land use"),
    ("landuse", "fclass", "DLMC", "地类名称", "地类", "土地利用", "用地类型", "土地类型", "场所"),
    required=True,
)


def land_use_of(text: str) -> str | None:
    """The class of limit that a word names, or None. Only whole words count: a farmhouse is no farm.

    >>> land_use_of("耕地"), land_use_of("Road"), land_use_of("farmhouse")
    ('farmland', 'farmland', None)
    """
    word = "".join(filter(str.isalnum, text)).casefold()
    return next((key for key, words in LAND_USES.items() if word in words.split()), None)


@dataclass(frozen=True)
class LandUses:
    """The ground of each class, in longitude and latitude. The two do not overlap; the rest is not known."""

    public: BaseGeometry
    farmland: BaseGeometry
    notes: tuple[Message, ...] = ()

    def at(self, position: tuple[float, float]) -> str | None:
        return next(
            (key for key, ground in self._prepared.items() if ground.intersects(Point(position))), None
        )

    @cached_property
    def _prepared(self) -> dict[str, PreparedGeometry]:
        return {PUBLIC: prep(self.public), FARMLAND: prep(self.farmland)}


def read_land_uses(layer: gpd.GeoDataFrame, around: BaseGeometry, log: Log = DEFAULT_LOG) -> LandUses:
    """Of the polygons that reach a shape. Ground is farmland only where no other polygon covers it."""
    table = Table(layer, (_LAND_USE,), _("Land use"), log)
    ground: dict[str | None, list[BaseGeometry]] = {PUBLIC: [], FARMLAND: [], None: []}
    unknown: dict[str, None] = {}
    shapes = lonlat_shapes(layer, _("Land use"), log)
    if not any(parts(shape, "Polygon") for shape in shapes):
        raise InputError(_("{table} has no polygons.", table=table.name))
    for text, shape in zip(table.text("land_use"), shapes):
        if shape is not None and shape.envelope.intersects(around):
            key = land_use_of(text or "")
            ground[key] += parts(make_valid(shape), "Polygon")
            unknown |= {text: None} if text and key is None else {}
    if unknown:
        message = _("These uses in the land-use layer are not known: {names}.", names=listing(unknown))
        table.enter(Effect.ASSUMED, message)
    public, farmland, other = map(unary_union, ground.values())
    notes = tuple(entry.message for entry in table.account if entry.effect is not Effect.LISTED)
    return LandUses(public, farmland.difference(unary_union([public, other])), notes)
