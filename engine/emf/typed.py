"""What crews type into cells, other than plain numbers. Each parser raises ValueError rather than guess."""

from __future__ import annotations

import re
import unicodedata
from datetime import date, timedelta
from typing import Any, NamedTuple

LEFT, RIGHT = "left", "right"
BEARINGS_DEG = {
    spelling: 45 * index
    for index, spellings in enumerate(
        (
            "north 北",
            "northeast 东北",
            "east 东",
            "southeast 东南",
            "south 南",
            "southwest 西南",
            "west 西",
            "northwest 西北",
        )
    )
    for spelling in spellings.split()
}
_SIDES = {"左": LEFT, "右": RIGHT, LEFT: LEFT, RIGHT: RIGHT} | {word: word for word in BEARINGS_DEG}
_SIDE = re.compile(f"({'|'.join(sorted(_SIDES, key=len, reverse=True))})(?:侧|面|边(?![导相线])|side)?")
_DISTANCE = re.compile(r"([+-]?\d+(?:\.\d+)?)(?:m|米)?")
_ANCHORS = {
    True: re.compile(r"边相导线|边导线|边相|边线|(?:outer|edge|outside)?(?:phase|conductor)|edge"),
    False: re.compile(r"中心线|中相导线|中相|中心|中线|cent(?:re|er)(?:line)?"),
}
_INSIDE = re.compile(r"内侧?|inside")
_FILLER = re.compile(
    r"距离?|线路|[对地]?地面?|投影点?|正?下方?|外侧?|[处向以]|under|below|beyond|outside|from|the|of|at|[(),]"
)
_YES_NO = {
    word: answer
    for answer, words in (
        (True, "yes y true 1 是 有 畸变 畸变场 √ ✓ perturbed"),
        (False, "no n false 0 否 无"),
    )
    for word in words.split()
}
_DATE = re.compile(r"((?:19|20)\d\d)(?:[-/.年](\d\d?)[-/.月](\d\d?)(?!\d)|(\d\d)(\d\d)$)")
_EXCEL_EPOCH = date(1899, 12, 30)


class Across(NamedTuple):
    """A distance from the centre line or, with `from_edge`, outwards from the outer phase."""

    distance_m: float
    from_edge: bool = False
    side: str | None = None


def _compact(cell: Any) -> str:
    return "".join(unicodedata.normalize("NFKC", str(cell)).casefold().split())


def across(cell: Any) -> Across:
    """A position in words.

    >>> across("左侧边导线外5m"), across("中心线下")
    (Across(distance_m=5.0, from_edge=True, side='left'), Across(distance_m=0.0, from_edge=False, side=None))
    """
    text = _compact(cell)
    sides, distances = _SIDE.findall(text), _DISTANCE.findall(text)
    rest, inside = _INSIDE.subn("", _SIDE.sub("", _DISTANCE.sub("", text)))
    for from_edge, anchor in _ANCHORS.items():
        left_over, anchors = anchor.subn("", rest)
        is_plain = anchors == 1 and len(sides) <= 1 and len(distances) <= 1 and not _FILLER.sub("", left_over)
        lacks_distance = not distances and (inside or "外" in text)
        if is_plain and not lacks_distance:
            distance_m = float(distances[0]) if distances else 0.0
            return Across(
                -distance_m if inside and from_edge else distance_m,
                from_edge,
                _SIDES[sides[0]] if sides else None,
            )
    raise ValueError(cell)


def side(cell: Any) -> str:
    """`LEFT`, `RIGHT`, or a key of `BEARINGS_DEG`."""
    text = _compact(cell)
    if match := _SIDE.fullmatch({"l": LEFT, "r": RIGHT}.get(text, text)):
        return _SIDES[match[1]]
    raise ValueError(cell)


def yes_or_no(cell: Any) -> bool:
    if (word := _compact(cell).removesuffix(".0")) not in _YES_NO:
        raise ValueError(cell)
    return _YES_NO[word]


def day(cell: Any) -> date:
    """A date with the year first, or Excel's serial number for one.

    >>> day("2025年3月4日 9:30") == day("2025-03-04") == day(20250304) == day(45720)
    True
    """
    text = unicodedata.normalize("NFKC", str(cell)).strip()
    if match := _DATE.match(text):
        return date(*map(int, filter(None, match.groups())))
    if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", text):
        return _EXCEL_EPOCH + timedelta(int(float(text)))
    raise ValueError(cell)


def last_day(cell: Any) -> date:
    """The end of a period, or a lone date.

    >>> last_day("2024.3.5至2025.3.4") == last_day("2025-03-04")
    True
    """
    dates = [match[0] for match in _DATE.finditer(_compact(cell))]
    return day(dates[-1] if len(dates) == 2 else cell)


def says_perturbed(remarks: str | None) -> bool:
    """Whether a crew's remark calls the field perturbed. A clause with a denial in it does not.

    >>> says_perturbed("近树木，为畸变场"), says_perturbed("无明显畸变"), says_perturbed("unperturbed")
    (True, False, False)
    """
    clauses = re.split("[,;.。、]", unicodedata.normalize("NFKC", remarks or "").casefold())
    return any(
        re.search(r"畸变|\bperturbed", clause) and not re.search(r"[无未非不没否]|\bno[nt]?\b", clause)
        for clause in clauses
    )


def split_bound(cell: Any) -> tuple[str, Any]:
    """A reading's "<" or ">", if it has one, and the rest of it.

    >>> split_bound("＜0.5"), split_bound(3.2)
    (('<', '0.5'), ('', 3.2))
    """
    if isinstance(cell, str) and (match := re.fullmatch(r"\s*([\d.]+)\s*L\s*", cell)):
        return "<", match[1]  # Monitoring reports write the detection limit, and then L.
    if isinstance(cell, str) and (
        match := re.fullmatch(r"\s*(?:([<＜≤]|小于|低于)|[>＞≥]|大于)=?\s*(\d.*|\.\d.*)", cell)
    ):
        return "<" if match[1] else ">", match[2]
    return "", cell


def upper_end(cell: Any) -> Any:
    """The higher end of a range such as 45~60, or else the cell itself."""
    if isinstance(cell, str) and (
        match := re.fullmatch(r"\s*([\d.]+)\s*%?\s*[-~～–—至]\s*([\d.]+)\s*%?\s*", cell)
    ):
        return max(match.groups(), key=lambda end: (len(end.partition(".")[0]), end))
    return cell
