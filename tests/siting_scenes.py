"""Random scenes for siting, judged by a fresh check. `make bench` runs a hundred."""

import numpy as np
from radio_checks import check
from reroute_scenes import through
from scenes import layer, line, place, station
from shapely.geometry import Point, Polygon
from shapely.prepared import prep
from support import RecordingLog

from linesite.engine.radio.settings import RadioSettings
from linesite.engine.radio.siting.sites import NewStation, find_sites

TYPES = ("sw_df", "sw_receiver", "sw_df", "am_receiver", "tv_relay", "sw_df", "radar")


class SitingScene:
    """A bent line, perhaps with a neighbour, a town, and a station in conflict."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.station = NewStation(TYPES[seed % len(TYPES)], antenna_radius_m=random.choice([0, 150]))
        self.half_m = 16_000 if self.station.type == "sw_df" else 4000
        corners = np.array([(x, random.normal(0, 1500)) for x in (-24_000, -9000, 0, 7000, 12_000)])
        corners[2] = 0
        self.route, self.towers = [line(geometry=through(*corners))], self._towers(corners, "L")
        if random.integers(2):
            beside = corners - (0, random.uniform(80, 900))
            self.route.append(line(name="M", geometry=through(*beside)))
            self.towers += self._towers(beside, "M")
        self.towers += [{"line": "10 kV", "height_m": 12, "geometry": Point(place(x, 9000))} for x in (0, 90)]
        self.town = Polygon([place(*xy) for xy in random.normal(0, 1200, (3, 2))])
        self.extent = Polygon(
            [place(x * self.half_m, y * self.half_m) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        )

    def _towers(self, corners, name):
        low, high = [(45, 45), (66, 66), (42, 72), (56, 75)][self.random.integers(4)]
        legs = zip(corners, corners[1:])
        xy = [p for a, b in legs for p in np.linspace(a, b, int(np.linalg.norm(b - a) / 480), endpoint=False)]
        heights = self.random.uniform(low, high, len(xy) + 1)
        return [
            {"line": name, "height_m": h, "geometry": Point(place(*p))}
            for p, h in zip([*xy, corners[-1]], heights)
        ]

    def siting(self, no_go=False, **settings):
        extent, town = (layer([{"geometry": shape}]) for shape in (self.extent, self.town))
        frames = extent, layer(self.towers), [town] * no_go
        return find_sites(layer(self.route), self.station, *frames, RadioSettings(**settings), RecordingLog())

    def stations_at(self, points):
        radius = {"antenna_radius_m": self.station.antenna_radius_m}
        return [station(self.station.type, 0, geometry=point, **radius) for point in points]

    def verdicts(self, points):
        """The worst row of a station at each. One with no row passes."""
        findings = check(self.stations_at(points), self.route, self.towers).findings[::-1]
        worst = dict(zip(findings.station_fid, findings.verdict))
        return np.array([worst.get(number, "pass") for number in range(len(points))])

    def measured(self, samples):
        """How many places in or on the sites do not pass; and the share of passes that they cover."""
        sites = self.siting().sites
        points = [Point(place(*xy)) for xy in self.random.uniform(-1, 1, (samples, 2)) * 0.99 * self.half_m]
        verdicts, covered, wrong = self.verdicts(points), np.zeros(samples, bool), 0
        for verdict, shape in zip(sites.verdict, sites.geometry):
            inside = np.array(list(map(prep(shape).contains, points)))
            outline = [
                shape.boundary.interpolate(share, normalized=True)
                for share in self.random.random(samples // 3)
            ]
            found = np.concatenate([verdicts[inside], self.verdicts(outline)])
            wrong += int((~np.isin(found, ("pass", verdict))).sum())
            covered |= inside
        passes = np.isin(verdicts, ("pass", "pass_by_calc"))
        return wrong, covered[passes].mean() if passes.any() else 1.0

    def move(self):
        """The row of a station beside the line's middle, and a fresh verdict on its new place."""
        (found,) = self.siting(no_go=True).moves(layer(self.stations_at([Point(place(0, 120))]))).itertuples()
        return found, self.verdicts([found.geometry])[0]
