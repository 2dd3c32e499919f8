"""Small pieces of sentences, punctuated for the language in use."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...messages import Message, _, current_language


def labelled(label: object, text: object) -> str:
    return str(_("{label}: {text}", label=label, text=text))


def qualified(what: object, which: object) -> str:
    return str(_("{what} ({which})", what=what, which=which)) if which else str(what)


def joined(items: Iterable[object]) -> str:
    return str(_("; ")).join(map(str, items))


def sentences(items: Iterable[object]) -> str:
    return ("" if current_language() == "zh" else " ").join(dict.fromkeys(map(str, filter(None, items))))


def named(items: Iterable[object], most: int = 8) -> str:
    """Each once, and cut short where there are many.

    >>> named("abc"), named("abcd", most=2)
    ('a, b, c', 'a, b and others, 4 in all')
    """
    names = list(dict.fromkeys(map(str, items)))
    shown = ("、" if current_language() == "zh" else ", ").join(names[:most])
    return (
        str(_("{names} and others, {count} in all", names=shown, count=len(names))) if names[most:] else shown
    )


def cited(clause: str) -> str:
    """A row's clause, for use in a sentence.

    >>> cited("DL/T 5536 3.0.1, 4.1.1"), cited("An agreement")
    ('3.0.1, 4.1.1 of DL/T 5536', 'An agreement')
    """
    match = re.fullmatch(r"(DL/T \d+) ([\d., ]+)", clause)
    if match is None:
        return clause
    return str(_("{numbers} of {standard}", standard=match[1], numbers=named(match[2].split(", "))))


def span_of(lowest: str, highest: str) -> str:
    return lowest if lowest == highest else str(_("{low} to {high}", low=lowest, high=highest))


def against(value: float, limit: float | None, printed: str | None, unit: str) -> Message:
    """The end of a sentence that gives a value. `printed` is the limit as it was rounded."""
    if limit is None:
        return _("with no limit to judge it by")
    if value > limit:
        return _("above the limit of {limit}", limit=f"{printed} {unit}")
    return _("within the limit of {limit}", limit=f"{printed} {unit}")


def chainage(metres: float) -> str:
    """
    >>> chainage(10979.2), chainage(7.5), chainage(1999.6)
    ('K10+979', 'K0+008', 'K2+000')
    """
    kilometres, rest = divmod(round(abs(metres)), 1000)
    return f"{'-' * (metres <= -0.5)}K{kilometres}+{rest:03}"
