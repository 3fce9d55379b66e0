# SPDX-License-Identifier: GPL-3.0-or-later
"""Streams a recording through a channel, with the channel's latency taken out."""

import copy
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..._link.link import Link
from ..._link.options import NOISE
from ..._runtime.channel import OpenChannel
from .analytic import analytic
from .recording import Gap, Recording, Sink
from .sample_types import Block
from .streams import side_by_side

# A megabyte over all channels: it stays in the cache, and Python's share of the time is small.
_BLOCK_SAMPLES = 2**17
_SHORTEST_BLOCK = 4096
_ROOT_TWO = np.float32(math.sqrt(2))


@dataclass
class Tally:
    length: int = 0
    not_finite: int = 0
    energy_in: float = 0
    energy_out: float = 0


def block_length(channels: int) -> int:
    return max(_BLOCK_SAMPLES // channels, _SHORTEST_BLOCK)


def fade(
    source: Recording,
    channel: OpenChannel,
    gaps: Sequence[Gap],
    sink: Sink,
    progress: Callable[[int], None],
) -> Tally:
    """Writes the channel's sample n + latency as sample n. Its time runs on through `gaps`."""
    tally = Tally()
    length = block_length(max(channel.num_inputs, channel.num_outputs))
    blocks = _counted(source.blocks(length), tally)
    if source.type.is_complex:
        blocks = _faded(blocks, channel, gaps, tally)
    else:
        blocks = _real_faded(blocks, channel, gaps, tally, sink.encoder.type.is_complex)
    for block in (each for each in blocks if each.size):
        sink.write(block)
        tally.length += block.shape[1]
        tally.energy_out += _energy(block)
        progress(block.shape[1])
    if tally.length == 0:
        raise ValueError(f"{source.name} holds no samples")
    return tally


def _energy(block: Block) -> float:
    values = np.ascontiguousarray(block).view(np.float32).ravel()
    with np.errstate(over="ignore", invalid="ignore"):
        energy = float(np.vdot(values, values))
        # Single precision is quicker, but has too little range for some levels.
        return energy if 1e-20 < energy < math.inf else float(np.square(values, dtype=float).sum())


def _counted(blocks: Iterator[Block], tally: Tally) -> Iterator[Block]:
    """The engine would take out a NaN too, but the Hilbert filter would have spread it by then."""
    for block in blocks:
        if not math.isfinite(energy := _energy(block)):
            bad = ~np.isfinite(block)
            block[bad] = 0
            tally.not_finite += int(np.count_nonzero(bad))
            energy = _energy(block)
        tally.energy_in += energy
        yield block


class _Aligned:
    """Fades blocks, and gives back only the outputs that belong to a sample of the input."""

    def __init__(self, channel: OpenChannel, tally: Tally) -> None:
        self._channel, self._tally = channel, tally
        self._wanted = np.zeros(channel.latency(), bool)

    def __call__(self, block: Block, is_input: bool = True) -> Block:
        faded, not_finite = self._channel.process(block)
        self._tally.not_finite += not_finite
        if is_input and self._wanted.all():
            return faded
        wanted = np.append(self._wanted, np.full(block.shape[1], is_input))
        wanted, self._wanted = np.split(wanted, [block.shape[1]])
        return faded if wanted.all() else faded[:, wanted]

    def wait(self, count: int) -> Block:
        """Lets time pass. The outputs of the last samples before it are still to come."""
        fed = min(count, self._channel.latency())
        faded = self(np.zeros((self._channel.num_inputs, fed), np.complex64), is_input=False)
        self._channel.skip(count - fed)
        return faded


def _faded(
    blocks: Iterator[Block], channel: OpenChannel, gaps: Sequence[Gap], tally: Tally
) -> Iterator[Block]:
    aligned, ahead, done = _Aligned(channel, tally), list(reversed(gaps)), 0
    for block in blocks:
        parts = []
        while ahead and ahead[-1][0] - done < block.shape[1]:
            at, count = ahead.pop()
            before, block = np.split(block, [at - done], axis=1)
            parts += [aligned(before), aligned.wait(count)]
            done = at
        done += block.shape[1]
        yield np.hstack([*parts, aligned(block)]) if parts else aligned(block)
    yield aligned.wait(channel.latency())


def _real_faded(
    blocks: Iterator[Block],
    channel: OpenChannel,
    gaps: Sequence[Gap],
    tally: Tally,
    is_complex: bool,
) -> Iterator[Block]:
    """A real part has half of the noise, so the signal goes through 3 dB down to make up for it."""
    blocks = analytic(blocks, channel.num_inputs, channel.samp_rate)
    twin = copy.copy(channel) if is_complex and is_set(channel.link, *NOISE) else None
    faded = _faded((block * (1 / _ROOT_TWO) for block in blocks), channel, gaps, tally)
    if twin:
        faded = _with_analytic_noise(faded, twin, gaps)
    return ((block if is_complex else block.real) * _ROOT_TWO for block in faded)


def is_set(link: Link, *names: str) -> bool:
    """Whether any of these options has a value, at the start or later."""
    changes = (change for script in link.timeline for change in script.changes)
    values = [link.options.as_dict(), *(change.values for change in changes)]
    return any(each.get(name) is not None for each in values for name in names)


def _with_analytic_noise(
    faded: Iterator[Block], twin: OpenChannel, gaps: Sequence[Gap]
) -> Iterator[Block]:
    """Moves the noise to positive frequencies, where the signal is, and keeps its real part.

    So the SNR in any band is that of a real output. Silence through `twin` is the noise alone.
    """
    outputs = twin.num_outputs
    silence = np.zeros((twin.num_inputs, block_length(3 * outputs)), np.complex64)
    noise = _faded(itertools.repeat(silence), twin, gaps, Tally())
    pairs = (np.split(block, 2) for block in side_by_side([faded, noise]))
    # The filter's real part is its input, so two of these only wait there for the third.
    rows = (np.vstack([y.real, y.imag - n.imag, n.real]) for y, n in pairs)
    for block in analytic(rows, 3 * outputs, twin.samp_rate):
        real, signal, alone = np.split(block, 3)
        yield real.real + np.complex64(1j) * (signal.real + alone.imag)
