"""The columns in which a table can give positions."""

from __future__ import annotations

from collections.abc import Collection

from ..messages import _
from .columns import Column

_LON = ("经度", "东经", "lon", "lng", "long", "longitude")
_LAT = ("纬度", "北纬", "lat", "latitude")
_OF = ("台站", "站址", "天线", "杆塔", "塔位", "中心", "中心桩", "大地", "GPS", "WGS84", "CGCS2000")
_MINUTES = ("分", "_min", "_minutes")
_SECONDS = ("秒", "_sec", "_seconds")


def _each(stems: tuple[str, ...], endings: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(stem + ending for stem in stems for ending in endings if stem.isascii() == ending.isascii())


POSITION_COLUMNS = (
    Column(
        "lon",
        _("Longitude (°)"),
        (*_LON, "经度度", "lon_d", "经度E", "经度L", "经度坐标", *(f"{of}经度" for of in _OF)),
        "°",
    ),
    Column(
        "lat",
        _("Latitude (°)"),
        (*_LAT, "纬度度", "lat_d", "纬度N", "纬度B", "纬度坐标", *(f"{of}纬度" for of in _OF)),
        "°",
    ),
    Column("lon_min", _("Longitude, minutes"), (*_each(_LON, _MINUTES), "lon_m", "经分"), ""),
    Column("lon_sec", _("Longitude, seconds"), (*_each(_LON, _SECONDS), "lon_s", "经秒"), ""),
    Column("lat_min", _("Latitude, minutes"), (*_each(_LAT, _MINUTES), "lat_m", "纬分"), ""),
    Column("lat_sec", _("Latitude, seconds"), (*_each(_LAT, _SECONDS), "lat_s", "纬秒"), ""),
    Column("lonlat", _("Longitude and latitude"), ("经纬度", "经纬度坐标", "坐标", "coordinates"), ""),
    Column("x", _("X coordinate"), ("X坐标", "坐标X", "X坐标值", "中心桩X", "point_x", "xcoord"), "m"),
    Column("y", _("Y coordinate"), ("Y坐标", "坐标Y", "Y坐标值", "中心桩Y", "point_y", "ycoord"), "m"),
    Column(
        "northing",
        _("Northing"),
        ("Y northing", "北坐标", "纵坐标", "北坐标X", "纵坐标X", "X北坐标", "北坐标N", "X北"),
        "m",
    ),
    Column(
        "easting",
        _("Easting"),
        ("X easting", "东坐标", "横坐标", "东坐标Y", "横坐标Y", "Y东坐标", "东坐标E", "Y东"),
        "m",
    ),
    Column("gk_zone", _("Gauss-Krüger zone"), ("带号", "投影带号"), ""),
    Column("gk_meridian", _("Central meridian"), ("中央经线",), "°"),
)

FORMS = (
    ("lon", "lat"),
    ("lonlat",),
    ("easting", "northing"),
    ("x", "y"),
    ("easting", "x"),
    ("y", "northing"),
)
"""The sets of columns that give a position."""


def has_a_form(names: Collection[str]) -> bool:
    return any(all(name in names for name in form) for form in FORMS)
