"""The live check equals a fresh one, and towers that an edit left behind give way to assumed ones."""

import numpy as np
import pandas as pd
import pytest
from radio_checks import check, first
from reroute_scenes import through
from scenes import appendix_b, layer, line, place, station, tower_row
from shapely import wkb
from shapely.geometry import Point
from support import RecordingLog

from linesite.engine.log import InputError
from linesite.engine.messages import Message
from linesite.engine.radio.check.live import LiveCheck
from linesite.engine.radio.settings import RadioSettings
from linesite.engine.tables.account import Effect, Entry, enter

TYPES = ("sw_df", "sw_receiver", "am_receiver", "tv_relay", "radar", "ndb", "微波站", "?")
TABLES = ("findings", "connectors", "conflicts", "zones")


class Project:
    """A long line and its neighbour, edited at random. `shown` applies each change as a panel would."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.corners = {"L": [[x, 0.0] for x in range(-150_000, 150_001, 15_000)]}
        if seed % 3 == 0:
            self.corners["M"] = [[x, -1500.0] for x in (-20_000, 0, 30_000)]
        self.towers = [
            tower | {"height_m": random.choice([44, 51, 60, 70]), "ground_m": 0}
            for tower in tower_row(0, 500, 150_000, line="L" if seed % 2 else None)
        ]
        self.towers = None if seed % 4 == 3 else self.towers
        self.stations = {number: self.a_station(number) for number in range(36)}
        assumed = {"tower_height_m": 60, "span_m": 450} if seed % 4 > 1 else {}
        self.settings = {"respot": seed % 5 != 4, **assumed}
        self.live = LiveCheck(*self.frames().values(), RadioSettings(**self.settings), RecordingLog())
        self.shown = {}
        self.show(self.live.everything())

    def a_station(self, number):
        type_ = TYPES[number % len(TYPES)]
        left_m = self.random.normal(0, 9000 if type_ == "sw_df" else 2000)
        limit = {"mask_limit_deg": 1, "ground_m": 0} if number % 16 == 4 else {}
        return station(
            type_,
            left_m,
            self.random.uniform(-150_000, 150_000) / (1 + 5 * (number % 2)),
            name=f"S{number}",
            **limit,
        )

    def frames(self):
        route = [line(name=name, geometry=through(*corners)) for name, corners in self.corners.items()]
        return {
            "route": layer(route),
            "stations": layer(self.stations.values()).set_axis(list(self.stations)),
            "towers": self.towers and layer(self.towers),
        }

    def edit(self):
        random = self.random
        corners = self.corners[random.choice(list(self.corners))]
        at, kind = random.integers(len(corners)), random.integers(8)
        if kind in (0, 7):
            self.stations[random.choice(list(self.stations))] = self.a_station(random.integers(99))
            del self.stations[random.choice(list(self.stations))]
            self.stations[max(self.stations) + 1] = self.a_station(random.integers(99))
            return "stations"
        if kind == 1 and self.towers:
            start = random.integers(len(self.towers))
            self.towers[start]["height_m"] = random.choice([30, 160, 300])
            del self.towers[start + 1 : start + random.integers(9)]
            return "towers"
        if kind == 2 and len(corners) > 3:
            del corners[at]
        elif kind == 3 and at:
            corners.insert(
                at, (np.mean(corners[at - 1 : at + 1], axis=0) + random.normal(0, 900, 2)).tolist()
            )
        else:
            corners[at] = (corners[at] + random.normal(0, random.choice([60, 2500]), 2)).tolist()
        return "route"

    def show(self, change):
        for key, table_change in change.items():
            table = self.shown.setdefault(key, {})
            for at in table_change.removed:
                del table[at]
            assert table.keys().isdisjoint(table_change.added)
            table |= table_change.added
            table |= {at: table[at] | cells for at, cells in table_change.shifted.items()}


def assert_same(got, expected):
    def plain(table):
        table = pd.DataFrame(table).reindex(columns=expected.columns)
        shapes = [wkb.loads(shape) if isinstance(shape, bytes) else shape for shape in table.pop("geometry")]
        table["bounds"] = [sum(shape.bounds) if shape else 0 for shape in shapes]
        table = table.drop(columns="note_data", errors="ignore").astype(object)
        keys = [name for name in ("station_fid", "line", "radius_m", "from_m") if name in table]
        return table.where(table.notna(), None).sort_values(keys).to_dict("records")

    for one, other in zip(plain(got), plain(expected)):
        assert one == pytest.approx(other, abs=1e-4)
    assert len(got) == len(expected)


@pytest.mark.parametrize("seed", range(6))
def test_after_any_edits_it_equals_a_fresh_check(seed):
    project = Project(seed)
    for step in range(10):
        name = project.edit()
        frames = project.frames()
        previewed = project.live.preview(frames["route"]) if name == "route" else {}
        project.show(project.live.update(**{name: frames[name]}, log=RecordingLog()))
        for key, table_change in previewed.items():
            assert all(project.shown[key][at] == row for at, row in table_change.added.items())
        fresh = check(frames["stations"], frames["route"], frames["towers"], **project.settings)
        for table in TABLES if step % 3 == 0 else TABLES[:1]:
            assert_same(list(project.shown[f"radio_{table}"].values()), getattr(fresh, table))
    assert project.shown == project.live.rows
    assert_same(project.live.check.findings, fresh.findings)
    assert project.live.check.tower_errors.error_deg.sum() == pytest.approx(
        fresh.tower_errors.error_deg.sum()
    )


def test_an_edit_leaves_far_rows_alone_but_for_their_chainage():
    corners = [(x, 0) for x in range(-90_000, 90_001, 30_000)]
    stations = layer([station("ndb", 300, -60_000), station("ndb", 300, 60_000)])
    live = LiveCheck(layer([line(geometry=through(*corners))]), stations, log=RecordingLog())
    corners[1] = (-60_000, -400)
    change = live.update(layer([line(geometry=through(*corners))]), log=RecordingLog())["radio_findings"]
    assert [row["verdict"] for row in change.added.values()] == ["pass"]
    longer_m = 2 * np.hypot(30_000, 400) - 60_000
    assert change.shifted == {(1, "L", 0): {"chainage_m": pytest.approx(150_000 + longer_m, abs=0.01)}}


def test_a_station_edit_judges_that_station_alone_unless_a_doubt_comes_with_it():
    def stations(left_m, entry):
        frame = layer([station("ndb", left_m), station("ndb", 900, 5000)])
        enter(frame, RecordingLog(), entry)
        return frame

    one, two = (Entry(Effect.LEFT_OUT, Message(f"{count} unsaved edits")) for count in (1, 2))
    live = LiveCheck(layer([line()]), stations(300, one), log=RecordingLog())
    untouched = live.check.pairs[1]
    live.update(stations=stations(400, two), log=RecordingLog())
    assert live.check.pairs[1] is untouched
    assert live.check.findings.distance_m.tolist() == pytest.approx([400, 900], abs=0.01)
    live.update(stations=stations(400, Entry(Effect.DOUBT, Message("Doubt"))), log=RecordingLog())
    assert live.check.findings.verdict.tolist() == ["fail", "unchecked"]


def test_a_refused_edit_changes_nothing():
    live = LiveCheck(layer([line()]), layer([station("ndb", 300)]), log=RecordingLog())
    with pytest.raises(InputError):
        live.update(layer([line(left_m=-900)]), layer([station("ndb", 300)]).drop(columns="type"))
    assert live.check.findings.verdict.tolist() == ["fail"]
    assert not live.update(log=RecordingLog())["radio_findings"].added


DRAGGED = [line(geometry=through((-20_000, 0), (-8000, 0), (0, -6000), (8000, 0), (20_000, 0)))]


@pytest.mark.parametrize("name", ["L", None, "another name"])
def test_towers_left_behind_give_way_to_assumed_ones(name):
    towers = tower_row(45, 500, line=name)
    result = check([station("sw_df", 3000)], DRAGGED, towers, respot=True)
    legs = [(-8000 + 400 * i, -300 * i) for i in range(1, 21)] + [
        (400 * i, 300 * i - 6000) for i in range(1, 20)
    ]
    expected = [
        *towers[:25],
        *towers[-25:],
        *({"height_m": 45, "geometry": Point(place(*xy))} for xy in legs),
    ]
    found = result.findings.iloc[0]
    assert found.df_error_deg == pytest.approx(appendix_b(place(0, 3000), expected)[0], rel=0.005)
    assert "assumed ones took their place" in found.note
    assert "31 listed towers" in str(result.scene.tower_list.account[-1].message)


def test_unless_asked_they_count_where_they_stand():
    found = first(station("sw_df", 2000), DRAGGED, tower_row(45, 450, line="L"))
    assert found.df_error_deg > 2.2


@pytest.mark.parametrize(
    "others", [tower_row(40, 500, 3000, left_m=1500), tower_row(45, 500, 30_000, line="L")[101:]]
)
def test_a_neighbouring_line_and_towers_beyond_the_routes_end_stay(others):
    own = tower_row(45, 500, line=others[0].get("line"))
    names = check([station("sw_df", 9000)], DRAGGED, own + others, respot=True).scene.tower_list.listed.name
    assert sum(name.startswith("N") for name in names) == len(own) - 31 + len(others)
