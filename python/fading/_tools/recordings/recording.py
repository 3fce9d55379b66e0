# SPDX-License-Identifier: GPL-3.0-or-later
"""What readers give, and what writers take."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from ..._base.checks import refusal
from .sample_types import Block, Encoder, SampleType

MAX_METADATA_BYTES = 64 * 2**20
MAX_CHANNELS = 64

_T = TypeVar("_T")
Json = dict[str, Any]
Warn = Callable[[str], None]
"""Tells the user of something odd that does not stop the work."""
Gap = tuple[int, int]
"""The first sample after some that were lost, and how many those were."""
Chunk = tuple[bytes, bytes]
"""A WAV chunk's id and content."""


@dataclass(frozen=True)
class Hints:
    """What the user says of the input. It overrides what the input says of itself."""

    type: SampleType | None = None
    channels: int | None = None
    is_iq: bool | None = None
    recording: str | None = None


@dataclass(frozen=True)
class Recording:
    """An open input."""

    name: str
    format: str  # wav or sigmf; any other counts as raw
    type: SampleType
    channels: int
    length: int | None  # samples in each channel; a pipe may not know
    blocks: Callable[[int], Iterator[Block]]
    """Reads the samples, once, in blocks of up to the given length."""
    samp_rate: float | None = None
    carrier_hz: float | None = None
    named: tuple[str, ...] = ()
    """Which of `samp_rate` and `carrier_hz` come from the file's name, and not its content."""
    remark: str = ""
    """What else the summary is to say of the reading."""
    gaps: list[Gap] = field(default_factory=list)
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


def overridden(subject: str, given: _T | None, stated: _T, source: str, warn: Warn) -> _T:
    """What the user gave, else what `source` states."""
    if given is None:
        return stated
    if stated is not None and given != stated:
        ours, theirs = (f"{v:.12g}" if isinstance(v, float) else v for v in (given, stated))
        warn(f"{subject} {ours} is used, but {source} says {theirs}")
    return given


def ignore(_warning: str) -> None:
    """For a first look at a file that is then read again."""


def bad_field(file: str, field: str, value: object, valid: str) -> ValueError:
    return refusal(f"{file}: {field}", value, valid, name="input")


def metadata_too_large(name: str) -> ValueError:
    return ValueError(f"{name}: the metadata is over the limit of {MAX_METADATA_BYTES >> 20} MiB")
