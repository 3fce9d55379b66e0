# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds a scenario among those that are shipped, or in a user's file."""

import os
import re
from pathlib import Path

from .._base.checks import ParameterError, refusal, suggestion
from .._text import yaml_text
from .._text.place import Origin
from .._text.text import read_text
from ._draft import Draft
from ._scenario import MAX_FILE_BYTES, Scenario

_SHIPPED = Path(__file__).with_name("shipped")


def names() -> tuple[str, ...]:
    """The name of every shipped scenario."""
    return tuple(sorted(path.stem for path in _SHIPPED.glob("*.yaml")))


def load(path_or_name: str | os.PathLike[str]) -> Scenario:
    """Reads a file, or a scenario from `names()` whatever the case or punctuation.

    A mistake raises ValueError with its line. Nothing in the file is evaluated as code.
    """
    return Scenario(read(path_or_name))


def read(path_or_name: str | os.PathLike[str]) -> Draft:
    """The same without trying its values, for a caller that is about to replace some."""
    path, name = _find(path_or_name)
    data, lines = yaml_text.parse(read_text(path, MAX_FILE_BYTES), name)
    return Draft.read(data, Origin(name, path.parent, lines))


def _find(given: object) -> tuple[Path, str]:
    if not isinstance(given, str | os.PathLike):
        raise refusal("path_or_name", given, "a file, or one of scenarios.names()")
    path = Path(given).expanduser()
    if isinstance(given, str) and re.fullmatch(r"[\w -]*", given):
        for name in names():
            if _letters(name) == _letters(given):
                return _SHIPPED / f"{name}.yaml", name
        if not path.is_file():
            raise ParameterError(
                "path_or_name",
                f"no scenario or file is named {given!r}; {suggestion(given, names())}",
            )
    return path, os.fspath(given)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()
