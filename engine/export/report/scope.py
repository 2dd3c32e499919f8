"""What each job takes for granted, and what it does not look at."""

from __future__ import annotations

from collections.abc import Iterator

from ...messages import Message, _
from ..results.layers import EMF, GROUNDING, PREDICTION, RADIO, Results
from .rows import joined

METHODS = {
    RADIO: _(
        "Distances are horizontal, on the ellipsoid, from the line's centre to the antenna's edge. A station "
        "inside the distance of Table 3.0.1 passes by calculation if it is beyond that of clause 4 (3.0.2). "
        "A shortwave direction finder fails at any distance if the towers' summed error is above 1° (4.1.3)."
    ),
    GROUNDING: _(
        "Distances are on the ellipsoid, and bearings are true. D is the longest diagonal of the grounding "
        "system. Limits for impedance and for step and touch voltages are those given with the readings or "
        "in the parameters."
    ),
    EMF: _(
        "Offsets are from the line's centre, positive to the right along the span. Repeated readings are "
        "averaged. DL/T 988 sets no limits: the defaults are those of GB 8702-2014 at 50 Hz. Each point is "
        "judged by its land use, against the public limit or the higher one for farmland and roads under "
        "a line."
    ),
    PREDICTION: _(
        "Conductors are taken as straight and parallel above flat ground, in the cross-section that was "
        "given. The default field limits are those of GB 8702-2014 at 50 Hz."
    ),
}

_LIMITS = {
    RADIO: _(
        "Only the stations in the list were checked. One that passes beyond the search distance has no row. "
        "Nothing was measured on site."
    ),
    GROUNDING: _(
        "The verdicts hold for the soil at the time of the test. "
        "A layout that passes only says where to measure."
    ),
    EMF: _("The verdicts hold for the points measured, at the voltage, load and weather of the time."),
    PREDICTION: _("A prediction is no measurement. Radio noise is predicted, but judged against no limit."),
}

# What a full set of results would cover, and the keys that show that it does.
_EXPECTED = {
    RADIO: ((_("Radio check"), ("radio_findings", "radio_comparison")),),
    GROUNDING: (
        (_("Ground impedance"), ("ground_impedance", "ground_impedance_sites")),
        (_("Split factor"), ("ground_split", "ground_shunts")),
        (_("Continuity"), ("ground_continuity",)),
        (_("Surface potential gradient"), ("ground_gradient", "ground_gradient_curves")),
        (_("Step and touch voltages"), ("ground_step_touch",)),
        (_("Apparent resistivity"), ("ground_resistivity", "ground_soil")),
    ),
    EMF: (
        (_("Measured points"), ("emf_survey",)),
        (_("Whether the survey met the method"), ("emf_transects",)),
        (_("Calibration of the instrument"), ("emf_calibration", "emf_calibration_ranges")),
    ),
}


def limits_of(job: str, results: Results) -> Iterator[Message]:
    yield _LIMITS[job]
    if missing := [what for what, keys in _EXPECTED.get(job, ()) if not results.of(*keys)]:
        yield _("This report was given no results for: {missing}.", missing=joined(missing))
