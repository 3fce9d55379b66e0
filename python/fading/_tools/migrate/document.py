# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads and writes .grc files as plain data."""

from pathlib import Path
from typing import Any

import yaml

from ..._text.text import fault, read_text, shown_line

MAX_BYTES = 4 * 2**20

Block = dict[str, Any]
Document = dict[str, Any]


def read(path: Path) -> Document:
    text = read_text(path, MAX_BYTES)
    if text.lstrip().startswith("<"):
        cause = "this is XML, as GNU Radio 3.7 wrote: open and save it in GNU Radio Companion first"
        raise fault(path, None, cause)
    try:
        # GRC's own loader, so that every value means here what it means there.
        document = yaml.safe_load(text)
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"this is not a GRC flowgraph: {getattr(error, 'problem', None) or error}"
        if mark is None:
            raise fault(path, None, cause) from None
        line = mark.line + 1
        raise fault(path, line, f"{cause}, in {shown_line(text, line)}") from None
    if flaw := _flaw(document):
        raise fault(path, None, f"this is not a whole GRC flowgraph: {flaw}")
    return document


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
