"""Appendix A: atmospheric noise at 1.5 MHz in 1 kHz, for 90 % of the time, in dB(µV/m)."""

from __future__ import annotations

# Rows are 10° of latitude, keyed by their southern edge. Columns are 15° of longitude from 60° E,
# each with a value for 0-4 h and one for 16-20 h.
SUMMER_DB = {
    40: ((26, 28), (26, 28), (19, 16), (19, 15), (27, 9)),
    30: ((30, 39), (31, 37), (30, 36), (29, 32), (34, 27)),
    20: ((31, 38), (33, 37), (35, 38), (37, 37), (39, 33)),
    10: ((30, 30), (33, 37), (36, 40), (42, 41), (47, 45)),
}
WINTER_DB = {
    40: ((19, 18), (19, 18), (15, 20), (15, 20), (19,)),
    30: ((24, 18), (23, 21), (22, 20), (19, 18), (22, 18)),
    20: ((27, 22), (25, 23), (25, 22), (24, 21), (24, 21)),
    10: ((27, 25), (26, 26), (26, 24), (29, 24), (29, 20)),
}


def lowest_noise_db(lon: float, lat: float) -> float | None:
    """The quietest season and hour at a place, on both sides of a cell's border; None off the tables.

    >>> lowest_noise_db(114.3, 30.5), lowest_noise_db(126, 45), lowest_noise_db(124, 52)
    (18, 9, None)
    """
    return min(
        (
            min(levels)
            for season in (SUMMER_DB, WINTER_DB)
            for south, row in season.items()
            for column, levels in enumerate(row)
            if south <= lat <= south + 10 and 0 <= lon - 60 - 15 * column <= 15
        ),
        default=None,
    )
