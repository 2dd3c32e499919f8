"""What the user may choose of a lateral profile and of the noise methods."""

from __future__ import annotations

from dataclasses import dataclass

from ..messages import _

FAIR, HEAVY_RAIN = "fair", "heavy_rain"
AUTOMATIC, EMPIRICAL, EXCITATION = "automatic", "empirical", "excitation"
METHODS = {
    AUTOMATIC: _("By the size of the bundles"),
    EMPIRICAL: _("Eq. 1 to 5"),
    EXCITATION: _("Excitation function (Appendix B)"),
}


@dataclass(frozen=True)
class Transect:
    """The offsets of a lateral profile. An end that is not given lies 50 m outside the outermost bundle."""

    from_m: float | None = None
    to_m: float | None = None
    step_m: float = 0.5


@dataclass(frozen=True)
class NoiseSettings:
    """Both 80 % margins default to the noisy end of their range. Δ0 and Δc are read off figure B1.

    `limit_db` replaces the limit that GB 15707-1995 gives for the line's voltage.
    """

    method: str = AUTOMATIC
    freq_mhz: float = 0.5
    above_fair_db: float = 10.0
    below_heavy_rain_db: float = 10.0
    soil_ohm_m: float = 100.0
    delta_0_db: float | None = None
    delta_c_db: float | None = None
    limit_db: float | None = None


DEFAULT_TRANSECT, DEFAULT_NOISE = Transect(), NoiseSettings()
