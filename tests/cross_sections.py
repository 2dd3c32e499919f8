"""Fixtures that make cross-sections."""

import pandas as pd
import pytest
from headless import CHECKOUT

from linesite.engine.conductors.cross_section import read_cross_section


@pytest.fixture(scope="session")
def examples():
    return CHECKOUT / "examples/cross_sections"


@pytest.fixture(scope="session")
def table():
    """Makes a cross-section's table from (phase, x, height) rows and what they share."""

    def make(*rows, **shared):
        defaults = {
            "voltage_kv": 525,
            "current_a": 1000,
            "bundle_n": 4,
            "diameter_mm": 27.36,
            "spacing_mm": 450,
        }
        frame = pd.DataFrame(rows, columns=["phase", "x_m", "height_m"], index=range(2, len(rows) + 2))
        return frame.assign(**defaults | shared)

    return make


@pytest.fixture(scope="session")
def flat(table):
    """Makes the table of a flat three-phase line, by default that of DL/T 691 example A2."""

    def make(height=8.6, apart=12, **shared):
        return table(("A", -apart, height), ("B", 0, height), ("C", apart, height), **shared)

    return make


@pytest.fixture(scope="session")
def bipole(table):
    return table(("+", -11, 18), ("-", 11, 18), voltage_kv=800, bundle_n=6, diameter_mm=33.6)


@pytest.fixture(scope="session")
def example(examples):
    return lambda name: read_cross_section(pd.read_csv(examples / f"{name}.csv"))
