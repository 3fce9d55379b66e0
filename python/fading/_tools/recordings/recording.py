# SPDX-License-Identifier: GPL-3.0-or-later
"""What readers give, and what writers take."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

from ..._base.checks import refusal
from .sample_types import Block, Encoder, SampleType

MAX_METADATA_BYTES = 64 * 2**20
MAX_CHANNELS = 64

Json = dict[str, Any]
Warn = Callable[[str], None]
"""Tells the user of something odd that does not stop the work."""
Chunk = tuple[bytes, bytes]
"""A WAV chunk's id and content."""


@dataclass(frozen=True)
class Recording:
    """An open input."""

    name: str
    format: str  # raw, wav or sigmf
    type: SampleType
    channels: int
    length: int | None  # samples in each channel; a pipe may not know
    blocks: Callable[[int], Iterator[Block]]
    """Reads the samples, once, in blocks of up to the given length."""
    samp_rate: float | None = None
    documents: list[Json] = field(default_factory=list)
    """SigMF metadata: one document, or one for each recording of a collection."""
    collection: Json | None = None
    chunks_before: list[Chunk] = field(default_factory=list)
    chunks_after: list[Chunk] = field(default_factory=list)


@dataclass(frozen=True)
class Shape:
    """What an output is to hold."""

    type: SampleType
    channels: int
    samp_rate: float


class Sink(Protocol):
    """An open output."""

    encoder: Encoder

    def write(self, block: Block) -> None: ...

    def finish(self) -> None: ...


def bad_field(file: str, field: str, value: object, valid: str) -> ValueError:
    return refusal(f"{file}: {field}", value, valid, name="input")


def metadata_too_large(name: str) -> ValueError:
    return ValueError(f"{name}: the metadata is over the limit of {MAX_METADATA_BYTES >> 20} MiB")
