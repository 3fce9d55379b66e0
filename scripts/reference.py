# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's reference, from the docstrings of every public name. generate.py writes it."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from gnuradio import fading
from gnuradio.fading._link.link import Link
from gnuradio.fading._link.options import public

NOTICE = "<!-- scripts/generate.py writes this page from the docstrings. -->"
OPTIONS = public("antennas", "blocks").keys()
# A heading such as "Args:", and the indented entries under it.
SECTION = re.compile(r"^(\w+):\n((?: {4}.*\n?)+)", re.MULTILINE)

Home = tuple[ModuleType, str]
Homes = dict[tuple[type, str], Home]
"""The class under which each member is listed, so that it is listed once."""


def pages() -> dict[str, str]:
    """The text of each page, by its file's name."""
    homes: Homes = {}
    made = {_file(module): _page(module, homes) for module in _modules()}
    rows = [
        f"| [`{_title(module)}`]({_file(module)}) | {_text(module).splitlines()[0]} |"
        for module in _modules()
    ]
    made["index.md"] = [
        "# Python reference",
        NOTICE,
        "These pages list every public name, with the text that `help()` gives. Start with\n"
        "`from gnuradio import fading`. Besides them, `fading.__version__` is the release, and\n"
        "`gnuradio.fading.cli.main(arguments)` runs a command. Any other name is private, and may\n"
        "change.",
        "\n".join(["| Module | Holds |", "|---|---|", *rows]),
    ]
    return {name: "\n\n".join(filter(None, parts)) + "\n" for name, parts in made.items()}


def undocumented() -> list[str]:
    found = []
    for module in _modules():
        for name, value in _names(module).items():
            if callable(value) and not value.__doc__:
                found.append(f"{_title(module)}.{name}")
            found += [
                f"{owner.__name__}.{member}"
                for each in (value, *_unnamed_results(value).values())
                for owner, member in _members(each)
                if not _text(getattr(owner, member))
            ]
    return sorted(set(found))


def _modules() -> list[ModuleType]:
    return [fading, *filter(inspect.ismodule, (getattr(fading, n) for n in fading.__all__))]


def _names(module: ModuleType) -> dict[str, Any]:
    """In the order of `__all__`, but with a base class before those that inherit from it."""
    values = {name: getattr(module, name) for name in module.__all__}
    names = [name for name, value in values.items() if not inspect.ismodule(value)]
    bases = [base for value in values.values() for base in getattr(value, "__mro__", ())[1:]]
    return {name: values[name] for name in sorted(names, key=lambda n: values[n] not in bases)}


def _members(value: Any) -> Iterator[tuple[type, str]]:
    """A class's public methods and properties, each with the class that describes it."""
    ours = [
        base
        for base in getattr(value, "__mro__", ())
        if base.__module__.startswith(fading.__name__) and "_native" not in base.__module__
    ]
    for name in sorted({name for base in ours for name in vars(base) if name[0] != "_"}):
        owners = [base for base in ours if name in vars(base)]
        member = getattr(owners[0], name)
        if inspect.isroutine(member) or isinstance(member, property):
            yield next((base for base in owners if getattr(base, name).__doc__), owners[0]), name


def _page(module: ModuleType, homes: Homes) -> list[str]:
    parts = [f"# {_title(module)}", NOTICE, _text(module)]
    for name, value in _names(module).items():
        parts.append(f"## {name}")
        if not callable(value):
            parts.append(f"A constant, `{value!r}`.")
            continue
        call = textwrap.fill(_call(name, value), 80, subsequent_indent="    ")
        parts += [f"```py\n{call}\n```", *_described(value, (module, name), homes)]
        for method, result in _unnamed_results(value).items():
            parts.append(f"### What {name}.{method} returns")
            parts += _described(result, (module, f"{name}.{method}"), homes)
    return parts


def _described(value: Any, here: Home, homes: Homes) -> list[str]:
    own, shared = [], {}
    for owner, member in _members(value):
        home = homes.setdefault((owner, member), here)
        if home == here:
            own.append(_entry(member, getattr(owner, member)))
        else:
            shared.setdefault(home, []).append(f"`{member}`")
    parts = [_text(value), "\n".join(own)]
    for (where, other), members in shared.items():
        link = f"[`{other}`]({_file(where)}#{other.lower()})"
        if len(members) > 4:
            parts.append(f"Its other methods and attributes are described under {link}.")
        else:
            parts.append(f"For {', '.join(members)}, see {link}.")
    return parts


def _unnamed_results(value: Any) -> dict[str, type]:
    """By method, the classes of ours that it gives and no module names. A link is opaque."""
    named = [each for module in _modules() for each in _names(module).values()]
    results = {
        member: getattr(getattr(owner, member), "__annotations__", {}).get("return")
        for owner, member in _members(value)
    }
    return {
        member: result
        for member, result in results.items()
        if result not in (*named, Link) and any(_members(result))
    }


def _entry(name: str, member: Any) -> str:
    title = _call(name, member) if callable(member) else name
    return _bullet(f"**`{title}`**: {_text(member)}")


def _bullet(text: str) -> str:
    wrap = {"break_on_hyphens": False, "break_long_words": False}
    return textwrap.fill(
        " ".join(text.split()), 100, initial_indent="- ", subsequent_indent="  ", **wrap
    )


def _call(name: str, value: Any) -> str:
    """A signature without annotations, whose spelling differs between releases of numpy."""
    kept = [p for p in inspect.signature(value).parameters.values() if p.name != "self"]
    if "\nOptions:" in (value.__doc__ or ""):
        kept = [p for p in kept if p.kind != p.KEYWORD_ONLY or p.name not in OPTIONS]
        kept.append(inspect.Parameter("options", inspect.Parameter.VAR_KEYWORD))
    return name + str(inspect.Signature([p.replace(annotation=p.empty) for p in kept]))


def _text(value: Any) -> str:
    """A docstring as Markdown."""
    pieces = re.split(r"(`[^`]*`)", inspect.getdoc(value) or "")
    pieces[::2] = [re.sub(r"([*<])(?! )|(?<=\])(\()", r"\\\g<0>", each) for each in pieces[::2]]
    return SECTION.sub(_section, "".join(pieces).replace("\\<", "&lt;")).strip()


def _section(match: re.Match[str]) -> str:
    entries = re.split(r"^ {4}(?=\S)", match[2], flags=re.MULTILINE)[1:]
    if match[1] == "Options":
        names = ", ".join(f"`{entry.partition(':')[0]}`" for entry in entries)
        return textwrap.fill(f"Its [options](../channels.md#options) are {names}.", 100) + "\n"
    listed = (_bullet(re.sub(r"^([\w, ]+):", r"`\1`:", entry)) for entry in entries)
    return "\n".join([f"{match[1].replace('Args', 'Arguments')}:\n", *listed, ""])


def _title(module: ModuleType) -> str:
    return module.__name__.removeprefix("gnuradio.")


def _file(module: ModuleType) -> str:
    return module.__name__.rpartition(".")[2] + ".md"
