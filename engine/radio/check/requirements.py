"""The distance that a station asks of a line: by Table 3.0.1, and by the formulas of clause 4."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...messages import Message, _
from ..inputs.emission import Emission
from ..inputs.kinds import GRADED
from ..inputs.stations import Station
from ..settings import RadioSettings
from ..standard import formulas
from ..standard.atmospheric_noise import lowest_noise_db
from ..standard.distances import RADAR_BANDS_MHZ, TABLE_M

SHORTWAVE_TOP_MHZ = 30.0


class Calculation(NamedTuple):
    """`working` is the formula's right side with its numbers put in.

    Only where the noise of several lines adds is there a `rise_db`: what it may add to the background.
    `lead_up` is the working of the formula's inputs.
    """

    distance_m: float
    clause: str
    working: str
    notes: list[Message]
    rise_db: float | None = None
    freq_mhz: float | None = None
    noise_db: float | None = None
    lead_up: str | None = None


@dataclass(frozen=True)
class Requirement:
    """For one kind of station. One with no distance at all is exempt.

    `agreed_m` is the station's own distance. `other_shares` has each other line's `noise_share`.
    """

    kind: str
    table_m: float | None
    calculation: Calculation | None
    notes: tuple[Message, ...]
    agreed_m: float | None = None
    class_: int | str | None = None
    other_shares: tuple[float, ...] = ()

    @cached_property
    def calc_m(self) -> float | None:
        return self.calculation.distance_m if self.calculation else None

    @cached_property
    def clear_m(self) -> float:
        """The distance that gives a plain pass."""
        return max(self.table_m or self.calc_m or 0.0, self.agreed_m or 0.0)

    @property
    def least_m(self) -> float:
        """The distance that gives any pass, beside one line."""
        return max(min(filter(None, (self.table_m, self.calc_m)), default=0.0), self.agreed_m or 0.0)

    @cached_property
    def formula(self) -> str | None:
        if self.calculation is None:
            return None
        working = f"({self.calculation.clause}) Dp = {self.calculation.working} = {self.calc_m:.1f} m"
        return "\n".join(filter(None, (self.calculation.lead_up, working)))


def requirements(
    station: Station, line: Emission, settings: RadioSettings, shared: bool = False
) -> list[Requirement]:
    """One for each part of the station's type. `shared` says that another line is also near."""
    found, agreed_m = [], station.protection_m
    agreed = [_("The station has its own protection distance, {m:g} m.", m=agreed_m)] if agreed_m else []
    for kind in station.kinds:
        class_, notes = _class_of(station, kind)
        table_m = float(TABLE_M[kind][class_][line.column]) if kind in TABLE_M else None
        calculation = _calculate(station, kind, class_, line, settings, shared)
        notes += calculation.notes if calculation else ()
        found.append(Requirement(kind, table_m, calculation, (*notes, *agreed), agreed_m, class_))
    if agreed_m and not found:
        found.append(Requirement(station.written_type or "", None, None, tuple(agreed), agreed_m))
    return found


def depends_on_place(station: Station, settings: RadioSettings) -> bool:
    return settings.appendix_a or "loran_rx" in station.kinds


def likeness(station: Station, settings: RadioSettings) -> Hashable:
    """Stations for which this is equal ask the same of a line."""
    return (
        (station.written_type, station.kinds, station.grade, station.band, station.protection_m),
        (station.freq_mhz, station.noise_db, station.sharing_db),
        tuple(station.footprint.centre) if depends_on_place(station, settings) else None,
    )


def _class_of(station: Station, kind: str) -> tuple[int | str | None, list[Message]]:
    """The station's line within its row of Table 3.0.1; the strictest where the station does not say."""
    if kind in GRADED:
        return station.grade or 1, [] if station.grade else [
            _("No grade given; grade 1, the strictest, was used.")
        ]
    if kind == "tv_relay":
        return station.band or "vhf1", [] if station.band else [
            _("No band given; VHF(I), the stricter, was used.")
        ]
    if kind == "radar":
        lowest, border, highest = RADAR_BANDS_MHZ
        if station.freq_mhz is None:
            return "80-300", [_("No frequency given; 80-300 MHz, the stricter, was used.")]
        if not lowest <= station.freq_mhz <= highest:
            return "80-300", [
                _("{mhz:g} MHz is outside Table 3.0.1; its stricter row was used.", mhz=station.freq_mhz)
            ]
        return "80-300" if station.freq_mhz <= border else "300-3000", []
    if kind == "mobile_base":
        return None, [
            _("Mobile phone base stations are exempt, given electrical clearance (commentary to 3.0.1).")
        ]
    return None, []


