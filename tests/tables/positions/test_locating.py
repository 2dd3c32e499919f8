"""Positions, against EPSG's own definitions of the zones."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Transformer
from support import RecordingLog

from linesite.engine.log import InputError
from linesite.engine.origin import Origin
from linesite.engine.tables.pages import Page
from linesite.engine.tables.positions import web_maps
from linesite.engine.tables.positions.locating import has_positions, locate


def placed(columns, crs=None, datum=4490, attrs=None, **options):
    frame = pd.DataFrame(columns, dtype=object)
    frame.attrs.update(attrs or {})
    points = locate(frame, crs, **options).to_crs(datum).geometry
    return np.array([(point.x, point.y) if point else (np.nan, np.nan) for point in points])


def plane(lon, lat, epsg, datum=4490):
    return Transformer.from_crs(datum, epsg, always_xy=True).transform(lon, lat)


def near(*positions, degrees=1e-8):
    return pytest.approx(np.array(positions), abs=degrees, nan_ok=True)


@given(st.floats(74, 135), st.floats(18, 53))
def test_zones_follow_from_the_easting_row_by_row(lon, lat):
    three, six = plane(lon, lat, 4513 + round(lon / 3) - 25), plane(lon, lat, 4491 + int(lon // 6) - 12)
    assert placed({"X": [three[1], six[1]], "Y": [three[0], six[0]]}) == near((lon, lat), (lon, lat))


def test_the_log_states_the_zone_and_the_assumed_datum():
    log = RecordingLog()
    placed({"X坐标(m)": ["3375000.5"], "Y坐标(m)": ["38528000.5"]}, log=log)
    assert "38 (114°E)" in str(log.infos)
    assert "assumed to be CGCS2000" in str(log.infos)


@pytest.mark.parametrize("written_in", [4526, 4547])
@pytest.mark.parametrize("crs", ["EPSG:4526", "EPSG:4547"])
@pytest.mark.parametrize("headers", [("Y", "X"), ("X", "Y"), ("东坐标", "北坐标")])
def test_a_crs_with_or_without_the_prefix(written_in, crs, headers):
    columns = {header: [value] for header, value in zip(headers, plane(114.3, 30.5, written_in))}
    assert placed(columns, crs) == near((114.3, 30.5))


def test_other_grids_and_datums():
    x, y = plane(121.5, 31, 3857)
    assert placed({"x": [x], "y": [y]}, "EPSG:3857") == near((121.5, 31))
    with pytest.raises(InputError, match="CRS"):
        placed({"x": [x], "y": [y]})
    east, north = plane(114.3, 30.5, 21420, datum=4214)
    assert placed({"X": [north], "Y": [east]}, "EPSG:4214", datum=4214) == near((114.3, 30.5))


def test_no_zone_and_no_crs_is_refused_unless_a_column_has_the_zone():
    east, north = plane(114.3, 30.5, 4547)
    with pytest.raises(InputError, match=r"no zone number\. Set CRS"):
        placed({"X": [north], "Y": [east]})
    assert placed({"X": [north], "Y": [east], "带号": [38]}) == near((114.3, 30.5))


@pytest.mark.parametrize(
    "columns",
    [
        {"X": [114.25], "Y": [30.5]},
        {"X": [30.5], "Y": [114.25]},
        {"经纬度": ["114.25,30.5"]},
        {"坐标": ["N30°30′ E114°15′"]},
        {"经度(E)": ["114,250"], "纬度(N)": ["30,500"]},
        {"经度": [None], "纬度": [None], "x": [114.25], "y": [30.5]},
    ],
)
def test_other_ways_to_give_degrees(columns):
    assert has_positions(pd.DataFrame(columns))
    assert placed(columns) == near((114.25, 30.5))


@pytest.mark.parametrize(("lon", "lat"), [(114.3, 30.5), (87.6, 43.8), ("114.3E", "30.5N")])
def test_swapped_columns_are_refused_until_the_user_settles_it(lon, lat):
    columns = {"经度": [lat], "纬度": [lon]}
    with pytest.raises(InputError, match=r"look swapped.*COLUMNS to “lon=纬度; lat=经度”"):
        placed(columns)
    settled = placed(columns, attrs={"origin": Origin("t", {"lon": "纬度", "lat": "经度"})})
    assert settled == near((float(str(lon).strip("E")), float(str(lat).strip("N"))))


def test_bad_rows_stay_without_a_position():
    log = RecordingLog()
    lons, lats = [114, 115, 116, 30, "待定", None, 0, 400], [30, 30, 30, 114, 30, 30, 0, 30]
    assert np.isnan(placed({"lon": lons, "lat": lats}, log=log)[:, 0]).tolist() == [False] * 3 + [True] * 5
    assert "looks swapped" in log.warnings[0]
    assert "no usable position: 3, 4, 5, 6, 7" in log.warnings[-1]


def test_packed_angles_and_web_maps_are_never_guessed():
    columns = {"lon": [114.15], "lat": [30.3]}
    assert placed(columns) == near((114.15, 30.3))
    assert placed(columns, packed=True) == near((114.25, 30.5))


@pytest.mark.parametrize(
    ("remark", "title", "parameter"),
    [("(GCJ-02)", "", "WEB_MAP"), ("(度.分秒)", "", "PACKED_DMS"), ("", "1980西安坐标系", "CRS")],
)
def test_what_the_table_says_of_its_positions_is_not_ignored(remark, title, parameter):
    with pytest.raises(InputError, match=f"set {parameter}"):
        placed(
            {f"经度{remark}": [114.15], f"纬度{remark}": [30.3]},
            attrs={"pages": (Page(heading=((title,),)),)},
        )


def test_web_map_offsets_against_published_examples():
    """The figures are the test vectors of the coordtransform libraries."""
    point = np.array([[116.404, 39.915]])
    assert web_maps.to_gcj02(point) == near((116.41024449916938, 39.91640428150164))
    assert placed({"lon": [116.41024449916938], "lat": [39.91640428150164]}, web_map="GCJ-02") == near(*point)
    from_baidu = placed({"lon": [116.41036949371029], "lat": [39.92133699351021]}, web_map="BD-09")
    assert web_maps.to_gcj02(from_baidu) == near(*point)


@given(st.floats(74, 135), st.floats(18, 53))
def test_web_map_offsets_are_undone_to_a_millimetre(lon, lat):
    true = np.array([[lon, lat]])
    assert web_maps.true_positions(web_maps.to_bd09(true), "BD-09") == near(*true)
