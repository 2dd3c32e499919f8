"""What crews type into cells, other than plain numbers. Each parser raises ValueError rather than guess."""

from __future__ import annotations

import re
import unicodedata
from datetime import date, timedelta
from typing import Any

_YES_NO = {
    word: answer
    for answer, words in (
        (True, "yes y true 1 是 有 畸变 畸变场 √ ✓ perturbed"),
        (False, "no n false 0 否 无"),
    )
    for word in words.split()
}
_DATE = re.compile(r"((?:19|20)\d\d)(?:[-/.年](\d\d?)[-/.月](\d\d?)(?!\d)|(\d\d)(\d\d)$)")
_MONTH_AND_DAY = re.compile(r"(?:19|20)\d\d[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)月(\d\d?)")
_SHORT_END = re.compile(r"日?\s*[-~～–—至、]\s*(?:(\d\d?)[月./])?(\d\d?)(?![\d:时.%])")
_EXCEL_EPOCH = date(1899, 12, 30)


def _compact(cell: Any) -> str:
    return "".join(unicodedata.normalize("NFKC", str(cell)).casefold().split())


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

    >>> last_day("2024.3.5至2025.3.4") == last_day("2025年3月2日～4日") == last_day("2025-03-04")
    True
    """
    text = unicodedata.normalize("NFKC", str(cell))
    dates = [match[0] for match in _DATE.finditer(text)]
    if dates and (end := _SHORT_END.match(text.rpartition(dates[-1])[2])):
        start = day(dates[-1])
        return date(start.year, int(end[1] or start.month), int(end[2]))
    return day(dates[-1] if len(dates) == 2 else cell)


def only_day(text: str) -> tuple[int, int] | None:
    """The month and the day that a line names, if it names just one, and no period.

    >>> only_day("7月21日 晴"), only_day("2025.7.21~22"), only_day("2025-07-21, 2025-07-23")
    ((7, 21), None, None)
    """
    named = list(_MONTH_AND_DAY.finditer(text))
    is_period = any(_SHORT_END.match(text, match.end()) for match in named)
    days = {tuple(map(int, filter(None, match.groups()))) for match in named}
    return next((month, number) for month, number in days) if len(days) == 1 and not is_period else None


def says(text: str | None, words: str) -> bool:
    """Whether a crew's remark has a pattern of words. A clause that also has a denial does not count.

    >>> says("近树木，为畸变场", "畸变"), says("无明显畸变", "畸变"), says("不合格", "不合格")
    (True, False, True)
    """
    clauses = re.split("[,;.。、]", unicodedata.normalize("NFKC", text or "").casefold())
    return any(
        re.search(words, clause) and not re.search(r"[无未非不没否]|\bno[nt]?\b", re.sub(words, "", clause))
        for clause in clauses
    )


def split_bound(cell: Any) -> tuple[str, Any]:
    """A reading's "<" or ">", if it has one, and the rest of it.

    >>> split_bound("＜0.5"), split_bound(3.2)
    (('<', '0.5'), ('', 3.2))
    """
    if isinstance(cell, str) and (match := re.fullmatch(r"\s*([\d.]+)\s*±\s*[\d.]+\s*", cell)):
        return "", match[1]  # A mean and its standard deviation.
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
        match := re.fullmatch(r"(?i)\s*([\d.]+)\s*(?:%|%RH)?\s*[-~～–—至]\s*([\d.]+)\s*(?:%|%RH)?\s*", cell)
    ):
        return max(match.groups(), key=lambda end: (len(end.partition(".")[0]), end))
    return cell
