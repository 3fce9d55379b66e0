# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens what `apply` reads and writes, and keeps the two apart."""

from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

from ..._text.inputs import note_input, refuse_input
from ..._text.output import whole_file
from .streams import Stream

STANDARD = Path("-")
"""Standard input or output."""
_STDIN, _STDOUT = 0, 1


class Files(ExitStack):
    """Open every input first. New files appear when it closes without an error."""

    def open(self, path: Path) -> Stream:
        name = "standard input" if path == STANDARD else str(path)
        file = self._unbuffered(_STDIN if path == STANDARD else path, "rb")
        if file.isatty():
            raise ValueError(f"{name} is a terminal; pipe samples in, or name a file")
        note_input(file.fileno(), name)
        return Stream.of(name, file)

    def create(self, path: Path) -> BinaryIO:
        name = "standard output" if path == STANDARD else str(path)
        if path == STANDARD:
            refuse_input(_STDOUT, name)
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

    def _unbuffered(self, target: Path | int, mode: str) -> BinaryIO:
        """A buffer would hold back the samples of a pipe, and block an exit while it is full."""
        file = open(target, mode, buffering=0, closefd=isinstance(target, Path))  # noqa: SIM115
        return self.enter_context(file)  # type: ignore[return-value]
