# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps a damaged MATLAB file from scipy's reader."""

import math
import os
import struct
import zlib
from pathlib import Path
from typing import BinaryIO

from .text import fault

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_TYPES = {*range(1, 19)} - {8, 10, 11}


def check_mat(path: Path, file: BinaryIO, limit_bytes: float = math.inf) -> None:
    """Walks the file's elements, and leaves it at its start.

    An unknown type would crash scipy. Stated sizes need not be true, so packed data is counted.
    """
    order = "<" if file.read(_HEADER_BYTES).endswith(b"IM") else ">"
    total = 0
    while tag := file.read(8):
        kind, size = struct.unpack(f"{order}II", tag)
        # A value of up to four bytes lies within its tag.
        kind, size = (kind % 2**16, 0) if kind >> 16 else (kind, size)
        if kind not in _TYPES:
            raise fault(path, None, f"the file is damaged near byte {file.tell() - 8}")
        if kind == _COMPRESSED:
            stream, end = zlib.decompressobj(), file.tell() + size
            while packed := file.read(min(end - file.tell(), 2**14)):
                total += len(stream.decompress(packed))
                if total > limit_bytes:
                    limit = f"the size limit of {limit_bytes / 2**20:g} MiB"
                    raise fault(path, None, f"its arrays would unpack to more than {limit}")
        elif kind != _MATRIX:
            file.seek(size + -size % 8, os.SEEK_CUR)
    file.seek(0)
