# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds a scenario among those that are shipped, or in a user's file."""

import os
from pathlib import Path

from .._readers.shipped import find_file, shipped_names
from .._text import yaml_text
from .._text.place import Origin
from .._text.text import read_text
from ._draft import Draft
from ._scenario import MAX_FILE_BYTES, Scenario

_SHIPPED = Path(__file__).with_name("shipped")


def names() -> tuple[str, ...]:
    """The name of every shipped scenario."""
    return shipped_names(_SHIPPED)


def load(path_or_name: str | os.PathLike[str]) -> Scenario:
    """Reads a file, or a scenario from `names()` whatever the case or punctuation.

    A mistake raises ValueError with its line. Nothing in the file is evaluated as code.
    """
    return Scenario(read(path_or_name))


def read(path_or_name: str | os.PathLike[str]) -> Draft:
    """The same without trying its values, for a caller that is about to replace some."""
    path, name = find_file(path_or_name, _SHIPPED, "scenario")
    data, lines = yaml_text.parse(read_text(path, MAX_FILE_BYTES), name)
    return Draft.read(data, Origin(name, path.parent, lines))
