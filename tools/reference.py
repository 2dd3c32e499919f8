"""Write docs/reference.md from the code's declarations: ``python3 tools/reference.py``."""

from __future__ import annotations

import pkgutil
import re
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from typing import Any

import headless

PAGE = headless.CHECKOUT / "docs/reference.md"
INTRODUCTION = """# Reference

`make docs` writes this page from the declarations in the code.

- [Input columns](#input-columns) and [station types](#station-types)
- [Algorithms](#algorithms)
- [Result tables](#result-tables)
- [Engine functions](#engine-functions)
"""
PARTS = {
    "radio": "Radio",
    "tables": "Any table",
    "conductors": "Prediction",
    "grounding": "Grounding",
    "emf": "Field survey",
}
KINDS = {
    "source": "layer",
    "multilayer": "layers",
    "enum": "choice",
    "string": "text",
    "boolean": "true or false",
}
TYPES = {str: "text", int: "integer", float: "number"}


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    return "".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |\n" for line in lines
    )


def input_columns() -> Iterator[str]:
    from linesite import engine
    from linesite.engine.radio.inputs.kinds import KINDS as STATION_KINDS
    from linesite.engine.tables.columns import Column

    yield "## Input columns\n"
    yield (
        "A column is found by any of its headers, in any letter case, with or without a unit. "
        "* marks a required one.\n"
    )
    seen = set()
    for part, title in PARTS.items():
        for found in pkgutil.walk_packages([f"{engine.__path__[0]}/{part}"], f"linesite.engine.{part}."):
            for name, columns in vars(import_module(found.name)).items():
                is_declaration = re.fullmatch(r"[A-Z]\w*_COLUMNS", name) and isinstance(columns, tuple)
                if (
                    is_declaration
                    and isinstance(columns[0], Column)
                    and _is_home(found.name, name)
                    and columns not in seen
                ):
                    seen.add(columns)
                    yield f"### {title}: {name.removesuffix('_COLUMNS').replace('_', ' ').lower()} columns\n"
                    rows = (
                        (f"`{c.name}`" + " *" * c.required, c.unit or "", _spellings(c.label, c.aliases))
                        for c in columns
                    )
                    yield table(("Column", "Unit", "Other headers"), rows)
    yield "## Station types\n"
    rows_ = (
        (f"`{key}`", _spellings(kind.label, kind.spellings.split())) for key, kind in STATION_KINDS.items()
    )
    yield table(("Type", "Also written"), rows_)


def _is_home(module: str, name: str) -> bool:
    """Whether a module declares a name, rather than imports it."""
    source = headless.CHECKOUT.joinpath(*module.split(".")[1:]).with_suffix(".py")
    return source.is_file() and f"\n{name} = " in source.read_text(encoding="utf-8")


def _spellings(label: Any, others: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys([label.render("en"), label.render("zh"), *others]))


def algorithms() -> Iterator[str]:
    from linesite.processing_algorithms.catalogue import algorithm_classes

    yield "## Algorithms\n"
    yield "The three package models take the parameters of their steps: see [Batch jobs](batch.md).\n"
    for class_ in algorithm_classes():
        algorithm = class_()
        algorithm.initAlgorithm()
        yield f"### linesite:{class_.key}\n\n{class_.title}.\n"
        rows = [_parameter(parameter) for parameter in algorithm.parameterDefinitions()]
        results = (o for o in algorithm.outputDefinitions() if not algorithm.parameterDefinition(o.name()))
        rows += [(f"`{result.name()}`", "result", result.description(), "") for result in results]
        yield table(("Name", "Kind", "Meaning", "Default"), rows)


def _parameter(parameter: Any) -> tuple[str, str, str, str]:
    from linesite.processing_algorithms.bridge.parameters import output_of

    kind, meaning, default = parameter.type(), parameter.description(), parameter.defaultValue()
    if output := output_of(parameter):
        meaning = f"[{meaning}](#{output.key})"
    if kind == "enum":
        meaning += ": " + "; ".join(f"{index} {option}" for index, option in enumerate(parameter.options()))
    if default is None:
        default = "" if parameter.flags() & parameter.Flag.FlagOptional else "required"
    shown = (
        f"{default:g}"
        if isinstance(default, float)
        else str(default).lower()
        if isinstance(default, bool)
        else default
    )
    return (
        f"`{parameter.name()}`",
        "output" if parameter.isDestination() else KINDS.get(kind, kind),
        meaning,
        shown,
    )


def result_tables() -> Iterator[str]:
    from linesite.engine.export import outputs as exported
    from linesite.engine.export.results.recognition import declared_outputs
    from linesite.engine.outputs import Output
    from linesite.engine.radio.inputs import imported_outputs as imported

    outputs = dict(declared_outputs())
    outputs |= {
        o.key: o for module in (imported, exported) for o in vars(module).values() if isinstance(o, Output)
    }
    yield "## Result tables\n"
    for key, output in sorted(outputs.items()):
        yield f"### {key}\n\n{output.title}.\n"
        rows = ((f"`{f.name}`", TYPES[f.type], f.label, f.label.render("zh")) for f in output.fields)
        yield table(("Column", "Type", "Meaning", "中文"), rows)


def engine_functions() -> Iterator[str]:
    from linesite import engine

    yield "## Engine functions\n\nImport them from `linesite.engine`. `help()` gives their arguments.\n"
    summaries = (
        (f"`{name}`", (getattr(engine, name).__doc__ or "").partition("\n")[0])
        for name in vars(engine)["__all__"]
    )
    yield table(("Name", "What it does"), summaries)


def page() -> str:
    return "\n".join([INTRODUCTION, *input_columns(), *algorithms(), *result_tables(), *engine_functions()])


if __name__ == "__main__":
    headless.start_qgis()
    PAGE.write_text(page(), encoding="utf-8")