def _calculate(
    station: Station,
    kind: str,
    class_: int | str | None,
    line: Emission,
    settings: RadioSettings,
    shared: bool,
) -> Calculation | None:
    grade = class_ if isinstance(class_, int) else 1
    if kind in ("sw_receiver", "sw_df"):
        return _shortwave(station, grade, line, settings)
    if kind == "am_receiver":
        return _am(station, grade, line, settings)
    if kind == "tv_relay":
        return _tv(station, str(class_), line, settings, shared)
    if kind == "loran_rx":
        return loran(station.footprint.centre[1], line, settings)
    return None


def _shortwave(station: Station, grade: int, line: Emission, settings: RadioSettings) -> Calculation:
    freq_mhz, noise_db, notes = _shortwave_background(station, settings)
    rise_db = formulas.SHORTWAVE_RISE_DB[grade]
    correction_db = formulas.frequency_correction_db(freq_mhz)
    return Calculation(
        formulas.shortwave_distance_m(line.e01_db, freq_mhz, noise_db, rise_db),
        "4.1.1",
        f"10^(({line.e01_db:g} + ({round(correction_db, 4):g}) − ({noise_db:g})"
        f" − 10·lg(10^(0.1×{rise_db:g}) − 1))/20 + 0.85)",
        [*line.noise_notes, *notes],
        rise_db,
        freq_mhz,
        noise_db,
        _correction_working(freq_mhz),
    )


def _shortwave_background(station: Station, settings: RadioSettings) -> tuple[float, float, list[Message]]:
    """Frequency and noise go together: the standard cannot move its noise figures off 1.5 MHz."""
    freq_mhz, notes = station.freq_mhz, []
    if freq_mhz is not None and freq_mhz > SHORTWAVE_TOP_MHZ:
        notes.append(
            _("{mhz:g} MHz is not shortwave, so neither it nor the station's noise was used.", mhz=freq_mhz)
        )
    elif station.noise_db is None:
        if freq_mhz not in (None, formulas.SHORTWAVE_MHZ):
            notes.append(_("Without the station's own noise, 1.5 MHz was used in place of its frequency."))
    elif freq_mhz is None:
        return (
            formulas.SHORTWAVE_MHZ,
            station.noise_db,
            [_("The station's noise was taken to be at 1.5 MHz.")],
        )
    else:
        return freq_mhz, station.noise_db, _spectrum_notes(freq_mhz)

    noise_db = settings.shortwave_noise_db
    if settings.appendix_a:
        estimate_db = lowest_noise_db(*station.footprint.centre)
        if estimate_db is None:
            notes.append(_("Appendix A does not cover this place; {db:g} dB of noise was used.", db=noise_db))
        else:
            noise_db = estimate_db
            notes.append(_("The noise, {db:g} dB, is the lowest in Appendix A for this place.", db=noise_db))
    return formulas.SHORTWAVE_MHZ, noise_db, notes


def _am(station: Station, grade: int, line: Emission, settings: RadioSettings) -> Calculation:
    freq_mhz, e02_db, notes = _am_line_noise(station, line)
    lowest, highest = formulas.CONDUCTOR_HEIGHT_RANGE_M
    height_m = _given(line.conductor_height_m, highest)
    if line.conductor_height_m is None:
        notes.append(_("No conductor height given; 27 m, the safe end of the range, was used."))
    elif not lowest <= height_m <= highest:
        notes.append(_("A conductor height of {m:g} m is outside the 6-27 m of eq. 4.2.1.", m=height_m))
    noise_db, rise_db = _given(station.noise_db, settings.am_noise_db), formulas.AM_RISE_DB[grade]
    return Calculation(
        formulas.am_distance_m(e02_db, height_m, noise_db, rise_db),
        "4.2.1",
        f"10^(({e02_db:g} + 16.5·lg(1 + (({height_m:g} − 2)/20)²) − ({noise_db:g})"
        f" − 10·lg(10^(0.1×{rise_db:g}) − 1))/20 + 0.6)",
        notes,
        rise_db,
        freq_mhz,
        noise_db,
        _am_working(line, freq_mhz, e02_db),
    )


