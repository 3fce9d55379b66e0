# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens what `apply` reads and writes, and keeps the two apart."""

import os
import stat
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from ..._text.output import whole_file
from .streams import Stream

STANDARD = Path("-")
"""Standard input or output."""
_STDIN, _STDOUT = 0, 1


class Files(ExitStack):
    """Open every input first. New files appear when it closes without an error."""

    def __init__(self) -> None:
        super().__init__()
        self._inputs: dict[tuple[int, int], str] = {}

    def open(self, path: Path) -> Stream:
        name = "standard input" if path == STANDARD else str(path)
        file = self._unbuffered(_STDIN if path == STANDARD else path, "rb")
        if file.isatty():
            raise ValueError(f"{name} is a terminal; pipe samples in, or name a file")
        self._protect(os.fstat(file.fileno()), name)
        return Stream.of(name, file)

    def protect(self, path: str) -> None:
        """Counts a file that something else reads, if there is one, as an input."""
        with suppress(OSError, ValueError):
            self._protect(os.stat(os.path.expanduser(path)), path)

    def create(self, path: Path) -> BinaryIO:
        name = "standard output" if path == STANDARD else str(path)
        try:
            status = os.fstat(_STDOUT) if path == STANDARD else path.stat()
        except FileNotFoundError:
            status = None
        if status and (read := self._inputs.get((status.st_dev, status.st_ino))):
            raise ValueError(
                f"writing {name} would overwrite the input {read}; choose another name"
            )
        if path == STANDARD:
            file = self._unbuffered(_STDOUT, "wb")
        else:
            file = self.enter_context(whole_file(path))
            file = file if self.can_seek(file) else self._unbuffered(file.fileno(), "wb")
        if file.isatty():
            raise ValueError(f"{name} is a terminal; pipe the samples on, or name a file")
        return file

    def can_seek(self, file: BinaryIO) -> bool:
        """Whether `file` is a new file of ours, and not a pipe, a device or standard output."""
        return "x" in file.mode

    def _protect(self, status: os.stat_result, name: str) -> None:
        # One socket may well be both input and output.
        if stat.S_ISREG(status.st_mode) or stat.S_ISBLK(status.st_mode):
            self._inputs[status.st_dev, status.st_ino] = name

    def _unbuffered(self, target: Path | int, mode: str) -> BinaryIO:
        """A buffer would hold back the samples of a pipe, and block an exit while it is full."""
        file = open(target, mode, buffering=0, closefd=isinstance(target, Path))  # noqa: SIM115
        return self.enter_context(file)  # type: ignore[return-value]
