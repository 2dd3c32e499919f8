"""Taking a line's noise from its tower head (DL/T 691) in place of the standard's 55 dB."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from ...conductors.cross_section import read_cross_section
from ...conductors.noise import dc_source
from ...log import DEFAULT_LOG, Log
from ..settings import RadioSettings


def with_cross_section(
    settings: RadioSettings, cross_section: pd.DataFrame, log: Log = DEFAULT_LOG
) -> RadioSettings:
    """Settings whose E01 and conductor height are computed. A route's own columns still override them."""
    section = read_cross_section(cross_section, log)
    source = dc_source(section)
    for note in source.notes:
        log.info(note)
    return replace(
        settings,
        e01_db=source.e01_db,
        conductor_height_m=source.height_m,
        noise_notes=source.notes,
        noise_voltage_kv=float(section.voltage_kv.max()),
    )
