"""What the soil's layers and the calculated grid come to, in sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ....messages import Message, _
from ...wording.phrases import against
from ..rows import Row

_MOST_SITES = 6


def soils(rows: Sequence[Row]) -> Iterator[Message]:
    """A result of the first release has only the fit of two layers."""
    for row in [row for row in rows if row["soil"] or row["rho1_ohm_m"] is not None][:_MOST_SITES]:
        texts = row.texts
        if row["soil"]:
            yield _(
                "The soil at {name} is, from the top, {layers}, with each layer's thickness in brackets. "
                "This fits the readings to {misfit} %.",
                name=row.name,
                layers=row["soil"],
                misfit=texts.get("model_misfit_percent", ""),
            )
        elif row["depth_m"] is None:
            yield _(
                "The soil at {name} is about {upper} Ω·m throughout.",
                name=row.name,
                upper=texts["rho1_ohm_m"],
            )
        else:
            yield _(
                "Taken as two layers, the soil at {name} is {upper} Ω·m down to {depth} m, and {lower} Ω·m "
                "below.",
                name=row.name,
                upper=texts["rho1_ohm_m"],
                depth=texts["depth_m"],
                lower=texts.get("rho2_ohm_m", ""),
            )


def grids(rows: Sequence[Row]) -> Iterator[Message]:
    for row in (row for row in rows if {"resistance_ohm", "touch_v", "step_v"} <= row.texts.keys()):
        yield _(
            "The calculated resistance of {name} is {value} Ω, {comparison}.",
            name=row.name,
            value=row.texts["resistance_ohm"],
            comparison=against(row["resistance_ohm"], row["limit_ohm"], row.texts.get("limit_ohm"), "Ω"),
        )
        yield _(
            "At {current} A, the highest touch voltage is {touch} V, {touch_comparison}; the highest step "
            "voltage is {step} V, {step_comparison}.",
            current=row.texts.get("fault_current_a", ""),
            touch=row.texts["touch_v"],
            touch_comparison=against(
                row["touch_v"], row["touch_limit_v"], row.texts.get("touch_limit_v"), "V"
            ),
            step=row.texts["step_v"],
            step_comparison=against(row["step_v"], row["step_limit_v"], row.texts.get("step_limit_v"), "V"),
        )
