# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SigMF recordings, collections and archives."""

import functools
import hashlib
import itertools
import posixpath
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..._base.checks import ParameterError
from ..._text.text import refuse_lfs_pointer
from . import sample_types, sigmf_metadata
from .files import Files
from .recording import MAX_CHANNELS, Json, Recording, Warn, bad_field
from .sample_types import Block
from .sigmf_metadata import START
from .sigmf_stores import ARCHIVES, COLLECTION, DATA, META, Archive, Store, split
from .streams import Stream, read_blocks, side_by_side

Span = tuple[int, int]
"""Bytes to skip, and the bytes of samples after them."""


def read(path: Path, chosen: str | None, files: Files, warn: Warn) -> Recording:
    """`chosen` names one recording of an archive."""
    base, ending = split(path)
    if ending in ARCHIVES:
        return _from_archive(str(path), Archive(path, files), chosen, warn)
    folder = Store(path.parent, files)
    if ending == COLLECTION:
        return _collection(folder, path.name, warn)
    return _recording(folder, path.name if ending == META else base + META, warn)


def _from_archive(label: str, archive: Archive, chosen: str | None, warn: Warn) -> Recording:
    if chosen is not None:
        return _recording(archive, archive.locate(chosen.removesuffix(META)), warn)
    collections, names = archive.names(COLLECTION), archive.names(META)
    if len(collections) == 1:
        return _collection(archive, collections[0], warn)
    if not names:
        raise ValueError(f"{label} holds no {META} file")
    if len(names) > 1:
        listed = ", ".join(name.removesuffix(META) for name in names[:20])
        wording = f"{label} holds {len(names)} recordings; pick with <recording>: "
        raise ParameterError("recording", wording, got=listed)
    return _recording(archive, names[0], warn)


def _collection(store: Store, name: str, warn: Warn) -> Recording:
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
        parts.append(_recording(store, meta, warn, entry.get("hash")))
    first = parts[0]
    for part in parts:
        if _outline(part) != _outline(first):
            raise ValueError(
                f"{label}: streams must match to be channels of one signal, but "
                f"{first.name} has {_outline(first)} and {part.name} has {_outline(part)}"
            )
    return replace(
        first,
        name=label,
        channels=sum(part.channels for part in parts),
        blocks=lambda length: side_by_side([part.blocks(length) for part in parts]),
        documents=[part.documents[0] for part in parts],
        collection=fields,
    )


def _outline(part: Recording) -> str:
    kind = "complex" if part.type.is_complex else "real"
    return f"{part.length} {kind} samples at {part.samp_rate or 'an unknown rate'}"


def _recording(store: Store, name: str, warn: Warn, meta_hash: object = None) -> Recording:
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
    frame = kind.size * channels
    spans = _spans(stream, document, frame)
    length = sum(size // frame for _, size in spans)
    _warn_of_gaps(label, document["captures"], warn)
    recording = Recording(label, "sigmf", kind, channels, length, lambda _: iter(()))
    gain = _gain(label, fields, kind)
    blocks = functools.partial(
        _blocks, stream, recording, spans, gain, fields.get("core:sha512"), warn
    )
    rate = fields.get("core:sample_rate")
    return replace(recording, blocks=blocks, samp_rate=rate and float(rate), documents=[document])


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
    # A capture's start counts from the file's, but some writers count from core:offset.
    offset = fields.get("core:offset", 0)
    done = offset if captures and captures[0][START] == offset else 0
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


def _gain(label: str, fields: Json, kind: sample_types.SampleType) -> float:
    """SDRangel keeps 24-bit samples at the bottom of 32-bit integers."""
    bits = fields.get("sdrangel:rx_bits")
    if bits is None or kind.kind != "i":
        return 1
    if bits not in range(1, 33):
        raise bad_field(label, "sdrangel:rx_bits", bits, "a whole number from 1 to 32")
    return 2.0 ** max(kind.bits - bits, 0)


def _warn_of_gaps(label: str, captures: list[Json], warn: Warn) -> None:
    leads = [
        each["core:global_index"] - each[START] for each in captures if "core:global_index" in each
    ]
    if any(before != after for before, after in itertools.pairwise(leads)):
        warn(f"{label}: core:global_index shows lost samples; the channel does not skip their time")


def _blocks(
    stream: Stream,
    recording: Recording,
    spans: list[Span],
    gain: float,
    sha512: str | None,
    warn: Warn,
    length: int,
) -> Iterator[Block]:
    stream.digest = sha512 and hashlib.sha512()
    for skipped, size in spans:
        stream.skip(skipped)
        for block in read_blocks(stream, recording.type, recording.channels, size, length, warn):
            yield block if gain == 1 else block * np.float32(gain)
    stream.skip(stream.remaining or 0)
    if sha512 and stream.digest.hexdigest() != sha512.lower():
        warn(f"{stream.name} does not match its core:sha512: it was edited, or is damaged")
