# SPDX-License-Identifier: GPL-3.0-or-later
"""Bare interleaved samples."""

import functools
import re
from typing import BinaryIO

import numpy as np

from ..._base.checks import ParameterError
from ..._text.text import refuse_lfs_pointer
from .recording import Recording, Warn
from .sample_types import CF32, Block, Encoder, SampleType
from .streams import Stream, read_blocks

_OTHER_FORMATS = {
    rb"\x93NUMPY": "a NumPy file; save the array with tofile()",
    rb"MATLAB \d": "a MATLAB file; save the samples with fwrite()",
    rb"\x89HDF\r\n": "an HDF5 file; save the samples by themselves",
    rb"fLaC|OggS|ID3[\x02-\x04]\0|RIFX|FORM....AIF|\.snd\0\0|caff\0\x01|riff\.\x91|....ftyp": (
        "audio that is not ordinary WAV; convert it to that"
    ),
    rb"BLUE(EEEI|IEEE)": "a Midas BLUE file; convert it to SigMF",
    rb"[\xd4M][\xc3<]\xb2\xa1\x02\0|\n\r\r\n....M<\+\x1a": "a packet capture; extract the samples",
    rb"\x1f\x8b\x08[\0-\x1f]|\xfd7zXZ|PK\x03\x04|\x28\xb5\x2f\xfd|BZh.1AY|.{257}ustar": (
        "an archive; unpack it, or if it is SigMF give it a name ending in .sigmf"
    ),
    rb"\x09\x07\x02\0\x07version|\x09\x07\x02\0\x04strt": (
        "a GNU Radio file with inline headers; record it with a detached header"
    ),
    rb"(\xef\xbb\xbf)?[ -~\t\r\n]*\n[ -~\t\r\n]{32,}\Z": "text, not binary samples",
}
_ENOUGH_TO_JUDGE = 64


def read(stream: Stream, kind: SampleType, channels: int, warn: Warn) -> Recording:
    size = stream.remaining
    length = None if size is None else size // (kind.size * channels)
    blocks = functools.partial(read_blocks, stream, kind, channels, size, warn=warn)
    return Recording(stream.name, "raw", kind, channels, length, blocks)


def refuse_other_formats(stream: Stream) -> None:
    """Any bytes can be read as samples, so the wrong file would pass unnoticed."""
    refuse_lfs_pointer(stream.name, stream.head())
    for start, what in _OTHER_FORMATS.items():
        if re.match(start, stream.head(), re.DOTALL):
            raise ValueError(f"{stream.name} is {what}")


def assumed_type(stream: Stream, named: SampleType | None) -> SampleType:
    """The type in the name, else GNU Radio's own, unless the first samples make no sense as that.

    Integers or doubles, read as floats, have exponents all over the range.
    """
    kind, head = named or CF32, stream.head()
    if kind.kind != "f":
        return kind
    sizes = np.abs(np.frombuffer(head, kind.dtype, len(head) // kind.dtype.itemsize))
    with np.errstate(invalid="ignore"):
        wild = (sizes != 0) & ~((sizes > 1e-30) & (sizes < 1e15))
    if len(wild) >= _ENOUGH_TO_JUDGE and wild.mean() > 0.1:
        name = "which its name says" if named else "and its name gives no type"
        raise ParameterError(
            "in_type",
            f"{stream.name} does not look like {kind}, {name}; "
            "say what it holds with <in_type>, such as ci16, ci8, cu8 or cf32",
        )
    return kind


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
