"""When a test was made and in what weather (4.2), and when the next one is due (4.3)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from ...messages import Message, _
from ...tables import cells

_DAY = re.compile(r"(?<!\d)((?:19|20)\d\d)(?:\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*(\d\d?)|(\d\d)(\d\d))(?!\d)")
_EXCEL_DAY, _EXCEL_EPOCH = re.compile(r"[3-6]\d{4}"), date(1899, 12, 30)

_WET = re.compile(r"[雨雪雷雹冻]|rain|snow|sleet|hail|thunder|storm|shower|drizzl|fro[sz]|wet", re.IGNORECASE)
_DRY = re.compile(r"[晴阴云干雾霾]|良好|sun|clear|cloud|overcast|dry|fine|fair|fog|haz[ey]", re.IGNORECASE)
# Outside a column of weather, 雨 and 雪 alone may be part of a name.
_WET_IN_PROSE = re.compile(
    r"[小中大暴阵雷细冻阴下降有转积过][雨雪](?![季山村乡镇岭])|[雨雪][后天中停夹]|(?:^|天气\W*)[雨雪](?!\w)"
    r"|[降积]水(?!量)|冻土|冻结"
    r"|\b(rain|snow)(ing|y|ed|fall)?\b|\b(sleet|thunder\w*|showers?|drizzl\w+|frozen)\b",
    re.IGNORECASE,
)
_DENIED = re.compile(
    r"(?:无|未|没有?|非)[降下]?[雨雪雷冻][雨雪雷冻结、]*|\b(?:no|without) (?:rain|snow)(?: or \w+)?"
    r"|(?:不[应得宜能可]|禁止|严禁|避免|\b(?:must|do|shall|should) not\b|\bavoid)[^。;.]*"
    r"|(?<![反相对])[应宜须]在?[雨雪]后[^。;,.]*|[^。;,.]*(?:不[应得宜能可]|禁止|严禁)[^。;.]*",
    re.IGNORECASE,
)
_SIGNED = re.compile(r"(?:[人员者]|记录|[审校复]核|批准)[: ]+(?![小中大暴阵雷下有雨雪])\w{3}(?!\w)")
"""张小雪, after 记录, is a name."""


@lru_cache(maxsize=1024)
def day_of(text: str | None) -> date | None:
    """The day that a text starts to name, if it does so with the year first.

    >>> print(day_of("2025年5月4日 9:30"), day_of("20250504"), day_of("45781"), day_of("04/05/25"))
    2025-05-04 2025-05-04 2025-05-04 None
    """
    text = cells.plain(text or "")
    if _EXCEL_DAY.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(int(text))
    try:
        return date(*map(int, filter(None, found.groups()))) if (found := _DAY.search(text)) else None
    except ValueError:
        return None


def years_later(day: date, years: int) -> date:
    """
    >>> print(years_later(date(2024, 2, 29), 5))
    2029-02-28
    """
    return day.replace(year=day.year + years, day=min(day.day, 28) if day.month == 2 else day.day)


def against_the_weather(weather: str | None, remarks: Iterable[str]) -> Message | None:
    """Why a test may not have been made on dry, unfrozen ground. Unknown words are not taken for dry."""
    said = _DENIED.sub("干", cells.plain(weather or ""))
    wet = [weather] if _WET.search(said) else [remark for remark in remarks if _tells_of_rain(remark)]
    if wet:
        return _(
            "The record says “{words}”. Do not test in or just after rain or snow, or on frozen ground.",
            words=(wet[0] or "")[:60],
        )
    if said and not _DRY.search(said):
        return _("The weather, “{words}”, does not tell that the ground was dry.", words=weather)
    return None


@lru_cache(maxsize=1024)
def _tells_of_rain(remark: str) -> bool:
    """
    >>> [_tells_of_rain(text) for text in ("昨夜有雨", "雨花台变", "雨后不得立即测量", "no rain for 3 days")]
    [True, False, False, False]
    """
    return bool(_WET_IN_PROSE.search(_DENIED.sub("", _SIGNED.sub("", cells.plain(remark[:500])))))
