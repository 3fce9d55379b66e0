# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads WAV and RF64, from a file or a pipe.

The standard library's `wave` has no floats, and scipy's reader loads or maps the whole file.
"""

import re
import struct
from dataclasses import replace

from ..._base.checks import ParameterError
from . import raw, wav_chunks
from .recording import MAX_CHANNELS, Chunk, Hints, Recording, Warn, overridden
from .sample_types import SampleType
from .streams import Stream, joined, measured
from .wav_chunks import Chunks

MAGIC = (b"RIFF", b"RF64", b"BW64")
PCM, FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
NO_SIZE = 0xFFFFFFFF
_KINDS = {(PCM, 8): "u", (PCM, 16): "i", (PCM, 24): "i", (PCM, 32): "i"}
_KINDS |= {(FLOAT, 32): "f", (FLOAT, 64): "f"}

# Programs that write to a pipe cannot know the size, and put 0, or about 2^31 or 2^32.
_PLACEHOLDERS_FROM = 0x7FFF0000
# These are padding, or describe the samples as they were.
_NOT_KEPT = (
    b"fmt ",
    b"ds64",
    b"kiwi",
    b"fact",
    b"PEAK",
    b"levl",
    b"MD5 ",
    b"JUNK",
    b"junk",
    b"PAD ",
    b"FLLR",
)


def read(stream: Stream, named_iq: bool | None, hints: Hints, warn: Warn) -> Recording:
    """`named_iq` says whether pairs of channels are I and Q, where the file's name does."""
    before, after = Chunks(), Chunks()
    declared = _read_header(stream, before)
    header = dict(before.found)
    kind, channels, samp_rate = _format(stream.name, header.get(b"fmt ", b""))
    size = _data_size(stream, declared, header.get(b"ds64", b""))
    total = measured(stream, lambda warn: wav_chunks.walk(stream, size, after, warn))
    header |= dict(after.found)
    if named_iq is None and header.keys() & {b"auxi", b"kiwi"}:
        named_iq = True
    if _holds_iq(stream.name, channels, named_iq, hints, warn):
        kind, channels = kind.as_complex(True), channels // 2
    if channels > MAX_CHANNELS:
        raise ValueError(f"{stream.name} has {channels} channels; the limit is {MAX_CHANNELS}")
    samples = joined(stream, wav_chunks.walk(stream, size, Chunks(), warn), total, warn)
    source = raw.read(samples, *raw.layout(kind, channels, stream.name, hints, warn), warn)
    if total is None and size and b"kiwi" not in header:
        source = replace(source, length=size // (source.type.size * source.channels) or None)
    return replace(
        source,
        format="wav",
        samp_rate=samp_rate,
        carrier_hz=_carrier_hz(header.get(b"auxi", b"")),
        remark="its GPS time stamps are left out" * (b"kiwi" in header),
        chunks_before=_kept(before),
        chunks_after=_kept(after),
    )


def _kept(chunks: Chunks) -> list[Chunk]:
    return [chunk for chunk in chunks.found if chunk[0] not in _NOT_KEPT]


def _read_header(stream: Stream, chunks: Chunks) -> int:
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
        chunks.read(stream, tag, size)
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


def _holds_iq(name: str, channels: int, stated: bool | None, hints: Hints, warn: Warn) -> bool:
    given = hints.type.is_complex if hints.is_iq is None and hints.type else hints.is_iq
    if channels % 2:
        if given:
            raise ParameterError(
                "wav", f"<wav> iq needs channels in pairs, and {name} has {channels}"
            )
        return False
    words = {None: None, True: "iq", False: "audio"}
    if not (chosen := overridden("--wav", words[given], words[stated], name, warn)):
        raise ParameterError(
            "wav",
            f"{name} has {channels} channels, which may be I and Q or real audio; say which "
            "with <wav> iq or <wav> audio (audio channels are mixed, as transmit antennas are)",
        )
    return chosen == "iq"


def _data_size(stream: Stream, size: int, ds64: bytes) -> int:
    """What the header says of the first samples, or 0 if it does not know."""
    if size == NO_SIZE and len(ds64) >= 16:
        return int.from_bytes(ds64[8:16], "little")
    return 0 if size >= _PLACEHOLDERS_FROM and size > (stream.remaining or 0) else size


def _carrier_hz(auxi: bytes) -> float | None:
    """SDR Console's auxi chunk is XML, in UTF-16. Other programs' is binary."""
    text = auxi.replace(b"\0", b"")
    if re.match(rb"(\xff\xfe|\xfe\xff|\xef\xbb\xbf)?\s*<[?\w]\w\w", text):
        found = re.search(rb'RadioCenterFreq="(\d{1,12}(\.\d+)?)"', text)
        return (float(found[1]) or None) if found else None
    return (float(struct.unpack_from("<I", auxi, 32)[0]) or None) if len(auxi) >= 36 else None
