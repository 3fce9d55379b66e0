# SPDX-License-Identifier: GPL-3.0-or-later
"""What programs can name: Python's names and arguments, the flags, and the rows of GRC's blocks.

Each function gives a set of facts, one line each. A later release may only add to them.
"""

import argparse
import inspect
import itertools
from unittest import mock

import yaml
from gnuradio import fading, gr
from gnuradio.fading import cli


def python_facts():
    yield from _facts("fading", fading)
    yield from (f"profile {name}" for name in fading.profiles.names())
    yield from (f"scenario {name}" for name in fading.scenarios.names())


def _facts(path, value):
    yield path
    if inspect.ismodule(value):
        for name in value.__all__:
            yield from _facts(f"{path}.{name}", getattr(value, name))
    elif inspect.isclass(value):
        yield from _arguments(path, value)
        stock = {*dir(gr.sync_block), *dir(gr.gr_python.block), *dir(Exception)}
        for name in {*dir(value), *getattr(value, "__dataclass_fields__", ())} - stock:
            if not name.startswith("_"):
                yield f"{path}.{name}"
                if inspect.isroutine(member := getattr(value, name, None)) and callable(member):
                    yield from _arguments(f"{path}.{name}", member)
    elif callable(value):
        yield from _arguments(path, value)


def _arguments(path, function):
    """Facts that stay true if an argument is added with a default, or gains a default."""
    try:
        parameters = inspect.signature(function).parameters
    except ValueError:
        return
    required = []
    for place, each in enumerate(p for p in parameters.values() if p.name != "self"):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            continue
        yield f"{path}({each.name})"
        if each.kind != each.KEYWORD_ONLY:
            yield f"{path}({each.name}) at {place}"
        if each.default is each.empty:
            required.append(each.name)
        else:
            value = float(each.default) if type(each.default) is int else each.default
            yield f"{path}({each.name}={value!r})"
    yield f"{path} needs {' '.join(required)}"


def flag_facts():
    for command in _parser()._subparsers._group_actions[0].choices:
        places, required = itertools.count(), []
        for action in _parser(command)._actions:
            flags = action.option_strings or [f"#{next(places)}"]
            for flag in flags:
                yield f"{command} {flag} {'alone' if action.nargs == 0 else 'VALUE'}"
            if action.required and action.nargs not in ("*", "?"):
                required.append(flags[0])
        yield f"{command} needs {' '.join(required)}"


def _parser(*command):
    with mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as shown:
        cli.main([*command, "--help"])
    return shown.call_args.args[0]


def grc_facts(folder):
    for path in folder.glob("*.block.yml"):
        block = yaml.load(path.read_text(), yaml.CSafeLoader)
        for row in block["parameters"]:
            yield f"{block['id']}.{row['id']} = {row.get('default', '')}"
            if row["dtype"] == "enum":
                yield from (f"{block['id']}.{row['id']} has {key}" for key in row["options"])
        for side in ("inputs", "outputs"):
            yield from (f"{block['id']} {side} {port.get('id', 'stream')}" for port in block[side])


def facts(checkout):
    return {*python_facts(), *flag_facts(), *grc_facts(checkout / "grc")}
