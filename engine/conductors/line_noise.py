"""A line's radio noise by whichever method of DL/T 691 applies to it, in each weather."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..log import InputError
from ..messages import Message, _
from . import formulas, modal, noise
from .section import CrossSection
from .settings import AUTOMATIC, EXCITATION, FAIR, HEAVY_RAIN, NoiseSettings
from .spectrum import SPECTRUM_RANGE_MHZ


class LineNoise:
    """A cross-section with the method that applies to it."""

    def __init__(self, section: CrossSection, settings: NoiseSettings) -> None:
        self.section, self.settings = section.overhead, settings
        if settings.method == EXCITATION and section.is_dc:
            raise InputError(_("Appendix B is for AC lines. A DC line is calculated with eq. 5."))
        if (settings.delta_0_db is None) != (settings.delta_c_db is None):
            raise InputError(_("Give both Δ0 and Δc, or neither."))
        noise.require_above_antenna(section)
        self.has_large_bundles = section.bundle_n[section.live].max() > formulas.MOST_SUB_CONDUCTORS
        by_size = settings.method == AUTOMATIC and self.has_large_bundles and not section.is_dc
        self.is_modal = by_size or settings.method == EXCITATION
        self.weather = HEAVY_RAIN if self.is_modal and settings.delta_0_db is None else FAIR

    @property
    def clause(self) -> str:
        if self.is_modal:
            return "DL/T 691 B1-B3"
        if self.section.is_dc:
            return "DL/T 691 5.1"
        return "DL/T 691 4.3" if noise.bundles_per_phase(self.section) > 1 else "DL/T 691 4.2"

    def bundles_db(self, offset_m: np.ndarray | float) -> np.ndarray:
        """In the method's own weather: heavy rain for Appendix B, otherwise fair."""
        if self.is_modal:
            return modal.heavy_rain_db(self.section, offset_m, self.settings.soil_ohm_m)
        return noise.bundles_db(self.section, offset_m)

    def line_db(self, offset_m: np.ndarray) -> np.ndarray:
        return noise.line_db(self.section, self.bundles_db(offset_m))

    def reference(self) -> tuple[float, float]:
        """The offset of E01, on the noisier side, and the level there in the method's own weather."""
        offsets = noise.reference_offsets_m(self.section)[::-1]
        levels = self.line_db(offsets)
        noisier = levels.round(6).argmax()
        return float(offsets[noisier]), float(levels[noisier])

    def shifts_db(self) -> dict[str, float]:
        """What to add to the method's own level for each column; NaN where the standard gives no way."""
        given = self.settings
        if not self.is_modal:
            to_80 = np.nan if self.section.is_dc else given.above_fair_db  # 4.4
            return {"level_db": 0, "level_80_db": to_80, "light_rain_db": np.nan, "heavy_rain_db": np.nan}
        light = np.nan if given.delta_0_db is None else given.delta_0_db + (given.delta_c_db or 0)  # B2
        return {
            "level_db": light - formulas.FAIR_BELOW_LIGHT_RAIN_DB if self.weather == FAIR else 0,
            "level_80_db": -given.below_heavy_rain_db,
            "light_rain_db": light,
            "heavy_rain_db": 0,
        }

    def weathers(self, level_db: Any) -> dict[str, Any]:
        return {column: level_db + shift for column, shift in self.shifts_db().items()}

    def meaning(self) -> Message:
        """What the levels stand for."""
        given = self.settings
        if self.section.is_dc:
            return _("The level is the fair-weather mean. The standard gives no 80 % value for DC.")
        if not self.is_modal:
            return _(
                "The level is the fair-weather mean, and the 80 %/80 % value is {margin:g} dB above it.",
                margin=given.above_fair_db,
            )
        return _(
            "The level is for {weather}, over soil of {soil:g} Ω·m. The 80 % value is {margin:g} dB below "
            "the heavy-rain level.",
            weather=_("fair weather") if self.weather == FAIR else _("heavy rain"),
            soil=given.soil_ohm_m,
            margin=given.below_heavy_rain_db,
        )

    def warnings(self) -> Iterator[Message]:
        if not self.is_modal:
            yield from noise.scope_notes(self.section)
            if self.settings.delta_0_db is not None:
                yield _("Δ0 and Δc belong to Appendix B, and were not used.")
        else:
            yield from noise.voltage_notes(self.section)
            if self.section.bundle_n[self.section.live].min() <= formulas.MOST_SUB_CONDUCTORS:
                yield _(
                    "Appendix B is stated for bundles of more than four, and is used here for smaller ones."
                )
            if self.weather == HEAVY_RAIN:
                yield _("Light rain and fair weather need Δ0 and Δc from figure B1, which were not given.")
        low, high = SPECTRUM_RANGE_MHZ
        if self.settings.freq_mhz < low:
            yield _("Eq. 6 is stated from 0.15 MHz, and is extrapolated below that.")
        if self.settings.freq_mhz > high:
            yield _("Eq. 6 is stated up to 4 MHz, and is held at that value above it.")
