"""The plugin's life in a real window: its language, and unticking and ticking it."""

from qgis.core import QgsApplication, QgsNewsFeedParser
from window import in_window


def algorithms():
    provider = QgsApplication.processingRegistry().providerById("linesite")
    return {algorithm.name(): algorithm for algorithm in provider.algorithms()} if provider else {}


@in_window(language="zh-Hans")
def test_the_language_is_that_of_the_window(desktop):
    assert algorithms()["radiocheck"].group() == "无线电台防护"


@in_window
def test_unticking_and_ticking_brings_back_algorithms_that_run(desktop, tmp_path):
    import processing

    names = set(algorithms())
    for attempt in ("first", "second"):
        desktop.untick_plugin()
        assert algorithms() == {}
        desktop.tick_plugin()
        assert set(algorithms()) == names
        processing.run("linesite:templates", {"OUTPUT": str(tmp_path / attempt)})
        assert list((tmp_path / attempt).glob("*.xlsx"))


@in_window
def test_the_window_of_these_tests_stays_off_the_network(desktop):
    from pyplugin_installer.installer_data import repositories

    assert not repositories.checkingOnStart()
    assert desktop.window.findChildren(QgsNewsFeedParser) == []
