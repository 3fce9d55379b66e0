# SPDX-License-Identifier: GPL-3.0-or-later
"""Traces and conditions as the plain data of a scenario, and back.

A small trace is written out in full. A large one is a reference: its label, its digest, and the
file that it came from, if any. A scenario is read again at each change, so references are first
looked up among the traces that are already in memory.
"""

import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.model import replaced
from ..._plain.catalog import parameters
from ..._plain.decode import Reader, called, optional_number, read_complex, read_each, read_numbers
from ..._plain.encode import as_data, plain
from ..._text.inputs import note_input
from ..._text.place import Place
from .._catalog import proper_name
from .conditions import CONDITIONS, Condition
from .files.load import is_trace_file, load_trace
from .moving import Moving
from .trace import Trace

_MAX_WRITTEN_GAINS = 1000
_DIGEST = "sha256"
_READERS: dict[str, Reader] = {
    **dict.fromkeys(("match", "loop", "normalize"), Place.flag),
    "carrier_hz": optional_number,
    "gains": read_each(read_complex),
}
_in_memory: weakref.WeakValueDictionary[tuple[str, str], Trace] = weakref.WeakValueDictionary()


@as_data.register
def _condition(condition: Condition, _: str) -> str | dict[str, Any]:
    is_usual = condition == CONDITIONS[condition.name]()
    return condition.name if is_usual else {"name": condition.name} | condition.parameters


@as_data.register
def _trace(trace: Trace, _: str) -> dict[str, Any]:
    if trace.gains.size > _MAX_WRITTEN_GAINS:
        _in_memory.setdefault((trace.name, trace.digest), trace)
        return {"label": trace.name, _DIGEST: trace.digest}
    settings = {"label": trace.name, "carrier_hz": trace.carrier_hz, "loop": trace.loop}
    delays_s = np.nan_to_num(trace.delays_s, nan=-1)
    return settings | {"times_s": trace.times_s, "delays_s": delays_s, "gains": trace.gains}


def read_moving(place: Place) -> Moving | None:
    """The trace or the condition that a mapping gives, or None if it gives another profile."""
    if "gains" in place.value or _DIGEST in place.value:
        return _read_trace(place)
    if "file" in place.value:
        path = _path(place)
        with place["file"].blamed():
            is_trace = is_trace_file(path)
        return _read_trace(place) if is_trace else None
    make = CONDITIONS.get(proper_name(place.value.get("name")))
    return called(place, make, {}, besides="name") if make else None


def _path(place: Place) -> Path:
    return (place.origin.directory / Path(place["file"].text()).expanduser()).absolute()


def _read_trace(place: Place) -> Trace:
    """A mapping of `Trace`'s arguments, or of `file` and `load_trace`'s keywords."""
    label = place["label"].text() if "label" in place.value else None
    if "gains" in place.value:
        trace: Trace = called(place, Trace, _READERS, besides="label")
        return trace if label is None else replaced(trace, name=label)
    keywords = list(parameters(load_trace))[1:]
    fields = place.fields(["file", *keywords, "label", _DIGEST])
    given = {key: _READERS.get(key, read_numbers)(fields[key]) for key in keywords if key in fields}
    digest = fields[_DIGEST].text() if _DIGEST in fields else None
    known = _in_memory.get((label or "", digest or ""))
    if "file" not in fields:
        if known is None:
            raise place.error("this trace was only in a program's memory: give its `file`")
        return known
    path = _path(place)
    with place["file"].blamed():
        note_input(path, path)
        trace = known or replaced(load_trace(path, **given), name=label or path.stem)
    if digest not in (None, trace.digest):
        cure = f"remove {_DIGEST} to play it as it is now"
        raise place[_DIGEST].error(
            f"{path} does not hold the trace that this was saved with: {cure}"
        )
    data = plain(trace, place.name)
    place.store({"file": str(path), **given, **data} if _DIGEST in data else data)
    return _in_memory.get((trace.name, trace.digest), trace)


def with_references(data: Any, change: Callable[[Trace], Any]) -> Any:
    """A copy of plain data, with what `change` makes of each large trace for its reference."""
    if isinstance(data, list):
        return [with_references(each, change) for each in data]
    if not isinstance(data, dict):
        return data
    if _DIGEST in data:
        return change(_in_memory[data["label"], data[_DIGEST]])
    return {key: with_references(each, change) for key, each in data.items()}


def saved_beside(path: Path, trace: Trace) -> dict[str, Any]:
    """Writes the trace next to a scenario's file, and gives the reference to it from there."""
    file = path.with_name(f"{path.stem}.{trace.digest[:12]}.npz")
    if not file.exists():
        trace.save(file)
    return {"file": file.name, **plain(trace, "profile")}
