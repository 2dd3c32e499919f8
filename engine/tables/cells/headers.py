"""Telling which declared column a header stands for, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..columns import Column
from . import fold, units

# Floors count 1, 2, 3 as well. Only these headers, or a count through the whole table, clear a column.
COUNTER = re.compile(
    r"序号?|次[数序]?|[测读]次|(测[量试]|读数)(次[数序]|序号)|no|f?id|objectid|sourcerow|(reading|repeat|serial|seq)(no)?"
)
REPEAT = re.compile(r" ?#\d+$")
"""What the reader adds to a header that is blank or occurs twice: “#” and the column's position."""

_LONGEST_HEADER = 200
_SHAPEFILE_NAME_LENGTH = 10
_HAN = "\u4e00-\u9fff"
_BRACKET = re.compile(r"[(\[【〔]((?:[^()\[\]【】〔〕]|\([^()]*\))*)[)\]】〕]")
_BEFORE_UNIT = re.compile(rf"[_/,\s]+|(?<=[{_HAN}])(?=[^{_HAN}]|[千毫厘]?米|英尺|公里|千伏|[千兆]赫)")
_BETWEEN_LANGUAGES = re.compile(rf"(?<=[{_HAN}])[\s/]*(?=[A-Za-z]{{3}})|(?<=[A-Za-z]{{3}})[\s/]*(?=[{_HAN}])")
_WITH_SYMBOL = re.compile(r"(.*高度?)\s*H", re.IGNORECASE)
_UNIT_PREFIX = re.compile(r"^(单位|units?\b|in\b(?=.))[\s:]*", re.IGNORECASE)
# An unknown word in brackets may be a unit, unless it is one of these.
_LIKE_A_UNIT = re.compile(
    rf"[x×*]\s*\d.*|10+(\D.*)?|[^\s{_HAN}]+|[{_HAN}]{{1,2}}|.*[米尺寸里伏赫欧]", re.IGNORECASE
)
_REMARK = re.compile(
    r"optional|required|measured|design|total|mean|average|rms|agl|[ad]c|[xyne]|(wgs|cgcs)-?\d+"
    r"|[必选]填|可选|实测|设计|平均|[直交]流|[东西]经|[南北]纬|[东北]",
    re.IGNORECASE,
)


class _Parts(NamedTuple):
    phrases: tuple[str, ...]
    """What stands outside brackets: the whole, then each line or language of it."""
    brackets: tuple[str, ...]


@lru_cache(maxsize=4096)
def _parts(header: str) -> _Parts:
    header = unicodedata.normalize("NFKC", REPEAT.sub("", header[:_LONGEST_HEADER]))
    bare = _BRACKET.sub(" ", header).strip(" *:\n")
    lines = re.split(r"\n| / ", bare)
    halves = lines if len(lines) > 1 else _BETWEEN_LANGUAGES.split(bare, maxsplit=1)
    phrases = dict.fromkeys(phrase.strip() for phrase in (bare, *halves))
    return _Parts(tuple(phrases), tuple(text.strip() for text in _BRACKET.findall(header)))


def _readings(phrase: str) -> Iterator[tuple[str, str | None]]:
    """Each way to read a phrase as a folded name and a unit, the longest unit first."""
    for separator in _BEFORE_UNIT.finditer(phrase):
        if units.is_unit(suffix := phrase[separator.end() :]):
            yield fold(phrase[: separator.start()]), suffix
    yield fold(phrase), None
    if symbol := _WITH_SYMBOL.fullmatch(phrase):
        yield fold(symbol[1]), None


def bilingual(column: Column, separator: str = " / ") -> str:
    """The header that LineSite writes for a column: its label in both languages, with its unit."""
    labels = dict.fromkeys([column.label.render("zh"), column.label.render("en")])
    header = separator.join(labels)
    is_stated = not column.unit or units.factor(unit_of(header, column) or "", column.unit)
    return header if is_stated else f"{header} ({column.unit})"


@cache
def spellings(column: Column) -> frozenset[str]:
    """The folded names of a column. A Chinese one may be followed by the quantity's symbol: 电场强度E."""
    chinese, english = column.label.render("zh"), column.label.render("en")
    declared = (column.name, english, chinese)
    whole = {fold(name) for name in (*declared, chinese + english, *column.aliases)}
    whole.add(fold(column.name[:_SHAPEFILE_NAME_LENGTH]) if len(column.name) > _SHAPEFILE_NAME_LENGTH else "")
    if column.unit:
        whole |= {next(_readings(_parts(name).phrases[0]))[0] for name in declared}
        symbols = {name for name in whole if re.fullmatch("[a-zα-ω]{1,3}", name)}
        whole |= {name + symbol for name in whole if re.search(f"[{_HAN}]$", name) for symbol in symbols}
    return frozenset(whole - {""})


