# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a large new file as quickly as the machine allows.

The page cache is quicker than a slow disk. But filling it can be ten times slower than a fast
disk, in a virtual machine whose host takes free memory back. Nothing says which holds, so each
piece goes by whichever way has lately been quicker.
"""

import contextlib
import errno
import fcntl
import math
import mmap
import os
import time

import numpy as np

from .sample_types import Bytes

LARGE_BYTES = 64 * 2**20
"""A smaller file is not worth the trouble."""

_PIECE_BYTES = 2 * 2**20
_DIRECT = getattr(os, "O_DIRECT", 0)
_UNSUPPORTED = (errno.EINVAL, errno.EOPNOTSUPP)
# A way that was k times slower is tried again after about 100 ln(k) pieces.
_FORGIVENESS = 0.99


def _aligned_piece() -> Bytes:
    """One huge page, if the system gives it.

    A disk takes only so many separate pages in one request, so a direct write from small ones can
    be less than half as fast.
    """
    memory = mmap.mmap(-1, 2 * _PIECE_BYTES, mmap.MAP_PRIVATE)
    if hasattr(mmap, "MADV_HUGEPAGE"):
        # A kernel with no huge pages refuses the advice.
        with contextlib.suppress(OSError):
            memory.madvise(mmap.MADV_HUGEPAGE)
    room = np.frombuffer(memory, np.uint8)
    start = -room.ctypes.data % _PIECE_BYTES
    return room[start : start + _PIECE_BYTES]


class LargeFile:
    """Takes over a descriptor from its present position until `finish`."""

    def __init__(self, descriptor: int, size: int) -> None:
        self._descriptor = descriptor
        self._flags = fcntl.fcntl(descriptor, fcntl.F_GETFL)
        self._costs_s = {0: 0.0, _DIRECT: 0.0}
        self._piece = _aligned_piece()
        # A direct write must be aligned in the file too.
        position = os.lseek(descriptor, 0, os.SEEK_CUR)
        self._start = self._end = position % _PIECE_BYTES
        if hasattr(os, "posix_fallocate"):
            try:
                # A full disk shows at once, and writes need not wait for space to be found.
                os.posix_fallocate(descriptor, position, size)
            except OSError as error:
                if error.errno not in _UNSUPPORTED:
                    raise

    def write(self, data: memoryview) -> int:
        """Takes some of `data`, and returns how much."""
        count = min(len(data), _PIECE_BYTES - self._end)
        # numpy copies without the GIL, which the fading thread needs between its blocks.
        self._piece[self._end : self._end + count] = np.frombuffer(data, np.uint8, count)
        self._end += count
        if self._end == _PIECE_BYTES:
            self._write_timed(
                0 if self._start else min(self._costs_s, key=self._costs_s.__getitem__)
            )
            self._start = self._end = 0
        return count

    def finish(self) -> None:
        self._write_piece(0)
        os.ftruncate(self._descriptor, os.lseek(self._descriptor, 0, os.SEEK_CUR))

    def _write_timed(self, way: int) -> None:
        started = time.perf_counter()
        try:
            self._write_piece(way)
        except OSError as error:
            if not way or error.errno not in _UNSUPPORTED:
                raise
            self._costs_s[way] = math.inf
            self._write_piece(0)
            return
        cost_s, earlier_s = time.perf_counter() - started, self._costs_s[way]
        self._costs_s = {each: cost * _FORGIVENESS for each, cost in self._costs_s.items()}
        self._costs_s[way] = 0.8 * earlier_s + 0.2 * cost_s if earlier_s else cost_s

    def _write_piece(self, way: int) -> None:
        fcntl.fcntl(self._descriptor, fcntl.F_SETFL, self._flags | way)
        while self._start < self._end:
            self._start += os.write(self._descriptor, self._piece[self._start : self._end].data)
