# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SigMF recordings, collections and archives."""

import hashlib
import itertools
import posixpath
from dataclasses import replace
from pathlib import Path

from ..._base.checks import ParameterError
from ..._text.text import refuse_lfs_pointer
from . import raw, sample_types, sigmf_metadata
from .files import Files
from .recording import MAX_CHANNELS, Gap, Hints, Json, Recording, Warn, bad_field
from .sigmf_metadata import START
from .sigmf_stores import ARCHIVES, COLLECTION, DATA, META, Archive, Store, split
from .streams import Pieces, Stream, joined, side_by_side

Span = tuple[int, int]
"""Bytes to skip, and the bytes of samples after them."""


def read(path: Path, hints: Hints, files: Files, warn: Warn) -> Recording:
    base, ending = split(path)
    if ending in ARCHIVES:
        return _from_archive(str(path), Archive(path, files), hints, warn)
    folder = Store(path.parent, files)
    if ending == COLLECTION:
        return _collection(folder, path.name, hints, warn)
    return _recording(folder, path.name if ending == META else base + META, hints, warn)


def _from_archive(label: str, archive: Archive, hints: Hints, warn: Warn) -> Recording:
    if hints.recording is not None:
        return _recording(archive, archive.locate(hints.recording.removesuffix(META)), hints, warn)
    collections, names = archive.names(COLLECTION), archive.names(META)
    if len(collections) == 1:
        return _collection(archive, collections[0], hints, warn)
    if not names:
        raise ValueError(f"{label} holds no {META} file")
    if len(names) > 1:
        listed = ", ".join(name.removesuffix(META) for name in names[:20])
        wording = f"{label} holds {len(names)} recordings; pick with <recording>: "
        raise ParameterError("recording", wording, got=listed)
    return _recording(archive, names[0], hints, warn)


def _collection(store: Store, name: str, hints: Hints, warn: Warn) -> Recording:
    """A collection's streams are its channels, in order."""
    label = store.label(name)
    fields = sigmf_metadata.parse(label, store.metadata(name), warn).get("collection")
    streams = fields.get("core:streams") if isinstance(fields, dict) else None
    if not (fields and isinstance(streams, list) and 1 <= len(streams) <= MAX_CHANNELS):
        raise bad_field(label, "core:streams", streams, f"1 to {MAX_CHANNELS} recordings")
    sigmf_metadata.mend_extensions(label, fields)
    parts = []
    for index, given in enumerate(streams):
        entry = dict(zip(("name", "hash"), given, strict=False)) if type(given) is list else given
        if not isinstance(entry, dict) or not isinstance(entry.get("name"), str):
            raise bad_field(label, f"core:streams[{index}]", given, "a name and a hash")
        streams[index] = entry
        meta = store.locate(posixpath.basename(entry["name"]).removesuffix(META))
        parts.append(
            _recording(store, meta, replace(hints, channels=None), warn, entry.get("hash"))
        )
    first, channels = parts[0], sum(part.channels for part in parts)
    if hints.channels not in (None, channels):
        wording = f"<in_channels> is {hints.channels}, but {label} has {channels}"
        raise ParameterError("in_channels", wording)
    for part in parts:
        if _outline(part) != _outline(first):
            raise ValueError(
                f"{label}: streams must match to be channels of one signal, but "
                f"{first.name} has {_outline(first)} and {part.name} has {_outline(part)}"
            )
    return replace(
        first,
        name=label,
        channels=channels,
        carrier_hz=first.carrier_hz if len({part.carrier_hz for part in parts}) == 1 else None,
        blocks=lambda length: side_by_side([part.blocks(length) for part in parts]),
        documents=[part.documents[0] for part in parts],
        collection=fields,
    )


def _outline(part: Recording) -> str:
    kind = "complex" if part.type.is_complex else "real"
    return f"{part.length} {kind} samples at {part.samp_rate or 'an unknown rate'}"


