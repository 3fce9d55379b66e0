# SPDX-License-Identifier: GPL-3.0-or-later
"""Interleaved samples, which is what every format comes down to."""

import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ..._text.text import refuse_lfs_pointer
from .plausible import judged
from .recording import Hints, Recording, Warn, overridden
from .sample_types import Block, Encoder, SampleType
from .streams import Stream, whole_frames

_OTHER_FORMATS = {
    rb"\x89HDF\r\n": "an HDF5 file; save the samples by themselves",
    rb"fLaC|OggS|ID3[\x02-\x04]\0|RIFX|FORM....AIF|\.snd\0\0|caff\0\x01|riff\.\x91|....ftyp": (
        "audio that is not ordinary WAV; convert it to that"
    ),
    rb"BLUE(EEEI|IEEE)": "a Midas BLUE file; convert it to SigMF",
    rb"[\xd4M][\xc3<]\xb2\xa1\x02\0|\n\r\r\n....M<\+\x1a": "a packet capture; extract the samples",
    rb"\x1f\x8b\x08[\0-\x1f]|\xfd7zXZ|PK\x03\x04|\x28\xb5\x2f\xfd|BZh.1AY|.{257}ustar": (
        "an archive; unpack it, or if it is SigMF give it a name ending in .sigmf"
    ),
    rb"(\xef\xbb\xbf)?[ -~\t\r\n]*\n[ -~\t\r\n]{32,}\Z": "text, not binary samples",
}


def layout(
    kind: SampleType, channels: int, name: str, hints: Hints, warn: Warn
) -> tuple[SampleType, int]:
    """The type and the channels that a file states, unless the user says otherwise."""
    return (
        overridden("--in-type", hints.type, kind, name, warn),
        overridden("--in-channels", hints.channels, channels, name, warn),
    )


def read(
    stream: Stream,
    kind: SampleType,
    channels: int,
    warn: Warn,
    *,
    used_bits: int | None = None,
    is_in_doubt: bool = False,
) -> Recording:
    """Integers of only `used_bits` lie at the bottom of their type. A type in doubt is checked."""
    frame, size = kind.size * channels, stream.remaining
    gain = 2.0 ** max(kind.bits - used_bits, 0) if used_bits and kind.kind == "i" else 1

    def blocks(length: int) -> Iterator[Block]:
        buffers = whole_frames(stream, frame, length, warn)
        for buffer in judged(buffers, kind, stream.name, warn) if is_in_doubt else buffers:
            block = kind.decode(buffer, channels)
            yield block if gain == 1 else block * np.float32(gain)

    return Recording(stream.name, "raw", kind, channels, size and size // frame, blocks)


def refuse_other_formats(stream: Stream) -> None:
    """Any bytes can be read as samples, so the wrong file would pass unnoticed."""
    refuse_lfs_pointer(stream.name, stream.head())
    for start, what in _OTHER_FORMATS.items():
        if re.match(start, stream.head(), re.DOTALL):
            raise ValueError(f"{stream.name} is {what}")


class RawSink:
    def __init__(self, file: BinaryIO, encoder: Encoder) -> None:
        self.encoder = encoder
        self.file = file
        self.size = 0

    def write(self, block: Block) -> None:
        self.put(self.encoder(block).data)

    def put(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        self.size += len(rest)
        while rest:
            rest = rest[self.file.write(rest) :]
        self.file.flush()

    def finish(self) -> None:
        """Bare samples have no header to complete."""
