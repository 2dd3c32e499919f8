"""Running the check on rows from `scenes`."""

from scenes import layer, line
from support import RecordingLog

from linesite.engine.radio.check.route_check import check_routes
from linesite.engine.radio.settings import RadioSettings


def check(stations, lines=None, towers=None, **settings):
    """Each input is a list of rows, or a frame."""
    inputs = (lines if lines is not None else [line()], stations, towers)
    frames = (layer(rows) if isinstance(rows, list) else rows for rows in inputs)
    return check_routes(*frames, RadioSettings(**settings), RecordingLog())


def first(a_station, lines=None, towers=None, **settings):
    """The worst row."""
    return check([a_station], lines, towers, **settings).findings.iloc[0]
