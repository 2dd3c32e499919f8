"""Reading the record of a run: its inputs, whether they have changed since, and its account.

A record is the JSON that a result carries. An old one has neither fingerprints nor an account.
"""

from __future__ import annotations

import hashlib
import marshal
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .tables.account import Entry

Record = Mapping[str, Any]

# The last format in which equal values give equal bytes, whatever else refers to them.
_MARSHAL_VERSION = 2


def fingerprint(heading: Any, rows: Iterable[Any]) -> str:
    """The SHA-256 of a table's content, whatever the order of its rows.

    >>> fingerprint(["x"], [[1.5], [None]]) == fingerprint(["x"], [[None], [1.5]]) != fingerprint(["x"], [])
    True
    """
    return hashlib.sha256(b"".join([_encoded(heading), *sorted(map(_encoded, rows))])).hexdigest()


def _encoded(row: Any) -> bytes:
    try:
        return marshal.dumps(row, _MARSHAL_VERSION)  # Five times as quick as `repr`.
    except ValueError:  # A date, or a blob.
        return repr(row).encode("utf-8", "replace")


def is_unchanged(recorded: Record, now: Record) -> bool:
    """Whether two entries of `inputs` are the same input, with the same content.

    Layers are compared by their features: a part of one matches the whole, but no other part. Where either
    is a raster, a file that LineSite read itself, or from an older record, the files' checksums serve.
    """
    own, other = recorded.get("fingerprint"), now.get("fingerprint")
    if own and other and (other in (own, recorded.get("whole")) or own == now.get("whole")):
        return True
    if recorded.get("is_layer") and now.get("is_layer"):
        return False
    if recorded.get("part") and now.get("part") and recorded["part"] != now["part"]:
        return False
    return recorded["sha256"] == now["sha256"] and not (recorded.get("unsaved") or now.get("unsaved"))


def runs_behind(run: Record) -> Iterator[Record]:
    """The runs that made a run's inputs, back to the raw ones, and last the run itself."""
    for given in run["inputs"]:
        if "run" in given:
            yield from runs_behind(given["run"])
    yield run


def inputs_of(run: Record) -> list[Record]:
    """What a run read, and what the runs behind it read."""
    return [given for each in runs_behind(run) for given in each["inputs"]]


def account_of_run(run: Record) -> tuple[Entry, ...]:
    """What a run and the runs behind it left out or assumed, each entry once."""
    packed = (entry for each in runs_behind(run) for entry in each.get("account", ()))
    return tuple(dict.fromkeys(map(Entry.unpacked, packed)))
