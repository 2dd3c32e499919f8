"""Where a station could stand: the ground that would pass, and the nearest such place for one in conflict."""

from __future__ import annotations

from collections.abc import Iterator

from ....messages import Message, _
from ...wording.phrases import named, qualified
from ..volume import Volume

SITES, MOVES = "radio_sites", "radio_moves"
ORDER = (MOVES, SITES)

_MOST_SENTENCES = 15


def findings(volume: Volume) -> Iterator[object]:
    rows = volume.rows(SITES)
    for row in (row for row in rows if row.is_clear and {"area_km2", "extent_pct"} <= row.texts.keys()):
        texts = row.texts
        yield _(
            "For a new station, {kind}, {area} km² are suitable ({verdict}): {share} % of the area searched.",
            kind=qualified(
                texts.get("type", ""), named(texts[key] for key in ("grade", "band") if key in texts)
            ),
            area=texts["area_km2"],
            verdict=row.verdict_label.lower(),
            share=texts["extent_pct"],
        )
    yield from volume.exceptions(rows)
    if volume.results.of(SITES) and not rows:
        yield _("No ground in the area searched is suitable for the station.")


def recommendations(volume: Volume) -> Iterator[Message]:
    rows = volume.rows(MOVES)
    found = [row for row in rows if row.is_clear and {"moved_m", "bearing_deg"} <= row.texts.keys()]
    for row in found[:_MOST_SENTENCES]:
        yield _(
            "{station} would meet the requirements if its antenna were moved {distance} m, on a bearing of "
            "{bearing}° (5.2.1).",
            station=row.name,
            distance=row.texts["moved_m"],
            bearing=row.texts["bearing_deg"],
        )
    if stuck := named(row.name for row in rows if not row.is_clear):
        yield _("No place nearby is shown to meet the requirements for {names}.", names=stuck)
    if any(row.is_clear for row in volume.rows(SITES)):
        yield _("Choose the site within the suitable ground, and check it again once its antenna is fixed.")
