"""The route layer, read: features that share a name make one line, unless they run side by side."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice

import geopandas as gpd
import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geodesy.datums import loose_datum
from ...geodesy.ellipsoid import earth_centred
from ...geodesy.frames import is_null_island, lonlat_shapes, parts, vertices
from ...geodesy.neighbours import close_pairs
from ...geodesy.path import Path
from ...geodesy.sections import TOUCHING_M, chain, strands, without_repeats
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...tables import figures
from ...tables.account import Effect, Entry
from ...tables.table import Table
from ..settings import CONDUCTOR_RANGE_M, LINE_NOISE_RANGE_DB, RadioSettings
from ..standard.distances import LISTED_VOLTAGES_KV, voltage_column
from .columns import ROUTE_COLUMNS
from .emission import Emission, emission
from .voltage import dc_voltages_kv
from .wrong_layers import refuse_results

LONG_SEGMENT_M = 50_000.0
_NAME = _("Route")
_ELECTRODE = re.compile(r"接地极|electrode", re.IGNORECASE)
_ONLY_ELECTRODE = re.compile(
    r"(直流)?接地极(架空)?(引?线路?)?|((earth|ground)\W?)?electrode(\Wline)?", re.IGNORECASE
)

Part = tuple[int, int]
"""A feature's position in the route layer, and the number of one of its parts."""


@dataclass(frozen=True, eq=False)
class Line:
    """`notes` and `doubts` are those of the layer's account. `datum` is the layer's `loose_datum`."""

    name: str
    path: Path
    emission: Emission
    parts: tuple[Part, ...] = ()
    notes: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()
    datum: str | None = None
    twin_notes: tuple[Message, ...] = ()
    """For the stations at which the number of lines matters, if this one was parted from a namesake."""

    @property
    def positions(self) -> list[int]:
        """Of its features in the route layer."""
        return list(dict.fromkeys(position for position, _part in self.parts))


@dataclass(frozen=True)
class Route:
    """`unusable` has the name of each feature that ought to be a line and is not, with the reason."""

    lines: list[Line]
    unusable: list[tuple[str, Message]]
    account: tuple[Entry, ...] = ()


def read_route(frame: gpd.GeoDataFrame, settings: RadioSettings, log: Log) -> Route:
    refuse_results(frame, _NAME)
    shapes = lonlat_shapes(frame, _NAME, log)
    table = Table(frame, ROUTE_COLUMNS, _NAME, log)
    names = table.text("name")
    sections = {
        (position, number): section
        for position, shape in enumerate(shapes)
        for number, part in enumerate(parts(shape, "LineString"))
        if len(section := _drawn(vertices(part), table, position)) > 1
    }
    if not sections:
        raise InputError(_("{layer} has no lines.", layer=table.name))

    values = {
        "voltage_kv": np.array(dc_voltages_kv(table), dtype=float),
        "conductor_height_m": table.within("conductor_height_m", *CONDUCTOR_RANGE_M),
        **{name: table.within(name, *LINE_NOISE_RANGE_DB) for name in ("e01_db", "e02_db", "e04_db")},
    }
    if settings.voltage_kv is None and not any(table.text("voltage_kv")):
        raise InputError(
            _("{layer} gives no voltage. Add a voltage_kv column, or set VOLTAGE.", layer=table.name)
        )

    _compare_voltages(table, values["voltage_kv"], settings)

    lines, to_electrode, datum = [], _lead_to_electrodes(table), loose_datum(frame.crs)
    for name, own, notes in _lines(names, sections, table.rows):
        positions = list(dict.fromkeys(position for position, _part in own))
        given = {key: column[positions].tolist() for key, column in values.items()}
        problems = [problem for position in positions for problem in table.problems[position]]
        path = Path(chain([sections[part] for part in own]))
        if path.gaps:
            message = _(
                "{line} is in {count} pieces that do not meet. The gaps were not checked, and chainage "
                "skips them.",
                line=name,
                count=len(path.sections),
            )
            table.enter(Effect.ASSUMED, message, positions)
        line = Line(
            name,
            path,
            emission(settings, given, problems, to_electrode[positions].all()),
            tuple(own),
            tuple(dict.fromkeys(note for position in positions for note in table.notes(position))),
            tuple(dict.fromkeys(doubt for position in positions for doubt in table.doubts(position))),
            datum,
            tuple(notes),
        )
        lines.append(line)
        _warn_about(line, log)
    drawn = {position for position, _part in sections}
    return Route(lines, _unusable(table, shapes, drawn), tuple(table.account))


def _drawn(positions: np.ndarray, table: Table, position: int) -> np.ndarray:
    """A vertex at (0, 0) is one whose place was not known."""
    if (unknown := is_null_island(positions)).any():
        message = _(
            "{table}, row {row}: a vertex at (0, 0) was left out, so the line's course there is not known.",
            table=table.name,
            row=table.rows[position],
        )
        table.enter(Effect.DOUBT, message, [position])
    return without_repeats(positions[~unknown]) if not unknown.all() else positions[:0]


