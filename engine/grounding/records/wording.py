"""What a crew's words say, where no column reads them: an objection, a bound, a factor or another reading."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ...tables import cells
from ...tables.cells import units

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
    r"|风[力速]|(?:电压|精度|准确度)等级|编号|年份|版本号?"
    r"|\b(?:height|depth|span|length|elevation|resistivity|year|version|serial no))\W*$",
    re.IGNORECASE,
)
_RANGE_OF_THE_METER = re.compile(
    r"(?:量程|测[量试]范围|分辨[率力]|(?:meter|measuring) range|resolution)\W*\d"
    r"|仪[器表].*\W0(?:\.0+1)?[-~]",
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
_NUMERALS = "零一二三四五六七八九〇壹贰叁肆伍陆柒捌玖两"
_SPELT_DECIMAL = re.compile(rf"(?<![十百拾佰])[{_NUMERALS}]点[{_NUMERALS}]+(?![十拾分刻])")
_DIGITS = str.maketrans(f"{_NUMERALS}点", "012345678901234567892.")
_DECIMALS = re.compile(
    r"(?!^[\d.]+\s*[^\d.倍~\s])(?<![A-Za-z\d./#~+-])"  # At the start of a line, one numbers a paragraph.
    r"(\d\.\d{1,3})(?:[~-](\d\.\d{1,3}))?(?![\d.~-])\s*([A-Za-zΩμ%°/]*)"
)
_COUNTED = re.compile(r"[#米欧伏安度吨条节版号级年万亿]|[公千毫厘]|小时")
_CITED = re.compile(r"(?:[第表图式§]|\bv(?:er)?|\brev)\W*$", re.IGNORECASE)
_BRACKET = re.compile(r"\(([^)]*)\)\W*$")
_LEAST_K, _GREATEST_SEASON = 0.3, 3.0
_NAMES_NO_LIMIT = re.compile(
    r"(?:(?:最[小低]|平均|实测|测得|上次|结果|读数)(?:接地|跨步|接触)?(?:电阻|阻抗|电压|电位差)?(?:值|范围)?"
    r"|[±≥>]=?|不[得应宜能]?[小低]于"
    r"|\b(?:min(?:imum)?|mean|average|measured|previous|result|at least)(?: value)?)"
    r"(?:\([^)]*\))?[\s:=为是]*$",
    re.IGNORECASE,
)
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


def names_the_meters_range(text: str) -> bool:
    return bool(_RANGE_OF_THE_METER.search(text))


def mentions(pattern: str, text: str) -> bool:
    return bool(pattern and re.search(pattern, text, re.IGNORECASE))


def names_a_limit(label: str) -> bool:
    """
    >>> [names_a_limit(label) for label in ("全线不得大于", "设计值(Ω)", "绝缘不应小于", "误差≤")]
    [True, True, False, False]
    """
    found = _NAMES_A_LIMIT.search(label)
    return bool(found and not names_another_quantity(label[: found.start()]))


def may_name_a_limit(label: str) -> bool:
    """Unless it is known to name something else.

    >>> [may_name_a_limit(label) for label in ("控制在", "平均值:", "绝缘不应小于", "误差")]
    [True, False, False, False]
    """
    return not (_NAMES_NO_LIMIT.search(label) or names_another_quantity(label))


def factors_in(line: str) -> tuple[float, ...]:
    """The numbers in a line of prose that are called a factor, or else are decimals of a factor's size.

    >>> [factors_in(line) for line in ("系数取2", "份数:2", "旱季折算 1.6", "1.2 依据", "埋深1.2")]
    [(2.0,), (), (1.6,), (), ()]
    """
    named = bare_numbers(line).factors if _NAMES_A_FACTOR.search(line) else ()
    text = _in_digits(line)
    bare = (found for found in _DECIMALS.finditer(text) if _is_bare(found))
    decimals = (float(number) for found in bare for number in filter(None, found.group(1, 2)))
    return (*named, *(each for each in decimals if _LEAST_K <= each <= _GREATEST_SEASON))


def _is_bare(number: re.Match[str]) -> bool:
    """With no unit, behind it or in its label."""
    label, rest = number.string[: number.start()], number.string[number.end() :]
    spellings = [number[3], *_BRACKET.findall(label)]
    has_unit = any(units.is_unit(each) for each in spellings if each != "in") or _COUNTED.match(rest)
    return not (has_unit or _CITED.search(label) or names_another_quantity(label))


@lru_cache(maxsize=1024)
def bare_numbers(remark: str) -> BareNumbers:
    """
    >>> tuple(bare_numbers("R≤5, 复测12.5, 旱季取1.4, 埋深:0.8"))
    ((5.0,), (12.5, 1.4), (1.4,))
    """
    text = _in_digits(remark)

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


def _in_digits(words: str) -> str:
    text = cells.plain(words[:_LONGEST].replace("，", ", "))
    return _SPELT_DECIMAL.sub(lambda spelt: spelt[0].translate(_DIGITS), text)
