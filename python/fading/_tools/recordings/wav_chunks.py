# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the samples among the chunks of a WAV file, whose sizes are often wrong.

A recorder that is killed leaves the size of its samples short or zero, and one that passes 4 GB
lets it wrap. KiwiSDR writes many data chunks, each after a chunk with its time.
"""

import re
import struct

from .recording import MAX_METADATA_BYTES, Chunk, Warn, metadata_too_large
from .streams import Pieces, Stream

_MAX_CHUNKS = 4096
_TAIL_BYTES = 2**20
_COMMON = re.compile(rb"data|kiwi|LIST|id3 |ID3 |cue |smpl|bext|iXML|auxi|JUNK|PEAK|_PMX")
# What taggers, or `cat`, put after the end of the WAV file.
_FOREIGN = re.compile(rb"ID3[\x02-\x04]\0|APETAGEX|RIFF....WAVE|TAG.{125}\Z", re.DOTALL)


class Chunks:
    """The chunks that are not samples."""

    def __init__(self) -> None:
        self.found: list[Chunk] = []
        self._size = 0

    def read(self, stream: Stream, tag: bytes, size: int) -> None:
        self._size += size
        if self._size > MAX_METADATA_BYTES:
            raise metadata_too_large(stream.name)
        if len(self.found) == _MAX_CHUNKS:
            raise ValueError(f"{stream.name} has more than {_MAX_CHUNKS} chunks; is it damaged?")
        self.found.append((tag, stream.read(size + size % 2)[:size]))


def walk(stream: Stream, size: int, others: Chunks, warn: Warn) -> Pieces:
    """Starts at the first samples, which are said to be `size` bytes; 0 is not known."""
    yield size
    padding = size % 2
    if _goes_on(stream, 0) and not (padding and not _goes_on(stream, 1)):
        if size:
            warn(f"{stream.name} has more samples than its header says; all of them are faded")
        start = stream.position
        yield _up_to_tags(stream)
        size += stream.position - start
    while True:
        # Some writers leave out the byte that pads an odd size.
        if size % 2 and not _heading(stream, 0):
            stream.skip(1)
        if not (heading := _heading(stream, 0)):
            break
        tag, size = heading
        if tag != b"data" and stream.can_seek and 8 + size > (stream.remaining or 0):
            break
        stream.skip(8)
        if tag == b"data":
            yield size
        elif tag == b"kiwi":
            stream.skip(size)
        else:
            others.read(stream, tag, size)
            size = 0
    if stream.peek(1):
        count = stream.remaining or "some"
        warn(f"{stream.name} has {count} bytes past its end, which are left out")
    if others.found and not stream.can_seek:
        warn(f"the tags after the samples of {stream.name} are left out, as it is a pipe")


def _goes_on(stream: Stream, offset: int) -> bool:
    """Whether what lies at `offset` is more samples."""
    ahead = stream.peek(129, offset)
    is_tag = _COMMON.match(ahead) or _FOREIGN.match(ahead) or _heading(stream, offset)
    return bool(ahead) and not is_tag


def _heading(stream: Stream, offset: int) -> tuple[bytes, int] | None:
    """Samples may spell a name by chance, so a rare chunk must lead to another or to the end."""
    start = stream.peek(12, offset)
    if len(start) < 8 or not re.match(rb"[\w ]{4}", start) or _FOREIGN.match(start):
        return None
    tag, size = struct.unpack_from("<4sI", start)
    if _COMMON.match(tag):
        return tag, size
    if size > MAX_METADATA_BYTES and not stream.can_seek:
        return None
    # From the chunk's last byte on.
    end = stream.peek(6, offset + 7 + size)
    after = end[1 + size % 2 :]
    return (tag, size) if end and (not after or re.match(rb"[\w ]{3}", after)) else None


def _up_to_tags(stream: Stream) -> int | None:
    """The bytes before any tags that end the file."""
    if stream.remaining is None:
        return None
    start = max(stream.remaining - _TAIL_BYTES, 0)
    tail = stream.peek(_TAIL_BYTES, start)
    for found in _COMMON.finditer(tail):
        heading = _heading(stream, start + found.start())
        if heading and found.start() + 8 + heading[1] <= len(tail):
            return start + found.start()
    return stream.remaining - 128 * tail[-128:].startswith(b"TAG")
