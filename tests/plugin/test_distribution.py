"""The ways to install LineSite, each tried outside the checkout, and the docs that describe it."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import package
import pytest
import qgis_process
import reference
from headless import CHECKOUT
from scenes import line, saved, station

import linesite


@pytest.fixture
def inputs(tmp_path):
    return saved(tmp_path, ROUTE=[line()], STATIONS=[station("短波测向台", 2000.5)])


@pytest.mark.parametrize("way", ["zip", "install"])
def test_the_plugin_runs_from_a_profile_of_its_own_in_chinese(way, inputs, tmp_path):
    profile = tmp_path / "profiles/default"
    subprocess.run(["make", way, f"PROFILE={profile}", f"DIST={tmp_path}"], cwd=CHECKOUT, check=True)
    if way == "zip":
        zipfile.ZipFile(tmp_path / "linesite.zip").extractall(profile / "python/plugins")
    command = qgis_process.command()
    environment = os.environ | {"QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "LC_ALL": "", "LANG": "zh_CN.UTF-8"}
    options = {"env": environment, "cwd": tmp_path, "encoding": "utf-8"}
    subprocess.run([command, "plugins", "enable", "linesite"], check=True, **options)
    arguments = [f"{name}={path}" for name, path in inputs.items()]
    printed = subprocess.check_output(
        [
            command,
            "run",
            "linesite:radiocheck",
            "--",
            *arguments,
            "TOWER_HEIGHT=45",
            "SPAN=450",
            "OUTPUT=out.gpkg",
        ],
        **options,
    )
    assert "不满足 1 项" in printed


@pytest.mark.parametrize(
    ("started", "expected"),
    [([], ["QGIS3"]), (["QGIS4"], ["QGIS4"]), (["QGIS3", "QGIS4"], ["QGIS3", "QGIS4"])],
)
def test_installing_finds_the_profiles_of_each_qgis(started, expected, tmp_path):
    for version in started:
        (tmp_path / "QGIS" / version / "profiles").mkdir(parents=True)
    subprocess.run(["make", "install", f"XDG_DATA_HOME={tmp_path}"], cwd=CHECKOUT, check=True)
    found = sorted(tmp_path.glob("QGIS/*/profiles/default/python/plugins/linesite/libs/docx"))
    assert [path.relative_to(tmp_path).parts[1] for path in found] == expected


def test_installing_leaves_a_clone_alone(tmp_path):
    (tmp_path / ".git").mkdir()
    with pytest.raises(SystemExit, match="left alone"):
        package.install(tmp_path)


def test_the_wheel_holds_the_whole_engine_and_needs_no_qgis(inputs, tmp_path):
    source = tmp_path / "source"
    package.install(source)
    shutil.copy(CHECKOUT / "pyproject.toml", source)
    build = "import setuptools.build_meta as backend; backend.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    wheel = zipfile.ZipFile(next(tmp_path.glob("*.whl")))
    engine = {f"linesite/{path.as_posix()}" for path in package.own_files() if path.parts[0] == "engine"}
    assert {name for name in wheel.namelist() if name.startswith("linesite/")} == engine | {
        "linesite/__init__.py",
        "linesite/py.typed",
    }

    wheel.extractall(tmp_path / "site")
    example = re.search(
        r"```python\n(.*?)```", (CHECKOUT / "README.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    script = f"import sys; sys.modules['qgis'] = None\n{example}"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    assert " fail" in subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True
    )


def test_the_metadata_has_the_packages_version():
    assert f"\nversion={linesite.__version__}\n" in (CHECKOUT / "metadata.txt").read_text(encoding="utf-8")


def test_the_reference_is_up_to_date():
    assert reference.page() == reference.PAGE.read_text(encoding="utf-8"), "run `make docs`"


def test_links_in_the_docs_lead_somewhere():
    pages = [*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/**/*.md")]
    links = [
        (page, target)
        for page in pages
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert [(page.name, target) for page, target in links if not (page.parent / target).exists()] == []
