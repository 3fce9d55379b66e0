# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads users' profiles."""

import os
import re

from .._base.checks import flag
from .._text.text import checked_path, read_text
from . import _csv, _yaml
from ._profile import Profile
from ._stored import MAX_BYTES

_YAML_KEY = re.compile(r'^[ {]*"?delays_\w+"? *: *(\[|#|$)', re.MULTILINE)


def load(path: str | os.PathLike[str], *, normalize: bool | None = None) -> Profile:
    """A profile from a CSV table or a YAML file, of at most 1 MiB.

    `normalize` scales the powers to a total of 0 dB. Left out, it is as the file says, else True.
    """
    file = checked_path(path)
    text = read_text(file, MAX_BYTES)
    is_yaml = file.suffix.lower() in (".yaml", ".yml", ".json") or _YAML_KEY.search(text)
    read = _yaml.read if is_yaml else _csv.read
    return read(file, text, None if normalize is None else flag("normalize", normalize))
