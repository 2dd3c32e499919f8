"""Station types, grades and bands, and the ways people write them."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple, TypeVar

from ...messages import Message, _
from ...tables.cells import fold, text

T = TypeVar("T")


class Kind(NamedTuple):
    label: Message
    spellings: str


KINDS = {
    "sw_receiver": Kind(
        _("Shortwave receiving station"), "shortwave_receiver hf_receiver 短波收信台 短波接收台"
    ),
    "sw_df": Kind(_("Shortwave direction finder"), "shortwave_df hf_df 短波测向台"),
    "am_receiver": Kind(_("AM receiving station"), "调幅收音台 中波收音台 广播收音台"),
    "am_monitor": Kind(_("AM monitoring station"), "调幅监测台 广播监测台"),
    "tv_relay": Kind(_("TV relay"), "tv_transposer 电视差转台 电视转播台"),
    "fm_relay": Kind(_("FM relay"), "调频广播差转台 调频广播转播台 调频差转台 调频转播台"),
    "seismic_relay": Kind(_("Seismic telemetry relay"), "地震台网中继站 地震台网接收中心 地震中继站"),
    "air_comm": Kind(_("VHF/UHF air communication station"), "航空通信台"),
    "radar": Kind(_("Air surveillance radar"), "雷达 雷达站 对空情报雷达"),
    "ndb": Kind(_("Non-directional beacon"), "无方向信标 无方向性信标台 中波导航台"),
    "vhf_df": Kind(_("VHF direction finder"), "vdf uhf_df 超短波测向台"),
    "vor": Kind(_("VOR beacon"), "dvor cvor 全向信标 常规全向信标台 多普勒全向信标台 常规多普勒全向信标台"),
    "dme": Kind(_("DME beacon"), "测距仪 测距台 常规测距仪台"),
    "loran_tx": Kind(_("Loran transmitting antenna"), "loran_transmitter 长波导航台发射天线 罗兰发射台"),
    "loran_rx": Kind(_("Loran receiving antenna"), "loran_receiver 对海远程无线电导航监测站 罗兰接收台"),
    "mobile_base": Kind(_("Mobile phone base station"), "base_station 基站 移动基站 移动通信基站 通信基站"),
}
GRADED = ("sw_receiver", "am_receiver", "am_monitor")
MASKED = ("radar", "vor")

# Known to be outside Table 3.0.1, and to be no direction finders.
_OUTSIDE = re.compile(
    r"(气象|天气)雷达|微波(中继|通信|接力)?$|卫星(通信)?(地球|地面)|^地球$|发射(塔|中心)?$|塔康|^tacan$"
    r"|weatherradar|microwave|earthstation|transmit(ter|tingstation)$"
)
_MAY_FIND_DIRECTIONS = re.compile(r"测向|定向|direction|(?<![a-z])(hf|v|u)?df(?![a-z])", re.IGNORECASE)

_GRADES = {1: "1 i 一 壹", 2: "2 ii 二 贰", 3: "3 iii 三 叁"}
_BANDS = {"vhf1": "1 i", "vhf3": "3 iii"}
_GRADE_IN_TYPE = re.compile(r"\(?(?:[一二三123]|I{1,3})级\)?")
_BAND_IN_TYPE = re.compile(r"\(?VHF\s*\(?(?:III|I|1|3)\b\)?\)?", re.IGNORECASE | re.ASCII)
_JOINERS = re.compile(r"[-/+&,;、和及与]")


class StationType(NamedTuple):
    """What a `type` cell says. It may have several kinds; `complete` is false if a part is unknown.

    `is_outside` is true if every such part is known to be outside the table, and no direction finder.
    """

    kinds: tuple[str, ...]
    complete: bool
    grade: int | None = None
    band: str | None = None
    is_outside: bool = False


def _keyword(name: str) -> str:
    """Chinese names come with and without "radio", and end in either word for "station"."""
    return fold(name).replace("无线电", "").rstrip("台站")


@cache
def _kinds_by_keyword() -> dict[str, str]:
    return {
        _keyword(name): key
        for key, kind in KINDS.items()
        for name in (key, kind.label.render("en"), kind.label.render("zh"), *kind.spellings.split())
    }


@cache
def parse_type(cell: str | None) -> StationType:
    """
    >>> parse_type("VOR-DME").kinds, parse_type("短波无线电测向台").kinds, parse_type("二级短波收信台").grade
    (('vor', 'dme'), ('sw_df',), 2)
    """
    name = unicodedata.normalize("NFKC", cell or "")
    grade, band = _GRADE_IN_TYPE.search(name), _BAND_IN_TYPE.search(name)
    name = _BAND_IN_TYPE.sub("", _GRADE_IN_TYPE.sub("", name, count=1), count=1)
    known = _kinds_by_keyword()
    pieces = (
        [name] if _keyword(name) in known else _JOINERS.split(name.upper().replace("VORTAC", "VOR-TACAN"))
    )
    kinds = [known.get(_keyword(piece)) for piece in pieces]
    others = [_keyword(piece) for piece, kind in zip(pieces, kinds) if kind is None]
    return StationType(
        tuple(dict.fromkeys(filter(None, kinds))),
        all(kinds),
        parse_grade(grade[0]) if grade else None,
        parse_band(band[0]) if band else None,
        bool(others) and all(map(_OUTSIDE.search, others)) and not may_find_directions(name),
    )


def may_find_directions(cell: str) -> bool:
    """
    >>> [may_find_directions(cell) for cell in ("无线电监测测向站", "HF/DF site", "微波站")]
    [True, True, False]
    """
    return bool(_MAY_FIND_DIRECTIONS.search(cell))


def parse_grade(cell: Any) -> int:
    """
    >>> parse_grade("Ⅱ级"), parse_grade("三级台"), parse_grade(1.0)
    (2, 3, 1)
    """
    return _by_numeral(cell, _GRADES, "grade|class|[第级台站]")


def parse_band(cell: Any) -> str:
    """
    >>> parse_band("VHF（Ⅲ）"), parse_band("vhf1")
    ('vhf3', 'vhf1')
    """
    return _by_numeral(cell, _BANDS, "vhf|band|频段|波段")


def _by_numeral(cell: Any, spellings: dict[T, str], other_words: str) -> T:
    written = unicodedata.normalize("NFKC", text(cell) or "").removesuffix(".0")
    numerals = [re.sub(other_words, "", piece) for piece in map(fold, re.split(r"[\W_]+", written))]
    for key, accepted in spellings.items():
        if " ".join(filter(None, numerals)) in accepted.split():  # "I/II" is two numerals, and not "III".
            return key
    raise ValueError(cell)


def stricter(in_column: Any, in_type: Any) -> Any:
    """Of two grades or bands, either of which may be None. Grade 1 and VHF(I) ask most, and sort first."""
    return min(filter(None, (in_column, in_type)), default=None)
