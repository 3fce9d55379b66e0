# SPDX-License-Identifier: GPL-3.0-or-later
"""Remembers the files that a command has read, however it came to them, so that none is written."""

import contextlib
import os
import stat
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from .._base.checks import ParameterError

_names: ContextVar[dict[tuple[int, int], str]] = ContextVar("inputs")


@contextlib.contextmanager
def guarding_inputs() -> Iterator[None]:
    """Outside this nothing is remembered, as a program may well load a file and save it again."""
    token = _names.set({})
    try:
        yield
    finally:
        _names.reset(token)


def note_input(file: Path | int, name: object) -> None:
    """`file` is a path or a descriptor."""
    # One socket or terminal may well be both input and output.
    with contextlib.suppress(OSError):
        status = os.stat(file)
        if stat.S_ISREG(status.st_mode) or stat.S_ISBLK(status.st_mode):
            _names.get({})[status.st_dev, status.st_ino] = str(name)


def refuse_input(file: Path | int, name: object) -> None:
    with contextlib.suppress(OSError):
        status = os.stat(file)
        if read := _names.get({}).get((status.st_dev, status.st_ino)):
            cause = f"writing {name} would overwrite the input {read}; choose another name"
            raise ParameterError("path", "", got=cause)
