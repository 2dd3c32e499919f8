"""Imports run one way: between the plugin's layers, between the engine's packages, and between files."""

import ast
from functools import cache
from graphlib import TopologicalSorter

import pytest
from headless import CHECKOUT

TIERS = [{"export"}, {"radio", "grounding", "emf"}, {"conductors"}, {"tables"}, {"geodesy"}]
TIER_OF = {package: tier for tier, packages in enumerate(TIERS) for package in packages}
JOBS = sorted(TIERS[1])


def is_module(parts):
    path = CHECKOUT.joinpath(*parts)
    return path.is_dir() or path.with_suffix(".py").is_file()


def imported(node, package):
    """What a syntax tree imports when it runs, inside functions too. Each module is a tuple of names."""
    if isinstance(node, ast.Import):
        yield from (tuple(alias.name.split(".")) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        start = package[: len(package) + 1 - node.level] if node.level else ()
        base = (*start, *(node.module or "").replace(".", " ").split())
        yield from ((*base, alias.name) if is_module((*base, alias.name)) else base for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(child, package)


@cache
def imports(folder):
    """Pairs of a module and one that it imports."""
    pairs = set()
    for path in (CHECKOUT / folder).rglob("*.py"):
        *package, name = path.relative_to(CHECKOUT).with_suffix("").parts
        module = tuple(package if name == "__init__" else [*package, name])
        pairs |= {(module, other) for other in imported(ast.parse(path.read_bytes()), tuple(package))}
    return sorted(pairs)


def within_the_engine():
    return [(module[1:], other[1:]) for module, other in imports("engine") if other[:1] == ("engine",)]


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("engine", {"qgis", "PyQt5", "processing_algorithms", "plugin", "examples"}),
        ("processing_algorithms", {"plugin", "PyQt5"}),
    ],
)
def test_no_layer_imports_the_one_above(folder, forbidden):
    assert [pair for pair in imports(folder) if forbidden & set(pair[1][:1])] == []


def test_every_package_has_its_tier():
    assert {path.parent.name for path in CHECKOUT.glob("engine/*/__init__.py")} == set(TIER_OF)


def test_packages_import_only_those_of_a_lower_tier():
    assert [
        (module, other)
        for module, other in within_the_engine()
        if module[0] != other[0] and TIER_OF.get(module[0], -1) >= TIER_OF.get(other[0], len(TIERS))
    ] == []


@pytest.mark.parametrize(
    "depth", [1, 2, 3, None], ids=["packages", "their folders", "folders in those", "files"]
)
def test_the_engine_has_no_cycle(depth):
    graph = TopologicalSorter()
    for module, other in within_the_engine():
        if module[:depth] != other[:depth]:
            graph.add(module[:depth], other[:depth])
    order = list(graph.static_order())
    assert order.index(("messages",)) < order.index(("log",))


@pytest.mark.parametrize("job", JOBS)
def test_a_standard_stands_without_the_rest_of_its_job(job):
    standard = (job, "standard")
    needed = {other for module, other in within_the_engine() if module[:2] == standard}
    assert (CHECKOUT / "engine" / job / "standard").is_dir()
    assert [other for other in needed if other[0] in (job, "tables") and other[:2] != standard] == []
