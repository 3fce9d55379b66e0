# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a file's bytes into text, whatever editor or spreadsheet wrote them."""

import codecs
import os
import re
from pathlib import Path

from .._base.checks import refusal

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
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


class FileError(ValueError):
    """A fault in a user's file. Its text starts with the file and, if known, the line."""


def fault(path: object, line: int | None, cause: object) -> FileError:
    return FileError(f"{path}, line {line}: {cause}" if line else f"{path}: {cause}")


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


def read_text(path: Path, limit_bytes: int) -> str:
    """The file's text, with every line ending as a line feed. It may be a pipe."""
    with path.open("rb") as file:
        data = file.read(limit_bytes + 1)
    refuse_lfs_pointer(path, data)
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise fault(path, None, f"this is {kind}")
    if len(data) > limit_bytes:
        raise fault(path, None, f"the file is over the size limit of {limit_bytes / 2**20:g} MiB")
    # DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    text = re.sub("\r{1,2}\n|\r", "\n", _decoded(path, data))
    text = text.rstrip("\x1a").replace("\ufeff", "")
    if control := _CONTROL.search(text):
        cause = f"this is not plain text (it holds the byte {ord(control[0]):#04x})"
        raise fault(path, line_at(text, control.start()), cause)
    if not text.strip():
        raise fault(path, None, "the file is empty")
    return text


def _decoded(path: Path, data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    even, odd = data[::2].count(0), data[1::2].count(0)
    if encoding is None and abs(even - odd) > len(data) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            cause = f"its {encoding.removesuffix('-sig').upper()} text is damaged or cut short"
            raise fault(path, None, f"{cause} at byte {error.start}") from None
    # The other Windows code pages differ in letters, which only titles and notes hold.
    return data.decode("cp1252", errors="replace")
