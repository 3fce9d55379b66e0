# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads WAV and RF64, from a file or a pipe.

The standard library's `wave` has no floats, and scipy's reader loads or maps the whole file.
"""

import functools
import re
import struct
from collections.abc import Callable
from dataclasses import dataclass, field

from ..._base.checks import ParameterError
from .recording import MAX_CHANNELS, MAX_METADATA_BYTES, Chunk, Recording, Warn, metadata_too_large
from .sample_types import SampleType
from .streams import Stream, read_blocks

MAGIC = (b"RIFF", b"RF64", b"BW64")
PCM, FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
NO_SIZE = 0xFFFFFFFF
_KINDS = {(PCM, 8): "u", (PCM, 16): "i", (PCM, 24): "i", (PCM, 32): "i"}
_KINDS |= {(FLOAT, 32): "f", (FLOAT, 64): "f"}

# Programs that write to a pipe cannot know the size, and put 0, or about 2^31 or 2^32.
_PLACEHOLDERS_FROM = 0x7FFF0000
# These are padding, or describe the samples as they were.
_NOT_KEPT = (b"fact", b"PEAK", b"levl", b"MD5 ", b"JUNK", b"junk", b"PAD ", b"FLLR")
_MAX_CHUNKS = 4096


@dataclass
class _Chunks:
    name: str
    found: list[Chunk] = field(default_factory=list)
    size: int = 0

    def add(self, tag: bytes, size: int, fetch: Callable[[int], bytes]) -> None:
        self.size += size
        if self.size > MAX_METADATA_BYTES:
            raise metadata_too_large(self.name)
        if len(self.found) == _MAX_CHUNKS:
            raise ValueError(f"{self.name} has more than {_MAX_CHUNKS} chunks; is it damaged?")
        self.found.append((tag, fetch(size + size % 2)[:size]))

    def take_kept(self) -> list[Chunk]:
        found, self.found = self.found, []
        return [chunk for chunk in found if chunk[0] not in (b"fmt ", b"ds64", *_NOT_KEPT)]


def read(stream: Stream, is_iq: bool | None, warn: Warn) -> Recording:
    """`is_iq` says whether pairs of channels are I and Q, where the user has said."""
    chunks = _Chunks(stream.name)
    declared = _read_header(stream, chunks)
    header = dict(chunks.found)
    kind, channels, samp_rate = _format(stream.name, header.get(b"fmt ", b""))
    if _holds_iq(stream.name, channels, is_iq, b"auxi" in header):
        kind, channels = kind.as_complex(True), channels // 2
    if channels > MAX_CHANNELS:
        raise ValueError(f"{stream.name} has {channels} channels; the limit is {MAX_CHANNELS}")
    before = chunks.take_kept()
    size = _data_size(stream, declared, header.get(b"ds64", b""), warn)
    if size is not None:
        _read_trailer(stream, size + size % 2, chunks, warn)
    return Recording(
        stream.name,
        "wav",
        kind,
        channels,
        None if size is None else size // (kind.size * channels),
        functools.partial(read_blocks, stream, kind, channels, size, warn=warn),
        samp_rate,
        chunks_before=before,
        chunks_after=chunks.take_kept(),
    )


def _read_header(stream: Stream, chunks: _Chunks) -> int:
    """Reads up to the samples, and returns the size that their chunk claims."""
    start = stream.read(12)
    if not start:
        raise ValueError(f"{stream.name} is empty")
    if start[:4] not in MAGIC or start[8:] != b"WAVE":
        raise ValueError(f"{stream.name} is not a WAV file: it starts with {start!r}")
    while len(heading := stream.read(8)) == 8:
        tag, size = struct.unpack("<4sI", heading)
        if tag == b"data":
            return int(size)
        chunks.add(tag, size, stream.read)
    raise ValueError(f"{stream.name} ends before its samples start: it has no data chunk")


def _format(name: str, fmt: bytes) -> tuple[SampleType, int, float]:
    if len(fmt) < 16:
        raise ValueError(f"{name} has no whole fmt chunk before its samples")
    code, channels, samp_rate, _, frame, used_bits = struct.unpack_from("<HHIIHH", fmt)
    if code == _EXTENSIBLE and len(fmt) >= 26:
        (code,) = struct.unpack_from("<H", fmt, 24)
    # Samples of 12 or 20 bits lie at the top of their bytes.
    bits = -(-used_bits // 8) * 8
    if (code, bits) not in _KINDS:
        compressed = "" if code in (PCM, FLOAT) else " (compressed audio)"
        raise ValueError(
            f"{name} has WAV format {code:#x} with {used_bits} bits{compressed}; "
            "convert it to PCM of 8 to 32 bits, or to floats"
        )
    if not channels or not samp_rate or frame != channels * bits // 8:
        raise ValueError(
            f"{name} has a damaged fmt chunk: {channels} channels of {used_bits} bits "
            f"in {frame} bytes, at {samp_rate} samples a second"
        )
    return SampleType(False, _KINDS[code, bits], bits), channels, float(samp_rate)


def _holds_iq(name: str, channels: int, is_iq: bool | None, from_sdr: bool) -> bool:
    if channels % 2:
        if is_iq:
            raise ParameterError(
                "wav", f"<wav> iq needs channels in pairs, and {name} has {channels}"
            )
        return False
    if is_iq is None and not from_sdr:
        raise ParameterError(
            "wav",
            f"{name} has {channels} channels, which may be I and Q or real audio; say which "
            "with <wav> iq or <wav> audio (audio channels are mixed, as transmit antennas are)",
        )
    return is_iq is not False


def _data_size(stream: Stream, size: int, ds64: bytes, warn: Warn) -> int | None:
    remaining = stream.remaining
    is_wide = size == NO_SIZE and len(ds64) >= 16
    if is_wide:
        (size,) = struct.unpack_from("<Q", ds64, 8)
    is_placeholder = size >= _PLACEHOLDERS_FROM and not is_wide
    if remaining is None:
        return None if size == 0 or is_placeholder else size
    if size > remaining and not is_placeholder:
        warn(f"{stream.name} is cut short: it has {remaining} of its {size} bytes of samples")
    if size >= remaining:
        return remaining
    if (size == 0 or is_placeholder) and not _chunk_at(stream, size + size % 2):
        return remaining
    return size


def _chunk_at(stream: Stream, offset: int) -> tuple[bytes, int] | None:
    heading = stream.peek_at(offset, 8)
    if len(heading) == 8 and re.fullmatch(rb"[\w ]{4}", heading[:4]):
        tag, size = struct.unpack("<4sI", heading)
        if offset + 8 + size <= (stream.remaining or 0):
            return tag, size
    return None


def _read_trailer(stream: Stream, offset: int, chunks: _Chunks, warn: Warn) -> None:
    if stream.remaining is None:
        return
    while found := _chunk_at(stream, offset):
        tag, size = found
        chunks.add(tag, size, functools.partial(stream.peek_at, offset + 8))
        offset += 8 + size + size % 2
    if offset < stream.remaining:
        warn(
            f"{stream.name} has {stream.remaining - offset} bytes past its end, which are left out"
        )
