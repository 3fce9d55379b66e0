# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads what GNU Radio's File Meta Sink writes, with its headers inline or in NAME.hdr."""

import math
import re
from dataclasses import dataclass, replace

from ..._base.checks import ParameterError
from . import raw
from .recording import MAX_METADATA_BYTES, Hints, Recording, Warn
from .sample_types import SampleType
from .streams import Pieces, Stream, joined, measured

_FIXED_BYTES = 149
_TYPES = {0: ("i", 8), 1: ("i", 16), 2: ("i", 32), 5: ("f", 32), 6: ("f", 64)}


@dataclass(frozen=True)
class _Header:
    length: int
    data_bytes: int
    type: SampleType
    item_bytes: int
    samp_rate: float | None
    carrier_hz: float | None


def is_header(head: bytes) -> bool:
    keys = rb"\x04(strt|cplx|type|size)|\x05bytes|\x07(version|rx_rate|rx_time)"
    return bool(re.match(rb"[\x07\x09]\x07\x02\0(%b)" % keys, head))


def read(stream: Stream, detached: Stream | None, hints: Hints, warn: Warn) -> Recording:
    headers = detached or stream
    first = _header(headers)
    # A tag on the first sample closes the first segment while it is still empty.
    while not first.data_bytes and is_header(headers.peek(_FIXED_BYTES, first.length)):
        headers.skip(first.length)
        first = _header(headers)

    def walk(warn: Warn) -> Pieces:
        changed = False
        while len(headers.peek(_FIXED_BYTES)) == _FIXED_BYTES:
            header = _header(headers)
            if (header.type, header.item_bytes) != (first.type, first.item_bytes):
                raise ValueError(f"{headers.name} changes its sample type part of the way through")
            changed |= (header.samp_rate, header.carrier_hz) != (first.samp_rate, first.carrier_hz)
            headers.skip(header.length)
            # A sink that was killed has not filled in the size of its last segment.
            is_open = not (header.data_bytes or detached or is_header(headers.peek(_FIXED_BYTES)))
            yield None if is_open else header.data_bytes
        if changed:
            warn(f"{headers.name} changes its rate or its carrier; the first of each is used")
        if headers.peek(1):
            warn(f"{headers.name} ends with part of a header, which is left out")

    if detached:
        counted = sum(size or 0 for size in walk(warn))
        if stream.size is not None and stream.size < counted:
            warn(f"{stream.name} is cut short: it lacks {counted - stream.size} bytes of samples")
    else:
        stream = joined(stream, walk(warn), measured(stream, walk), warn)
    if first.item_bytes != first.type.size and not (hints.type or hints.channels):
        raise ParameterError(
            "in_channels",
            f"{stream.name} holds vectors of {first.item_bytes} bytes of {first.type}; say how "
            "many channels they interleave with <in_channels>, or give <in_type>",
        )
    channels = 1 if first.item_bytes == first.type.size else hints.channels or 1
    source = raw.read(stream, *raw.layout(first.type, channels, headers.name, hints, warn), warn)
    return replace(source, samp_rate=first.samp_rate, carrier_hz=first.carrier_hz)


def _header(stream: Stream) -> _Header:
    """The header that the stream is at, which is still to be read."""
    fixed = stream.peek(_FIXED_BYTES)
    length, size, code, item, is_complex = (
        _number(fixed, key) for key in ("strt", "bytes", "type", "size", "cplx")
    )
    is_whole = all(isinstance(each, int) and each >= 0 for each in (length, size, item, is_complex))
    if not (is_header(fixed) and is_whole and _FIXED_BYTES <= length <= MAX_METADATA_BYTES):
        raise ValueError(f"{stream.name} has a damaged GNU Radio header at byte {stream.position}")
    if code not in _TYPES:
        raise ValueError(f"{stream.name} has GNU Radio's sample type {code}, which is not read")
    rate, carrier = (
        float(hz) if 0 < hz < math.inf else None
        for hz in (_number(fixed, "rx_rate"), _number(stream.peek(int(length)), "rx_freq"))
    )
    kind = SampleType(bool(is_complex), *_TYPES[int(code)])
    return _Header(int(length), int(size), kind, int(item), rate, carrier)


def _number(serialised: bytes, key: str) -> float:
    """A number in a serialised PMT dict, or NaN.

    pmt is given that value alone: a damaged dict can make it loop, or ask for gigabytes.
    """
    import pmt

    entry = b"\x07\x02\0" + bytes([len(key)]) + key.encode()
    value = rb"([\0\x01]|\x03.{4}|[\x04\x0b\x0d].{8})"
    found = re.search(re.escape(entry) + value, serialised, re.DOTALL)
    return pmt.to_python(pmt.deserialize_str(found[1])) if found else math.nan
