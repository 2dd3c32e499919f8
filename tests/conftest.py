"""Loads the checkout as the plugin `linesite`, in a real QGIS with a scratch profile.

In a Python with no QGIS, the tests that need it are skipped, and the engine's own remain.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import settings

sys.path[:0] = [str(Path(__file__).parent), str(Path(__file__).parents[1] / "tools")]

import headless  # noqa: E402

headless.scratch_home()
import_module("linesite")  # Before any test imports openpyxl, which it configures.
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("quick")
pytest_plugins = ["cross_sections"]
HAS_QGIS = find_spec("qgis") is not None


class SkipWhatNeedsQgis:
    @staticmethod
    def find_spec(name, _path, _target=None):
        if name in ("qgis", "osgeo", "qgis_process", "window"):
            pytest.skip("needs QGIS", allow_module_level=True)


if not HAS_QGIS:
    sys.meta_path.insert(0, SkipWhatNeedsQgis)


@pytest.fixture(scope="session", autouse=True)
def qgis_application():
    return headless.start_qgis()[0] if HAS_QGIS else None


@pytest.fixture(autouse=True)
def _english(qgis_application):
    from linesite.engine.messages import set_language

    set_language("en")


@pytest.fixture
def outside_data():
    """Public data that is not part of the repository: `../shared/data`, beside the checkout."""
    folder = headless.CHECKOUT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("the outside test data is not beside the checkout")
    return folder
