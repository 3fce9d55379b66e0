# SPDX-License-Identifier: GPL-3.0-or-later
"""Holds each folder of C++ and Python to the imports that docs/engine.md allows it.

It also forbids import circles, and the import of another package's private module. Imports inside
functions count too. Ruff forbids the use of another object's private attribute.
"""

import ast
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Graph = dict[str, set[str]]

# A folder may import those that are named here, and whatever they may import.
CPP = {
    "base": "",
    "simd": "base",
    "spec": "base",
    "control": "spec",
    "gains": "control simd",
    "filters": "gains",
    "engine": "filters",
    "network": "engine",
    "blocks": "network gnuradio pmt",
}
_ON_RUNTIME = ("scenarios", "network", "analysis", "compat")
PYTHON = {
    "_base": "",
    "_text": "_base",
    **dict.fromkeys(("angles", "pathloss"), "_text"),
    **dict.fromkeys(("doppler", "spatial"), "angles"),
    "_plain": "doppler spatial",
    "profiles": "_plain",
    "_link": "profiles",
    "_spec": "_link _native",
    "_runtime": "_spec",
    "_readers": "_link",
    **dict.fromkeys(_ON_RUNTIME, "_runtime _readers pathloss"),
    "grc": " ".join(_ON_RUNTIME),
    "_tools": "grc",
    "cli": "_tools",
    "__init__": "grc",
}


def cpp_imports(root: Path) -> Graph:
    """By path under `root`. GNU Radio's headers count as the folders gnuradio and pmt."""
    graph: Graph = {}
    for path in root.rglob("*.[ch]*"):
        own = path.relative_to(root)
        found = re.findall(r'^#include (?:"(.+)"|<((?:gnuradio|pmt)/.+)>)', path.read_text(), re.M)
        names = {quoted or angled for quoted, angled in found}
        graph[str(own)] = {name if "/" in name else str(own.parent / name) for name in names}
    return graph


def python_imports(root: Path) -> Graph:
    """By path under `root`, with no ending. A package is its __init__."""

    def module(path: Path) -> str | None:
        for file in (path / "__init__.py", path.with_suffix(".py"), path.with_suffix(".pyi")):
            if file.exists():
                return str(file.relative_to(root).with_suffix(""))
        return None

    graph: Graph = {}
    for path in root.rglob("*.py"):
        imported = graph[str(path.relative_to(root).with_suffix(""))] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                source = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                imported |= {module(source / a.name) or module(source) or "" for a in node.names}
    return graph


def faults(graph: Graph, allowed: dict[str, str]) -> Iterator[str]:
    def reach(folder: str) -> set[str]:
        return {folder}.union(*map(reach, allowed.get(folder, "").split()))

    for source, targets in sorted(graph.items()):
        folder = source.split("/")[0]
        if folder not in allowed:
            yield f"{source} is in no folder of the house"
        for target in sorted(targets):
            package, _, name = target.rpartition("/")
            if target.split("/")[0] not in reach(folder):
                yield f"{source} may not import {target}"
            elif package and re.match("_[^_]", name) and not source.startswith(package + "/"):
                yield f"{source} imports another package's private module, {target}"
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield f"an import circle: {' <- '.join(error.args[1])}"


def main() -> int:
    root = Path(__file__).parents[1]
    found = [
        *faults(cpp_imports(root / "lib"), CPP),
        *faults(python_imports(root / "python" / "fading"), PYTHON),
    ]
    print(*found, sep="\n", end="\n" if found else "")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
