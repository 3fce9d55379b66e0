# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts the converted blocks into a flowgraph, and keeps a record of each."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..._base.checks import ParameterError, refusal
from ..._text.text import fault
from . import stock
from .convert import Conversion, convert
from .document import Block, Document, is_enabled, read
from .expressions import Expression

_GRID = 8
_BLOCK_WIDTH = 28 * _GRID
_ENDS = ("src_blk_id", "src_port_id", "snk_blk_id", "snk_port_id")
_STOCK_CALL = re.compile(r"\b(?<!compat\.)((selective_)?fading_model2?|dynamic_channel_model)\s*\(")
_STOCK_METHOD = re.compile(
    r"\b(\w+)\.(?=(?:set_)?(?:fDTs|K|step|doppler_freq|noise_amp|samp_rate|cfo_dev_|sro_dev_))"
)


@dataclass
class Replaced:
    name: str
    old_id: str
    conversion: Conversion
    added: list[str] = field(default_factory=list)


@dataclass
class Migration:
    document: Document
    replaced: list[Replaced] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def migrate(path: Path, samp_rate: str | None) -> Migration:
    """The file's flowgraph with our blocks, in the stock blocks' names and places."""
    rate = None if samp_rate is None else Expression(samp_rate, "--samp-rate")
    if rate and not rate.names and [number > 0 for number in rate.numbers or ()] != [True]:
        raise refusal("--samp-rate", samp_rate, "a variable or a number above 0")
    original = read(path)
    migration = Migration(document := copy.deepcopy(original))
    variables = stock.Variables(document)
    for block in [each for each in document["blocks"] if each["id"] in stock.DEFAULTS]:
        try:
            conversion = convert(stock.StockBlock(block), variables, rate)
        except ParameterError as error:
            if is_enabled(block):
                raise fault(path, None, f"{block['name']} cannot be migrated: {error}") from None
            migration.notes.append(f"{block['name']} is disabled and stays as it is: {error}.")
        else:
            migration.replaced.append(_replace(document, block, conversion))
    if migration.replaced and (obstacle := _obstacle(document, variables, rate)):
        raise fault(path, None, obstacle)
    migration.notes += _shared_seeds(migration)
    migration.notes += _uses_in_code(original, migration.replaced)
    return migration


def _obstacle(document: Document, variables: stock.Variables, rate: Expression | None) -> str:
    if document["options"]["parameters"].get("output_language") == "cpp":
        return "it generates C++, and the new blocks generate Python only"
    if variables.defines("fading"):
        return "its block `fading` would hide the module of that name: rename the block"
    if rate is not None and rate.text.isidentifier() and not variables.defines(rate.text):
        return f"it has no variable {rate}, which --samp-rate names"
    return ""


def _replace(document: Document, block: Block, conversion: Conversion) -> Replaced:
    replaced = Replaced(block["name"], block["id"], conversion)
    common = {key: value for key, value in block["parameters"].items() if key in stock.COMMON}
    block["id"] = conversion.block_id
    block["parameters"] = dict(sorted((common | conversion.parameters).items()))
    _drop_taps(document, replaced)
    for place, (block_id, suffix, parameters) in enumerate(conversion.front):
        name = _free_name(document, f"{block['name']}_{suffix}")
        states = copy.deepcopy(block["states"])
        states["coordinate"] = _free_place(document, place)
        added = {"name": name, "id": block_id, "parameters": parameters, "states": states}
        document["blocks"].insert(document["blocks"].index(block), added)
        _insert_before(document, block["name"], name)
        replaced.added.append(f"{name} ({block_id})")
    return replaced


def _drop_taps(document: Document, replaced: Replaced) -> None:
    for connection in list(document.get("connections", [])):
        source, port, sink, sink_port = _ends(connection)
        if source == replaced.name and port == "taps":
            document["connections"].remove(connection)
            replaced.conversion.lost.append(
                f"the taps output: its connection to {sink} ({sink_port}) is removed. The new "
                "block can send each path's gain, which is not a filter's taps"
            )


def _insert_before(document: Document, sink: str, name: str) -> None:
    connections = document.setdefault("connections", [])
    for connection in connections:
        if _ends(connection)[2] == sink:
            connection[_ENDS[2] if isinstance(connection, dict) else 2] = name
    connections.append([name, "0", sink, "0"])


def _ends(connection: Any) -> list[Any]:
    return (
        [connection.get(key) for key in _ENDS] if isinstance(connection, dict) else connection[:4]
    )


def _free_name(document: Document, wanted: str) -> str:
    taken = {block["name"] for block in document["blocks"]}
    names = (f"{wanted}_{number}" if number else wanted for number in range(len(taken) + 1))
    return next(name for name in names if name not in taken)


def _free_place(document: Document, column: int) -> list[int]:
    """A place in a new row under all other blocks, whose sizes only the editor knows."""
    places = [block["states"].get("coordinate") for block in document["blocks"]]
    rows = [p[1] for p in places if isinstance(p, list) and p[1:] and type(p[1]) in (int, float)]
    lowest = int(max((row for row in rows if abs(row) < 1e6), default=0))
    return [_GRID + column * _BLOCK_WIDTH, lowest + (0 if column else _BLOCK_WIDTH)]


def _shared_seeds(migration: Migration) -> Iterator[str]:
    enabled = {block["name"] for block in migration.document["blocks"] if is_enabled(block)}
    by_seed: dict[str, list[str]] = {}
    for each in migration.replaced:
        if each.name in enabled:
            by_seed.setdefault(each.conversion.parameters["seed"], []).append(each.name)
    for seed, names in by_seed.items():
        if len(names) > 1:
            yield (
                f"{' and '.join(names)} share the seed {seed}, so they fade alike, as before. Set "
                "their seeds to None to make them independent."
            )


def _uses_in_code(original: Document, replaced: list[Replaced]) -> Iterator[str]:
    """Python blocks, snippets and function probes may build or call the stock blocks."""
    names = {each.name for each in replaced}
    for block in original["blocks"]:
        values = block["parameters"].items()
        texts = [text for key, text in values if key != "comment" and isinstance(text, str)]
        if call := _STOCK_CALL.search("\n".join(texts)):
            yield f"{block['name']} calls {call[1]} in its code, which is left as it is."
        used = {*texts, *_STOCK_METHOD.findall("\n".join(texts))}
        for name in sorted((used & names) - {block["name"]}):
            yield f"{block['name']} uses {name}, whose methods now have other names: check it."
