"""Every evaluation draws its plot, in both languages, whatever its readings and their names."""

import pytest
from matplotlib.text import Text
from support import run

from linesite.engine.grounding.evaluation import plots
from linesite.engine.plots import save
from linesite.processing_algorithms.bridge.styling import Style

NAME = r"$\x$ <b>"
CURRENTS = {"TEST_CURRENT": 10, "FAULT_CURRENT": 20_000}
CASES = {
    "groundimpedance": (
        plots.impedance_plot,
        "site,method,d_pg_m,z_ohm",
        "{name},fall,{n}00,{value}",
        {},
        "电位降法",
    ),
    "groundsplit": (
        plots.split_plot,
        "site,angle_deg,current_ma",
        "{name},18{n},{value}",
        {"TEST_CURRENT": 5},
        "地网散流",
    ),
    "groundcontinuity": (plots.continuity_plot, "name,r_mohm", "{name},{value}", {}, "直流电阻"),
    "groundgradient": (plots.gradient_plot, "line,x_m,u_mv", "{name},{n},{value}", CURRENTS, "电位梯度"),
    "groundsteptouch": (
        plots.step_touch_plot,
        "name,type,u_mv",
        "{name},step,{value}",
        CURRENTS,
        "跨步电位差",
    ),
    "grounddc": (plots.dc_plot, "name,type,design,i_a", "{name},feeder,2,{value}", {}, "馈电电缆"),
}


@pytest.mark.parametrize("algorithm", CASES)
def test_a_plot_is_redrawn_in_chinese_from_the_output_alone(csv, tmp_path, algorithm):
    plot, header, line, parameters, chinese = CASES[algorithm]
    readings = csv(header, *(line.format(name=NAME, n=n, value=2) for n in range(1, 5)))
    figure = plot(run(algorithm, READINGS=readings, **parameters).frame(), "zh")
    save(figure, tmp_path / "plot.png", dpi=40)
    texts = " ".join(text.get_text() for text in figure.findobj(Text))
    assert chinese in texts
    assert r"\$\x\$ <b>" in texts


@pytest.mark.parametrize("algorithm", CASES)
def test_unusable_readings_still_give_their_rows_and_a_plot(csv, tmp_path, algorithm):
    _plot, header, line, parameters, _chinese = CASES[algorithm]
    readings = csv(header, *(line.format(name="A", n=n, value="?") for n in (1, 2)))
    result = run(algorithm, READINGS=readings, PLOT=tmp_path / "plot.svg", **parameters)
    assert set(result.frame().verdict) == {"unchecked"}
    assert "<svg" in (tmp_path / "plot.svg").read_text()


@pytest.mark.parametrize("algorithm", [name for name in CASES if name != "groundgradient"])
def test_a_plot_says_that_a_reading_was_unusable(csv, algorithm):
    plot, header, line, parameters, _chinese = CASES[algorithm]
    readings = csv(header, *(line.format(name="A", n=n, value=value) for n, value in enumerate("2222?", 1)))
    figure = plot(run(algorithm, READINGS=readings, **parameters).frame(), "en")
    assert any("Unchecked" in text.get_text() for text in figure.findobj(Text))


def test_a_pass_is_not_drawn_over_a_fail_at_the_same_place(csv):
    from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle
    from qgis.PyQt.QtCore import QSize

    readings = csv("name,r_mohm,lon,lat", "a,900,114,30", "b,5,114,30")
    result = run("groundcontinuity", READINGS=readings)
    layer, settings = result.layer(), QgsMapSettings()
    Style("ground_continuity").apply(layer)
    layer.setLabelsEnabled(False)
    settings.setLayers([layer])
    settings.setOutputSize(QSize(41, 41))
    settings.setExtent(QgsRectangle(113, 29, 115, 31))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    assert job.renderedImage().pixelColor(20, 20).name() == "#d55e00"
