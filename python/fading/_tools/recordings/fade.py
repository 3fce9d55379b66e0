# SPDX-License-Identifier: GPL-3.0-or-later
"""Streams a recording through a channel, with the channel's latency taken out."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..._runtime.channel import OpenChannel
from .analytic import analytic
from .recording import Recording, Sink
from .sample_types import Block

# A megabyte over all channels: it stays in the cache, and Python's share of the time is small.
_BLOCK_SAMPLES = 2**17
_SHORTEST_BLOCK = 4096


@dataclass
class Tally:
    length: int = 0
    not_finite: int = 0


def fade(
    source: Recording, channel: OpenChannel, sink: Sink, progress: Callable[[int], None]
) -> Tally:
    """Writes the channel's sample n + latency as sample n, for each n of `source`."""
    tally = Tally()
    length = max(_BLOCK_SAMPLES // max(channel.num_inputs, channel.num_outputs), _SHORTEST_BLOCK)
    is_real = not sink.encoder.type.is_complex
    blocks = source.blocks(length)
    if not source.type.is_complex:
        blocks = analytic(_finite(blocks, tally), source.channels, channel.samp_rate)
    for block in (_real_faded if is_real else _faded)(blocks, channel, tally):
        sink.write(block)
        tally.length += block.shape[1]
        progress(block.shape[1])
    if tally.length == 0:
        raise ValueError(f"{source.name} holds no samples")
    return tally


def _finite(blocks: Iterator[Block], tally: Tally) -> Iterator[Block]:
    """The engine does the same, but the Hilbert filter would have spread a NaN by then."""
    for block in blocks:
        bad = ~np.isfinite(block)
        block[bad] = 0
        tally.not_finite += int(np.count_nonzero(bad))
        yield block


def _faded(blocks: Iterator[Block], channel: OpenChannel, tally: Tally) -> Iterator[Block]:
    early = channel.latency()
    for block in itertools.chain(blocks, [np.zeros((channel.num_inputs, early), np.complex64)]):
        faded, not_finite = channel.process(block)
        tally.not_finite += not_finite
        if faded.shape[1] > early:
            yield faded[:, early:]
        early = max(early - faded.shape[1], 0)


def _real_faded(blocks: Iterator[Block], channel: OpenChannel, tally: Tally) -> Iterator[Block]:
    """A real part has half of the noise, so the signal goes through 3 dB down to make up for it."""
    root_two = np.float32(math.sqrt(2))
    for block in _faded((block * (1 / root_two) for block in blocks), channel, tally):
        yield block.real * root_two
