"""The radio noise of a cross-section, as tables: gradients, lateral profile, spectrum and summary."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...conductors import formulas, modal, noise
from ...conductors.cross_section import read_cross_section
from ...conductors.section import CrossSection
from ...conductors.settings import (
    AUTOMATIC,
    DEFAULT_NOISE,
    DEFAULT_TRANSECT,
    EXCITATION,
    NoiseSettings,
    Transect,
)
from ...conductors.transect import offsets_m
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _
from ...outputs import repeated_note
from . import outputs, working
from .outputs import FAIR, HEAVY_RAIN

SPECTRUM_MHZ = (0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)


class NoisePrediction(NamedTuple):
    profile: pd.DataFrame
    gradients: pd.DataFrame
    spectrum: pd.DataFrame
    summary: pd.DataFrame


def predict_noise(
    conductors: pd.DataFrame,
    settings: NoiseSettings = DEFAULT_NOISE,
    transect: Transect = DEFAULT_TRANSECT,
    log: Log = DEFAULT_LOG,
) -> NoisePrediction:
    """Everything that DL/T 691 gives for a table of `CROSS_SECTION_COLUMNS`."""
    section = read_cross_section(conductors, log)
    line = _Line(section, settings)
    warnings = (*section.notes, *line.warnings())
    for warning in warnings:
        log.warn(warning)
    notes = (line.meaning(), *warnings)

    candidates = noise.reference_offsets_m(section)[::-1]
    reference_m = float(candidates[line.line_db(candidates).round(6).argmax()])
    at_reference = line.bundles_db(reference_m)
    e01 = line.weathers(noise.line_db(section, at_reference))
    log.info(
        _(
            "E01 is {e01:.2f} dB(µV/m), at an offset of {offset:g} m.",
            e01=float(e01["level_db"]),
            offset=reference_m,
        )
    )
    log.info(line.meaning())

    summary = {
        "e01_db": float(e01["level_db"]),
        "e01_80_db": float(e01["level_80_db"]),
        "offset_m": reference_m,
        "g_max_kv_cm": section.gradients_kv_cm()[1][section.live].max(),
        "weather": line.weather,
        "clause": line.clause,
        "formula": working.of_line(section, at_reference, line.shifts_db()["level_db"]),
        "note": notes,
    }
    return NoisePrediction(
        _profile(line, offsets_m(section, transect), notes),
        _gradients(line, reference_m),
        _spectrum(line, e01),
        outputs.NOISE_SUMMARY.frame([summary]),
    )


class _Line:
    """A cross-section with the method that applies to it."""

    def __init__(self, section: CrossSection, settings: NoiseSettings) -> None:
        self.section, self.settings = section, settings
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

    def weathers(self, level_db: np.ndarray) -> dict[str, np.ndarray]:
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
        low, high = formulas.SPECTRUM_RANGE_MHZ
        if self.settings.freq_mhz < low:
            yield _("Eq. 6 is stated from 0.15 MHz, and is extrapolated below that.")
        if self.settings.freq_mhz > high:
            yield _("Eq. 6 is stated up to 4 MHz, and is held at that value above it.")


def _profile(line: _Line, offsets: np.ndarray, notes: tuple[Message, ...]) -> pd.DataFrame:
    freq_mhz = line.settings.freq_mhz
    levels = line.weathers(line.line_db(offsets) + formulas.frequency_correction_db(freq_mhz))
    shared = {"freq_mhz": freq_mhz, "weather": line.weather, "clause": line.clause}
    return repeated_note(outputs.NOISE_PROFILE, {"offset_m": offsets, **levels, **shared}, notes)


def _spectrum(line: _Line, e01: dict[str, np.ndarray]) -> pd.DataFrame:
    correction = np.array([formulas.frequency_correction_db(freq_mhz) for freq_mhz in SPECTRUM_MHZ])
    levels = {column: level + correction for column, level in e01.items()}
    shared = {"weather": line.weather, "clause": "DL/T 691 6"}
    return outputs.NOISE_SPECTRUM.frame(
        {"freq_mhz": SPECTRUM_MHZ, "correction_db": correction, **levels, **shared}
    )


def _gradients(line: _Line, reference_m: float) -> pd.DataFrame:
    section = line.section

    def live_only(values: np.ndarray) -> np.ndarray:
        column = np.full(len(section.phase), np.nan)
        column[section.live] = values
        return column

    g_avr, g_max = section.gradients_kv_cm()
    return outputs.GRADIENTS.frame(
        {
            "circuit": section.circuit,
            "phase": section.phase,
            "x_m": section.x_m,
            "height_m": section.height_m,
            "g_avr_kv_cm": g_avr,
            "g_max_kv_cm": g_max,
            "excitation_db": live_only(modal.excitation_db(section)) if line.is_modal else np.nan,
            "bundle_db": live_only(line.bundles_db(reference_m)),
            "clause": "DL/T 691 A1",
            "formula": working.of_bundles(section, reference_m, line.is_modal),
        }
    )
