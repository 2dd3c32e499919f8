"""Reading a `CrossSection`. Every conductor bears on every result, so one bad row stops the run."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from ..log import DEFAULT_LOG, InputError, Log
from ..messages import Message, _, listing
from ..tables import cells, figures
from ..tables.account import Effect
from ..tables.table import Table
from ..tables.writer import write_sheet
from .columns import CROSS_SECTION, CROSS_SECTION_COLUMNS
from .section import EARTH_WIRE, PHASE_ANGLES_DEG, POLES, CrossSection

_PHASE_SPELLINGS = {
    "A": "a a相 l1",
    "B": "b b相 l2",
    "C": "c c相 l3",
    "+": "+ positive pos 正 正极",
    "-": "- − – — negative neg 负 负极",
    "G": "g gw opgw earth ground 地 地线 避雷线 架空地线",
}
_PHASES = {spelling: phase for phase, spellings in _PHASE_SPELLINGS.items() for spelling in spellings.split()}

# What real lines have. A value outside these is far more likely to be in another unit.
_PLAUSIBLE = {
    "x_m": (-500, 500, "m"),
    "height_m": (-100, 400, "m"),
    "voltage_kv": (0, 1300, "kV"),
    "current_a": (-20_000, 20_000, "A"),
    "diameter_mm": (5, 150, "mm"),
    "spacing_mm": (100, 2000, "mm"),
    "resistance_ohm_km": (0.02, 20, "Ω/km"),
}
_KEPT_AS_READ = (
    "phase",
    "x_m",
    "height_m",
    "voltage_kv",
    "current_a",
    "angle_deg",
    "bundle_n",
    "resistance_ohm_km",
)
_MOST_SUB_CONDUCTORS = 24
_CABLE_MM = 10.0  # A cable's size bears on nothing, and is not asked for.
_MOST_ROWS = 200
_MOST_PROBLEMS_SHOWN = 8
_LEAST_LOAD_A = 10
_MOST_UNBALANCE = 0.02
# Air breaks down at about 30 kV/cm at the crest, and no line is bundled for a gradient under 2.
_BREAKDOWN_KV_CM, _LEAST_BUNDLE_KV_CM = 30.0, 2.0
_TO_EARTH_KV = np.outer([110, 220, 330, 500, 750, 1000], [1, 1.05]).ravel() / np.sqrt(3)


def read_cross_section(frame: pd.DataFrame, log: Log = DEFAULT_LOG) -> CrossSection:
    """The conductors in a table of `CROSS_SECTION_COLUMNS`. Raises `InputError` with all that is wrong."""
    table = Table(frame, CROSS_SECTION_COLUMNS, CROSS_SECTION, log)
    if len(table) > _MOST_ROWS:
        raise InputError(
            _("{table} has {count} rows. Give one row for each bundle.", table=table.name, count=len(table))
        )
    section = _read(table)
    _refuse([problem for position in sorted(table.problems) for problem in table.problems[position]])
    _refuse([entry.message for entry in table.account if entry.effect in (Effect.UNREAD, Effect.DOUBT)])
    _refuse(list(_impossibilities(section, table)))
    notes = (*_account(section, table), *_assumptions(section, table), *_doubts(section, table))
    return replace(
        section, notes=notes, may_be_too_weak=bool((_like_to_earth(section) | _too_weak(section)).any())
    )


def write_cross_section(section: CrossSection, path: Path) -> None:
    """A CSV file or a workbook, which `read_cross_section` reads back."""
    columns = {
        "circuit": section.circuit,
        **{name: getattr(section, name) for name in _KEPT_AS_READ},
        "diameter_mm": np.where(section.buried, np.nan, 2000 * section.radius_m).round(9),
        "spacing_mm": (1000 * section.spacing_m).round(9),
    }
    write_sheet(path, CROSS_SECTION_COLUMNS, pd.DataFrame(columns))


def _refuse(problems: list[Message]) -> None:
    if problems:
        shown = problems[:_MOST_PROBLEMS_SHOWN]
        raise InputError(reduce(lambda a, b: _("{first}\n{second}", first=a, second=b), shown))


def _read(table: Table) -> CrossSection:
    phase = _phases(table)
    earthed, pole = phase == EARTH_WIRE, np.isin(phase, POLES)
    every_row = np.full(len(table), True)

    voltage = np.abs(_voltages(table))
    for position in np.flatnonzero(earthed & (voltage > 0)).tolist():
        table.reject(position, "voltage_kv", _("must be 0 or empty for an earth wire"))
    height = _checked(table, "height_m", _heights(table), every_row)
    buried = height < 0
    bundle_n = _bundle_sizes(table, earthed, buried)
    diameter = np.where(buried, _CABLE_MM, table.numbers("diameter_mm"))
    current = _checked(table, "current_a", table.numbers("current_a"), ~every_row)
    angle, own_angle = table.numbers("angle_deg"), np.array([PHASE_ANGLES_DEG.get(p, 0.0) for p in phase])
    spacing = np.where(bundle_n > 1, table.numbers("spacing_mm"), np.nan)
    return CrossSection(
        circuit=tuple(table.text("circuit")),
        phase=phase,
        x_m=_checked(table, "x_m", table.numbers("x_m"), every_row),
        height_m=height,
        voltage_kv=np.nan_to_num(_checked(table, "voltage_kv", voltage, ~earthed)),
        current_a=np.where(np.isnan(current) & ~(voltage > 0), 0, np.where(pole, np.abs(current), current)),
        angle_deg=np.where(pole | np.isnan(angle), own_angle, angle),
        bundle_n=bundle_n,
        radius_m=_checked(table, "diameter_mm", diameter, ~buried) / 2000,
        spacing_m=np.nan_to_num(_checked(table, "spacing_mm", spacing, bundle_n > 1)) / 1000,
        resistance_ohm_km=_resistances(table, earthed & ~buried & ~pole.any(), current),
    )


def _phases(table: Table) -> np.ndarray:
    """A lone dash is the negative pole here, not an empty cell."""
    written = [unicodedata.normalize("NFKC", cells.raw_text(cell) or "") for cell in table.cells("phase")]
    phases = [_PHASES.get("".join(text.casefold().lstrip("'").split()), "") for text in written]
    for position, phase in enumerate(phases):
        if not phase:
            table.reject(position, "phase", _("is not one of A, B, C, +, - and G"))
    return np.array(phases, dtype=str)


def _voltages(table: Table) -> np.ndarray:
    return table.numbers("voltage_kv", prepare=lambda cell: str(cell).replace("±", ""))


def _heights(table: Table) -> np.ndarray:
    heights = table.numbers("height_m")
    for position in np.flatnonzero(heights == 0).tolist():
        table.reject(position, "height_m", _("is neither above the ground nor, for a cable, below it"))
    return heights


def _resistances(table: Table, induced: np.ndarray, current: np.ndarray) -> np.ndarray:
    given = np.where(induced, table.numbers("resistance_ohm_km"), np.nan)
    for position in np.flatnonzero((given > 0) & (np.abs(current) > 0)).tolist():
        table.reject(
            position, "current_a", _("is given beside a resistance, from which it would be computed")
        )
    return _checked(table, "resistance_ohm_km", given, np.zeros_like(induced))


def _bundle_sizes(table: Table, earthed: np.ndarray, buried: np.ndarray) -> np.ndarray:
    sizes = table.within("bundle_n", 1, _MOST_SUB_CONDUCTORS)
    for position in np.flatnonzero(sizes % 1 > 0).tolist():
        table.reject(position, "bundle_n", _("is not a whole number"))
    for position in np.flatnonzero(buried & (sizes > 1)).tolist():
        reason = _("puts a bundle in the ground. Only a cable lies there, with a row for each core")
        table.reject(position, "height_m", reason)
    _require(table, "bundle_n", ~earthed & ~buried)
    return np.nan_to_num(sizes, nan=1).astype(int)


def _checked(table: Table, name: str, values: np.ndarray, needed: np.ndarray) -> np.ndarray:
    low, high, unit = _PLAUSIBLE[name]
    reason = _("is not between {low} and {high} {unit}; check its unit", low=low, high=high, unit=unit)
    for position in np.flatnonzero((values < low) | (values > high)).tolist():
        table.reject(position, name, reason)
    _require(table, name, needed)
    return values


def _require(table: Table, name: str, needed: np.ndarray) -> None:
    for position, text in enumerate(table.text(name)):
        if text is None and needed[position]:
            table.problems[position].append(
                _(
                    "{table}, row {row}: {name} is missing.",
                    table=table.name,
                    row=table.rows[position],
                    name=name,
                )
            )


def _impossibilities(section: CrossSection, table: Table) -> Iterator[Message]:
    if not section.energised.any():
        yield _("{table} has no conductor with a voltage.", table=table.name)
    if section.is_dc and (section.energised & ~np.isin(section.phase, POLES)).any():
        yield _("{table} mixes AC phases and DC poles. Give each line a table of its own.", table=table.name)
    if _is_balanced(section) and not _is_balanced(section.overhead):
        yield _(
            "{table}: rows {rows} are below the ground, and the rest of their circuit is above it. "
            "Check the sign of their heights.",
            table=table.name,
            rows=listing(np.array(table.rows)[section.buried & section.energised]),
        )
    outer = section.outer_radius_m
    for i, row in enumerate(table.rows):
        if 0 < section.height_m[i] <= outer[i]:
            yield _("{table}, row {row}: the bundle reaches into the ground.", table=table.name, row=row)
        if section.bundle_n[i] > 1 and section.spacing_m[i] <= 2 * section.radius_m[i]:
            yield _("{table}, row {row}: the sub-conductors overlap.", table=table.name, row=row)
    for i, j in combinations(range(len(table)), 2):
        apart = np.hypot(section.x_m[i] - section.x_m[j], section.height_m[i] - section.height_m[j])
        if apart <= outer[i] + outer[j]:
            yield _(
                "{table}: the conductors of rows {first} and {second} overlap. "
                "Give one row for each bundle, and check x_m and height_m.",
                table=table.name,
                first=table.rows[i],
                second=table.rows[j],
            )


def _account(section: CrossSection, table: Table) -> Iterator[Message]:
    """What was left out or assumed, and any higher voltage or current than was used."""
    yield from (entry.message for entry in table.account if entry.effect in (Effect.LEFT_OUT, Effect.ASSUMED))
    if len(sheets := dict.fromkeys(page.name for page in table.pages)) > 1:
        yield _("The conductors on sheets {sheets} are taken as one cross-section.", sheets=listing(sheets))
    for used, unit in ((section.voltage_kv, "kV"), (np.nan_to_num(np.abs(section.current_a)), "A")):
        higher = [
            each for each in figures.in_unit(table, unit) if each.value > used[list(each.positions)].max()
        ]
        for figure in sorted(higher, key=lambda each: -each.value)[:1]:
            yield _(
                "{table} also gives “{text}”, which is higher than the value that was used.",
                table=table.name,
                text=f"{figure.label} {figure.text}".strip(),
            )


def _assumptions(section: CrossSection, table: Table) -> Iterator[Message]:
    rows, induced = np.array(table.rows), ~np.isnan(section.resistance_ohm_km)
    if section.buried.any():
        yield _(
            "Rows {rows} have a negative height, and are taken as screened cables in the ground: they add to "
            "B and not to E.",
            rows=listing(rows[section.buried]),
        )
    if induced.any():
        yield _(
            "The earth wires of rows {rows} are taken as earthed at every tower, and B includes the currents "
            "induced in them.",
            rows=listing(rows[induced]),
        )


def _is_balanced(section: CrossSection) -> bool:
    voltages = section.voltage_phasors_kv
    return abs(voltages.sum()) <= _MOST_UNBALANCE * np.abs(voltages).sum()


def _doubts(section: CrossSection, table: Table) -> Iterator[Message]:
    """What is possible, but more often a slip."""
    if not _is_balanced(section):
        yield _("The voltages do not balance: check for a missing phase or pole, or a wrong angle.")
    yield from _voltage_doubts(section, np.array(table.rows))
    faint = section.energised & (section.current_a != 0) & (np.abs(section.current_a) < _LEAST_LOAD_A)
    if faint.any():
        rows = listing(np.array(table.rows)[faint])
        yield _(
            "The current is under {least} A in rows {rows}: check that it is not in kA.",
            least=_LEAST_LOAD_A,
            rows=rows,
        )


def _like_to_earth(section: CrossSection) -> np.ndarray:
    is_near = np.abs(section.voltage_kv[:, None] - _TO_EARTH_KV) < 0.6
    return is_near.any(axis=1) & section.live & (not section.is_dc)


def _too_weak(section: CrossSection) -> np.ndarray:
    return section.live & (section.bundle_n > 1) & (section.gradients_kv_cm()[1] < _LEAST_BUNDLE_KV_CM)


def _voltage_doubts(section: CrossSection, rows: np.ndarray) -> Iterator[Message]:
    if (like_to_earth := _like_to_earth(section)).any():
        yield _(
            "The voltage in rows {rows} looks like a voltage to earth. For AC it must be line to line, or "
            "the fields come out too low.",
            rows=listing(rows[like_to_earth]),
        )
    g_max = section.gradients_kv_cm()[1]
    crest = g_max * (1 if section.is_dc else np.sqrt(2))
    unlikely = (section.live & (crest > _BREAKDOWN_KV_CM)) | _too_weak(section)
    if unlikely.any():
        yield _(
            "The surface gradient in rows {rows} is {gradient:.2f} kV/cm, which is unlikely on a real line. "
            "Check that the voltage is in kV (pole to earth for DC), and that the diameter is no radius.",
            rows=listing(rows[unlikely]),
            gradient=float(g_max[unlikely].max()),
        )
