"""`linesite:radionoise`: a line's radio noise from its cross-section (DL/T 691)."""

from __future__ import annotations

from typing import Any

from ...engine.conductors.columns import CROSS_SECTION_COLUMNS
from ...engine.conductors.settings import METHODS, NoiseSettings
from ...engine.messages import _
from ...engine.outputs import records
from ...engine.radio.noise import outputs
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..emf.cross_section import (
    TABLE_HELP,
    noise_limit_parameter,
    table_parameters,
    transect_of,
    transect_parameters,
)


class RadioNoise(Algorithm):
    key = "radionoise"
    title = _("Predict radio noise from a cross-section")
    help = (
        _(
            "Calculates the conductors' surface gradients and the line's radio noise by DL/T 691: the "
            "lateral profile, the spectrum, and E01, the level 20 m outside the line at 0.5 MHz."
        ),
        TABLE_HELP,
        _(
            "Levels are fair-weather means. AC bundles of more than four follow Appendix B, whose level is "
            "for heavy rain unless you give Δ0 and Δc from the standard's figure B1."
        ),
        _("The summary sets the 80 % value of an AC line against the limit of GB 15707-1995, or your own."),
    )
    example = "CROSS_SECTION=dc-800kv.csv OUTPUT=noise.csv GRADIENTS=gradients.csv PLOT=noise.png"

    def declare(self) -> list[Any]:
        default = NoiseSettings
        off_figure = _("Read off figure B1 for this bundle. With Δ0 and Δc, the level is for fair weather.")
        return [
            *table_parameters(),
            *transect_parameters(),
            p.number(
                "FREQUENCY",
                _("Frequency of the profile (MHz)"),
                default.freq_mhz,
                0.01,
                30,
                help=_("Moves the profile by eq. 6. E01 and its limit stay at 0.5 MHz."),
            ),
            noise_limit_parameter(),
            *p.advanced(
                p.choice(
                    "METHOD",
                    _("Method for an AC line"),
                    list(METHODS.values()),
                    help=_("By default, bundles of more than four follow Appendix B."),
                ),
                p.number(
                    "ABOVE_FAIR",
                    _("80 %/80 % value above the fair-weather mean (dB)"),
                    default.above_fair_db,
                    6,
                    10,
                    help=_("Clause 4.4 gives 6 to 10 dB. The default is the noisy end."),
                ),
                p.number(
                    "BELOW_HEAVY_RAIN",
                    _("Appendix B: 80 % value below heavy rain (dB)"),
                    default.below_heavy_rain_db,
                    10,
                    15,
                    help=_("Clause B1 gives 10 to 15 dB. The default is the noisy end."),
                ),
                p.number(
                    "SOIL_RESISTIVITY",
                    _("Appendix B: soil resistivity (Ω·m)"),
                    default.soil_ohm_m,
                    0.1,
                    1e5,
                    help=_("Of the ground under the line. It sets how fast corona currents die away."),
                ),
                p.number("DELTA_0", _("Appendix B: Δ0 from figure B1 (dB)"), None, -40, 40, help=off_figure),
                p.number("DELTA_C", _("Appendix B: Δc from figure B1 (dB)"), None, -40, 40, help=off_figure),
            ),
            p.sink("OUTPUT", outputs.NOISE_PROFILE),
            p.sink("GRADIENTS", outputs.GRADIENTS),
            p.sink("SUMMARY", outputs.NOISE_SUMMARY),
            p.sink("SPECTRUM", outputs.NOISE_SPECTRUM, by_default=False),
            p.file_output("PLOT", _("Plot of the profile"), "png", "pdf", "svg"),
            p.file_output("SPECTRUM_PLOT", _("Plot of the spectrum"), "png", "pdf", "svg"),
            p.number_output("E01", _("E01, at 20 m and 0.5 MHz (dB(μV/m))")),
            p.number_output("E01_80", _("80 % value (dB(μV/m))")),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.radio.noise.prediction import predict_noise

        settings = NoiseSettings(
            method=list(METHODS)[job.choice("METHOD")],
            **job.numbers(
                freq_mhz="FREQUENCY",
                above_fair_db="ABOVE_FAIR",
                below_heavy_rain_db="BELOW_HEAVY_RAIN",
                soil_ohm_m="SOIL_RESISTIVITY",
                delta_0_db="DELTA_0",
                delta_c_db="DELTA_C",
                limit_db="NOISE_LIMIT",
            ),
        )
        conductors = job.spreadsheet("CROSS_SECTION", CROSS_SECTION_COLUMNS)
        noise = predict_noise(conductors, settings, transect_of(job), job.log)
        job.write("OUTPUT", noise.profile)
        job.write("GRADIENTS", noise.gradients)
        job.write("SUMMARY", noise.summary)
        job.write("SPECTRUM", noise.spectrum)
        (point,) = records(noise.summary)
        job.results.update(E01=point["e01_db"], E01_80=point["e01_80_db"])

        profile_plot, spectrum_plot = job.file("PLOT"), job.file("SPECTRUM_PLOT")
        if profile_plot or spectrum_plot:
            from ...engine.plots import save
            from ...engine.radio.noise.plots import noise_profile_figure, noise_spectrum_figure

            if profile_plot:
                save(noise_profile_figure(noise.profile, noise.gradients), profile_plot)
            if spectrum_plot:
                save(noise_spectrum_figure(noise.spectrum), spectrum_plot)
