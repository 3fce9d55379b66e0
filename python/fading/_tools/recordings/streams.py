# SPDX-License-Identifier: GPL-3.0-or-later
"""Bytes from a file or a pipe, and the samples in them."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .recording import Warn, ignore
from .sample_types import Block, Bytes

_HEAD_BYTES = 4096
_SKIP_BYTES = 2**20


class Stream:
    """Reads forwards, and never waits for more of a pipe than it has to.

    A program that waits for its samples to come back would otherwise wait for ever.
    """

    def __init__(self, name: str, file: Any, size: int | None, can_seek: bool = False) -> None:
        self.name = name
        self.file = file
        self.size = size
        self.can_seek = can_seek
        self.position = 0
        self.digest: Any = None
        """A hash, if one is set, of all that is read."""
        self._ahead = bytearray()

    @classmethod
    def of(cls, name: str, file: Any) -> "Stream":
        """The rest of an unbuffered file, whose size is known if it is an ordinary one."""
        status = os.fstat(file.fileno())
        is_file = stat.S_ISREG(status.st_mode)
        return cls(name, file, max(status.st_size - file.tell(), 0) if is_file else None, is_file)

    @property
    def remaining(self) -> int | None:
        return None if self.size is None else self.size - self.position

    def head(self) -> bytes:
        """The next bytes that are to hand, at least four if there are as many."""
        self._read_ahead(4)
        return bytes(self._ahead)

    def peek(self, count: int, offset: int = 0) -> bytes:
        """Bytes from `offset` further on, which are still to be read."""
        if self.can_seek:
            here = self.file.tell() - len(self._ahead)
            return os.pread(self.file.fileno(), count, here + offset)
        self._read_ahead(offset + count)
        return bytes(self._ahead[offset : offset + count])

    def _read_ahead(self, count: int) -> None:
        while len(self._ahead) < count and (more := self.file.read(_HEAD_BYTES)):
            self._ahead += more

    def read_into(self, buffer: Bytes) -> int:
        """Fills some of `buffer`, and returns how much: nothing only at the end."""
        if self._ahead:
            count = min(len(buffer), len(self._ahead))
            buffer[:count] = np.frombuffer(self._ahead[:count], np.uint8)
            del self._ahead[:count]
        else:
            count = self.file.readinto(buffer.data)
        if self.digest:
            self.digest.update(buffer[:count])
        self.position += count
        return count

    def read(self, count: int) -> bytes:
        """Exactly `count` bytes, or all that are left."""
        buffer, filled = np.empty(count, np.uint8), 0
        while filled < count and (more := self.read_into(buffer[filled:])):
            filled += more
        return buffer[:filled].tobytes()

    def skip(self, count: int) -> None:
        if self.can_seek and not self.digest:
            self._move(min(count, self.remaining or 0))
            return
        while count > 0 and (skipped := len(self.read(min(count, _SKIP_BYTES)))):
            count -= skipped

    @contextlib.contextmanager
    def rewinding(self) -> Iterator[None]:
        """Goes back afterwards to where it is now. It must be able to seek."""
        start = self.position
        yield
        self._move(start - self.position)

    def _move(self, count: int) -> None:
        self.file.seek(count - len(self._ahead), os.SEEK_CUR)
        self._ahead.clear()
        self.position += count


Pieces = Iterator[int | None]
"""Moves a stream to each run of samples in turn, and gives its bytes. None is all that is left."""


class _Joined:
    def __init__(self, stream: Stream, pieces: Pieces, warn: Warn) -> None:
        self._stream, self._pieces, self._warn = stream, pieces, warn
        self._left: int | None = 0

    def readinto(self, buffer: memoryview) -> int:
        room, filled = np.frombuffer(buffer, np.uint8), 0
        # A file's small pieces are gathered. A pipe's are passed on as they come.
        while self._stream.can_seek or not filled:
            while self._left == 0:
                self._left = next(self._pieces, -1)
            if self._left == -1 or (filled == len(room) and self._stream.remaining != 0):
                break
            count = self._stream.read_into(room[filled:][: self._left])
            filled += count
            if not count:
                if self._left:
                    name = self._stream.name
                    self._warn(f"{name} is cut short: it lacks {self._left} bytes of samples")
                self._left = -1
            elif self._left:
                self._left -= count
        return filled


def joined(stream: Stream, pieces: Pieces, size: int | None, warn: Warn) -> Stream:
    """The samples alone, without what lies among them. `size` is their bytes, if that is known."""
    return Stream(stream.name, _Joined(stream, pieces, warn), size)


def measured(stream: Stream, walk: Callable[[Warn], Pieces]) -> int | None:
    """The bytes in all the pieces of a file, which is left where it was. A pipe cannot tell."""
    if not stream.can_seek:
        return None
    total = 0
    with stream.rewinding():
        for size in walk(ignore):
            start = stream.position
            stream.skip((stream.remaining or 0) if size is None else size)
            total += stream.position - start
    return total


def whole_frames(stream: Stream, frame: int, length: int, warn: Warn) -> Iterator[Bytes]:
    """All that is left, in multiples of `frame` bytes, and `length` of those at most at a time."""
    spare = np.empty(0, np.uint8)
    while True:
        buffer = np.empty(length * frame, np.uint8)
        buffer[: len(spare)] = spare
        # A recorder may still be adding to a file.
        filled = len(spare) + stream.read_into(buffer[len(spare) :][: stream.remaining])
        if filled == len(spare):
            break
        whole = filled - filled % frame
        spare = buffer[whole:filled].copy()
        if whole:
            yield buffer[:whole]
    if stream.remaining:
        raise ValueError(f"{stream.name} became shorter while it was being read")
    if len(spare):
        warn(
            f"{stream.name} ends with {len(spare)} of the {frame} bytes of a sample, "
            "which are left out; is it cut short, or of another type?"
        )


def side_by_side(sources: list[Iterator[Block]]) -> Iterator[Block]:
    """Joins the channels of sources of one length, whose blocks need not line up."""
    held: list[Any] = [np.empty((0, 0))] * len(sources)
    while True:
        held = [
            block if block.size else next((each for each in source if each.size), None)
            for block, source in zip(held, sources, strict=True)
        ]
        if any(block is None for block in held):
            return
        count = min(block.shape[1] for block in held)
        yield np.concatenate([block[:, :count] for block in held])
        held = [block[:, count:] for block in held]
