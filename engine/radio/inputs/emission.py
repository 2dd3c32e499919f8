"""How noisy a line is: the inputs to clause 4, from its columns or else from the settings."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...messages import Message, _
from ..settings import RadioSettings
from ..standard.distances import LISTED_VOLTAGES_KV, voltage_column
from .columns import ROUTE_COLUMNS

_LABELS = {column.name: column.label for column in ROUTE_COLUMNS}


@dataclass(frozen=True)
class Emission:
    """`notes` go with every row of the line. With any `doubts`, a row can fail but cannot pass."""

    voltage_kv: float | None
    e01_db: float
    e02_db: float | None
    e04_db: float | None
    conductor_height_m: float | None
    noise_notes: tuple[Message, ...]
    notes: tuple[Message, ...]
    doubts: tuple[Message, ...]
    is_covered: bool = True
    """False for an earth-electrode line, which the standard's distances cannot even fail."""

    @property
    def column(self) -> int:
        """Of Tables 3.0.1 and 4.3.1. An unknown voltage takes the first, in which a failure is certain."""
        return voltage_column(self.voltage_kv or 0)


def emission(
    settings: RadioSettings,
    columns: Mapping[str, Sequence[float]] | None = None,
    doubts: Sequence[Message] = (),
    to_electrode: bool = False,
) -> Emission:
    """`columns` has each section's own values, NaN where it gives none. The highest of a line's counts."""
    notes, doubts = [], list(doubts)
    chosen: dict[str, Any] = {}
    for name in ("voltage_kv", "e01_db", "e02_db", "e04_db", "conductor_height_m"):
        fallback = getattr(settings, name)
        values = {fallback if math.isnan(value) else value for value in (columns or {}).get(name, [math.nan])}
        # A section that leaves a derived value open must not be judged by a quieter section's.
        open_ended = None in values and name != "voltage_kv"
        chosen[name] = None if open_ended else max(values - {None}, default=None)
        if len(values) > 1 and open_ended:
            doubts.append(_("Only some sections of the line give {column}.", column=_LABELS[name]))
        elif len(values) > 1:
            notes.append(
                _("The line's sections differ in {column}; the highest was used.", column=_LABELS[name])
            )

    voltage_kv = chosen["voltage_kv"]
    if to_electrode:
        doubts.append(_("An earth-electrode line is outside the standard, which is for ±400 to ±800 kV."))
    elif voltage_kv is None:
        doubts.append(_("The line's voltage is not known."))
    elif voltage_kv > LISTED_VOLTAGES_KV[-1]:
        doubts.append(_("±{kv:g} kV is above the standard's scope, which ends at ±800 kV.", kv=voltage_kv))
    elif voltage_kv not in LISTED_VOLTAGES_KV:
        column_kv = LISTED_VOLTAGES_KV[2 * voltage_column(voltage_kv) + 1]
        notes.append(
            _("±{kv:g} kV is not listed; it was taken as ±{listed:g} kV.", kv=voltage_kv, listed=column_kv)
        )
    noise_notes = settings.noise_notes if chosen["e01_db"] == settings.e01_db else ()
    if noise_notes and (voltage_kv or 0) > (settings.noise_voltage_kv or math.inf):
        doubts.append(
            _(
                "The cross-section is for ±{kv:g} kV, less than this line's voltage.",
                kv=settings.noise_voltage_kv,
            )
        )
    has_pole_voltage = any(kv >= LISTED_VOLTAGES_KV[0] for kv in (columns or {}).get("voltage_kv", ()))
    return Emission(
        **chosen,
        noise_notes=noise_notes,
        notes=tuple(notes),
        doubts=tuple(doubts),
        is_covered=has_pole_voltage or not to_electrode,
    )
