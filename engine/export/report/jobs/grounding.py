"""The test report on a grounding system. With layouts alone it is a test plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ....grounding.standard.methods import KINDS, LOOP, TOWER
from ....messages import Message, _
from ...plots import voltage_title
from ...results.layers import GROUNDING, VOLTAGE_MAP, Result
from ...wording.phrases import joined, named, span_of
from ...wording.tables import is_superseded, short_columns
from ..rows import Row, text_table
from ..sections import Sections
from ..standards import EARTHING_DESIGN, GROUNDING_TESTS, Standard
from ..volume import DESIGNERS, NOT_RECORDED, Volume
from . import grounding_findings

_IMPEDANCES = ("ground_impedance_sites", "ground_impedance")
_TESTS = {
    _("Ground impedance"): _IMPEDANCES,
    _("Split factor"): ("ground_split", "ground_shunts"),
    _("Continuity"): ("ground_continuity",),
    _("Surface potential gradient"): ("ground_gradient_curves", "ground_gradient"),
    _("Step and touch voltages"): ("ground_step_touch",),
    _("DC earth electrode results"): ("ground_dc",),
    _("Apparent resistivity"): ("ground_soil", "ground_soil_layers", "ground_resistivity"),
}
_MEASURED = tuple(key for keys in _TESTS.values() for key in keys)
_SUMMED_UP_IN = {key: keys[0] for keys in _TESTS.values() for key in keys[1:]}
_SUMMED_UP_IN["ground_model_points"] = "ground_model"
_OF_A_LARGE_SYSTEM = (
    "ground_impedance_sites",
    "ground_continuity",
    "ground_gradient_curves",
    "ground_step_touch",
)
_CALCULATED = ("ground_model", VOLTAGE_MAP, "ground_model_areas", "ground_model_points")
_PLANNED = (
    *("ground_layouts", "ground_electrodes", "ground_alternatives"),
    *("ground_soundings", "ground_sounding_electrodes", "ground_gradient_lines"),
)
_JUDGING_THE_SYSTEM = (*_OF_A_LARGE_SYSTEM, "ground_impedance", "ground_gradient", "ground_dc", *_CALCULATED)
_READINGS = ("ground_impedance", "ground_shunts", "ground_resistivity", "ground_soil_layers")
_ROW_BY_ROW, _MOST_ROW_BY_ROW = ("ground_layouts", "ground_split", "ground_soil", "ground_model"), 3
_CIRCUMSTANCES = {"date": _("Test date"), "weather": _("Weather"), "instrument": _("Test instrument")}
_TWO_LAYERS = ("rho1_ohm_m", "rho2_ohm_m", "depth_m", "misfit_percent")
_NEUTRAL = {"divisor": 1, "k_percent": 100, "readings": 1}
_MOST_WORKINGS, _MOST_NAMED, _MOST_READINGS = 6, 8, 80
# By an output's key: the figure whose highest row shows the working.
_WORKED = {
    "ground_impedance_sites": "corrected_ohm",
    "ground_impedance": "corrected_ohm",
    "ground_gradient_curves": "max_gradient_v_m",
    "ground_step_touch": "scaled_v",
    "ground_dc": "value",
    "ground_resistivity": "rho_ohm_m",
    "ground_layouts": "diagonal_m",
    "ground_split": "k_percent",
}


class GroundingVolume(Volume):
    job = GROUNDING
    order = (*_MEASURED, *_CALCULATED, *_PLANNED)
    passed = _("The requirements are met by every parameter in this document.")
    failed = _("The requirements are not met by every item.")
    basis = (GROUNDING_TESTS,)
    curves = _SUMMED_UP_IN

    @property
    def tests(self) -> dict[Message, list[Row]]:
        """The rows of each test that was made."""
        return {test: self.rows(*keys) for test, keys in _TESTS.items() if self.results.of(*keys)}

    @property
    def is_calculated(self) -> bool:
        return bool(self.results.of(*_CALCULATED))

    @property
    def is_of_towers(self) -> bool:
        """Clause 7 asks less of them than 4.1 does of a large grid."""
        runs = [result.run or {} for result in self.results.of(*_IMPEDANCES)]
        methods = {row["method"] for row in self.rows(*_IMPEDANCES)} - {None}
        kinds = {list(KINDS)[run.get("parameters", {}).get("KIND", 0)] for run in runs}
        return methods == {LOOP} or kinds == {TOWER}

    @property
    def standards(self) -> list[Standard]:
        """The limits of step and touch voltages come from GB/T 50065, whoever worked them out."""
        applied = super().standards
        has_limits = any(row["limit_v"] for row in self.rows("ground_step_touch", "ground_model_points"))
        return list(dict.fromkeys([*applied, *[EARTHING_DESIGN] * has_limits]))

    @property
    def title(self) -> Message:
        return _("Parameters of the grounding system")

    @property
    def kind(self) -> Message:
        if self.tests:
            return _("Test report")
        return _("Calculation report") if self.is_calculated else _("Test plan")

    @property
    def signers(self) -> Sequence[Message]:
        return (_("Tested by"), _("Reviewed by"), _("Approved by")) if self.tests else DESIGNERS

    def headline(self) -> Message:
        """A layout or a sounding that passes says nothing of the grounding system."""
        if (headline := super().headline()) != self.passed or self.results.of(*_JUDGING_THE_SYSTEM):
            return headline
        return _("What is set out here meets the standard. The grounding system itself is not judged.")

    def has_section(self, result: Result) -> bool:
        return super().has_section(result) and not (result.key == "ground_model_areas" and result.frame.empty)

    def overview(self) -> Iterator[object]:
        sites = list(dict.fromkeys(filter(None, (row.values.get("site") for row in self.rows(*self.order)))))
        if len(sites) > _MOST_NAMED:
            yield _("The grounding systems of {count} sites are concerned.", count=len(sites))
        elif sites:
            yield _("The grounding systems concerned are those of {sites}.", sites=named(sites))
        if self.tests:
            yield _(
                "These tests were made, by {standard}: {tests}.",
                standard=str(GROUNDING_TESTS),
                tests=named(str(test).lower() for test in self.tests),
            )
        if self.is_calculated:
            yield _("The grid's resistance and its step and touch voltages were calculated, in layered soil.")
        elif not self.tests:
            yield _(
                "This plan sets out the electrodes and test lines, by {standard}.",
                standard=str(GROUNDING_TESTS),
            )

    def findings(self) -> Iterator[object]:
        return grounding_findings.findings(self)

    def recommendations(self) -> Iterator[object]:
        return grounding_findings.recommendations(self)

    def write_method(self, sections: Sections) -> None:
        document = sections.document
        document.paragraph(
            _(
                "Distances are on the ellipsoid, and bearings are true. D is the longest diagonal of the "
                "grounding system. Limits for impedance and for step and touch voltages are those given "
                "with the readings or in the parameters."
            )
        )
        if self.tests:
            rows = [
                (test, *(self._recorded(rows, name) for name in _CIRCUMSTANCES))
                for test, rows in self.tests.items()
            ]
            document.table(
                text_table([_("Test"), *_CIRCUMSTANCES.values()], rows), _("Conditions of the tests")
            )
        readings = self.rows(*_IMPEDANCES)
        by_electrodes = [row for row in readings if row["method"] not in (None, LOOP)]
        facts = [(_("Frequency of the impedance test (Hz)"), self._recorded(readings, "freq_hz"))]
        facts += [(_("Electrode positions"), self._recorded(readings, "positions"))] * bool(by_electrodes)
        if readings:
            document.facts(facts)
        sites = Counter(row["site"] for row in self.rows("ground_impedance_sites") if row["corrected_ohm"])
        if max(sites.values(), default=0) > 1:
            document.paragraph(
                _("Of a site's results by several methods, the highest by three electrodes is adopted.")
            )
        if by_electrodes and not any(row.values.get("soil_corrected_ohm") for row in readings):
            document.paragraph(
                _(
                    "The soil was assumed to be uniform. In layered soil the true impedance can be "
                    "higher than the result."
                )
            )

    def _recorded(self, rows: Sequence[Row], column: str) -> object:
        texts = sorted({row.texts[column] for row in rows if column in row.texts})
        if column == "date" and texts[2:]:
            return span_of(texts[0], texts[-1])
        return named(texts, 4) or self.particulars.circumstances.get(column) or NOT_RECORDED

    def write_result(self, sections: Sections, result: Result) -> None:
        if result.key == VOLTAGE_MAP:
            title = voltage_title(result)
            sections.document.heading(title, 2)
            sections.plots(result, title)
            return
        listing, document = self.listing_of(result), sections.document
        rows, is_summed_up = listing.rows, listing.is_judged and listing not in self.deciding
        document.heading(listing.title, 2)
        if not rows:
            document.paragraph(_("This table has no rows."))
        elif result.key in ("ground_electrodes", "ground_sounding_electrodes"):
            document.paragraph(_("These positions are planned, not measured."), leads_in=True)
            sections.table(rows, listing.title, are_readings=True)
        elif result.key == "ground_gradient":
            elsewhere = _("The {count} values of this curve are in the workbook.", count=len(rows))
            document.paragraph(elsewhere, leads_in=True)
            if not is_summed_up and (doubtful := [row for row in rows if not row.is_clear]):
                sections.table(doubtful, _("Items that need attention"))
        elif result.key in _ROW_BY_ROW and len(rows) <= _MOST_ROW_BY_ROW:
            for row in rows:
                sections.row(
                    row, without=[*_CIRCUMSTANCES, *(_TWO_LAYERS if row.values.get("layers") else ())]
                )
        elif result.key == "ground_impedance" and is_summed_up and len(rows) > _MOST_READINGS:
            read = [row for row in rows if row["measured_ohm"] is not None]
            document.paragraph(_("All {count} readings are in the workbook.", count=len(read)))
            if doubtful := [row for row in read if not row.is_clear]:
                sections.table(
                    doubtful, _("Items that need attention"), _telling(doubtful), are_readings=True
                )
        else:
            are_readings = result.key in _READINGS and is_summed_up
            sections.table(rows, listing.title, _telling(rows), are_readings)
            for row in _worked(rows):
                sections.example(row)
        sections.plots(
            result, _("Phasors of the currents") if result.key == "ground_shunts" else listing.title
        )

    def limits(self) -> Iterator[object]:
        if self.tests:
            yield _("The verdicts hold for the soil at the time of the test.")
        if self.results.of(*_PLANNED):
            yield _("A layout that passes only says where to measure.")
        if self.is_calculated:
            yield _(
                "A calculation takes the grid to be all at one potential and the soil's layers to be level. "
                "It does not replace the tests."
            )
        missing = [
            test for test, keys in _TESTS.items() if keys[0] in _OF_A_LARGE_SYSTEM and test not in self.tests
        ]
        if self.tests and missing and not self.is_of_towers:
            yield _(
                "Of the tests that 4.1 asks of a large grounding system, this report lacks: {missing}.",
                missing=joined(missing),
            )


def _telling(rows: Sequence[Row]) -> list[str]:
    """Without the columns that correct nothing or repeat another, as most do in a line's tower records."""
    known = [row.values for row in rows if row.values.get("corrected_ohm") is not None]
    idle = {
        name for name, value in _NEUTRAL.items() if known and all(row.get(name) == value for row in known)
    }
    if known and all(row.get("adopted_ohm") == row["corrected_ohm"] for row in known):
        idle.add("corrected_ohm")
    if all(row.values.get("b_m") == row.values.get("a_m") for row in rows):
        idle.add("b_m")
    columns = (name for name in short_columns(rows[0].output) if name not in idle)
    return [name for name in columns if not is_superseded(name, (row.values for row in rows))]


def _worked(rows: Sequence[Row]) -> list[Row]:
    """The highest row of each method or quantity stands for the rest, whose formulas are in the workbook."""
    column = _WORKED.get(rows[0].output.key, "")
    known = [row for row in rows if row.values.get(column) is not None and row.values.get("formula")]
    highest = {
        tuple(map(row.values.get, ("method", "quantity", "array"))): row
        for row in sorted(known, key=lambda row: row[column])
    }
    return [row for row in known if row in highest.values()][:_MOST_WORKINGS]
