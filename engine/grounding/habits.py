"""How crews fill in a sheet: blocks side by side, ditto marks, loose spelling, and columns of their own."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

import pandas as pd

from ..tables import cells, headers
from ..tables.matching import header_names
from ..tables.position_columns import POSITION_COLUMNS

_DITTO = frozenset(("同上", "〃", '"', "”", "″", "ditto"))

_CLERICAL = re.compile(
    r"序号|编号|备注|说明|日期|时间|人员?$|天气|温度|湿度|仪器|型号|结论|^(no|id|fid|n)\W*$"
    r"|remark|comment|note|date|time|weather|temperature|humidity|instrument|operator",
    re.IGNORECASE,
)
_BEARS_ON_VERDICT = re.compile(
    r"限|标准|规[定范程]|设计|允许|要求|合格值|系数|倍率|干扰|上次|独立|单位"
    r"|limit|allow|design|factor|split|multipl|noise|previous|independent|unit",
    re.IGNORECASE,
)


def stacked(frame: pd.DataFrame) -> pd.DataFrame:
    """A table that is printed as blocks side by side, like Table B.1, with the blocks one under another."""
    repeats: dict[str, list[str]] = {}
    for header in header_names(frame):
        if _is_filled(frame[header]):
            repeats.setdefault(headers.REPEAT.sub("", header), []).append(header)
    counts = {len(same) for same in repeats.values()}
    if len(repeats) < 2 or len(counts) > 1 or counts == {1}:
        return frame
    blocks = [frame[list(block)].set_axis(list(repeats), axis=1) for block in zip(*repeats.values())]
    whole = pd.concat([block.dropna(how="all") for block in blocks])
    whole.attrs.update(frame.attrs)
    return whole


def spelt_alike(texts: Sequence[str | None]) -> list[str | None]:
    """A ditto takes the text above. Texts that differ only in spaces or width take their first spelling.

    >>> spelt_alike(["N 1", "N１", "同上", None, "N2"])
    ['N 1', 'N 1', 'N 1', None, 'N2']
    """
    first: dict[str, str] = {}
    alike: list[str | None] = []
    for text in texts:
        if text in _DITTO:
            alike.append(alike[-1] if alike else None)
        else:
            alike.append(text and first.setdefault("".join(cells.plain(text).split()), text))
    return alike


def left_unread(frame: pd.DataFrame, taken: Collection[str]) -> list[str]:
    """The filled columns that were not taken, other than positions, serial numbers, dates and the like."""
    return [
        header
        for header in header_names(frame)
        if header not in taken
        and not headers.meanings(header, POSITION_COLUMNS)
        and (bears_on_verdict(header) or not _CLERICAL.search(header))
        and _is_filled(frame[header])
    ]


def bears_on_verdict(header: str) -> bool:
    """Whether a header sounds like a limit or a correction.

    >>> bears_on_verdict("季节系数"), bears_on_verdict("土质"), bears_on_verdict("测试单位")
    (True, False, False)
    """
    return bool(_BEARS_ON_VERDICT.search(re.sub(r"\w+单位|单位[:：]", "", header)))


def _is_filled(column: pd.Series) -> bool:
    return any(map(cells.text, column))
