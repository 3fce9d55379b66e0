# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a file's bytes into text, whatever editor or spreadsheet wrote them."""

import math
import os
import re
from collections.abc import Mapping
from pathlib import Path

from .._base.checks import ParameterError, refusal
from .inputs import note_input

# The other Windows code pages differ in letters, which only titles and notes hold.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive: save it as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save it as CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it",
    b"%PDF": "a PDF document, not plain text",
    b"{\\rtf": "rich text: save it as plain text",
    b"MATLAB 5.0 MAT": "a MATLAB file: export it as CSV",
    b"MATLAB 7.3 MAT": "a MATLAB file: export it as CSV",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")


class FileError(ParameterError):
    """A fault in a user's file. Its text starts with the file and, if known, the line."""


def fault(path: object, line: int | None, cause: object) -> FileError:
    name, index = (cause.name, cause.index) if isinstance(cause, ParameterError) else ("path", None)
    # None of it is wording for a front end to spell: a key in a file is not a flag.
    return FileError(
        name, "", index, f"{path}, line {line}: {cause}" if line else f"{path}: {cause}"
    )


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def shown_line(text: str, line: int) -> str:
    """A line in quotes, with any character that cannot be seen spelt out."""
    return ascii("".join(text.split("\n")[line - 1 : line]).strip(" \r")[:60])


def refuse_lfs_pointer(name: object, start: bytes) -> None:
    if start.startswith(b"version https://git-lfs"):
        raise fault(name, None, "this is a Git LFS pointer: `git lfs pull` fetches the real file")


def checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise refusal("path", path, "the name of a file")
    return Path(os.path.expanduser(path))


def read_bytes(path: Path, limit_bytes: int, refused: Mapping[bytes, str] | None = None) -> bytes:
    """The file's bytes. It may be a pipe. `refused` says what a file with each start is."""
    with path.open("rb") as file:
        note_input(file.fileno(), path)
        data = file.read(limit_bytes + 1)
    refuse_lfs_pointer(path, data)
    for start, kind in (refused or {}).items():
        if data.startswith(start):
            raise fault(path, None, f"this is {kind}")
    if len(data) > limit_bytes:
        raise fault(path, None, f"the file is over the size limit of {limit_bytes / 2**20:g} MiB")
    return data


def read_text(path: Path, limit_bytes: int) -> str:
    """The file's text, with every line ending as a line feed."""
    from charset_normalizer import from_bytes

    data = read_bytes(path, limit_bytes, _NOT_TEXT)
    readings = from_bytes(data, cp_isolation=_ENCODINGS, threshold=math.inf)
    # A lone Greek letter can score better as two Windows letters, but valid UTF-8 is no accident.
    utf_8 = (each for each in readings if each.encoding == "utf_8" and not data.isascii())
    decoded = next(utf_8, readings.best())
    if decoded is None:
        raise fault(path, None, "this is not plain text, or is damaged: save it as UTF-8")
    # DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    text = re.sub("\r{1,2}\n|\r", "\n", str(decoded)).rstrip("\x1a").replace("\ufeff", "")
    if control := _CONTROL.search(text):
        cause = f"this is not plain text, or is cut short: it holds the byte {ord(control[0]):#04x}"
        raise fault(path, line_at(text, control.start()), cause)
    if not text.strip():
        raise fault(path, None, "the file is empty")
    return text
