# SPDX-License-Identifier: GPL-3.0-or-later
"""Answers the editor's questions about a dialog. `namespace` holds the dialog's values."""

import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _blocks, _network, _profile, _trace
from ._settings import Settings, same


def check(kind: str, namespace: Mapping[str, Any]) -> str:
    """Raises the block's own refusal of the settings, else returns a GRC dtype."""
    answer = _ask(kind, _count_ports, namespace)
    if answer.complaint:
        # GRC starts the message with the expression, so the cause gets a line of its own.
        raise ValueError(f"\n\n{answer.complaint}")
    return "raw"


def ports(kind: str, namespace: Mapping[str, Any]) -> tuple[int, int]:
    """The numbers of inputs and outputs. A mistake leaves them as they were, with their wires."""
    return (_ask(kind, _count_ports, namespace).value or (1, 1))[:2]


def name_ports(kind: str, namespace: Mapping[str, Any]) -> bool:
    """Labels the stream ports of the block that asks. Returns False, for a port's `hide`."""
    # A port's label is no expression, but `hide` is, and the ports exist by the time it is asked.
    if block := _evaluating("sinks"):
        labels = (_ask(kind, _count_ports, namespace).value or ())[2:]
        for side, names in zip((block.sinks, block.sources), labels, strict=False):
            for port, name in zip(side, names, strict=False):
                port.name = name if port.domain == "stream" else port.name
    return False


def fixes_doppler(namespace: Mapping[str, Any]) -> bool:
    """True if the chosen profile fixes its own Doppler."""
    return bool(_ask("", _profile_fixes_doppler, namespace).value)


def has_clusters(namespace: Mapping[str, Any]) -> bool:
    """True if the chosen profile is a clustered delay line."""
    return bool(_ask("", _profile_has_clusters, namespace).value)


def _profile_has_clusters(_: str, settings: Settings) -> bool:
    return _profile.has_clusters(_profile.profile(settings))


def is_trace(namespace: Mapping[str, Any]) -> bool:
    """True if the chosen file is a trace, even one that cannot be loaded yet."""
    return bool(_ask("", _file_is_trace, namespace).value)


def _file_is_trace(_: str, settings: Settings) -> bool:
    return _trace.is_chosen(settings)


def _count_ports(kind: str, settings: Settings) -> tuple[Any, ...]:
    """The numbers of inputs and outputs, and then any labels of each."""
    meant = _blocks.checked(kind, settings)
    labels = meant.labels if isinstance(meant, _network.Wanted) else ()
    return meant.num_inputs, meant.num_outputs, *labels


def _profile_fixes_doppler(_: str, settings: Settings) -> bool:
    return _profile.fixes_doppler(_profile.profile(settings))


@dataclass(frozen=True)
class _Answer:
    """The last good value, any complaint since, and the rows and files that they came from."""

    value: Any = None
    complaint: str | None = None
    rows: dict[str, Any] = field(default_factory=dict)
    stamps: dict[Path, object] = field(default_factory=dict)

    def holds_for(self, namespace: Mapping[str, Any]) -> bool:
        # The mistake may be in a second file that the first one names, which has no stamp here.
        if not self.rows or (self.complaint and self.stamps):
            return False
        return all(
            key in namespace and same(value, namespace[key]) for key, value in self.rows.items()
        ) and all(stamp == _stamp(path) for path, stamp in self.stamps.items())


_answers: dict[tuple[object, ...], _Answer] = {}


def _ask(
    kind: str, question: Callable[[str, Settings], Any], namespace: Mapping[str, Any]
) -> _Answer:
    """The editor asks again after every edit to the flowgraph, and resolving takes a moment."""
    block_id, flowgraph = str(namespace["id"]), _open_flowgraph()
    key = (flowgraph, block_id, kind, question)
    last = _answers.get(key, _Answer())
    if last.holds_for(namespace):
        return last
    settings = Settings(block_id, namespace, flowgraph.parent)
    try:
        value, complaint = question(kind, settings), None
    except ValueError as error:
        value, complaint = last.value, str(_blocks.labelled(kind, settings, error))
    rows = {name: namespace[name] for name in settings.used}
    _answers[key] = _Answer(value, complaint, rows, {path: _stamp(path) for path in settings.files})
    return _answers[key]


def _stamp(path: Path) -> object:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_ctime_ns


def _open_flowgraph() -> Path:
    """The file being edited, whose directory the flowgraph will run in; Path() if it has none."""
    flowgraph = _evaluating("grc_file_path")
    return Path(flowgraph.grc_file_path) if flowgraph else Path()


def _evaluating(attribute: str) -> Any:
    """The nearest of GRC's objects that is evaluating an expression and has this attribute set."""
    # GRC gives an expression no way to its block or flowgraph, but it is they that evaluate it.
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_code.co_name == "evaluate":
            owner = frame.f_locals.get("self")
            if getattr(owner, attribute, None):
                return owner
        frame = frame.f_back
    return None
