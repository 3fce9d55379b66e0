# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads and saves users' profiles."""

import os
import re

from .._base.checks import flag, refusal
from .._text.output import whole_file
from .._text.text import checked_path, read_text
from . import _csv, _yaml
from ._profile import Profile

MAX_BYTES = 2**20

_YAML_SUFFIXES = (".yaml", ".yml")
_YAML_KEY = re.compile(r'^[ {]*"?delays_\w+"? *: *(\[|#|$)', re.MULTILINE)


def load(path: str | os.PathLike[str], *, normalize: bool | None = None) -> Profile:
    """A profile from a CSV table or a YAML file, of at most 1 MiB.

    `normalize` scales the powers to a total of 0 dB. Left out, it is as the file says, else True.
    """
    file = checked_path(path)
    text = read_text(file, MAX_BYTES)
    is_yaml = file.suffix.lower() in (*_YAML_SUFFIXES, ".json") or _YAML_KEY.search(text)
    read = _yaml.read if is_yaml else _csv.read
    return read(file, text, None if normalize is None else flag("normalize", normalize))


def save(profile: Profile, path: str | os.PathLike[str]) -> None:
    file = checked_path(path)
    suffix = file.suffix.lower()
    if suffix not in (*_YAML_SUFFIXES, ".csv"):
        raise refusal("a profile's file", str(file), "named .yaml, .yml or .csv")
    content = (_csv.as_text if suffix == ".csv" else _yaml.as_text)(profile).encode()
    if len(content) > MAX_BYTES:
        raise ValueError(
            f"{file} would be over the {MAX_BYTES >> 20} MiB that can be loaded: "
            "give the paths shorter tables of angles or Doppler"
        )
    with whole_file(file) as output:
        output.write(content)
