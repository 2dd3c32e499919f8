"""Noticing that a result, or what it was calculated from, has changed since its run.

Such a result keeps its failures, and loses its passes before any document sees it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...messages import Message, _, pack_notes, render_notes, unpack_notes
from ...outputs import NOTE, NOTE_DATA, VERDICT
from ...record import Record, inputs_of, is_unchanged
from ...verdicts import UNCHECKED
from ..wording.labels import CLEAR, verdict_labels
from .layers import POINTS, POLYGONS, RADIO, ROUTE, STATIONS, TABLE, TOWERS, Result, Results
from .seals import is_intact

_COUNTED = ("radio_findings", "emf_survey")  # Without a seal, their runs' counts of verdicts must serve.

# What the layer behind a parameter can be. One file may hold several layers, which then share its name.
_KINDS = {
    "ROUTE": (ROUTE,),
    "SPANS": (ROUTE,),
    "TOWERS": (TOWERS, POINTS, TABLE),
    "STATIONS": (STATIONS, TOWERS, POINTS, POLYGONS, TABLE),
}
# A sheet would draw these under the verdicts, so they must be the ones checked, whatever their names.
_DRAWN_AS = {"ROUTE": ROUTE, "TOWERS": TOWERS}
_MADE = (ROUTE, TOWERS, "radio_revised_route", "radio_revised_towers")


def with_changes(results: Results, nearby: Sequence[Record] = ()) -> Results:
    """`nearby` are entries for inputs that were not given, but were found by name beside the results."""
    marked = Results()
    for result in results:
        changes = dict.fromkeys([*_of_result(result, results), *_of_inputs(result, results, nearby)])
        marked.append(_without_passes(replace(result, changes=tuple(changes))) if changes else result)
    return marked


def strangers(results: Results) -> Results:
    """The routes and towers that none of the runs read or wrote."""
    judged = [result for result in results if result.job and result.run]
    read = [given for result in judged for given in inputs_of(result.run or {})]
    runs = {result.run_identity for result in judged}
    return Results(
        layer
        for layer in results.of(*_DRAWN_AS.values())
        if layer.run_identity not in runs and not any(_stands_for(layer, given) for given in read)
    )


def _of_result(result: Result, results: Results) -> Iterator[Message]:
    """The verdicts on a route that a run made depend on that route, and on its towers, too."""
    if result.job and result.run:
        made = [layer for layer in results.of(*_MADE) if layer.run_identity == result.run_identity]
        for layer in (layer for layer in (result, *made) if not _is_as_written(layer)):
            yield _(
                "{layer} is no longer what its run wrote: rows were changed or left out.", layer=layer.name
            )


def _is_as_written(layer: Result) -> bool:
    if layer.frame is None or layer.run is None:
        return True
    recorded, columns = layer.run.get("seals", ()), set(layer.frame.columns)
    seals = [sealed for sealed in recorded if sealed["key"] == layer.key]
    seals = seals or [
        each for each in recorded if columns >= {*each["texts"].split(), *each["figures"].split()}
    ]
    if seals:
        return any(is_intact(layer.frame, sealed) for sealed in seals)
    return layer.key not in _COUNTED or _has_recorded_counts(layer, layer.run)


def _has_recorded_counts(result: Result, run: Record) -> bool:
    counts = {name.removesuffix("_COUNT").lower(): count for name, count in run.get("results", {}).items()}
    return all(
        count == (result.frame[VERDICT.name] == key).sum()
        for key, count in counts.items()
        if key in verdict_labels()
    )


def _of_inputs(result: Result, results: Results, nearby: Sequence[Record]) -> Iterator[Message]:
    if not (result.job and result.run):
        return
    read = inputs_of(result.run)
    others = [layer for layer in results if not any(_stands_for(layer, given) for given in read)]
    for given in (given for given in read if not any(_stands_for(layer, given) for layer in results)):
        found = [is_unchanged(given, entry) for entry in nearby if entry["name"] == given["name"]]
        if (found and not any(found)) or any(_is_namesake(layer, given) for layer in others):
            yield _("{layer} has changed since the calculation read it.", layer=given["name"])
        elif result.job == RADIO and given in result.run["inputs"] and given["parameter"] in _DRAWN_AS:
            for layer in strangers(results).of(_DRAWN_AS[given["parameter"]]):
                yield _(
                    "{layer} is not what was checked: the calculation read {other}.",
                    layer=layer.name,
                    other=given["name"],
                )


def _stands_for(layer: Result, given: Record) -> bool:
    """A layer that was imported from a file stands for that file too, until it is edited."""
    is_import = (layer.run or {}).get("algorithm") == "linesite:importtable"
    sources = layer.run["inputs"] if layer.run and is_import and _is_as_written(layer) else ()
    return any(is_unchanged(given, entry) for entry in (layer.entry, *sources) if entry)


def _is_namesake(layer: Result, given: Record) -> bool:
    if layer.name != given["name"]:
        return False
    if layer.job:  # A result may happen to be saved under the name of a raw input.
        return "run" in given and given["run"]["algorithm"] == (layer.run or {}).get("algorithm")
    is_whole_file = "fingerprint" in given and not given.get("is_layer")
    return is_whole_file or layer.key in _KINDS.get(given["parameter"], (layer.key,))


def _without_passes(result: Result) -> Result:
    if result.output is None or VERDICT not in result.output.fields:
        return result
    frame, why = result.frame.copy(), _("Its pass is withdrawn: the input or the result has changed since.")
    passes = frame.index[frame[VERDICT.name].isin(CLEAR)]
    frame.loc[passes, VERDICT.name] = UNCHECKED
    if NOTE in result.output.fields and len(passes):
        stored = zip(frame.loc[passes, NOTE.name], frame.loc[passes, NOTE_DATA.name])
        notes = [(why, *unpack_notes(*cells)) for cells in stored]
        frame.loc[passes, NOTE.name] = list(map(render_notes, notes))
        frame.loc[passes, NOTE_DATA.name] = list(map(pack_notes, notes))
    return replace(result, frame=frame, withdrawn=frozenset(passes))
