"""The ZIP: what it holds, and that it works in a QGIS with none of the libraries that installers may lack."""

import ast
import configparser
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import wheels
from headless import CHECKOUT
from support import AlgorithmError, run
from window import Window

from linesite.examples.steps import examples
from linesite.processing_algorithms.bridge.libraries import missing_library

HERE = Path(__file__).parent
STOCK = {"PYTHONPATH": str(HERE / "stock_qgis")}
CONTACTS = {
    "repository": "https://example.org/line%20site",
    "tracker": "https://example.org/issues",
    "email": "maintainers@example.org",
}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zip")
    variables = [f"{key.upper()}={value}" for key, value in CONTACTS.items()]
    subprocess.run(["make", "zip", f"DIST={folder}", *variables], cwd=CHECKOUT, check=True)
    with zipfile.ZipFile(folder / "linesite.zip") as archive:
        yield archive


@pytest.fixture(scope="module")
def plugins(archive):
    folder = Path(archive.filename).with_name("plugins")
    archive.extractall(folder)
    return folder


@pytest.mark.parametrize("name", examples())
def test_every_example_runs_from_it_again_and_again_in_the_background(name, plugins, tmp_path):
    command = [sys.executable, HERE / "background_runs.py", plugins, name, tmp_path]
    finished = subprocess.run(command, env=os.environ | STOCK, capture_output=True, text=True, timeout=1800)
    lines = finished.stdout.splitlines()
    assert finished.returncode == 0, finished.stdout + finished.stderr
    assert lines
    assert all(line.endswith(" done") for line in lines), finished.stdout


@pytest.mark.parametrize(("environment", "carried"), [({}, False), (STOCK, True)])
def test_its_libraries_are_used_only_where_qgis_has_no_copy(environment, carried, plugins):
    script = (
        "import linesite, importlib.util as u;"
        "print(*(u.find_spec(name).origin for name in ('docx', 'defusedxml', 'openpyxl', 'xlrd')), sep='\\n')"
    )
    options = {"cwd": plugins, "env": os.environ | environment, "text": True}
    files = subprocess.check_output([sys.executable, "-c", script], **options).splitlines()
    assert [Path(file).is_relative_to(plugins) for file in files] == [carried] * 4


def test_it_meets_the_rules_of_the_plugin_repository(archive):
    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read("linesite/metadata.txt").decode())
    general, names = metadata["general"], archive.namelist()
    assert {key: general[key] for key in CONTACTS} == CONTACTS
    assert all(
        general[key] for key in ("name", "description", "about", "version", "qgisMinimumVersion", "author")
    )
    assert {"linesite/LICENSE", "linesite/__init__.py", f"linesite/{general['icon']}"} <= set(names)
    refused = r"^(?!linesite/)|\.\.|/\.(?!bandit$)|__pycache__|\.(pyc|so|dll|exe|sh|bat)$"
    assert [name for name in names if re.search(refused, name)] == []
    assert not any(entry.external_attr >> 16 & 0o111 for entry in archive.infolist())
    assert Path(archive.filename).stat().st_size < 25_000_000


def test_each_library_has_its_licence_and_all_is_python_3_9(plugins):
    records = list(plugins.glob("linesite/libs/*.dist-info"))
    assert len(records) == len(wheels.wheels())
    assert all(list(record.rglob("LICEN[CS]E*")) for record in records)
    for path in plugins.rglob("*.py"):
        ast.parse(path.read_bytes(), str(path), feature_version=(3, 9))


def test_a_wheel_that_was_changed_is_not_packed(tmp_path, monkeypatch):
    for wheel in wheels.wheels():
        shutil.copy(wheel, tmp_path)
    with next(tmp_path.glob("xlrd*")).open("ab") as changed:
        changed.write(b"\0")
    monkeypatch.setattr(wheels, "CACHE", tmp_path)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    with pytest.raises(SystemExit, match="could not fetch"):
        wheels.unpacked()


@pytest.fixture
def bare_clone(monkeypatch):
    for library in ("docx", "defusedxml", "rasterio"):
        monkeypatch.setitem(sys.modules, library, None)


def test_a_bare_clone_names_all_that_is_missing_before_any_work(bare_clone, tmp_path):
    (step,) = (step for step in examples()["packages"](tmp_path) if step.algorithm == "radiopackage")
    before = set(tmp_path.rglob("*"))
    with pytest.raises(
        AlgorithmError, match=r"lacks: defusedxml, python-docx\. Install LineSite from its ZIP"
    ):
        run(step.algorithm, **step.parameters)
    assert set(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    ("platform", "remedy"),
    [("win32", "full installer"), ("darwin", "full installer"), ("linux", "apt install python3-scipy”")],
)
def test_the_remedy_is_never_pip(platform, remedy, bare_clone):
    text = str(missing_library("scipy.spatial", platform))
    assert "lacks: defusedxml, python-docx, scipy." in text
    assert remedy in text
    assert "pip" not in text


def upgrade(desktop, archive, folder):
    import processing
    import pyplugin_installer
    from qgis.core import QgsApplication

    def workbooks(name):
        processing.run("linesite:templates", {"OUTPUT": str(folder / name)})
        return len(list((folder / name).iterdir()))

    def installed():
        provider = QgsApplication.processingRegistry().providerById("linesite")
        return provider.versionInfo(), len(provider.algorithms())

    count = workbooks("before")
    version, algorithms = installed()
    assert version == "0.0.1"
    pyplugin_installer.instance().installFromZipFile(archive)
    assert installed() == (sys.modules["linesite"].__version__, algorithms)
    assert workbooks("after") == count > 0
    return installed()[0]


@pytest.mark.xdist_group("window")
def test_it_upgrades_a_running_plugin(archive, plugins, tmp_path, monkeypatch):
    def install_older(folder):
        shutil.copytree(plugins / "linesite", folder)
        source = (folder / "__init__.py").read_text(encoding="utf-8")
        (folder / "__init__.py").write_text(f'{source}__version__ = "0.0.1"\n', encoding="utf-8")

    monkeypatch.setenv("PYTHONPATH", STOCK["PYTHONPATH"])
    with Window(install=install_older) as window:
        assert window.call(upgrade, archive=archive.filename, folder=tmp_path) != "0.0.1"