def _am_line_noise(station: Station, line: Emission) -> tuple[float, float, list[Message]]:
    """The frequency, and E02 there (commentary to 4.2). Only with the station's own noise can it fall."""
    at_1_mhz_db = formulas.frequency_correction_db(formulas.AM_MHZ)
    e02_db, freq_mhz = _given(line.e02_db, line.e01_db + at_1_mhz_db), station.freq_mhz
    notes = list(line.noise_notes)
    if freq_mhz is None:
        return (
            formulas.AM_MHZ,
            e02_db,
            [*notes, _("No frequency given; 1 MHz was used. A lower one asks more distance.")],
        )
    change_db = formulas.frequency_correction_db(freq_mhz) - at_1_mhz_db
    if change_db < 0 and station.noise_db is None:
        notes.append(_("Without the station's own noise, 1 MHz was used, as the stricter."))
        return formulas.AM_MHZ, e02_db, notes
    if change_db:
        notes.append(_("E02 was moved to {mhz:g} MHz, by {db:+.2f} dB.", mhz=freq_mhz, db=change_db))
    return freq_mhz, e02_db + change_db, notes + _spectrum_notes(freq_mhz)


def _am_working(line: Emission, freq_mhz: float, e02_db: float) -> str | None:
    correction_db = formulas.frequency_correction_db(freq_mhz)
    if line.e02_db is None:
        moved = f"E_02 = E_01 + ΔE_f = {line.e01_db:g} + ({round(correction_db, 4):g})"
    elif freq_mhz != formulas.AM_MHZ:
        moved = f"E_02 = {line.e02_db:g} + 5 + ({round(correction_db, 4):g})"
    else:
        return None
    return f"{_correction_working(freq_mhz)}\n{moved} = {e02_db:g} dB"


def _correction_working(freq_mhz: float) -> str:
    if freq_mhz == formulas.REFERENCE_MHZ:
        return "(4.1.1-2) ΔE_f = 0 dB"
    held_mhz = min(freq_mhz, formulas.SPECTRUM_RANGE_MHZ[1])
    return (
        f"(4.1.1-2) ΔE_f = 5 × (1 − 2 × (lg(10 × f))²) = 5 × (1 − 2 × (lg(10 × {held_mhz:g}))²)"
        f" = {round(formulas.frequency_correction_db(freq_mhz), 4):g} dB"
    )


def _spectrum_notes(freq_mhz: float) -> list[Message]:
    lowest, highest = formulas.SPECTRUM_RANGE_MHZ
    if freq_mhz > highest:
        return [_("Above 4 MHz, the frequency correction was held at its 4 MHz value.")]
    return [_("The frequency correction was extrapolated below 0.15 MHz.")] if freq_mhz < lowest else []


def _tv(station: Station, band: str, line: Emission, settings: RadioSettings, shared: bool) -> Calculation:
    measured_db, signal_db = {
        "vhf1": (settings.e03_vhf1_db, settings.tv_signal_vhf1_db),
        "vhf3": (settings.e03_vhf3_db, settings.tv_signal_vhf3_db),
    }[band]
    e03_db = _given(measured_db, formulas.TV_NOISE_DB[band][line.column])
    sharing_db = max(station.sharing_db or 0, settings.tv_sharing_db, formulas.TV_SHARING_DB * shared)
    notes = (
        [_("A = {db:g} dB, for more than one source of interference.", db=sharing_db)] if sharing_db else []
    )
    if not sharing_db and station.sharing_db is None:
        notes.append(_("No other source of interference was stated, so A = 0 dB."))
    return Calculation(
        formulas.tv_distance_m(e03_db, signal_db, settings.tv_ratio_db, sharing_db, settings.tv_decay_db),
        "4.3.1",
        f"20 × 2^(({e03_db:g} − {signal_db:g} + {settings.tv_ratio_db:g} + {sharing_db:g})"
        f"/{settings.tv_decay_db:g})",
        notes,
    )


def loran(lat: float, line: Emission, settings: RadioSettings) -> Calculation:
    notes = []
    e04_db = _given(line.e04_db, line.e01_db + formulas.frequency_correction_db(formulas.LORAN_MHZ))
    if line.e04_db is None:
        notes = [*line.noise_notes, _("E04 was extrapolated from E01, below the 0.15 MHz of eq. 4.1.1-2.")]
    south = lat < formulas.LORAN_BORDER_DEG
    standard_db = formulas.LORAN_SIGNAL_SOUTH_DB if south else formulas.LORAN_SIGNAL_NORTH_DB
    signal_db = _given(settings.loran_signal_db, standard_db)
    ratio_db, correction_db = settings.loran_ratio_db, settings.loran_correction_db
    return Calculation(
        formulas.loran_distance_m(e04_db, signal_db, ratio_db, correction_db),
        "4.4.1",
        f"10^(({e04_db:g} − {signal_db:g} + {ratio_db:g} + {correction_db:g})/20 + 0.85)",
        notes,
    )


def _given(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value
