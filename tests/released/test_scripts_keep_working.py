"""A script or model that was written against the first release finds all that it used, as it was."""

import json
from pathlib import Path

import pytest

from released.interface import interface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def today():
    return interface()


@pytest.mark.parametrize("key", RELEASED["algorithms"])
def test_an_algorithm_keeps_its_parameters_and_results(key, today):
    then, now = RELEASED["algorithms"][key], today["algorithms"][key]
    assert set(then["outputs"]) <= set(now["outputs"])
    assert set(then["parameters"]) <= set(now["parameters"])
    for name, new in now["parameters"].items():
        old = then["parameters"].get(name)
        assert not new["required"] or old["required"], name
        if old:
            assert (new["type"], new["default"]) == (old["type"], old["default"]), name
            assert new["options"][: len(old["options"])] == old["options"], name
            assert set(old["columns"]) <= set(new["columns"]), name


@pytest.mark.parametrize("name", RELEASED["engine"])
def test_an_engine_name_takes_its_arguments_in_the_same_order(name, today):
    """Each argument maps to whether it must be given."""
    then, now = RELEASED["engine"][name], today["engine"][name]
    named = [argument for argument in then if argument != "options"]
    assert list(now)[: len(named)] == named
    assert all(then.get(argument) for argument, is_required in now.items() if is_required)
