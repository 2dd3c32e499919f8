"""A grounding installation on the map: its centre G, its diagonal D, its edge and its radials."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import geopandas as gpd
import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geodesy.ellipsoid import earth_centred
from ...geodesy.frames import lonlat_converter
from ...geodesy.local import LocalFrame
from ...log import InputError, Log
from ...messages import Message, _
from ...tables.table import Table
from ..bearings import direction
from ..columns import SITE_COLUMNS
from ..standard.methods import TOWER
from ..verdicts import Findings
from .footprints import SAME_M, Drawing, Lines, drawings_of, length, longest_diagonal, outline_of
from .ray_casting import distances, gaps_m, last_at_gap, segments_of

T = TypeVar("T")

_LINES = (LineString, MultiLineString)
_CIRCLE = direction(np.linspace(0, 360, 73))
_LARGEST_DIAGONAL_M = 50_000.0
_MOST_PAIRS = 200_000  # Of a row and a segment, in memory at once.


@dataclass
class Site:
    """Lengths are in metres in `frame`, whose centre is G.

    The edge is `rings` where there are any, and else a circle of `radius_m`. For a tower it is the
    foundation's edge.
    """

    name: str
    frame: LocalFrame
    diagonal_m: float
    radius_m: float = 0.0
    rings: list[np.ndarray] = field(default_factory=list)
    diagonal: np.ndarray | None = None
    """The line that gave D."""
    radials: list[np.ndarray] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    touches: str | None = None
    """The name of another feature that seems to be part of the same installation."""

    drawing: Drawing | None = None

    def __post_init__(self) -> None:
        self.edge = np.concatenate([segments_of(ring) for ring in self.rings]) if self.rings else None
        if self.edge is not None:
            self.radius_m = math.sqrt((self.edge**2).sum(axis=-1).max())

    def beyond_edge(self, azimuth_deg: ArrayLike, gap_m: ArrayLike) -> np.ndarray:
        """How far from G, along a bearing, the shortest distance to the edge last equals a gap."""
        azimuth, gap = np.broadcast_arrays(azimuth_deg, gap_m)
        if self.edge is None:
            return gap + self.radius_m
        return last_at_gap(azimuth, gap, self.edge)

    def edge_distances(self, xy: np.ndarray) -> np.ndarray:
        if self.edge is None:
            return np.maximum(np.hypot(*xy.T) - self.radius_m, 0.0)
        return distances(xy, self.edge).min(axis=1)

    def as_drawn(self) -> BaseGeometry | None:
        """Its conductors or its footprint, in `frame`; None if it was drawn as points."""
        if self.drawing and isinstance(self.drawing.shape, _LINES):
            lonlat = map(LocalFrame(self.drawing.origin).to_lonlat, self.drawing.lines)
            return MultiLineString([self.frame.to_xy(line) for line in lonlat])
        areas = [Polygon(ring) for ring in self.rings if len(ring) > 3]
        return unary_union(areas) if areas else None

    def outline(self) -> list[np.ndarray]:
        if self.rings or not self.radius_m:
            return [ring for ring in self.rings if len(ring) > 1]
        return [self.radius_m * _CIRCLE]


def beyond_edges(sites: Sequence[Site], azimuth_deg: np.ndarray, gap_m: np.ndarray) -> np.ndarray:
    """`Site.beyond_edge` for many sites at once: each row of the arguments has its own."""
    found = gap_m + [site.radius_m for site in sites]
    for rows, edges in _alike(sites):
        found[rows] = last_at_gap(azimuth_deg[rows], gap_m[rows], edges)
    return found


def edge_distances(sites: Sequence[Site], xy: np.ndarray) -> np.ndarray:
    """`Site.edge_distances` for many sites at once: each row of the arguments has its own."""
    found = np.maximum(np.hypot(*xy.T) - [site.radius_m for site in sites], 0.0)
    for rows, edges in _alike(sites):
        found[rows] = gaps_m(xy[rows, None], edges).min(axis=1)
    return found


def _alike(sites: Sequence[Site]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Batches of rows whose drawn edges have as many segments, with those edges stacked."""
    sizes = np.array([0 if site.edge is None else len(site.edge) for site in sites], dtype=int)
    for size in np.unique(sizes[sizes > 0]).tolist():
        alike, most = np.flatnonzero(sizes == size), max(_MOST_PAIRS // size, 1)
        for start in range(0, len(alike), most):
            rows = alike[start : start + most]
            yield rows, np.array([sites[row].edge for row in rows.tolist()])


@dataclass(frozen=True)
class UnusableSite:
    name: str
    frame: LocalFrame
    """Its centre is NaN if the feature has no geometry."""
    problems: list[Message]

    def findings(self, clause: str) -> Findings:
        findings = Findings(clause)
        findings.unusable(*self.problems)
        return findings


def attempt(site: Site | UnusableSite, calculation: Callable[[Site], T]) -> T | UnusableSite:
    """A refusal at one site does not stop the others."""
    if isinstance(site, UnusableSite):
        return site
    try:
        return calculation(site)
    except InputError as error:
        return UnusableSite(site.name, site.frame, [error.message])


def require_usable(results: Sequence[object]) -> None:
    """Refuse a run in which no site has a result."""
    unusable = [result for result in results if isinstance(result, UnusableSite)]
    if len(unusable) == len(results):
        raise InputError(_("{name}: {finding}", name=unusable[0].name, finding=unusable[0].problems[0]))


def read_sites(
    layer: gpd.GeoDataFrame, kind: str, log: Log, foundation_radius_m: float = 0.0
) -> list[Site | UnusableSite]:
    """One entry for each feature, in order, under a name that no other has."""
    title = _("Sites")
    to_lonlat, table = lonlat_converter(layer, title, log), Table(layer, SITE_COLUMNS, title, log)
    if not len(table):
        raise InputError(_("{layer} has no features. Draw at least one site.", layer=table.name))
    diagonals = table.within("diagonal_m", 0.1, _LARGEST_DIAGONAL_M)
    foundations = np.nan_to_num(table.within("foundation_radius_m", 0, 100), nan=foundation_radius_m)
    shapes = [None if shape is None or shape.is_empty else shape for shape in layer.geometry]
    present = {position: shape for position, shape in enumerate(shapes) if shape is not None}
    try:
        drawings = dict(zip(present, drawings_of(list(present.values()), to_lonlat)))
    except InputError:
        drawings = {}  # Read one by one, to find which it is.
    sites: list[Site | UnusableSite] = []
    given, may_be_part = table.text("name"), set()
    for position, (name, shape) in enumerate(zip(_distinct_names(table, log), shapes)):
        problems = table.problems[position]
        try:
            if shape is None:
                raise InputError(_("The site has no geometry."))
            drawing = drawings.get(position) or drawings_of([shape], to_lonlat)[0]
            if name != (given[position] or name) or (isinstance(shape, _LINES) and _is_one_stroke(drawing)):
                may_be_part.add(name)
            site = _site(name, drawing, kind, float(diagonals[position]), float(foundations[position]))
        except InputError as error:
            problems = problems or [error.message]
        if problems:
            centre = (
                (math.nan, math.nan)
                if shape is None
                else to_lonlat(np.reshape(shape.bounds, (2, 2))).mean(axis=0)
            )
            sites.append(UnusableSite(name, LocalFrame(centre), problems))
        else:
            sites.append(site)
        log.progress(0.2 * position / len(table))
    _find_parts([site for site in sites if isinstance(site, Site)], may_be_part)
    return sites


def _is_one_stroke(drawing: Drawing) -> bool:
    return len(drawing.lines) == 1 and math.dist(*drawing.lines[0][[0, -1]]) > SAME_M


def _find_parts(sites: list[Site], may_be_part: set[str]) -> None:
    """A lone line, or a second feature of one name, that reaches another site is likely to belong to it."""
    if not may_be_part or not sites:
        return
    centres = earth_centred(np.array([site.frame.centre for site in sites]))
    radii_m = np.array([site.diagonal_m / 2 for site in sites])
    tree, widest_m = cKDTree(centres), radii_m.max()
    for at, site in enumerate(sites):
        for other in (
            tree.query_ball_point(centres[at], radii_m[at] + widest_m) if site.name in may_be_part else ()
        ):
            if other != at and math.dist(centres[at], centres[other]) <= radii_m[at] + radii_m[other]:
                site.touches, sites[other].touches = sites[other].name, site.name


def _distinct_names(table: Table, log: Log) -> list[str]:
    """Results and field sheets are joined by name, so two sites may not share one."""
    names: dict[str, None] = {}
    for row, given in zip(table.rows, table.text("name")):
        name = given or f"#{row}"
        while name in names:
            name = f"{name} #{row}"
        if given and name != given:
            log.warn(_("Two sites are called “{name}”; the later one becomes “{new}”.", name=given, new=name))
        names[name] = None
    return list(names)


def _site(name: str, drawing: Drawing, kind: str, stated_m: float, foundation_m: float) -> Site:
    if len(drawing.lines) == len(drawing.lines[0]) == 1:
        if math.isnan(stated_m):
            raise InputError(_("A site drawn as a point needs its diagonal D, in a column “Diagonal D (m)”."))
        site = Site(name, LocalFrame(drawing.origin), stated_m, stated_m / 2)
        if kind == TOWER:
            site.radius_m = foundation_m
            site.notes.append(_("The radials are not drawn: keep the leads off them on site (7.2.3)."))
    else:
        site = _drawn_site(name, *outline_of(drawing, is_tower=kind == TOWER), foundation_m)
        site.drawing = drawing
        _reconcile(site, stated_m)
    if kind == TOWER and site.radius_m < SAME_M:
        site.notes.append(_("The foundation's size is not given, so its edge is taken at the centre."))
    return site


def _reconcile(site: Site, stated_m: float) -> None:
    """The larger D counts, because a drawing may leave out extensions (B.1)."""
    if abs(stated_m - site.diagonal_m) > 0.01 * site.diagonal_m:
        site.notes.append(
            _(
                "D is {drawn:.1f} m as drawn and {stated:.1f} m as stated; the larger is used.",
                drawn=site.diagonal_m,
                stated=stated_m,
            )
        )
    if stated_m > 1.01 * site.diagonal_m:
        site.diagonal_m, site.diagonal = stated_m, None
    if not 0.1 <= site.diagonal_m <= _LARGEST_DIAGONAL_M:
        raise InputError(
            _("The site measures {size:.1f} m across. Check its geometry and its CRS.", size=site.diagonal_m)
        )


def _has_loose_radials(site: Site) -> bool:
    """A radial that is tied to a corner of the edge is nowhere farther from it than its own length."""
    corners = [corner for ring in site.rings for corner in ring.tolist()]
    return not all(radial[0].tolist() in corners or radial[-1].tolist() in corners for radial in site.radials)


def _drawn_site(name: str, frame: LocalFrame, rings: Lines, radials: Lines, foundation_m: float) -> Site:
    diagonal = longest_diagonal(np.concatenate(rings))
    across_m = length(diagonal)
    if radials and across_m < 2 * foundation_m + SAME_M:
        rings = []
    site = Site(name, frame, across_m, foundation_m, rings, diagonal, radials)
    if radials:
        # A radial that forks is cut at the fork, so its tip's distance from the foundation counts too.
        longest = max(radials, key=length)
        reach_m = length(longest)
        if _has_loose_radials(site):
            reach_m = max(reach_m, site.edge_distances(np.concatenate(radials)).max())
        if reach_m > site.diagonal_m:
            site.diagonal_m, site.diagonal = float(reach_m), longest
    if len(radials) == 1 and not rings:
        site.notes.append(_("There is one line only: it is taken as a radial that starts at the tower."))
    return site
