"""The conductors of a line, seen end on, and the charges on them (DL/T 691, A1)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from ..messages import Message
from ..verdicts import PASS, UNCHECKED

PHASE_ANGLES_DEG = {"A": 0.0, "B": -120.0, "C": 120.0, "+": 0.0, "-": 180.0, "G": 0.0}
POLES = ("+", "-")
EARTH_WIRE = "G"
MU_0 = 4e-7 * np.pi
POWER_FREQUENCY_HZ = 50.0
RETURN_SOIL_OHM_M = 100.0  # It enters induced currents only through a logarithm.


@dataclass(frozen=True, eq=False)
class CrossSection:
    """Arrays with an entry for each bundle. The ground is flat, and x runs to the right of the centre line.

    `voltage_kv` is line to line for AC and pole to earth for DC. `current_a` is NaN where it is not known.
    The sign of a pole is in `angle_deg`. A negative height is a buried cable, whose screen keeps its
    electric field in. `resistance_ohm_km` is NaN except for the earth wires in which a current is induced.
    `notes` belong with every result. If a voltage looks too low to be right, nothing passes.
    """

    circuit: tuple[str | None, ...]
    phase: np.ndarray
    x_m: np.ndarray
    height_m: np.ndarray
    voltage_kv: np.ndarray
    current_a: np.ndarray
    angle_deg: np.ndarray
    bundle_n: np.ndarray
    radius_m: np.ndarray
    spacing_m: np.ndarray
    resistance_ohm_km: np.ndarray
    notes: tuple[Message, ...] = ()
    may_be_too_weak: bool = False

    @property
    def is_dc(self) -> bool:
        return bool(np.isin(self.phase, POLES).any())

    @property
    def buried(self) -> np.ndarray:
        return self.height_m < 0

    @property
    def energised(self) -> np.ndarray:
        """Which bundles and cables have a voltage."""
        return self.voltage_kv > 0

    @property
    def live(self) -> np.ndarray:
        """Which bundles have a voltage in the open air."""
        return self.energised & ~self.buried

    @property
    def overhead(self) -> CrossSection:
        """The same without its cables."""
        kept = ~self.buried
        if kept.all():
            return self
        arrays: dict[str, Any] = {k: v[kept] for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        return replace(self, circuit=tuple(compress(self.circuit, kept)), **arrays)

    @property
    def edges_m(self) -> tuple[float, float]:
        """The offsets of the outermost live bundles, left and right; with none, those of the cables."""
        offsets = self.x_m[self.live if self.live.any() else self.energised]
        return float(offsets.min()), float(offsets.max())

    @property
    def lowest_m(self) -> float:
        """The height of the lowest live bundle, or NaN if there are only cables."""
        return float(self.height_m[self.live].min()) if self.live.any() else np.nan

    @property
    def is_symmetric(self) -> bool:
        """Whether each bundle or cable has its like across the centre line, whatever its phase."""
        loads = np.nan_to_num(np.abs(self.current_a))
        bundles = np.column_stack([self.x_m, self.height_m, self.voltage_kv, loads])[self.energised].round(2)
        return sorted(bundles.tolist()) == sorted((bundles * [-1, 1, 1, 1]).tolist())

    @property
    def voltage_phasors_kv(self) -> np.ndarray:
        """U: voltages to earth, r.m.s. for AC."""
        return self.voltage_kv / (1 if self.is_dc else np.sqrt(3)) * np.exp(1j * np.radians(self.angle_deg))

    @property
    def current_phasors_a(self) -> np.ndarray:
        """I: the given currents, and those that they induce in earth wires.

        A wire that is earthed at every tower has no voltage along it, so its row of Z I is zero.
        """
        currents = self.current_a * np.exp(1j * np.radians(self.angle_deg))
        wires = ~np.isnan(self.resistance_ohm_km)
        if wires.any():
            Z = self._impedances_ohm_km()[wires]
            currents[wires] = -np.linalg.inv(Z[:, wires]) @ Z[:, ~wires] @ currents[~wires]
        return currents

    @property
    def bundle_radius_m(self) -> np.ndarray:
        """R: the radius of the circle through the sub-conductors. For a single wire it is the wire's own."""
        half_angle = np.pi / np.maximum(self.bundle_n, 2)
        return np.where(self.bundle_n > 1, self.spacing_m / (2 * np.sin(half_angle)), self.radius_m)

    @property
    def outer_radius_m(self) -> np.ndarray:
        return self.radius_m + np.where(self.bundle_n > 1, self.bundle_radius_m, 0)

    @property
    def equivalent_radius_m(self) -> np.ndarray:
        """r_eq = R (n r / R)^(1/n)."""
        n, r, R = self.bundle_n, self.radius_m, self.bundle_radius_m
        return R * (n * r / R) ** (1 / n)

    def trusted(self, verdicts: Any) -> np.ndarray:
        """The verdicts, less any pass that rests on a voltage in doubt."""
        return np.where(self.may_be_too_weak & (np.asarray(verdicts) == PASS), UNCHECKED, verdicts)

    def raised(self, lift_m: float) -> CrossSection:
        """The same conductors, earth wires included, higher by `lift_m`. Cables stay where they are."""
        return replace(self, height_m=self.height_m + lift_m * ~self.buried)

    def image_logarithms(self, depth_m: complex = 0) -> np.ndarray:
        """ln(Δ'/Δ) for each pair of bundles, mirrored in a plane `depth_m` under the ground.

        At depth 0 this is 2π ε0 P, the matrix of potential coefficients.
        """
        across = self.x_m[:, None] - self.x_m
        direct = np.hypot(across, self.height_m[:, None] - self.height_m) + np.diag(self.equivalent_radius_m)
        to_image = np.sqrt(across**2 + (self.height_m[:, None] + self.height_m + 2 * depth_m) ** 2)
        return np.log(to_image / direct)

    def charges_kv(self) -> np.ndarray:
        """Q = P⁻¹ U, as phasors of q / (2π ε0): the field in kV/m at 1 m from each bundle."""
        charges, overhead = np.zeros(len(self.phase), complex), self.overhead
        charges[~self.buried] = np.linalg.solve(overhead.image_logarithms(), overhead.voltage_phasors_kv)
        return charges

    def gradients_kv_cm(self) -> tuple[np.ndarray, np.ndarray]:
        """g_avr and g_max on the surface of each bundle's sub-conductors, r.m.s. for AC."""
        n, r, R = self.bundle_n, self.radius_m, self.bundle_radius_m
        average = np.abs(self.charges_kv()) / (n * r * 100)
        return average, average * (1 + (n - 1) * r / R)

    def _impedances_ohm_km(self) -> np.ndarray:
        """Z at 50 Hz. The earth is a mirror at a complex depth, and a wire adds its own inductance."""
        jw = 2j * np.pi * POWER_FREQUENCY_HZ
        logarithms = self.image_logarithms(np.sqrt(RETURN_SOIL_OHM_M / (jw * MU_0)))
        inductances_h_km = 1000 * MU_0 / (2 * np.pi) * (logarithms + np.diag(0.25 / self.bundle_n))
        return jw * inductances_h_km + np.diag(np.nan_to_num(self.resistance_ohm_km) / self.bundle_n)
