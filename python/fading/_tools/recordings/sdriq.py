# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SDRangel's .sdriq: a short header, then I and Q."""

import struct
import zlib
from dataclasses import replace

from . import raw
from .recording import Hints, Recording, Warn
from .sample_types import SampleType
from .streams import Stream

# The rate, the carrier, the time and the bits. Newer files add four zero bytes and a CRC-32.
_FIELDS = struct.Struct("<IQQI")
_NEWER_BYTES = 32


def is_header(head: bytes) -> bool:
    return head[24:32] == struct.pack("<II", 0, zlib.crc32(head[:28]))


def read(stream: Stream, hints: Hints, warn: Warn) -> Recording:
    head = stream.peek(_NEWER_BYTES)
    samp_rate, carrier_hz, _, bits = _FIELDS.unpack_from(head.ljust(_FIELDS.size, b"\0"))
    if bits not in (16, 24):
        raise ValueError(
            f"{stream.name} has no SDRangel header: it gives {bits} bits, not 16 or 24; "
            "if it holds bare samples, give it another ending"
        )
    is_newer = is_header(head)
    if not is_newer and head[24:28] == bytes(4) and any(head[28:]):
        warn(f"{stream.name} has a wrong checksum, so its rate and carrier may be wrong too")
        is_newer = True
    stream.skip(_NEWER_BYTES if is_newer else _FIELDS.size)
    stated = SampleType(True, "i", 16 if bits == 16 else 32)
    source = raw.read(
        stream, *raw.layout(stated, 1, stream.name, hints, warn), warn, used_bits=bits
    )
    return replace(source, samp_rate=float(samp_rate) or None, carrier_hz=float(carrier_hz) or None)
