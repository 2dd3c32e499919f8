"""The calculation report of what is predicted from a line's cross-section: its fields and its radio noise."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ....messages import Message, _, current_language, unpack_notes
from ....verdicts import FAIL
from ...results.layers import HEAT_MAP, PREDICTION, Result
from ...wording.phrases import against, labelled, named, qualified, sentences
from .. import standards
from ..rows import Listing, Row, highest
from ..sections import Sections
from ..volume import Volume
from .field_maps import write_field_map

NOISE, LIMITS, BUILDINGS = "noise_summary", "predicted_limits", "predicted_buildings"
SETBACKS, PHASINGS = "predicted_setbacks", "predicted_phasings"
_BEST_ORDERS = 10
_AS_GIVEN = _("This is the order as given.")
_NAMES = {"e_kv_m": _("Electric field strength"), "b_ut": _("Magnetic flux density")}
_UNITS = {"e_kv_m": "kV/m", "b_ut": "μT"}


class PredictionVolume(Volume):
    job = PREDICTION
    order = (
        *(NOISE, "noise_gradients", "noise_profile", "noise_spectrum"),
        *(LIMITS, "predicted_profile", SETBACKS, HEAT_MAP, BUILDINGS, PHASINGS),
    )
    passed = _("The requirements are met by every predicted value that has a limit.")
    failed = _("The requirements are not met: some predicted values are above their limits.")
    basis = ()
    curves = {"noise_profile": NOISE, "noise_spectrum": NOISE, "predicted_profile": LIMITS}  # noqa: RUF012

    @cached_property
    def has_noise(self) -> bool:
        return any(result.key.startswith("noise") for result in self.results)

    @cached_property
    def has_fields(self) -> bool:
        return not all(result.key.startswith("noise") for result in self.results)

    @cached_property
    def judged(self) -> list[Listing]:
        """Radio noise to which no limit applies is no gap in the check."""
        return [
            listing
            for listing in super().judged
            if listing.output.key != NOISE or any("limit_db" in row.texts for row in listing.rows)
        ]

    @property
    def title(self) -> Message:
        return _("Predicted electromagnetic environment")

    @property
    def standards(self) -> list[standards.Standard]:
        own = [standards.RADIO_NOISE] * self.has_noise + [standards.EXPOSURE_LIMITS] * self.has_fields
        return list(dict.fromkeys([*own, *super().standards]))

    def overview(self) -> Iterator[object]:
        if self.has_fields:
            yield _("The line's electric and magnetic fields are predicted from its cross-section.")
        if self.has_noise:
            yield _("The line's radio noise is predicted from its cross-section.")

    def findings(self) -> Iterator[object]:
        noise = [listing for listing in self.listings if listing.output.key == NOISE]
        for title, row in ((listing.title, row) for listing in noise for row in listing.rows):
            if "e01_db" in row.texts:
                level = _(
                    "{level} dB(μV/m) at 20 m and 0.5 MHz ({weather}).",
                    level=row.texts["e01_db"],
                    weather=row.texts.get("weather", "").lower(),
                )
                yield labelled(title, sentences([level, _against_noise_limit(row)]))
        judged = [row for row in self.rows(LIMITS) if {"peak", "limit"} <= row.texts.keys()]
        yield from (sentences(_peak(row)) for row in judged)
        if top := highest(self.rows(BUILDINGS), "e_kv_m"):
            yield _(
                "Of the buildings, {name} has the highest electric field, {value} kV/m, {comparison}.",
                name=top.name,
                value=top.texts["e_kv_m"],
                comparison=against(top["e_kv_m"], top["e_limit_kv_m"], top.texts.get("e_limit_kv_m"), "kV/m"),
            )
        yield from filter(None, [_setbacks(self.rows(SETBACKS))])
        for listing in (
            listing for listing in self.listings if listing.output.key == PHASINGS and listing.rows
        ):
            yield sentences(_phase_orders(listing.rows))
        said = [*judged, *self.rows(NOISE)]
        for listing in self.deciding:
            yield from self.exceptions(
                (row for row in listing.rows if row not in said or row.verdict != FAIL), listing.title
            )

    def recommendations(self) -> Iterator[object]:
        for row in self.rows(LIMITS):
            if row.verdict == FAIL and "min_height_m" in row.texts:
                yield _(
                    "To meet the limit of {limit}, keep the lowest conductor at least {height} m above the "
                    "ground.",
                    limit=f"{row.texts['limit']} {_UNITS.get(row['field'], '')}",
                    height=row.texts["min_height_m"],
                )
        if exposed := named(row.name for row in self.rows(BUILDINGS) if row.verdict == FAIL):
            yield _("Raise the line, or move it away, at {names}.", names=exposed)
        if any(row.verdict == FAIL for row in self.rows(NOISE)):
            yield _("Lower the radio noise with thicker or more sub-conductors, or by raising the line.")
        for best in (row for row in self.rows(PHASINGS) if row["rank"] == 1 and not _is_as_given(row)):
            yield _("Consider the phase order {order}.", order=best["phase_order"])
        yield _("Confirm the prediction by measurement once the line is in service.")

    def write_method(self, sections: Sections) -> None:
        sections.document.paragraph(
            _(
                "Conductors are taken as straight and parallel above flat ground, in the cross-section that "
                "was given. The default field limits are those of GB 8702-2014 at 50 Hz."
            )
        )

    def write_result(self, sections: Sections, result: Result) -> None:
        if result.key == HEAT_MAP:
            write_field_map(sections, result)
            return
        listing, document = self.listing_of(result), sections.document
        rows = listing.rows
        document.heading(listing.title, 2)
        if not rows:
            document.paragraph(_("This table has no rows."))
        elif result.key in self.curves:
            document.paragraph(
                _("The {count} values of this curve are in the workbook.", count=len(rows)), leads_in=True
            )
            if listing in self.deciding and (doubtful := [row for row in rows if not row.is_clear]):
                sections.table(doubtful, _("Items that need attention"))
        elif result.key == NOISE:
            for row in rows:
                sections.row(row, without=() if listing in self.judged else ("verdict",))
        elif result.key == PHASINGS:
            _write_phase_orders(sections, listing)
        else:
            sections.table(rows, listing.title)
            if result.key == "noise_gradients" and (top := highest(rows, "g_max_kv_cm")):
                sections.example(top)
        sections.plots(result, listing.title)

    def limits(self) -> Iterator[object]:
        yield _(
            "A prediction is no measurement. It holds for the cross-section, voltage and load that were "
            "given."
        )


def _against_noise_limit(row: Row) -> Message | None:
    if "e01_80_db" not in row.texts:
        return None
    return _(
        "The 80 % value is {level} dB(μV/m), {verdict}.",
        level=row.texts["e01_80_db"],
        verdict=against(row["e01_80_db"], row.values.get("limit_db"), row.texts.get("limit_db"), "dB(μV/m)"),
    )


def _setbacks(rows: Sequence[Row]) -> Message | None:
    if not (known := [row for row in rows if "distance_m" in row.texts]):
        return None
    return _(
        "Houses of {storeys} storeys meet the limits from {distances} outside the outer phase.",
        storeys=_listed(row.texts["storeys"] for row in known),
        distances=_listed(f"{row.texts['distance_m']} m" for row in known),
    )


def _listed(texts: Iterable[str]) -> str:
    """Unlike `named`, it keeps those that are equal."""
    return ("、" if current_language() == "zh" else ", ").join(texts)


def _is_as_given(row: Row) -> bool:
    return _AS_GIVEN in unpack_notes(row["note"], row["note_data"])


def _phase_orders(rows: Sequence[Row]) -> Iterator[Message]:
    best = min(rows, key=lambda row: row["rank"])
    yield _(
        "Of {count} phase orders, {order} is the best, with a peak electric field of {peak} kV/m.",
        count=len(rows),
        order=best["phase_order"],
        peak=best.texts["e_max_kv_m"],
    )
    for given in filter(_is_as_given, rows):
        yield (
            _AS_GIVEN
            if given is best
            else _(
                "The order as given, {order}, has {peak} kV/m.",
                order=given["phase_order"],
                peak=given.texts["e_max_kv_m"],
            )
        )


def _write_phase_orders(sections: Sections, listing: Listing) -> None:
    shown = [row for row in listing.rows if row["rank"] <= _BEST_ORDERS or _is_as_given(row)]
    sections.table(shown or listing.rows[:_BEST_ORDERS], listing.title)
    if len(shown) < len(listing.rows):
        sections.document.paragraph(
            _("All {count} phase orders are in the workbook.", count=len(listing.rows))
        )


def _peak(row: Row) -> Iterator[Message]:
    texts, unit = row.texts, _UNITS.get(row["field"], "")
    figures = {
        "name": qualified(_NAMES.get(row["field"], row["field"]), texts.get("land_use", "").lower()),
        "peak": f"{texts['peak']} {unit}",
        "limit": f"{texts['limit']} {unit}",
    }
    if row["peak"] <= row["limit"]:
        yield _("{name}: the peak of {peak} is within the limit of {limit}.", **figures)
        return
    yield _("{name}: the peak of {peak} is above the limit of {limit}.", **figures)
    if (row["beyond_edge_m"] or 0) > 0:
        yield _("It is exceeded up to {distance} m outside the outer phase.", distance=texts["beyond_edge_m"])
