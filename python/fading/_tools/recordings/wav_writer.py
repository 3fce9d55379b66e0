# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes WAV, or RF64 when the samples pass 4 GB."""

import struct
from typing import BinaryIO

from ..._base.checks import ParameterError, refusal
from .raw import RawSink
from .recording import Chunk, Recording, Shape
from .sample_types import Encoder, SampleType
from .wav_reader import FLOAT, NO_SIZE, PCM

_DS64_BYTES = 28


def nearest_type(kind: SampleType) -> SampleType:
    """The WAV type that holds the same values."""
    letter = "f" if kind.kind == "f" else "u" if kind.bits == 8 else "i"
    return SampleType(kind.is_complex, letter, kind.bits)


class WavSink(RawSink):
    """Complex samples take two channels each, I and then Q."""

    def __init__(self, file: BinaryIO, can_seek: bool, shape: Shape, source: Recording) -> None:
        super().__init__(file, Encoder(shape.type))
        if shape.type != nearest_type(shape.type):
            raise ParameterError(
                "out_type", f"WAV cannot hold {shape.type}; use {nearest_type(shape.type)}"
            )
        if not (shape.samp_rate <= NO_SIZE and shape.samp_rate == int(shape.samp_rate)):
            valid = "a whole sample rate under 2^32 for WAV (SigMF takes any)"
            raise refusal("samp_rate", shape.samp_rate, valid)
        self._shape, self._can_seek = shape, can_seek
        self._frame = shape.type.size * shape.channels
        self._before, self._after = _joined(source.chunks_before), _joined(source.chunks_after)
        size = None if source.length is None else source.length * self._frame
        # Many modems take the samples to start at byte 44, so room for RF64 is left only if needed.
        self._has_room = False
        self._has_room = can_seek if size is None else self._riff_size(size) >= NO_SIZE
        self._size_is_told = can_seek or size is not None
        self.put(self._header(size))
        self._start = self.size

    def finish(self) -> None:
        size = self.size - self._start
        if self._size_is_told:
            self.put(bytes(size % 2) + self._after)
        if self._can_seek:
            self.file.seek(0)
            self.put(self._header(size))

    def _header(self, size: int | None) -> bytes:
        magic, first = b"RIFF", (b"JUNK", bytes(_DS64_BYTES))
        riff_size = data_size = frames = NO_SIZE
        if size is not None:
            sizes = (self._riff_size(size), size, size // self._frame)
            if sizes[0] < NO_SIZE:
                riff_size, data_size, frames = sizes
            elif self._has_room:
                magic, first = b"RF64", (b"ds64", struct.pack("<QQQI", *sizes, 0))
        chunks = _joined([first] * self._has_room + self._format(frames)) + self._before
        start = struct.pack("<4sI4s", magic, riff_size, b"WAVE")
        return start + chunks + struct.pack("<4sI", b"data", data_size)

    def _riff_size(self, size: int) -> int:
        return len(self._header(None)) - 8 + size + size % 2 + len(self._after)

    def _format(self, frames: int) -> list[Chunk]:
        kind, rate = self._shape.type, int(self._shape.samp_rate)
        code = FLOAT if kind.kind == "f" else PCM
        channels = self._shape.channels * (2 if kind.is_complex else 1)
        byte_rate = min(rate * self._frame, NO_SIZE)
        fmt = struct.pack("<HHIIHH", code, channels, rate, byte_rate, self._frame, kind.bits)
        if code == PCM:
            return [(b"fmt ", fmt)]
        return [(b"fmt ", fmt + bytes(2)), (b"fact", struct.pack("<I", frames))]


def _joined(chunks: list[Chunk]) -> bytes:
    return b"".join(
        struct.pack("<4sI", tag, len(data)) + data + bytes(len(data) % 2) for tag, data in chunks
    )
