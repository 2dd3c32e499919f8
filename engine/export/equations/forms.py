"""The formulas in symbols, for those that results store in numbers alone. The letters are the standards'."""

from __future__ import annotations

from itertools import product

_DIVISOR = "1 − D/2 × (1/d_PG + 1/d_CG − 1/√(d_PG² + d_CG² − 2 × d_PG × d_CG × cos θ))"
_MEASURED = {
    "(U/I)": "",
    "Z′": "",
    "√((U_1² + U_2² − 2 × U_0²)/(2 × I²))": "3",
    "√((U_A² + U_B² + U_C² − 3 × U_0²)/(3 × I²))": "4",
    "((U_1 − U_0)/I)": "5",
}
_IMPEDANCES = [
    (", ".join(filter(None, ("1" * bool(k), "2" * bool(divisor), label))), f"Z = {whole}")
    for (measured, label), divisor, k, season in product(
        _MEASURED.items(), ("", f"/({_DIVISOR})"), ("", "/K"), ("", " × ψ")
    )
    for corrected in [measured + divisor + k + season]
    for whole in (corrected, f"max({corrected}, Z_c)")
]
_MAX_GRADIENT = ("", "g_max = g_avr × (1 + m × r/R)")

# By the start of a result's key: each equation's number, and the equation.
FORMS: dict[str, list[tuple[str, str]]] = {
    "radio": [
        ("4.1.1-1", "D_p = 10^((E_01 + ΔE_f − N_01 − 10 lg(10^(0.1 ΔN_01) − 1))/20 + 0.85)"),
        ("4.1.2", "D_p = k_1 k_2 h"),
        (
            "4.2.1",
            "D_p = 10^((E_02 + 16.5 lg(1 + ((h_d − 2)/20)²) − N_02 − 10 lg(10^(0.1 ΔN_02) − 1))/20 + 0.6)",
        ),
        ("4.3.1", "D_p = 20 × 2^((E_03 − S_d + R_d + A)/B_s)"),
        ("4.4.1", "D_p = 10^((E_04 − S_L + R_L + δ_L)/20 + 0.85)"),
        ("B.0.2", "θ_1 = 180/π × h_1/(2 d_1)"),
        ("B.0.3", "θ_1 = 0.241 × 180/π × h_1/(2 d_1)"),
        ("", "α = arctan((Δh − d²/(2 R_e))/d)"),
    ],
    "ground_layouts": [("2", f"k_θ = {_DIVISOR}")],
    "ground_impedance": _IMPEDANCES,
    "ground_split": [("6", "K = |I∠0° + I_Σ∠θ_Σ|/I")],
    "ground_gradient": [("7", "U_T = |V_2/I_m − V_1/I_m| × I_S/d")],
    "ground_step_touch": [("8", "U_s = U′_s × I_S/I_m")],
    "ground_dc": [("9", "R_J = U_J/I"), ("8", "U_s = U′_s × I_S/I_m")],
    "ground_resistivity": [("10", "ρ = 2π a R"), ("11", "ρ = π × a × (a + b) × R/b")],
    "emf_calibration": [("B.1", "B = k_B × I"), ("", "δ = X/X_0 − 1")],
    "noise": [
        _MAX_GRADIENT,
        ("5", "E = 38 + 1.6 × (g_max − 24) + 46 lg r + 5 lg n + 33 lg(20/D)"),
        ("2", "E = 3.5 g_max + 12 r − 33 lg(D/20) − 30"),
    ],
}

STORED_AS = {"(U/I)": r"\([\d.e+-]+ / [\d.e+-]+\)"}
"""How a part of a form is stored, where the numbers alone would not tell it from another: U/I from Z′/K."""

RESPELT = (
    (r"(?<=\d)\.0(?=[²/×)]| [−+×/])", ""),
    (r"θ = √\(Σθi², i = 1…\d+\)", "θ_max = √(Σθ_i²)"),
    (r"\bE\(\+\)", "E_+"),
    (r"\bE\(-\)", "E_−"),
    (r"\bE\((\w+)\)", r"E_\1"),
)
"""Patterns in stored formulas that print would write otherwise."""
