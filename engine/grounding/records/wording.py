"""What a crew's words say, where no column reads them: an objection, a bound, a factor or another reading."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ...tables import cells

_LONGEST = 500

_ADVERSE = re.compile(
    r"不合格|不满足|不符合|不达标|超标|超限|[锈折]断|断[裂股]|脱[落焊]|被盗|[需待]整改|未(?:拆|断开|解开)|[浇灌泼]水|估[计算]值"
    r"|沿用.{0,4}数据|\b(?:fail(?:ed|s)?|broken|stolen|rejected|watered|not ok)\b",
    re.IGNORECASE,
)
_NOT_FOUND = re.compile(r"(?:[无未不]|没有?|\bno |\bnot )(?:发现|出现|存在|见|明显)*$", re.IGNORECASE)
_JUDGEMENT = re.compile(
    r"(?:结论|判[定断]|评[定价级]|结果|合格|达标|与否|conclusion|result|verdict|\bpass.*)\W*$", re.IGNORECASE
)
_APPROVAL = re.compile(
    r"(?:经?(?:复测|检测|测试|整改)后?|[均全]部?)?(?:合格|符合|满足|达标|正常|通过|良好?|优良?|可用)"
    r"|(?:[是√✓✔☑○/—-]+|y|yes|true|ok|good|pass(?:ed)?|accept(?:ed|able)|satisfactory)$|[\d.]",
    re.IGNORECASE,
)
_YES = re.compile(r"[是有√✓✔☑]|y|yes|true", re.IGNORECASE)
_OTHER_QUANTITY = re.compile(
    r"(?:[呼塔全杆称标]高|埋深|[线全总]长|[高深长宽温湿]度|档距|间距|海拔|高程|里程|直径|电阻率|误差|精度"
    r"|风[力速]|电压等级|编号|年份|版本号?"
    r"|\b(?:height|depth|span|length|elevation|resistivity|year|version|serial no))\W*$",
    re.IGNORECASE,
)
_PERSON = re.compile(r"(?:[人员者]|签[字名]|姓名)$")

_AT_MOST = (
    r"[≤≦⩽<]=?|不[得应宜能]?(?:大于|高于|超过)|(?<!不)(?<!不[得应宜能])[小低]于|not exceed|at most|less than"
)
_NAMES_A_LIMIT = re.compile(
    rf"(?:{_AT_MOST}|(?:设计|允许|标准|规定|要求|限)(?:电阻|阻抗|阻)?值|要求|limit|design value)"
    r"(?:\([^)]*\))?[\s:=为是]*$",
    re.IGNORECASE,
)
_BARE_NUMBER = re.compile(r"(?<![A-Za-z\d./#~+-])\d{1,3}(\.\d+)?(?=\s*(?:$|[,;。)]))")
_NAMES_A_FACTOR = re.compile(r"系数|[ψφ]|\bK\b|factor|coefficient", re.IGNORECASE)
_LIKE_A_FACTOR = re.compile(
    r"(?:^(?=\d\.)|[:=为取按数比率]|(?<!\d)[×*]|\b(?:of|by|is|factor|coefficient))\s*([0-4](?:\.\d{1,3})?)"
    r"(?![\d.]|\s*[A-Za-zΩ%°#米条节版号次基级人月])"
)
_SPELT_DECIMAL = re.compile(r"(?<![十百])[零〇一二两三四五六七八九]点[零〇一二三四五六七八九]+(?![十分刻])")
_DIGITS = str.maketrans("零〇一二两三四五六七八九点", "001223456789.")
_PERCENT_OF_K = re.compile(r"(?:分流系数|split factor|\bK)[^\d,;。]{0,8}(\d\d?(?:\.\d+)?)\s*(?:%|$)")


class BareNumbers(NamedTuple):
    """The numbers without a unit in a remark, by what they may be."""

    limits: tuple[float, ...]
    readings: tuple[float, ...]
    factors: tuple[float, ...]


@lru_cache(maxsize=1024)
def objects(header: str, text: str) -> bool:
    """Whether a cell speaks against its row. Under a conclusion, all but plain approval does.

    >>> [objects("备注", text) for text in ("引下线锈断", "未见锈断", "村旁")], objects("结论", "待定")
    ([True, False, False], True)
    """
    text = cells.plain(text[:_LONGEST]).strip()
    if any(not _NOT_FOUND.search(text[: found.start()]) for found in _ADVERSE.finditer(text)):
        return True
    if _ADVERSE.search(header) and "pass" not in header.lower():  # 是否超标, but not Pass/Fail
        return bool(_YES.fullmatch(text))
    return bool(text and _JUDGEMENT.search(header) and not _APPROVAL.match(text))


def names_another_quantity(label: str) -> bool:
    """Whether a number under this label is, even without a unit, no reading, limit or factor."""
    return bool(_OTHER_QUANTITY.search(label))


def names_a_person(label: str) -> bool:
    return bool(_PERSON.search(label.strip()))


def names_a_limit(label: str) -> bool:
    """
    >>> [names_a_limit(label) for label in ("全线不得大于", "设计值(Ω)", "绝缘不应小于", "误差≤")]
    [True, True, False, False]
    """
    found = _NAMES_A_LIMIT.search(label)
    return bool(found and not names_another_quantity(label[: found.start()]))


def names_a_factor(text: str) -> bool:
    return bool(_NAMES_A_FACTOR.search(text))


@lru_cache(maxsize=1024)
def bare_numbers(remark: str) -> BareNumbers:
    """
    >>> tuple(bare_numbers("R≤5, 复测12.5, 旱季取1.4, 埋深:0.8"))
    ((5.0,), (12.5, 1.4), (1.4,))
    """
    text = cells.plain(remark[:_LONGEST].replace("，", ", "))
    text = _SPELT_DECIMAL.sub(lambda spelt: spelt[0].translate(_DIGITS), text)

    def own(pattern: re.Pattern[str]) -> list[re.Match[str]]:
        return [
            found for found in pattern.finditer(text) if not names_another_quantity(text[: found.start()])
        ]

    limits = [found for found in own(_BARE_NUMBER) if names_a_limit(text[: found.start()])]
    readings = [found for found in own(_BARE_NUMBER) if found[1] and found.start() and found not in limits]
    factors = [float(found[1]) for found in own(_LIKE_A_FACTOR)]
    factors += [float(percent) / 100 for percent in _PERCENT_OF_K.findall(text) if float(percent) > 5]
    return BareNumbers(
        tuple(float(found[0]) for found in limits),
        tuple(float(found[0]) for found in readings),
        tuple(factors),
    )
