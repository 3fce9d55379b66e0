# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads and writes .grc files as plain data."""

import io
import json
import math
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import yaml

from ..._text.text import FileError, fault, read_text, shown_line

MAX_BYTES = 4 * 2**20
_MAX_ALIASED = 200_000

Block = dict[str, Any]
Document = dict[str, Any]


def read(path: Path) -> Document:
    text = read_text(path, MAX_BYTES)
    document = _from_xml(path, text) if text.lstrip().startswith("<") else _from_yaml(path, text)
    if flaw := _flaw(document):
        raise fault(path, None, f"this is not a whole GRC flowgraph: {flaw}")
    return document


class _Loader(yaml.SafeLoader):
    """GRC's own, so that every value means here what it means there, but with aliases bounded."""

    def __init__(self, path: Path, text: str) -> None:
        super().__init__(text)
        self._path = path
        self._size = self._aliased = 0.0
        self._sizes: dict[str | None, float] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        event, start = self.peek_event(), self._size
        node = super().compose_node(parent, index)
        if isinstance(event, yaml.AliasEvent):
            # An anchor that has not ended holds itself, without end.
            self._size += self._sizes.get(event.anchor, math.inf)
            self._aliased += self._size - start
        else:
            self._size += 1 + len(getattr(event, "value", ""))
            self._sizes[event.anchor] = self._size - start
        if self._aliased > _MAX_ALIASED:
            cause = f"aliases such as *{event.anchor} must repeat at most {_MAX_ALIASED} characters"
            raise fault(self._path, event.start_mark.line + 1, cause)
        return node


def _from_yaml(path: Path, text: str) -> Any:
    try:
        return _Loader(path, text).get_single_data()
    except FileError:
        raise
    except Exception as error:  # A tag with a wrong value, such as !!bool 3, can raise anything.
        mark = getattr(error, "problem_mark", None)
        cause = f"this is not a GRC flowgraph: {getattr(error, 'problem', None) or error}"
        if mark is None:
            raise fault(path, None, cause) from None
        line = mark.line + 1
        raise fault(path, line, f"{cause}, in {shown_line(text, line)}") from None


def _from_xml(path: Path, text: str) -> Any:
    """A file of GNU Radio 3.7, as GRC converts it when it opens one."""
    from gnuradio.grc.converter.flow_graph import from_xml

    if "<!DOCTYPE" in text:
        raise fault(path, None, "this is not a GRC flowgraph: it has a DOCTYPE")
    # The text is decoded already, whatever encoding it declares.
    text = re.sub(r"<\?xml\s[^>]*>", "", text, count=1)
    try:
        ElementTree.fromstring(text)  # For the line of a fault, which GRC does not give.
        return json.loads(json.dumps(from_xml(io.BytesIO(text.encode()))))
    except ElementTree.ParseError as error:
        line = error.position[0]
        raise fault(path, line, f"the XML is damaged, in {shown_line(text, line)}") from None
    except Exception:  # The converter checks nothing, so a part that is missing can raise anything.
        cause = "this XML is not a whole GRC flowgraph: it needs an options block, and each block "
        raise fault(path, None, cause + "an id and a sound place and rotation") from None


def as_text(document: Document) -> str:
    """The file as GRC itself lays it out, so that a diff shows only what changed."""
    dumper = yaml.SafeDumper(None, default_flow_style=False, sort_keys=False)
    root = dumper.represent_data(document)
    for key, section in root.value:
        if key.value == "connections":
            for connection in section.value:
                connection.flow_style = True
        elif key.value in ("options", "blocks"):
            for block in section.value if key.value == "blocks" else [section]:
                for node in _children(block, "states"):
                    for coordinate in _children(node, "coordinate"):
                        coordinate.flow_style = True
    text: str = yaml.serialize(root, indent=2)
    for name in ("blocks", "connections", "metadata"):
        text = text.replace(f"\n{name}:\n", f"\n\n{name}:\n")
    return text


def is_enabled(block: Block) -> bool:
    return block["states"].get("state", True) not in ("disabled", False)


def _children(node: yaml.Node, key: str) -> list[Any]:
    return [value for name, value in node.value if name.value == key]


def _flaw(document: object) -> str | None:
    if not isinstance(document, dict):
        return "it has no options and no blocks"
    kinds: dict[str, type] = {"options": dict, "blocks": list, "metadata": dict}
    for name, kind in kinds.items():
        if not isinstance(document.get(name), kind):
            return f"its {name} section is missing"
    if not isinstance(document["options"].get("parameters"), dict):
        return "its options have no parameters"
    if not isinstance(document["options"].get("states", {}), dict):
        return "the states of its options are damaged"
    kinds = {"name": str, "id": str, "parameters": dict, "states": dict}
    for number, block in enumerate(document["blocks"], 1):
        for name, kind in kinds.items():
            if not isinstance(block, dict) or not isinstance(block.get(name), kind):
                return f"block {number} has no {name}"
    connections = document.get("connections", [])
    if not isinstance(connections, list):
        return "its connections are not a list"
    for number, connection in enumerate(connections, 1):
        # Newer releases write a connection that has parameters as a mapping.
        ends = isinstance(connection, dict) and {"src_blk_id", "snk_blk_id"} <= connection.keys()
        if not ends and not (isinstance(connection, list) and len(connection) >= 4):
            return f"connection {number} is not a source, a port, a sink and a port"
    return None