def _recording(
    store: Store, name: str, hints: Hints, warn: Warn, meta_hash: object = None
) -> Recording:
    label, text = store.label(name), store.metadata(name)
    if meta_hash and str(meta_hash).lower() != hashlib.sha512(text).hexdigest():
        warn(f"{label} has changed since its collection was made")
    document = sigmf_metadata.mend(label, sigmf_metadata.parse(label, text, warn), warn)
    fields = document["global"]
    kind = sample_types.parse(f"{label}: core:datatype", fields.get("core:datatype"), "input")
    channels = fields.get("core:num_channels", 1)
    if not 1 <= channels <= MAX_CHANNELS:
        raise bad_field(label, "core:num_channels", channels, f"from 1 to {MAX_CHANNELS}")
    stream = store.open(_dataset(store, name, fields))
    refuse_lfs_pointer(stream.name, stream.head())
    kind, channels = raw.layout(kind, channels, label, hints, warn)
    spans = _spans(stream, document, kind.size * channels)
    pieces = _pieces(stream, spans, fields.get("core:sha512"), warn)
    samples = joined(stream, pieces, sum(size for _, size in spans), warn)
    bits = fields.get("sdrangel:rx_bits")
    if kind.kind == "i" and bits is not None and bits not in range(1, 33):
        raise bad_field(label, "sdrangel:rx_bits", bits, "a whole number from 1 to 32")
    source = raw.read(samples, kind, channels, warn, used_bits=bits, is_in_doubt=not hints.type)
    rate = fields.get("core:sample_rate")
    carriers_hz = {capture.get("core:frequency") for capture in document["captures"]}
    return replace(
        source,
        name=label,
        format="sigmf",
        samp_rate=rate and float(rate),
        carrier_hz=(float(carriers_hz.pop() or 0) or None) if len(carriers_hz) == 1 else None,
        gaps=_gaps(label, document, source.length or 0, warn),
        documents=[document],
    )


def _dataset(store: Store, meta: str, fields: Json) -> str:
    label, other = store.label(meta), fields.get("core:dataset")
    if other and ("/" in other or "\\" in other or "\0" in other):
        raise bad_field(label, "core:dataset", other, "a file's name, with no folder")
    name = posixpath.join(posixpath.dirname(meta), other) if other else meta[: -len(META)] + DATA
    if store.has(name):
        return name
    if fields.get("core:metadata_only"):
        raise ValueError(f"{label} is marked core:metadata_only: it came without samples")
    raise ValueError(f"{label} needs its samples in {store.label(name)}, which is missing")


def _spans(stream: Stream, document: Json, frame: int) -> list[Span]:
    """Where the samples lie, between the captures' headers and before the trailer."""
    fields, captures = document["global"], document["captures"]
    left = (stream.size or 0) - fields.get("core:trailing_bytes", 0)
    done = _origin(document)
    spans, header = [], 0
    for capture in captures:
        size, following = (capture[START] - done) * frame, capture.get("core:header_bytes", 0)
        if following and header + size < left:
            spans.append((header, size))
            left -= header + size
            done, header = capture[START], following
    if left < header:
        raise ValueError(
            f"{stream.name} has {stream.size} bytes, which is too few for "
            "its core:header_bytes and core:trailing_bytes"
        )
    return [*spans, (header, left - header)]


def _origin(document: Json) -> int:
    """A capture's start counts from the file's, but some writers count from core:offset."""
    offset, captures = document["global"].get("core:offset", 0), document["captures"]
    return int(offset) if captures and captures[0][START] == offset else 0


def _gaps(label: str, document: Json, length: int, warn: Warn) -> list[Gap]:
    origin = _origin(document)
    leads = [
        (each[START] - origin, each.get("core:global_index", each[START]) - each[START])
        for index, each in enumerate(document["captures"])
        if "core:global_index" in each or index == 0
    ]
    steps = [
        (at, lead - last) for (_, last), (at, lead) in itertools.pairwise(leads) if 0 < at < length
    ]
    if any(count < 0 for _, count in steps):
        warn(f"{label}: core:global_index goes back, but the channel's time goes on")
    return [(at, count) for at, count in steps if count > 0]


def _pieces(stream: Stream, spans: list[Span], sha512: str | None, warn: Warn) -> Pieces:
    stream.digest = sha512 and hashlib.sha512()
    for skipped, size in spans:
        stream.skip(skipped)
        yield size
    stream.skip(stream.remaining or 0)
    if sha512 and stream.digest.hexdigest() != sha512.lower():
        warn(f"{stream.name} does not match its core:sha512: it was edited, or is damaged")
