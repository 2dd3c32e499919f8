"""The route layer, read: features that share a name make one line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..geodesy.ellipsoid import earth_centred
from ..geodesy.frames import lonlat_shapes, parts, vertices
from ..geodesy.path import Path
from ..geodesy.sections import TOUCHING_M, chain, without_repeats
from ..log import InputError, Log
from ..messages import Message, _, listing
from ..tables.table import Table
from .columns import ROUTE_COLUMNS
from .emission import Emission, emission
from .settings import CONDUCTOR_RANGE_M, LINE_NOISE_RANGE_DB, RadioSettings
from .voltage import dc_voltages_kv

LONG_SEGMENT_M = 50_000.0
_NAME = _("Route")


@dataclass(frozen=True, eq=False)
class Line:
    """`positions` are those of its features in the route layer."""

    name: str
    path: Path
    emission: Emission
    positions: tuple[int, ...] = ()


@dataclass(frozen=True)
class Route:
    """`unusable` has the name of each feature that ought to be a line and is not, with the reason."""

    lines: list[Line]
    unusable: list[tuple[str, Message]]


def read_route(frame: gpd.GeoDataFrame, settings: RadioSettings, log: Log) -> Route:
    shapes = lonlat_shapes(frame, _NAME, log)
    table = Table(frame, ROUTE_COLUMNS, _NAME, log)
    names = table.text("name")
    sections = [[without_repeats(vertices(part)) for part in parts(shape, "LineString")] for shape in shapes]
    sections = [[section for section in feature if len(section) > 1] for feature in sections]
    if not any(sections):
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

    lines = []
    for name, positions in _group(names, sections, table.rows).items():
        path = Path(chain([section for position in positions for section in sections[position]]))
        given = {key: column[positions].tolist() for key, column in values.items()}
        doubts = [problem for position in positions for problem in table.problems[position]]
        lines.append(Line(name, path, emission(settings, given, doubts), tuple(positions)))
        _warn_about(lines[-1], log)

    unusable, others = [], []
    for position, shape in enumerate(shapes):
        row = table.rows[position]
        if shape is not None and not parts(shape, "LineString"):
            others.append(row)
        elif not sections[position]:
            reason = _(
                "{table}, row {row}: the feature has no length, so it was not checked.",
                table=table.name,
                row=row,
            )
            unusable.append((names[position] or f"#{row}", reason))
    if others:
        log.warn(
            _(
                "{table}: rows {rows} are not lines, and were left out.",
                table=table.name,
                rows=listing(others),
            )
        )
    return Route(lines, unusable)


def _group(
    names: Sequence[str | None], sections: Sequence[list[np.ndarray]], rows: Sequence[object]
) -> dict[str, list[int]]:
    """The features of each line. Those without a name are one line where they meet end to end."""
    drawn = [position for position, feature in enumerate(sections) if feature]
    unnamed = [position for position in drawn if names[position] is None]
    labels = {position: names[position] for position in drawn}
    if unnamed:
        owners = np.array([position for position in unnamed for _tip in range(2 * len(sections[position]))])
        tips = cKDTree(
            earth_centred([tip for p in unnamed for section in sections[p] for tip in section[[0, -1]]])
        )
        touching = tips.query_pairs(TOUCHING_M, output_type="ndarray")
        links = coo_matrix((np.ones(len(touching)), owners[touching].T), shape=(len(names), len(names)))
        components = connected_components(links, directed=False)[1]
        first_rows = {components[position]: rows[position] for position in reversed(unnamed)}
        labels.update({position: f"#{first_rows[components[position]]}" for position in unnamed})
    groups = defaultdict(list)
    for position, label in labels.items():
        groups[str(label)].append(position)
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
    if len(line.path.sections) > 1:
        log.warn(
            _(
                "{line} is in {count} pieces that do not meet. The gaps were not checked, and chainage "
                "skips them.",
                line=line.name,
                count=len(line.path.sections),
            )
        )
    for doubt in line.emission.doubts:
        log.warn(_("{name}: {remark}", name=line.name, remark=doubt))
