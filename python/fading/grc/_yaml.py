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
_VIEW_PORT: dict[str, Any] = {"domain": "message", "id": "view"}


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
    is_typed = any(param.id == "sample_type" for param in params)
    dtype = "${ 'sc16' if sample_type == 'sc16' else 'complex' }" if is_typed else "complex"
    inputs, outputs = [_port(block.inputs, dtype)], [_port(block.outputs, dtype)]
    if block.has_named_ports:
        naming = in_editor(f"name_ports('{name}', vars())", False)
        for (port,), count in (inputs, block.inputs), (outputs, block.outputs):
            port |= {"multiplicity": f"${{ {count} }}", "hide": f"${{ {naming} }}"}
    if any(param.id == "cmd_port" for param in params):
        inputs.append(_message_port("cmd", hidden="not cmd_port"))
    if any(param.id == "gains_every" for param in params):
        outputs.append(_VIEW_PORT | {"optional": True})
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


def _channel_view() -> dict[str, Any]:
    params = [
        Param("title", "Title", "string", "", minor=True),
        Param("input_index", "Input (from 0)", "int", "0"),
        Param("output_index", "Output (from 0)", "int", "0"),
        Param("gui_hint", "GUI Hint", "gui_hint", "", minor=True),
    ]
    pair = "${input_index}, ${output_index}"
    return {
        "id": "fading_channel_view",
        "label": "QT GUI Channel View",
        "category": "[Fading]",
        "flags": ["python"],
        "parameters": [*map(_parameter, params)],
        "inputs": [_VIEW_PORT],
        "outputs": [],
        "asserts": [f"${{ 0 <= {side}_index < {MAX_PORTS} }}" for side in ("input", "output")],
        "templates": {
            "imports": "from gnuradio import fading",
            "make": f"fading.channel_view({pair}, ${{title}})\n"
            "${gui_hint() % ('self.' + id + '.qwidget()')}",
            "callbacks": [f"set_pair({pair})"],
        },
        "documentation": _help.CHANNEL_VIEW,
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
    """While a field holds None, more lines say what that means, and what else it takes."""
    if param.dtype == "enum" or not (meaning := param.options.get("None")):
        return param.label
    explained = f"{param.label}\nNone: {meaning[0].lower()}{meaning[1:]}"
    if named := [value for value in param.options if value.startswith("'")]:
        explained += f"\nOr {', '.join(named)}"
    return f"${{ {explained!r} if {param.id} is None else {param.label!r} }}"


def _hide(param: Param) -> str | None:
    if param.minor:
        shown = "'part'"
    elif "None" in param.options and param.dtype != "enum":
        # Its label then has several lines, which would not fit on the canvas.
        shown = f"('part' if {param.id} is None else 'none')"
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


def _port(count: str | None, dtype: str) -> dict[str, Any]:
    port = {"domain": "stream", "dtype": dtype}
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
        f"{block['id']}.block.yml": HEADER
        + yaml.dump(block, Dumper=_Dumper, sort_keys=False, width=1000)
        for block in (*map(_described, BLOCKS), _channel_view())
    }