def _compare_voltages(table: Table, voltages_kv: np.ndarray, settings: RadioSettings) -> None:
    """A line called “±800kV …” cannot pass as one of ±500 kV, nor can one with such a cell unread."""
    is_open = np.isnan(voltages_kv)
    used_kv = np.where(is_open, settings.voltage_kv or np.inf, voltages_kv)
    for figure in figures.in_unit(table, "kV", also_in=("name",)):
        is_name = figure.header == table.headers.get("name")
        higher = [
            position
            for position in figure.positions
            if (is_name or is_open[position])
            and _voltage_class(figure.value) > _voltage_class(used_kv[position])
        ]
        if higher:
            message = _(
                "{table} speaks of {kv:g} kV, which is more than the voltage that the line was judged for.",
                table=table.name,
                kv=figure.value,
            )
            table.enter(Effect.DOUBT, message, higher)


def _voltage_class(voltage_kv: float) -> int:
    return voltage_column(voltage_kv) + int(voltage_kv > LISTED_VOLTAGES_KV[-1])


def _lead_to_electrodes(table: Table) -> np.ndarray:
    """By a feature's name or voltage, or by a cell that says nothing else."""
    said = zip(table.text("name"), table.text("voltage_kv"), table.frame.to_numpy(object))
    return np.array(
        [
            bool(_ELECTRODE.search(f"{name} {voltage}"))
            or any(_ONLY_ELECTRODE.fullmatch(cell.strip()) for cell in cells if isinstance(cell, str))
            for name, voltage, cells in said
        ]
    )


def _unusable(
    table: Table, shapes: Sequence[BaseGeometry | None], drawn: set[int]
) -> list[tuple[str, Message]]:
    unusable, others = [], []
    for position, (name, shape, row) in enumerate(zip(table.text("name"), shapes, table.rows)):
        if shape is not None and not parts(shape, "LineString"):
            others.append(row)
        elif position not in drawn:
            reason = _(
                "{table}, row {row}: the feature has no length, so it was not checked.",
                table=table.name,
                row=row,
            )
            unusable.append((name or f"#{row}", reason))
    if others:
        message = _(
            "{table}: rows {rows} are not lines, and were left out.", table=table.name, rows=listing(others)
        )
        table.enter(Effect.LEFT_OUT, message)
    return unusable


def _lines(
    names: Sequence[str | None], sections: Mapping[Part, np.ndarray], rows: Sequence[object]
) -> Iterator[tuple[str, list[Part], list[Message]]]:
    """Each line's name, parts and notes. Parts that run side by side are several lines."""
    groups = _group(names, sections, rows)
    for name, own in groups.items():
        split = strands([sections[part] for part in own])
        spare = (other for number in count(2) if (other := f"{name} ({number})") not in groups)
        for label, strand in zip((name, *islice(spare, len(split))), split):
            remark = _(
                "“{line}” runs side by side with itself, and counts as {count} lines.",
                line=name,
                count=len(split),
            )
            yield label, [own[index] for index in strand], [remark] if len(split) > 1 else []


def _group(
    names: Sequence[str | None], sections: Mapping[Part, np.ndarray], rows: Sequence[object]
) -> dict[str, list[Part]]:
    """The parts under each name. Features without one go together where they meet end to end."""
    labels = {position: names[position] for position, _part in sections}
    if unnamed := [part for part in sections if names[part[0]] is None]:
        from scipy.sparse import coo_matrix, csgraph  # Slow to load, and seldom needed.

        owners = np.repeat([position for position, _part in unnamed], 2)
        tips = earth_centred([tip for part in unnamed for tip in sections[part][[0, -1]]])
        touching = np.array(close_pairs(tips, TOUCHING_M), int).reshape(-1, 2)
        links = coo_matrix((np.ones(len(touching)), owners[touching].T), shape=(len(names), len(names)))
        components = csgraph.connected_components(links, directed=False)[1]
        first_rows = {components[position]: rows[position] for position, _part in reversed(unnamed)}
        labels.update({position: f"#{first_rows[components[position]]}" for position, _part in unnamed})
    groups = defaultdict(list)
    for part in sections:
        groups[str(labels[part[0]])].append(part)
    return groups


def _warn_about(line: Line, log: Log) -> None:
    longest_m = line.path.lengths.max()
    if longest_m > LONG_SEGMENT_M:
        log.warn(
            _(
                "{line} has segments over 50 km long (up to {km:.0f} km). They were taken as geodesics, "
                "which may not be where the line runs or is drawn.",
                line=line.name,
                km=longest_m / 1000,
            )
        )
    for doubt in line.emission.doubts:
        log.warn(_("{name}: {remark}", name=line.name, remark=doubt))
