# SPDX-License-Identifier: GPL-3.0-or-later
"""A block's dialog as plain data, and the ways to compose one."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Param:
    """One row of a dialog. Saved flowgraphs hold its id and its options' keys, so keep those.

    Attributes:
        options: Labels by value. Unless `dtype` is "enum" the row is a plain field, and only the
            label of None is shown.
        when: Python conditions on the other rows, all true when this row is shown and used.
        rare: Left off the canvas while it has its default value.
        minor: Always left off the canvas.
        group: Rows of one group reach the running block in one call.
        editor_only: It changes how the block is drawn, and never reaches the running block.
    """

    id: str
    label: str
    dtype: str
    default: str
    options: dict[str, str] = field(default_factory=dict)
    when: tuple[str, ...] = ()
    rare: bool = False
    minor: bool = False
    tab: str | None = None
    group: str | None = None
    editor_only: bool = False


@dataclass(frozen=True)
class Block:
    """A block's dialog. `inputs` and `outputs` are expressions for the port counts."""

    label: str
    params: list[Param]
    inputs: str | None = None
    outputs: str | None = None
    has_named_ports: bool = False


def menu(key: str, label: str, options: dict[str, str], default: str | None = None) -> Param:
    """A drop-down, set to its first choice unless `default` names another."""
    return Param(key, label, "enum", default or next(iter(options)), options)


def switch(key: str, label: str, default: bool = False) -> Param:
    """True or False, or an expression such as a check box's variable."""
    return Param(key, label, "bool", str(default), rare=True)


def optional(key: str, label: str, without: str) -> Param:
    """A value to type, or None, which the dialog calls `without`."""
    return Param(key, label, "raw", "None", {"None": without}, rare=True)


def tristate(key: str, label: str, without: str) -> Param:
    """A yes, a no, or None, which the dialog calls `without`."""
    options = {"None": without, "False": "No", "True": "Yes"}
    return Param(key, label, "raw", "None", options, rare=True)


def file_picker(key: str, label: str) -> Param:
    """The name of a file, with a button to browse for it."""
    return Param(key, label, "file_open", "")


def in_editor(call: str, otherwise: object) -> str:
    """A call to `fading.grc` from the editor, where `vars()` holds the dialog's values."""
    # `fading` is missing on a block's first evaluation, and if the editor's Python lacks it.
    return f"(fading.grc.{call} if 'fading' in vars() else {otherwise!r})"


def among(key: str, *choices: str) -> str:
    """The condition that a drop-down has one of these values."""
    return f"{key} == {choices[0]!r}" if len(choices) == 1 else f"{key} in {choices!r}"


def only_if(condition: str, *params: Param) -> list[Param]:
    """The rows, shown only while the condition holds."""
    return [replace(param, when=(condition, *param.when)) for param in params]


def on_tab(tab: str, params: Iterable[Param]) -> list[Param]:
    """The rows, moved from the General tab to another."""
    return [replace(param, tab=tab) for param in params]
