# SPDX-License-Identifier: GPL-3.0-or-later
"""YAML text to plain data and back.

The data is built from the parser's events, so no tag can construct anything. Scalars stay text
until their key says what they are: YAML 1.1 would take 1e-6 for text, 010 for 8 and 1:30 for 90.
"""

import copy
from collections.abc import Iterator
from typing import Any

from .place import Keys
from .text import fault

_MAX_DEPTH = 32
_MAX_ALIASED_VALUES = 1_000_000
_NULLS = ("null", "Null", "NULL", "~")


def parse(text: str, name: str) -> tuple[Any, dict[Keys, int]]:
    """The data, and the line of each value in it."""
    import yaml

    # Text copied from a web page has these for spaces, and they cannot be told apart by eye.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    if unprintable := yaml.reader.Reader.NON_PRINTABLE.search(text):
        line = text.count("\n", 0, unprintable.start()) + 1
        raise fault(name, line, f"not YAML text, as it holds {unprintable[0]!r}")
    builder = _Builder(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)), name)
    try:
        return builder.document(), builder.lines
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(name, error, text) from None


def dump(data: dict[str, Any]) -> str:
    """A line for each change, and for each list of numbers."""
    import yaml

    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    head = {key: value for key, value in data.items() if not isinstance(value, dict | list)}
    body = {key: value for key, value in data.items() if key not in head}

    def text(allow_unicode: bool) -> str:
        options = {"sort_keys": False, "allow_unicode": allow_unicode, "width": 100}
        return "".join(
            yaml.dump(part, Dumper=dumper, default_flow_style=flow, **options)
            for part, flow in ((head, False), (body, None))
        )

    # `parse` keeps a no-break space only if it is escaped.
    readable = text(True)
    return text(False) if "\N{NO-BREAK SPACE}" in readable else readable


def _syntax_error(name: str, error: Any, text: str) -> ValueError:
    lines = text.rstrip("\n").split("\n")
    line = min(error.problem_mark.line, len(lines) - 1)
    message = f"not valid YAML: {error.problem}"
    if error.context_mark and error.context_mark.line != line:
        message += f", {error.context} that starts on line {error.context_mark.line + 1}"
    if lines[line].lstrip(" ").startswith("\t"):
        message += "; indent with spaces, not tabs"
    elif lines[line].startswith("```"):
        message += "; remove the Markdown fences"
    elif "mapping values" in error.problem:
        message += "; check the indent, and put text that holds a colon in quotes"
    return fault(name, line + 1, message)


def _kind(event: Any) -> str:
    return type(event).__name__.removesuffix("Event")


class _Builder:
    def __init__(self, events: Iterator[Any], name: str) -> None:
        self._events, self._name = events, name
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._count = self._aliased = self._deepest = 0
        self.lines: dict[Keys, int] = {}

    def document(self) -> Any:
        next(self._events)
        if _kind(next(self._events)) == "StreamEnd":
            raise fault(self._name, None, "the file holds only comments")
        data = self._value(next(self._events), ())
        for event in self._events:
            kind = _kind(event)
            if kind in ("MappingStart", "SequenceStart") or (kind == "Scalar" and event.value):
                raise self._error(event, "a second document starts here; a file holds only one")
        return data

    def _error(self, event: Any, message: str) -> ValueError:
        return fault(self._name, event.start_mark.line + 1, message)

    def _value(self, event: Any, keys: Keys) -> Any:
        self.lines.setdefault(keys, event.start_mark.line + 1)
        kind = _kind(event)
        if kind == "Alias":
            return self._alias(event, len(keys))
        if event.tag is not None:
            raise self._error(event, f"the file must be plain data, with no tags, got {event.tag}")
        count, deepest = self._count, self._deepest
        self._deepest = 0
        self._grow(event, 1, len(keys))
        if kind == "Scalar":
            value = None if event.implicit[0] and event.value in _NULLS else event.value
        elif kind == "MappingStart":
            value = self._mapping(keys)
        else:
            value = [self._value(item, (*keys, n)) for n, item in enumerate(self._children())]
        if event.anchor:
            self._anchors[event.anchor] = value, self._count - count, self._deepest - len(keys)
        self._deepest = max(self._deepest, deepest)
        return value

    def _grow(self, event: Any, count: int, depth: int) -> None:
        if depth > _MAX_DEPTH:
            raise self._error(event, f"values must be nested at most {_MAX_DEPTH} deep")
        self._count += count
        self._deepest = max(self._deepest, depth)

    def _children(self) -> Iterator[Any]:
        while _kind(event := next(self._events)) not in ("MappingEnd", "SequenceEnd"):
            yield event

    def _mapping(self, keys: Keys) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for event in self._children():
            if _kind(event) != "Scalar" or event.tag is not None:
                raise self._error(event, "a key must be a plain word")
            place = (*keys, event.value)
            if event.value in mapping:
                first = self.lines[place]
                raise self._error(event, f"{event.value} is given twice, first on line {first}")
            self.lines[place] = event.start_mark.line + 1
            mapping[event.value] = self._value(next(self._events), place)
        return mapping

    def _alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(
                event, f"*{event.anchor} needs an &{event.anchor} that ends before it"
            )
        value, count, height = self._anchors[event.anchor]
        self._grow(event, count, depth + height)
        self._aliased += count
        if self._aliased > _MAX_ALIASED_VALUES:
            raise self._error(event, f"aliases must repeat at most {_MAX_ALIASED_VALUES} values")
        return copy.deepcopy(value)
