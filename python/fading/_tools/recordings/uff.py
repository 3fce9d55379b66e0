# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the .uff files of Qt-DAB and AbracaDABra: XML, padded with zeros, then the samples."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

from . import raw, sample_types
from .recording import Hints, Recording, Warn, bad_field
from .sample_types import Block, SampleType
from .streams import Pieces, Stream, joined, measured

_SHORT_HEADER, _LONG_HEADER = 2048, 5000
_EXPONENTS = {"hz": 0, "khz": 3, "mhz": 6, "ghz": 9}


def is_header(head: bytes) -> bool:
    return bool(re.match(rb"(\xef\xbb\xbf)?<\?xml[^>]*>\s*(<!--[^>]*>\s*)*<SDR[\s>]", head))


def read(stream: Stream, hints: Hints, warn: Warn) -> Recording:
    name, head = stream.name, stream.peek(_LONG_HEADER)
    try:
        root = ElementTree.fromstring(b"".join(head.partition(b"</SDR>")[:2]))
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise ValueError(f"{name} has a damaged UFF header: {error}") from None
    channels, blocks = root.find(".//Channels"), root.findall(".//Datablock")
    if channels is None or not blocks:
        raise ValueError(f"{name} has a damaged UFF header: it needs Channels and a Datablock")
    order = "".join(each.get("Value", "") for each in channels.findall("Channel")).upper() or "IQ"
    stated = _type(name, channels, order)
    spans = [
        (_count(name, each, "Offset"), _count(name, each, "Count") * _unit_bytes(each, stated))
        for each in blocks
    ]
    # With no offset, only the size or the padding tells one header's length from the other.
    fits_short = stream.remaining == _SHORT_HEADER + sum(size for _, size in spans)
    is_short = fits_short or any(head[max(_SHORT_HEADER, head.find(b"\0")) :])
    spans[0] = (spans[0][0] or (_SHORT_HEADER if is_short else _LONG_HEADER), spans[0][1])

    def walk(warn: Warn) -> Pieces:
        for offset, size in spans:
            stream.skip(max(offset - stream.position, 0))
            yield size or None
        if stream.peek(1):
            warn(f"{name} has more bytes than its header counts, and they are left out")

    samples = joined(stream, walk(warn), measured(stream, walk), warn)
    kind, count = raw.layout(stated, 1, name, hints, warn)
    source = raw.read(samples, kind, count, warn, used_bits=_count(name, channels, "Bits"))

    def swapped(length: int) -> Iterator[Block]:
        return (np.complex64(1j) * block.conj() for block in source.blocks(length))

    carriers_hz = {_hz(name, each.find("Frequency")) for each in blocks}
    return replace(
        source,
        blocks=swapped if order == "QI" and kind.is_complex else source.blocks,
        samp_rate=_hz(name, root.find(".//Samplerate")),
        carrier_hz=carriers_hz.pop() if len(carriers_hz) == 1 else None,
    )


def _type(name: str, channels: ElementTree.Element, order: str) -> SampleType:
    if order not in ("IQ", "QI", "I", "Q"):
        raise bad_field(name, "the UFF channels", order, "I and Q, or one of them")
    container, ordering = channels.get("Container", ""), channels.get("Ordering", "")
    short = re.sub(r"^(u|i|f)(?:int|nt|loat)", r"\1", container.lower())
    ending = "_be" if ordering.upper() == "MSB" else ""
    if not (kind := sample_types.lookup(f"{'c' if len(order) == 2 else 'r'}{short}{ending}")):
        raise bad_field(name, "the UFF Container", container, "a type such as uint8 or int16")
    return kind


def _unit_bytes(block: ElementTree.Element, kind: SampleType) -> int:
    return kind.bits // 8 if block.get("Unit", "Channel").lower() == "channel" else kind.size


def _count(name: str, element: ElementTree.Element, key: str) -> int:
    text = element.get(key, "0").strip()
    if not re.fullmatch("[0-9]{1,18}", text):
        raise bad_field(name, f"the UFF {key}", text, "a whole number")
    return int(text)


def _hz(name: str, element: ElementTree.Element | None) -> float | None:
    if element is None:
        return None
    value, unit = element.get("Value", "").strip(), element.get("Unit", "Hz")
    try:
        hz = float(f"{value}e{_EXPONENTS[unit.lower()]}")
    except (KeyError, ValueError):
        hz = math.nan
    if not 0 <= hz < math.inf:
        raise bad_field(name, f"the UFF {element.tag}", f"{value} {unit}", "in Hz, kHz or MHz")
    return hz or None