def _names(phrase: str, column: Column) -> bool:
    return any(name in spellings(column) for name, _unit in _readings(phrase))


@lru_cache(maxsize=8192)
def meanings(header: str, columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """The columns that a header could stand for. A match of the whole header excludes looser ones."""
    header = REPEAT.sub("", header[:_LONGEST_HEADER])
    (bare, *halves), brackets = _parts(header)
    words = [text for text in brackets if not units.is_unit(text)]
    for whole in (fold(header), fold(bare + "".join(words))):
        if exact := tuple(column for column in columns if whole in spellings(column)):
            return exact
    named = [column for column in columns if _names(bare, column)]
    if not named:
        named = [column for column in columns if halves and all(_names(half, column) for half in halves)]
    if not named and re.search(r"\n| / ", bare):
        named = [column for column in columns if any(_names(half, column) for half in halves)]
    remarks = [word for word in words if len(word) > 1] if named else []
    return tuple(c for c in columns if c in named or any(_implies(remark, c) for remark in remarks))


def _implies(remark: str, column: Column) -> bool:
    """“Height (elevation)” is not plainly a height."""
    is_implied = column.implied_by and re.search(column.implied_by, remark, re.IGNORECASE)
    return bool(is_implied) or _names(remark, column)


def is_compound(header: str) -> bool:
    """Whether a header has a remark or a second line, which could name a second column."""
    phrases, brackets = _parts(header)
    return len(phrases) > 1 or not all(map(units.is_unit, brackets))


def remarks_of(header: str) -> frozenset[str]:
    """What a header says in brackets, other than a unit."""
    return frozenset(fold(text) for text in _parts(header).brackets if not units.is_unit(text))


def stands_for(header: str, column: Column) -> bool:
    """Whether a header names the column, with or without a unit."""
    return bool(meanings(header, (column,)))


def unit_of(header: str, column: Column | None = None) -> str | None:
    """The unit that a header states, known or not. Remarks and a second language are passed over.

    >>> unit_of("全高（m）"), unit_of("e_kv_m"), unit_of("height"), unit_of("全高(含地线支架)")
    ('m', 'kv_m', None, None)
    >>> unit_of("Height (ft above ground)"), unit_of("Height (cubits)")
    ('ft', 'cubits')
    """
    phrases, brackets = _parts(header)
    texts = [_UNIT_PREFIX.sub("", text) for text in brackets]
    suffixes = [(phrase, next(_readings(phrase))[1]) for phrase in phrases]
    stated = [text for text in texts if units.is_unit(text)]
    doubtful = [text for text in texts if _LIKE_A_UNIT.fullmatch(text) and not _REMARK.fullmatch(text)]
    words = [word for text in texts if not re.search(r"\d", text) for word in re.split(r"[\s,;:、]+", text)]
    in_remarks = [word for word in words if units.is_unit(word) and word not in ("in", "a")]
    if column is None:
        return next(
            filter(None, [*stated, *(unit for _phrase, unit in suffixes), *in_remarks, *doubtful]), None
        )
    fitting = [
        unit
        for unit in [*stated, *(unit for _phrase, unit in suffixes), *in_remarks]
        if unit and units.factor(unit, column.unit or "")
    ]
    if len({units.factor(unit, column.unit or "") for unit in fitting}) > 1:
        return ", ".join(dict.fromkeys(fitting))
    if fold(header) in spellings(column) and not fitting:
        return None
    unfitting = [*stated, *(unit for phrase, unit in suffixes if fold(phrase) not in spellings(column))]
    unknown = [text for text in doubtful if not _names(text, column)]
    return next(filter(None, [*fitting, *unfitting, *unknown]), None)


def without_unit(header: str) -> str:
    """
    >>> without_unit("实测值（Ω） A腿"), without_unit("e2_kv_m"), without_unit("E (kV/m) 1.5 m")
    ('实测值 A腿', 'e2', 'E 1.5 m')
    """
    text = unicodedata.normalize("NFKC", REPEAT.sub("", header[:_LONGEST_HEADER]))
    bare = _BRACKET.sub(
        lambda found: " " if units.is_unit(_UNIT_PREFIX.sub("", found[1])) else found[0], text
    )
    if bare == text:
        cuts = (cut.start() for cut in _BEFORE_UNIT.finditer(text) if units.is_unit(text[cut.end() :]))
        bare = text[: next(cuts, None)]
    return " ".join(bare.split())


def candidates(headers: Iterable[str], column: Column, among: Sequence[Column] = ()) -> list[str]:
    """The headers that could be the column, which is one `among` those declared."""
    columns = tuple(among) or (column,)
    return [header for header in headers if column in meanings(header, columns)]
