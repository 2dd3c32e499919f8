"""Clause 5: what can be done about a conflict."""

from __future__ import annotations

from ...messages import Message, _

_NOISE, _TOWERS = "noise", "towers"

# Clause, measure, and the kinds of interference that it helps with.
_MEASURES = (
    (
        "5.1.1",
        _("Move the route away, behind terrain and off the antenna's main direction."),
        {_NOISE, _TOWERS},
    ),
    ("5.1.1", _("Choose tower heights and spans with care, and vary the heights."), {_TOWERS}),
    ("5.1.1", _("Insulate the earth wires in sections, each earthed at one point."), {_TOWERS}),
    ("5.1.1", _("Lower the conductors' surface gradient: size, bundle or arrangement."), {_NOISE}),
    ("5.1.1", _("Use insulators and fittings that resist corona."), {_NOISE}),
    ("5.2.1", _("Improve the antenna: more directivity, gain or aperture."), {_NOISE, _TOWERS}),
    ("5.2.1", _("Raise the transmitted power."), {_NOISE}),
    ("5.2.1", _("Use signals, equipment or software that resist interference."), {_NOISE, _TOWERS}),
    ("5.2.1", _("Move the antenna, or the station."), {_NOISE, _TOWERS}),
)


def measures(too_close: bool = True, towers_disturb: bool = True) -> list[tuple[str, Message]]:
    """The measures, with their clauses, for a line inside a protection distance or for disturbing towers."""
    causes = {_NOISE} if too_close else set()
    causes |= {_TOWERS} if towers_disturb else set()
    return [(clause, measure) for clause, measure, helps in _MEASURES if helps & causes]
