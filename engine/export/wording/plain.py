"""Notes in words that a reviewer knows, where a run wrote the name of a column or of a parameter."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from ...messages import Language, Message, _, translate

SUBSCRIPTED = re.compile(r"(?<![A-Za-z0-9_])([dDgRU])_(CG|PG|J|T|max)(?![A-Za-z0-9_])")
"""The standards' symbols, as labels and notes spell them."""

_WORDS = {
    "TOWERS": _("the tower schedule"),
    "TOWER_HEIGHT": _("an assumed tower height"),
    "SPAN": _("an assumed span"),
    "VOLTAGE": _("the voltage given"),
    "SPANS": _("the spans"),
    "PLAN": _("the survey plan"),
    "EDGE_OFFSET": _("the offset of the outer phase"),
    "STEP": _("the step"),
    "THETA": _("the angle between the leads"),
    "SURFACE_RHO": _("the surface resistivity"),
    "DURATION": _("the fault's duration"),
    "mask_limit_deg": _("limit for it"),
    "noise_db": _("background noise"),
    "diagonal_m": _("the diagonal D"),
    "d_pg_m": _("d_PG"),
    "min_snr": _("its least signal-to-noise ratio"),
    "u1_v": _("U1"),
    "u2_v": _("U2"),
    "b_m": _("the spacing b"),
    "r_ohm": _("the resistance"),
    "z_ohm": _("the impedance"),
    "along_m": _("distance along the span"),
    "sag_m": _("the sag"),
    "height_m": _("the height"),
    "edge_offset_m": _("the offset of the outer phase"),
    "full_scale": _("the full scale"),
    "current_a": _("the current"),
}
_IDENTIFIER = re.compile(rf"( ?)(?<![A-Za-z0-9_{{])({'|'.join(_WORDS)})(?![A-Za-z0-9_])( ?)")
_PARAMETER_AND_FILE = re.compile(r"[A-Z][A-Z_]+ \((.+)\)")
_NAMING_AN_INPUT = ("file", "layer", "table")


def plain(message: Message, language: Language) -> Message:
    """A message that is fixed in one language. Users' own text, which is in its values, is left alone."""
    values = tuple((key, _plain_value(key, value, language)) for key, value in message.values)
    return Message(_plain_template(message.template, language), values)


def for_a_sheet(text: str) -> str:
    """Its type cannot be lowered, and its font's curly quotation marks are as wide as Chinese characters.

    >>> for_a_sheet("d_CG = 5D at “Gate”"), for_a_sheet("按“VOR”判定")
    ('dCG = 5D at "Gate"', '按“VOR”判定')
    """
    text = text if re.search("[一-鿿]", text) else re.sub("[“”]", '"', text)
    return SUBSCRIPTED.sub(r"\1\2", text)


@lru_cache(maxsize=2048)
def _plain_template(template: str, language: Language) -> str:
    def words(match: re.Match[str]) -> str:
        said = _WORDS[match[2]].render(language)
        return said if language == "zh" and not said.isascii() else match[1] + said + match[3]

    text = translate(template, language)
    reworded = _IDENTIFIER.sub(words, text)
    return reworded if reworded == text else reworded[0].upper() + reworded[1:]


def _plain_value(key: str, value: Any, language: Language) -> Any:
    if isinstance(value, Message):
        return plain(value, language)
    named = (
        _PARAMETER_AND_FILE.fullmatch(value) if key in _NAMING_AN_INPUT and isinstance(value, str) else None
    )
    return named[1] if named else value
