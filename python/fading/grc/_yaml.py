# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks' YAML files, which scripts/generate.py writes."""

from typing import Any

import yaml

from . import _help
from ._blocks import BLOCKS
from ._dialog import Param, in_editor

HEADER = """\
# SPDX-License-Identifier: GPL-3.0-or-later
# Written by scripts/generate.py, from python/fading/grc.

"""
TABS = (None, "Antennas", "Live", "Options")
# The blocks refuse more. The cap keeps a slip from making the editor draw a million ports.
MAX_PORTS = 64


def _described(name: str) -> dict[str, Any]:
    """The content of a block's YAML file."""
    block = BLOCKS[name][0]()
    # Settings go as a dict, not as keywords: in a callback, GRC would turn `k_db=` into
    # `self.k_db=` whenever the flowgraph has a variable of that name.
    params = sorted(block.params, key=lambda param: TABS.index(param.tab))
    passed = [param for param in params if not param.editor_only]
    rows = "".join(f"    {_entry(param)},\n" for param in passed)
    groups: dict[str, list[str]] = {}
    for param in passed:
        if param.dtype != "enum":
            groups.setdefault(param.group or param.id, []).append(_entry(param))
    inputs, outputs = [_port(block.inputs)], [_port(block.outputs)]
    if any(param.id == "cmd_port" for param in params):
        inputs.append(_message_port("cmd", hidden="not cmd_port"))
        outputs.append(_message_port("gains", hidden="gains_every is None"))
    return {
        "id": f"fading_{name}",
        "label": block.label,
        "category": "[Fading]",
        "flags": ["python"],
        "parameters": [*map(_parameter, params), _check(name)],
        "inputs": inputs,
        "outputs": outputs,
        "templates": {
            "imports": "from gnuradio import fading",
            "make": f"fading.grc.make('{name}', '${{id}}', {{\n{rows}}})",
            "callbacks": [
                f"fading.grc.update(self.${{id}}, {{{', '.join(entries)}}})"
                for entries in groups.values()
            ],
        },
        "documentation": getattr(_help, name.upper()),
        "file_format": 1,
    }


def _entry(param: Param) -> str:
    value = f"${{{param.id}}}"
    if param.dtype == "enum":
        value = f"'{value}'"
    elif param.dtype in ("raw", "real_vector", "bool"):
        value = f"({value})"
    return f"'{param.id}': {value}"


def _parameter(param: Param) -> dict[str, Any]:
    # The Qt editor cannot open a drop-down that holds a typed value, and drops what is typed into
    # one. So a row is either a closed menu or a plain field.
    options = param.options if param.dtype == "enum" else {}
    described = {
        "id": param.id,
        "label": _label(param),
        "category": param.tab,
        "dtype": param.dtype,
        "default": param.default,
        "options": list(options),
        "option_labels": list(options.values()),
        "hide": _hide(param),
    }
    return {key: value for key, value in described.items() if value}


def _label(param: Param) -> str:
    """While a field holds None, a second line says what that means."""
    if param.dtype == "enum" or not (meaning := param.options.get("None")):
        return param.label
    explained = f"{param.label}\nNone: {meaning[0].lower()}{meaning[1:]}"
    return f"${{ {explained!r} if {param.id} is None else {param.label!r} }}"


def _hide(param: Param) -> str | None:
    if param.minor:
        shown = "'part'"
    elif param.rare:
        default = repr(param.default) if param.dtype == "enum" else param.default
        shown = (
            f"('part' if {param.id} {'is' if default == 'None' else '=='} {default} else 'none')"
        )
    else:
        shown = "'none'"
    if not param.when:
        return None if shown == "'none'" else f"${{ {shown} }}"
    condition = " and ".join(f"({part})" if " or " in part else part for part in param.when)
    return f"${{ {shown} if {condition} else 'all' }}"


def _check(name: str) -> dict[str, str]:
    # A failed `asserts` entry shows only its own text, but an error in a dtype shows its cause.
    # This row comes last, so that the others are already evaluated.
    call = in_editor(f"check('{name}', vars())", "raw")
    return {"id": "check", "label": "Settings", "dtype": f"${{ {call} }}", "hide": "all"}


def _port(count: str | None) -> dict[str, str]:
    port = {"domain": "stream", "dtype": "complex"}
    return port | {"multiplicity": f"${{ min({count}, {MAX_PORTS}) }}"} if count else port


def _message_port(name: str, hidden: str) -> dict[str, Any]:
    return {"domain": "message", "id": name, "optional": True, "hide": f"${{ {hidden} }}"}


class _Dumper(yaml.SafeDumper):
    """Writes text of several lines as a literal block."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        style = "|" if "\n" in data else None
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(str, _Dumper.represent_str)


def files() -> dict[str, str]:
    """The text of each, by its name."""
    return {
        f"fading_{name}.block.yml": HEADER
        + yaml.dump(_described(name), Dumper=_Dumper, sort_keys=False, width=1000)
        for name in BLOCKS
    }
