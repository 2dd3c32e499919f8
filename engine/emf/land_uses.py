"""The words by which sheets and layers name a land use."""

from __future__ import annotations

from .standard.limits import FARMLAND, PUBLIC

LAND_USES = {
    PUBLIC: "public residential house school hospital office factory building "
    "公众 公众曝露 公众暴露 居民区 居民点 住宅 民房 学校 医院 办公楼 工厂 建筑物 敏感点 敏感目标",
    FARMLAND: "farmland farm cropland arable agricultural orchard pasture livestock fishpond road highway "
    "耕地 农田 菜地 水田 旱地 园地 果园 牧草地 畜禽饲养地 养殖水面 鱼塘 道路 公路",
}
"""The words that a `land_use` cell may hold, for each class of limit."""


def land_use_of(text: str) -> str | None:
    """The class of limit that a word names, or None. Only whole words count: a farmhouse is no farm.

    >>> land_use_of("耕地"), land_use_of("Road"), land_use_of("farmhouse")
    ('farmland', 'farmland', None)
    """
    word = "".join(filter(str.isalnum, text)).casefold()
    return next((key for key, words in LAND_USES.items() if word in words.split()), None)
