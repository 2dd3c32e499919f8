"""Positions as reports word them: what a place is measured from, how far, and to which side.

    position := clause { "," clause | "(" clause ")" }
    clause   := [description] [span] [side] origin [side] [relation] [distance] [description]
              | distance [relation] [side] origin

A text is cut into the tokens of `_LEXICON`. Heights, the line's name and particles such as 对地投影 drop out.
Each clause that names a part of the line then says how far across it the place is.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ....messages import Message, _
from ...verdicts import BUILDING, FENCE, LINE

LEFT, RIGHT = "left", "right"
_COMPASS = (
    "north 北",
    "northeast 东北",
    "east 东",
    "southeast 东南",
    "south 南",
    "southwest 西南",
    "west 西",
    "northwest 西北",
)
BEARINGS_DEG = {word: 45 * index for index, words in enumerate(_COMPASS) for word in words.split()}
_SIDES = {"左": LEFT, "右": RIGHT, LEFT: LEFT, RIGHT: RIGHT} | {word: word for word in BEARINGS_DEG}
_SIDE_WORDS = "|".join(sorted(_SIDES, key=len, reverse=True))


def _english(words: str) -> str:
    return rf"(?<![a-z])(?:{words})(?![a-z])"


_NUMBER = r"\d+(?:\.\d+)?"
_METRES = rf"\s*(?:米|{_english('m|met(?:re|er)s?')})"
_TOWER = r"[a-z]{0,3}#?\d+[a-z#]?号?"
_LEXICON = {
    "height": rf"(?:[离距]地面?高?度?|线高|[对离]地高度|高度?|{_english('height|h')})\s*[:=约为]?\s*"
    rf"(?P<height_m>{_NUMBER}){_METRES}|(?P<high_m>{_NUMBER}){_METRES}\s*(?:高|high|above (?:the )?ground)",
    "name": rf"[±+]?{_NUMBER}\s*(?:kv|千伏)|[单双同][回塔]路?|[iv\d]+回",
    "span": rf"(?<![\d.])(?P<first>{_TOWER})(?:杆?塔)?\s*[-~—至与和]\s*(?P<second>{_TOWER})"
    rf"(?![\d.]|{_METRES})(?<!\dm)(?:杆?塔)?(?:之?间|档)?",
    "lowest": r"(?:导线)?弧垂最[低大](?:位置|点)?|档距?中[央间]"
    r"|最大弧垂|mid-?span|lowest point(?: of the sag)?",
    "edge": r"边相导线|边导线|边相|边线|"
    + _english("(?:outer(?:most)?|edge|side) (?:phase|conductor)|phase|conductor|edge"),
    "axis": r"两?[杆铁]?塔(?:中[央心])?连线|(?:线路|线行|走廊)+中[心央]?线?|"
    r"中相导线|中导线|中相|原点|起测点|"
    + _english("(?:cent(?:re|er)|middle) (?:phase|conductor)|cent(?:re|er) ?line|origin"),
    "centre": r"中心线?|中线|" + _english("cent(?:re|er)"),
    "fence": r"围[墙栏]|[厂站场]界|[变换开升][电流关压]站|站[址内外]|"
    + _english("fence|perimeter|boundary|substation|switchyard"),
    "building": r"[房屋楼宅室]|阳台|平台|露台|[一二三四五六七八九十\d]层|"
    r"学校|小学|中学|医院|幼儿园|住户|居民|"
    + _english(r"\w*house|home|dwelling|building|roof\w*|balcony|floor|storey|room|school|hospital"),
    "line": r"(?:导线|线路|线)正?下方?|(?:under|below|beneath) (?:the )?line",
    "side": rf"(?<![a-z])(?P<side_word>{_SIDE_WORDS})(?![a-z])(?:侧|面|方向?|边(?![导相线])|\s?side)?",
    "inside": r"内侧?|" + _english("inside|within"),
    "outside": r"外侧?|" + _english("outside|beyond"),
    "distance": rf"(?<![a-z#\d.])(?P<metres>[+-]?{_NUMBER})(?:(?P<unit>{_METRES})|(?=\s*(?:$|[,;()])))",
    "stop": r"[,;()、。]",
    "particle": r"距离?|离|线路|[对地]?地面?|垂直|水平|投影点?|正?下方?|位置|测点|[处向以的约点]|[\s:]|"
    + _english("under|below|from|the|of|at|to|on|about|line|ground|projection"),
    "other": r"[a-z#]+\d*|[\d.]+|.",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _LEXICON.items()), re.DOTALL)
_OF_THE_LINE = ("edge", "axis", "centre", "line")
_LONGEST_TEXT = 300


class Across(NamedTuple):
    """A distance from the centre line or, with `from_edge`, outwards from the outer phase."""

    distance_m: float
    from_edge: bool = False
    side: str | None = None


class Wording(NamedTuple):
    """What a text says of a place.

    `kinds` has those of `LINE`, `FENCE` and `BUILDING` that it speaks of. `across` has one distance, or one
    from the centre and one from the outer phase. `doubt` says why words about the line fix no place, and
    `assumption` what was supposed so that they do. With `is_elsewhere`, it is measured from something else.
    """

    kinds: frozenset[str] = frozenset()
    across: tuple[Across, ...] = ()
    span: str | None = None
    fence_m: float | None = None
    height_m: float | None = None
    is_elsewhere: bool = False
    doubt: Message | None = None
    assumption: Message | None = None


class _Ambiguous(Exception):
    """Its argument is the reason."""


_Clause = list["re.Match[str]"]


@lru_cache(maxsize=4096)
def parse(text: str) -> Wording:
    """
    >>> parse("N7~N8塔间左侧边导线对地投影外5m").across
    (Across(distance_m=5.0, from_edge=True, side='left'),)
    >>> parse("南侧围墙外5m").fence_m, parse("卫生服务中心").across
    (5.0, ())
    """
    plain = unicodedata.normalize("NFKC", text[:_LONGEST_TEXT]).casefold().replace("−", "-").replace("–", "-")
    tokens = list(_TOKEN.finditer(plain))
    clauses = list(_clauses(tokens))
    on_line = [clause for clause in clauses if _origins(clause)]
    kinds = {kind for kind in (FENCE, BUILDING) if _of(tokens, kind)} | ({LINE} if on_line else set())
    distances = [token for clause in clauses if clause not in on_line for token in _metres(clause)]
    heights = [
        t["height_m"] or t["high_m"] for t in _of(tokens, "height") if not t[0].startswith(("线", "对"))
    ]
    found = Wording(
        frozenset(kinds),
        span=next((f"{token['first']}-{token['second']}" for token in _of(tokens, "span")), None),
        fence_m=float(distances[0]["metres"]) if FENCE in kinds and len(distances) == 1 else None,
        height_m=float(heights[0]) if len(heights) == 1 else None,
    )
    if not on_line:
        if kinds or len(distances) != 1 or _of(tokens, "other", "centre", "inside", "outside"):
            return found._replace(is_elsewhere=bool(distances))
        on_line = [[token for clause in clauses for token in clause]]
    sides = [t for clause in clauses if clause == _of(clause, "side") for t in clause]
    on_line = [clause for clause in on_line if _of(clause, "edge", "axis", "centre", "distance")] or on_line
    try:
        across = _agreed([_across(clause + sides) for clause in on_line])
    except _Ambiguous as ambiguous:
        return found._replace(doubt=ambiguous.args[0])
    return found._replace(across=across, assumption=_assumption(on_line))


def continued(words: Wording, above: Wording) -> Wording:
    """In a list, a bare distance runs from the same origin as the row above: 边导线外5m, 10m, 15m."""
    if words.kinds or not words.across or not (above.across or above.fence_m is not None):
        return words
    (bare,), note = words.across, _("The distance is taken to run from the same origin as in the row above.")
    if not above.across:
        return Wording(above.kinds, fence_m=bare.distance_m, is_elsewhere=True)
    first = above.across[0]
    if first.from_edge and not first.distance_m:  # A list from the centre passes under the outer phase too.
        return Wording(above.kinds, doubt=_("it does not say what the distance is measured from"))
    across = Across(bare.distance_m, first.from_edge, bare.side or first.side)
    return words._replace(kinds=above.kinds, across=(across,), span=words.span or above.span, assumption=note)


def side(cell: object) -> str:
    """`LEFT`, `RIGHT`, or a key of `BEARINGS_DEG`. Raises ValueError for anything else."""
    text = unicodedata.normalize("NFKC", str(cell)).casefold().strip()
    text = re.sub(r"(?<=th)[\s-]+(?=east|west)", "", {"l": LEFT, "r": RIGHT}.get(text, text))
    if match := re.fullmatch(_LEXICON["side"], text):
        return _SIDES[match["side_word"]]
    raise ValueError(cell)


def _of(tokens: _Clause, *kinds: str) -> _Clause:
    return [token for token in tokens if token.lastgroup in kinds]


def _metres(clause: _Clause) -> _Clause:
    return [token for token in _of(clause, "distance") if token["unit"]]


def _clauses(tokens: _Clause) -> Iterator[_Clause]:
    """A span's name or the sag's lowest point closes what went before: that was the name of the line."""
    clause: _Clause = []
    for token in tokens:
        if token.lastgroup == "stop" or (token.lastgroup in ("span", "lowest") and not _origins(clause)):
            yield clause
            clause = []
        elif token.lastgroup not in ("height", "name", "particle", "span", "lowest"):
            clause.append(token)
    yield clause


def _origins(clause: _Clause) -> _Clause:
    """After an unknown word that names no line, a centre is that of a road or a village."""
    return [
        token
        for before, token in zip([None, *clause], clause)
        if token.lastgroup in _OF_THE_LINE
        and not (
            token.lastgroup == "centre"
            and before
            and before.lastgroup in ("other", "fence", "building")
            and before[0] != "线"
        )
    ]


def _across(clause: _Clause) -> Across:
    origins = _origins(clause)
    origins = [token for token in origins if token.lastgroup != "line"] or origins
    from_edge = {token.lastgroup == "edge" for token in origins}
    distances, core = _of(clause, "distance"), _core(clause, origins)
    if len(from_edge) > 1:
        raise _Ambiguous(_("it names both the centre and an outer phase"))
    if len(distances) > 1:
        raise _Ambiguous(_("it gives several distances"))
    if len(sides := {_SIDES[token["side_word"]] for token in _of(core, "side")}) > 1:
        raise _Ambiguous(_("it names several sides"))
    if unknown := _of(core, "other", "fence", "building"):
        raise _Ambiguous(_("“{words}” is not understood", words="".join(token[0] for token in unknown)))
    is_edge = from_edge == {True}
    if not distances and (_of(core, "inside", "outside") or (sides and not is_edge)):
        raise _Ambiguous(_("it does not say how far"))
    if distances and _of(origins, "line") and float(distances[0]["metres"]):
        raise _Ambiguous(_("it does not say what the distance is measured from"))
    distance_m = float(distances[0]["metres"]) if distances else 0.0
    return Across(
        -distance_m if is_edge and _of(core, "inside") else distance_m, is_edge, next(iter(sides), None)
    )


def _core(clause: _Clause, origins: _Clause) -> _Clause:
    """From the origin to the distance, with the words of direction beside them. The rest describes.

    With no distance, what follows the origin may qualify it, as “near” does, unless it is plainly overhead.
    """
    marks = [clause.index(token) for token in (*origins, *_of(clause, "distance"))]
    first, last = min(marks), max(marks)
    beside = ("side", "inside", "outside")
    while first and clause[first - 1].lastgroup in beside:
        first -= 1
    while last + 1 < len(clause) and clause[last + 1].lastgroup in beside:
        last += 1
    if not _of(clause, "distance") and not re.search("下|投影|under|below|beneath", clause[0].string):
        return clause[first:] if not clause[0].string.isascii() else clause
    return clause[first : last + 1]


def _agreed(stated: list[Across]) -> tuple[Across, ...]:
    """One distance from each origin, the centre's first. A side that one clause names holds for both."""
    sides = {across.side for across in stated} - {None}
    if len(sides) > 1:
        raise _Ambiguous(_("it names several sides"))
    distinct = {across._replace(side=next(iter(sides), None)) for across in stated}
    if len({across.from_edge for across in distinct}) < len(distinct):
        raise _Ambiguous(_("it gives several distances"))
    return tuple(sorted(distinct, key=lambda across: across.from_edge))


def _assumption(clauses: list[_Clause]) -> Message | None:
    origins = {token.lastgroup for clause in clauses for token in _origins(clause)}
    if not origins:
        return _("The distance is taken to run from the centre line, where a transect starts (5.4.1).")
    if origins == {"line"}:
        return _("“Under the line” is taken as under its centre.")
    return None
