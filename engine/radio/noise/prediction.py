"""The radio noise of a cross-section, as tables: gradients, lateral profile, spectrum and summary."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...conductors import modal
from ...conductors.cross_section import read_cross_section
from ...conductors.line_noise import LineNoise
from ...conductors.noise_limits import noise_limit
from ...conductors.settings import (
    DEFAULT_NOISE,
    DEFAULT_TRANSECT,
    NoiseSettings,
    Transect,
)
from ...conductors.spectrum import frequency_correction_db
from ...conductors.transect import offsets_m
from ...log import DEFAULT_LOG, Log
from ...messages import Message, _
from ...outputs import repeated_note
from . import outputs, working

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
    line = LineNoise(read_cross_section(conductors, log), settings)
    section = line.section
    warnings = (*section.notes, *line.warnings())
    for warning in warnings:
        log.warn(warning)
    notes = (line.meaning(), *warnings)

    reference_m, level_db = line.reference()
    at_reference, e01 = line.bundles_db(reference_m), line.weathers(level_db)
    limit = noise_limit(section, settings.limit_db)
    log.info(
        _(
            "E01 is {e01:.2f} dB(μV/m), at an offset of {offset:g} m.",
            e01=float(e01["level_db"]),
            offset=reference_m,
        )
    )
    log.info(line.meaning())
    log.info(limit.note)

    summary = {
        "e01_db": float(e01["level_db"]),
        "e01_80_db": float(e01["level_80_db"]),
        "offset_m": reference_m,
        "g_max_kv_cm": section.gradients_kv_cm()[1][section.live].max(),
        "weather": line.weather,
        "clause": line.clause,
        "formula": working.of_line(section, at_reference, line.shifts_db()["level_db"]),
        "note": (*notes, limit.note),
        "limit_db": limit.strictest_db,
        "margin_db": limit.strictest_db - e01["level_80_db"],
        "verdict": section.trusted(limit.verdict(e01["level_80_db"])).item(),
    }
    return NoisePrediction(
        _profile(line, offsets_m(section, transect), notes),
        _gradients(line, reference_m),
        _spectrum(line, e01),
        outputs.NOISE_SUMMARY.frame([summary]),
    )


def _profile(line: LineNoise, offsets: np.ndarray, notes: tuple[Message, ...]) -> pd.DataFrame:
    freq_mhz = line.settings.freq_mhz
    levels = line.weathers(line.line_db(offsets) + frequency_correction_db(freq_mhz))
    shared = {"freq_mhz": freq_mhz, "weather": line.weather, "clause": line.clause}
    return repeated_note(outputs.NOISE_PROFILE, {"offset_m": offsets, **levels, **shared}, notes)


def _spectrum(line: LineNoise, e01: dict[str, np.ndarray]) -> pd.DataFrame:
    correction = np.array([frequency_correction_db(freq_mhz) for freq_mhz in SPECTRUM_MHZ])
    levels = {column: level + correction for column, level in e01.items()}
    shared = {"weather": line.weather, "clause": "DL/T 691 6"}
    return outputs.NOISE_SPECTRUM.frame(
        {"freq_mhz": SPECTRUM_MHZ, "correction_db": correction, **levels, **shared}
    )


def _gradients(line: LineNoise, reference_m: float) -> pd.DataFrame:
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
