"""Scales, CRSs, wrapping and paging, which need no layout."""

from itertools import count

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from paper import squeezed
from pyproj import CRS, Geod, Transformer
from shapely.geometry import Point

from linesite.engine.export.results.layers import Result, Results
from linesite.engine.export.sheets.columns import Box, Cells, flow
from linesite.engine.export.sheets.model import Grid, Paragraph
from linesite.engine.export.sheets.themes import Stock
from linesite.engine.export.sheets.views import fit_view
from linesite.engine.export.sheets.wrapping import wrap
from linesite.engine.log import DEFAULT_LOG
from linesite.engine.radio.outputs import HEIGHT_CHANGES

FRAME_MM = (238, 222)
texts = st.text("ab 1m-台站，（）\n", max_size=80)


class Typewriter:
    line_height = 4.0

    def width(self, text):
        return 2.0 * len(text)


@given(st.floats(75, 130), st.floats(19, 50), st.floats(1e-4, 1), st.floats(1e-4, 1))
def test_a_view_holds_its_places_at_a_round_and_true_scale(lon, lat, width, height):
    places = np.array([(lon, lat), (lon + width, lat + height)])
    view = fit_view(places, FRAME_MM, CRS("EPSG:3857"))
    x, y = Transformer.from_crs(4326, view.crs_wkt, always_xy=True).transform(*places.T)
    west, south, east, north = view.bounds
    assert west < min(x) <= max(x) < east
    assert south < min(y) <= max(y) < north
    assert str(view.scale).rstrip("0") in ("1", "125", "15", "2", "25", "3", "4", "5", "6", "75")
    on_paper_m = np.hypot(*np.diff([x, y]).ravel()) * FRAME_MM[0] / 1000 / (east - west)
    assert on_paper_m * view.scale == pytest.approx(Geod(ellps="GRS80").inv(*places.ravel())[2], rel=0.001)


@pytest.mark.parametrize(
    ("places", "own", "expected"),
    [
        ([(114.3, 30.5)], 3857, "EPSG:4547"),
        ([(114.3, 30.5)], 4490, "EPSG:4547"),
        ([(114.3, 30.5)], 4526, "EPSG:4526"),  # The same zone, with its prefix.
        ([(114.3, 30.5)], 4540, "EPSG:4547"),  # A zone 2,000 km away.
        ([(3.1, 0.1)], 3857, "EPSG:32631"),
        ([(92, 40), (120, 31)], 4544, "Lambert"),
        ([(109, 20), (113, 45)], 4490, "EPSG:4546"),
    ],
)
def test_the_crs_is_the_users_own_where_that_is_true_to_scale(places, own, expected):
    assert expected in fit_view(np.array(places, dtype=float), FRAME_MM, CRS(own)).crs_name


@given(texts, st.integers(1, 30))
def test_wrapping_loses_nothing_and_fits(text, room):
    lines = wrap(text, room, len)
    assert squeezed("".join(lines)) == squeezed(text)
    assert max(map(len, lines)) <= room


@given(
    st.lists(st.tuples(texts, st.text("ab台", max_size=30)), min_size=1, max_size=40), st.integers(60, 200)
)
def test_a_table_continues_with_its_header_and_every_row(rows, height):
    rows = [(str(number), *row) for number, row in enumerate(rows)]
    column = Box(10, 20, 130, height)
    blocks = [Paragraph("note " * 200), Grid("T", ("n", "a", "b"), rows, {(len(rows) - 1, 2): "fail"})]
    placed = flow(blocks, ((page, column) for page in count()), Typewriter(), "(more)")
    pieces = [item.content for item in placed if isinstance(item.content, Cells)]
    assert all(piece.rows[0] == ["n", "a", "b"] for piece in pieces)
    assert [row[0] for piece in pieces for row in piece.rows[1:]] == [row[0] for row in rows]
    assert [piece.rows[row][0] for piece in pieces for row, _column in piece.verdicts] == [rows[-1][0]]
    assert all(sum(piece.widths) == pytest.approx(130) for piece in pieces)
    assert all(item.box.y + item.box.height <= 20 + height + 1e-6 for item in placed)
    for above, below in zip(placed, placed[1:]):
        assert below.page > above.page or below.box.y >= above.box.y + above.box.height


def test_rows_keep_their_own_places_when_others_were_left_out():
    rows = [{"tower": f"N{number}", "geometry": Point(114 + number, 31)} for number in range(4)]
    result = Result(HEIGHT_CHANGES.key, "heights", HEIGHT_CHANGES.frame(rows).iloc[2:], HEIGHT_CHANGES)
    frame = Stock(Results([result]), "en", DEFAULT_LOG).theme(result).frame
    assert dict(zip(frame["tower"], frame.geometry.x)) == {"N2": 116, "N3": 117}
