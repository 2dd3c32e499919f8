"""Exposure limits at 50 Hz. DL/T 988 sets none, so the defaults are those of GB 8702-2014, Table 1."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...messages import Message, _

PUBLIC = "public"
FARMLAND = "farmland"
"""Farmland, roads and the like under an overhead line, where people do not stay."""


class Quantity(NamedTuple):
    symbol: str
    unit: str
    label: Message


E_FIELD, B_FIELD = "e_kv_m", "b_ut"
QUANTITIES = {
    E_FIELD: Quantity("E", "kV/m", _("Electric field (kV/m)")),
    B_FIELD: Quantity("B", "µT", _("Magnetic flux density (µT)")),
}


@dataclass(frozen=True)
class Limits:
    """The exposure limits at 50 Hz; by default those of GB 8702-2014."""

    e_public_kv_m: float = 4.0
    e_farmland_kv_m: float = 10.0
    b_ut: float = 100.0

    @property
    def clause(self) -> str:
        """Limits that the user has changed have no source but their figures."""
        changed = f"E ≤ {self.e_public_kv_m:g} ({self.e_farmland_kv_m:g}) kV/m, B ≤ {self.b_ut:g} µT"
        return "GB 8702-2014" if self == Limits() else changed

    def of(self, field: str, land_use: str = PUBLIC) -> float:
        """The limit for a key of `QUANTITIES`.

        >>> Limits().of("e_kv_m", FARMLAND), Limits().of("b_ut", FARMLAND)
        (10.0, 100.0)
        """
        return {
            E_FIELD: self.e_farmland_kv_m if land_use == FARMLAND else self.e_public_kv_m,
            B_FIELD: self.b_ut,
        }[field]


DEFAULT_LIMITS = Limits()
