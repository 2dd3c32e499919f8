"""The conductors of a line, seen end on, and the charges on them (DL/T 691, A1)."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..messages import Message

PHASE_ANGLES_DEG = {"A": 0.0, "B": -120.0, "C": 120.0, "+": 0.0, "-": 180.0, "G": 0.0}
POLES = ("+", "-")
EARTH_WIRE = "G"


@dataclass(frozen=True, eq=False)
class CrossSection:
    """Arrays with an entry for each bundle. The ground is flat, and x runs to the right of the centre line.

    `voltage_kv` is line to line for AC and pole to earth for DC. `current_a` is NaN where it is not known.
    The sign of a pole is in `angle_deg`. `notes` belong with every result.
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
    notes: tuple[Message, ...] = ()

    @property
    def is_dc(self) -> bool:
        return bool(np.isin(self.phase, POLES).any())

    @property
    def live(self) -> np.ndarray:
        """Which bundles have a voltage."""
        return self.voltage_kv > 0

    @property
    def edges_m(self) -> tuple[float, float]:
        """The offsets of the outermost live bundles, left and right."""
        return float(self.x_m[self.live].min()), float(self.x_m[self.live].max())

    @property
    def lowest_m(self) -> float:
        """The height of the lowest live bundle."""
        return float(self.height_m[self.live].min())

    @property
    def is_symmetric(self) -> bool:
        """Whether each live bundle has its like on the other side of the centre line, whatever its phase."""
        loads = np.nan_to_num(np.abs(self.current_a))
        bundles = np.column_stack([self.x_m, self.height_m, self.voltage_kv, loads])[self.live].round(2)
        return sorted(bundles.tolist()) == sorted((bundles * [-1, 1, 1, 1]).tolist())

    @property
    def voltage_phasors_kv(self) -> np.ndarray:
        """U: voltages to earth, r.m.s. for AC."""
        return self.voltage_kv / (1 if self.is_dc else np.sqrt(3)) * np.exp(1j * np.radians(self.angle_deg))

    @property
    def current_phasors_a(self) -> np.ndarray:
        return self.current_a * np.exp(1j * np.radians(self.angle_deg))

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

    def raised(self, lift_m: float) -> CrossSection:
        """The same conductors, earth wires included, higher by `lift_m`."""
        return replace(self, height_m=self.height_m + lift_m)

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
        return np.linalg.solve(self.image_logarithms(), self.voltage_phasors_kv)

    def gradients_kv_cm(self) -> tuple[np.ndarray, np.ndarray]:
        """g_avr and g_max on the surface of each bundle's sub-conductors, r.m.s. for AC."""
        n, r, R = self.bundle_n, self.radius_m, self.bundle_radius_m
        average = np.abs(self.charges_kv()) / (n * r * 100)
        return average, average * (1 + (n - 1) * r / R)
