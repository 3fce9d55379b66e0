# SPDX-License-Identifier: GPL-3.0-or-later
"""Bytes from a file or a pipe, and the samples in them."""

import os
import stat
from collections.abc import Iterator
from typing import Any

import numpy as np

from .recording import Warn
from .sample_types import Block, Bytes, SampleType

_HEAD_BYTES = 4096
_SKIP_BYTES = 2**20


class Stream:
    """Reads forwards, and never waits for more of a pipe than it has to.

    A program that waits for its samples to come back would otherwise wait for ever.
    """

    def __init__(self, name: str, file: Any, size: int | None) -> None:
        self.name = name
        self.file = file
        self.size = size
        self.position = 0
        self.digest: Any = None
        """A hash, if one is set, of all that is read."""
        self._ahead = b""

    @classmethod
    def of(cls, name: str, file: Any) -> "Stream":
        """The rest of an unbuffered file, whose size is known if it is an ordinary one."""
        status = os.fstat(file.fileno())
        is_file = stat.S_ISREG(status.st_mode)
        return cls(name, file, max(status.st_size - file.tell(), 0) if is_file else None)

    @property
    def remaining(self) -> int | None:
        return None if self.size is None else self.size - self.position

    def head(self) -> bytes:
        """The next bytes, at least four if there are as many, which are still to be read."""
        while len(self._ahead) < 4 and (more := self.file.read(_HEAD_BYTES)):
            self._ahead += more
        return self._ahead

    def read_into(self, buffer: Bytes) -> int:
        """Fills some of `buffer`, and returns how much: nothing only at the end."""
        if self._ahead:
            count = min(len(buffer), len(self._ahead))
            buffer[:count] = np.frombuffer(self._ahead, np.uint8, count)
            self._ahead = self._ahead[count:]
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
        while count > 0 and (skipped := len(self.read(min(count, _SKIP_BYTES)))):
            count -= skipped

    def peek_at(self, offset: int, count: int) -> bytes:
        """Bytes from further on in an ordinary file."""
        here = self.file.tell() - len(self._ahead)
        return os.pread(self.file.fileno(), count, here + offset)


def read_blocks(
    stream: Stream, kind: SampleType, channels: int, size: int | None, length: int, warn: Warn
) -> Iterator[Block]:
    """The samples in the next `size` bytes, or in all that are left, `length` at most at a time."""
    frame = kind.size * channels
    left, spare = size, np.empty(0, np.uint8)
    while left != 0:
        room = length * frame - len(spare)
        buffer = np.empty(len(spare) + (room if left is None else min(room, left)), np.uint8)
        buffer[: len(spare)] = spare
        count = stream.read_into(buffer[len(spare) :])
        if count == 0:
            break
        left = None if left is None else left - count
        filled = len(spare) + count
        whole = filled - filled % frame
        spare = buffer[whole:filled].copy()
        if whole:
            yield kind.decode(buffer[:whole], channels)
    if left and stream.size is not None:
        raise ValueError(f"{stream.name} became shorter while it was being read")
    if left:
        warn(f"{stream.name} ended {left} bytes sooner than its header says")
    if len(spare):
        warn(
            f"{stream.name} ends with {len(spare)} of the {frame} bytes of a sample, "
            f"which are left out; is it cut short, or not {kind}?"
        )


def side_by_side(sources: list[Iterator[Block]]) -> Iterator[Block]:
    """Joins the channels of sources of one length, whose blocks need not line up."""
    held: list[Any] = [np.empty((0, 0))] * len(sources)
    while True:
        held = [
            block if block.size else next(source, None)
            for block, source in zip(held, sources, strict=True)
        ]
        if any(block is None for block in held):
            return
        count = min(block.shape[1] for block in held)
        yield np.concatenate([block[:, :count] for block in held])
        held = [block[:, count:] for block in held]
