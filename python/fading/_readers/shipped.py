# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds a file among those that are shipped, or else among the user's."""

import os
import re
from pathlib import Path

from .._base.checks import ParameterError, refusal, suggestion


def shipped_names(folder: Path) -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in folder.glob("*.yaml")))


def find_file(given: object, folder: Path, noun: str) -> tuple[Path, str]:
    """The file, and what an error should call it. A name's case and punctuation do not matter."""
    names = shipped_names(folder)
    if not isinstance(given, str | os.PathLike):
        raise refusal("path_or_name", given, f"a file, or one of {folder.parent.name}.names()")
    path = Path(given).expanduser()
    if isinstance(given, str) and re.fullmatch(r"[\w -]*", given):
        for name in names:
            if _letters(name) == _letters(given):
                return folder / f"{name}.yaml", name
        if not path.is_file():
            cause = f"no {noun} or file is named {given!r}; {suggestion(given, names)}"
            raise ParameterError("path_or_name", cause)
    return path, os.fspath(given)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()
