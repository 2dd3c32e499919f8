"""The formulas of DL/T 691 with a line's numbers put in, for a reviewer with a calculator."""

from __future__ import annotations

import numpy as np

from ...conductors import formulas, modal, noise
from ...conductors.section import CrossSection


def of_bundles(section: CrossSection, offset_m: float, is_modal: bool) -> list[str]:
    """For each bundle its gradient and, if it is live, its level at an offset or its excitation function."""
    g_avr, g_max = section.gradients_kv_cm()
    radius_cm, bundle_cm = 100 * section.radius_m, 100 * section.bundle_radius_m
    texts = [
        f"g_max = {average:.3f} × (1 + {n - 1} × {r:g}/{R:.2f}) = {g:.3f} kV/cm"
        if n > 1
        else f"g_max = g_avr = {g:.3f} kV/cm"
        for average, g, n, r, R in zip(g_avr, g_max, section.bundle_n, radius_cm, bundle_cm)
    ]
    results = modal.excitation_db(section) if is_modal else noise.bundles_db(section, offset_m)
    for i, D, result in zip(np.flatnonzero(section.live), noise.distances_m(section, offset_m), results):
        g, r, n = g_max[i], radius_cm[i], section.bundle_n[i]
        if is_modal:
            working = f"Γ = 70 - 585/{g:.3f} + 35 lg {2 * r:g} - 10 lg {n}"
        elif section.is_dc:
            working = f"E = 38 + 1.6 × ({g:.3f} - 24) + 46 lg {r:g} + 5 lg {n} + 33 lg(20/{D:.2f})"
        else:
            working = f"E = 3.5 × {g:.3f} + 12 × {r:g} - 33 lg({D:.2f}/20) - 30"
        texts[i] += f"; {working} = {result:.2f} dB"
    return texts


def of_line(section: CrossSection, bundles_db: np.ndarray, shift_db: float) -> str:
    """How the bundles' levels at one point add up, and then move to another weather by `shift_db`."""
    phases = noise.phases_db(section, bundles_db)
    steps = []
    for name, level in phases.items():
        parts = bundles_db[section.phase[section.live] == name]
        added = f"10 lg({' + '.join(f'10^({part:.2f}/10)' for part in parts)}) = " if len(parts) > 1 else ""
        steps.append(f"E({name}) = {added}{level:.2f}")
    e_a, *others = sorted(map(float, phases.values()), reverse=True)
    if others and not section.is_dc and e_a - others[0] < formulas.DOMINANCE_DB:
        working = f"({e_a:.2f} + {others[0]:.2f})/2 + 1.5"
    else:
        working = f"max({', '.join(f'{level:.2f}' for level in (e_a, *others))})"
    shift = f" {'-' if shift_db < 0 else '+'} {abs(shift_db):g}" if shift_db else ""
    return "; ".join(
        [*steps, f"E01 = {working}{shift} = {noise.line_db(section, bundles_db) + shift_db:.2f} dB"]
    )
