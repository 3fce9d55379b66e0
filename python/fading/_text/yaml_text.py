# SPDX-License-Identifier: GPL-3.0-or-later
"""YAML text to plain data and back.

The data is built from the parser's events, so no tag can construct anything. Scalars stay text
until their key says what they are: YAML 1.1 would take 1e-6 for text, 010 for 8 and 1:30 for 90.
"""

import sys
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import yaml

from .place import Keys
from .text import fault, line_at

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_MAX_DEPTH = 32
_TOO_DEEP = f"values must be nested at most {_MAX_DEPTH} deep"
_MAX_ALIASED_VALUES = 1_000_000
# Past this, finding a line would take gigabytes. An error gives the route to its key instead.
_MAX_COMPOSED_CHARACTERS = 2**23
_NULLS = ("null", "Null", "NULL", "~")


def parse(text: str, name: str) -> tuple[Any, Mapping[Keys, int]]:
    """The data, and the line of each value in it."""
    # Text copied from a web page has these for spaces, and they cannot be told apart by eye.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    if unprintable := yaml.reader.Reader.NON_PRINTABLE.search(text):
        cause = f"not YAML text, as it holds {unprintable[0]!r}"
        raise fault(name, line_at(text, unprintable.start()), cause)
    try:
        lines = _Lines(text) if len(text) <= _MAX_COMPOSED_CHARACTERS else {}
        return _Builder(text, name).document(), lines
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(name, error, text) from None


def dump(data: dict[str, Any]) -> str:
    """A line for each change, and for each list of numbers."""
    head = {key: value for key, value in data.items() if not isinstance(value, dict | list)}
    body = {key: value for key, value in data.items() if key not in head}

    def text(allow_unicode: bool) -> str:
        options = {"sort_keys": False, "allow_unicode": allow_unicode, "width": 100}
        return "".join(
            yaml.dump(part, Dumper=_DUMPER, default_flow_style=flow, **options)
            for part, flow in ((head, False), (body, None))
        )

    # `parse` keeps a no-break space only if it is escaped.
    readable = text(True)
    return text(False) if "\N{NO-BREAK SPACE}" in readable else readable


def dump_item(entry: dict[str, Any]) -> str:
    """One line of the list that ends a file."""
    return "- " + yaml.dump(
        entry, Dumper=_DUMPER, default_flow_style=True, sort_keys=False, width=999
    )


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
    elif lines[line][error.problem_mark.column :].startswith(":"):
        message += "; check the indent, and put text that holds a colon in quotes"
    return fault(name, line + 1, message)


class _Lines(Mapping[Keys, int]):
    """Composed only when an error asks, as the nodes take ten times the memory of the data."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Keys]:
        raise TypeError("lines can be looked up, but not listed")

    __len__: Any = __iter__

    def __getitem__(self, keys: Keys) -> int:
        node = marked = self._root
        for key in keys:
            if isinstance(node, yaml.SequenceNode) and key in range(len(node.value)):
                node = marked = node.value[key]
            else:
                pairs = node.value if isinstance(node, yaml.MappingNode) else ()
                marked, node = {pair[0].value: pair for pair in pairs}[key]
        return marked.start_mark.line + 1 if marked else 0

    @cached_property
    def _root(self) -> Any:
        try:
            return next(yaml.compose_all(self._text, _LOADER))
        except yaml.YAMLError:  # YAML lets an anchor be set twice, but the composer does not.
            return None


class _Builder:
    def __init__(self, text: str, name: str) -> None:
        self._events, self._name = yaml.parse(text, _LOADER), name
        self._anchors: dict[str, Any] = {}
        self._aliased = 0

    def document(self) -> Any:
        next(self._events)
        if isinstance(next(self._events), yaml.StreamEndEvent):
            raise fault(self._name, None, "the file holds only comments")
        data = self._value(next(self._events), 0)
        for event in self._events:
            if isinstance(event, yaml.CollectionStartEvent) or getattr(event, "value", None):
                raise self._error(event, "a second document starts here; a file holds only one")
        return data

    def _error(self, event: Any, message: str) -> ValueError:
        return fault(self._name, event.start_mark.line + 1, message)

    def _value(self, event: Any, depth: int) -> Any:
        kind = type(event)
        if kind is yaml.AliasEvent:
            if (anchor := event.anchor) not in self._anchors:
                raise self._error(event, f"*{anchor} needs an &{anchor} that ends before it")
            return self._copy(event, self._anchors[anchor], depth)
        if event.tag is not None:
            raise self._error(event, f"the file must be plain data, with no tags, got {event.tag}")
        if depth > _MAX_DEPTH:
            raise self._error(event, _TOO_DEEP)
        value: Any
        if kind is yaml.ScalarEvent:
            value = None if event.value in _NULLS and event.implicit[0] else event.value
        elif kind is yaml.MappingStartEvent:
            value = self._mapping(depth + 1)
        else:
            value = []
            while type(item := next(self._events)) is not yaml.SequenceEndEvent:
                value.append(self._value(item, depth + 1))
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _mapping(self, depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        lines: dict[str, int] = {}
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            if type(event) is not yaml.ScalarEvent or event.tag is not None:
                raise self._error(event, "a key must be a plain word")
            if (key := sys.intern(event.value)) in mapping:
                raise self._error(event, f"{key} is given twice, first on line {lines[key]}")
            lines[key] = event.start_mark.line + 1
            mapping[key] = self._value(next(self._events), depth)
        return mapping

    def _copy(self, alias: Any, value: Any, depth: int) -> Any:
        self._aliased += 1
        if self._aliased > _MAX_ALIASED_VALUES:
            raise self._error(alias, f"aliases must repeat at most {_MAX_ALIASED_VALUES} values")
        if depth > _MAX_DEPTH:
            raise self._error(alias, _TOO_DEEP)
        if isinstance(value, dict):
            return {key: self._copy(alias, item, depth + 1) for key, item in value.items()}
        return [self._copy(alias, v, depth + 1) for v in value] if type(value) is list else value
