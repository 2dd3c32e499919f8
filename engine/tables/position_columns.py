"""The columns in which a table can give positions."""

from __future__ import annotations

from ..messages import _
from .columns import Column

_LON = ("经度", "东经", "lon", "lng", "long", "longitude")
_LAT = ("纬度", "北纬", "lat", "latitude")
_OF = ("台站", "杆塔", "塔位", "大地", "WGS84", "CGCS2000")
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
    Column("lon_min", _("Longitude, minutes"), (*_each(_LON, _MINUTES), "lon_m"), ""),
    Column("lon_sec", _("Longitude, seconds"), (*_each(_LON, _SECONDS), "lon_s"), ""),
    Column("lat_min", _("Latitude, minutes"), (*_each(_LAT, _MINUTES), "lat_m"), ""),
    Column("lat_sec", _("Latitude, seconds"), (*_each(_LAT, _SECONDS), "lat_s"), ""),
    Column("lonlat", _("Longitude and latitude"), ("经纬度", "经纬度坐标", "坐标", "coordinates"), ""),
    Column("x", _("X coordinate"), ("X坐标", "坐标X", "point_x", "xcoord"), "m"),
    Column("y", _("Y coordinate"), ("Y坐标", "坐标Y", "point_y", "ycoord"), "m"),
    Column(
        "northing",
        _("Northing"),
        ("北坐标", "纵坐标", "北坐标X", "纵坐标X", "X北坐标", "北坐标N", "X北"),
        "m",
    ),
    Column(
        "easting", _("Easting"), ("东坐标", "横坐标", "东坐标Y", "横坐标Y", "Y东坐标", "东坐标E", "Y东"), "m"
    ),
    Column("gk_zone", _("Gauss-Krüger zone"), ("带号", "投影带号"), ""),
)
