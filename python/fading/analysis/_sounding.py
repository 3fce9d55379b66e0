# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends known signals through a channel and keeps some of its output, as a sounder does."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.checks import refusal
from .._runtime.channel import Channel
from .._runtime.controls import Samples

Stream = Callable[[Samples], ArrayLike]
"""Gives an output sample for each input sample; calls continue one another, like `Channel`'s."""

Progress = Callable[[float], object]
"""Is told the share of the work that is done."""

# Small enough to stay in the cache, large enough to hide the cost of a call from Python.
CHUNK_SAMPLES = 32768


@dataclass(frozen=True)
class Bursts:
    """A signal that repeats: `pattern`, as (input, sample), and silence until `period` ends.

    After `settling` periods, the first `outputs` ports are kept at the offsets `kept`, in each of
    `count` periods. An offset may lie past its period's end. Any `symbols` multiply the patterns
    of those periods in turn.
    """

    pattern: Samples
    period: int
    count: int
    kept: NDArray[np.int64]
    outputs: int = 1
    settling: int = 0
    symbols: NDArray | None = None

    @property
    def total_samples(self) -> int:
        late = max(int(self.kept[-1]) + 1 - self.period, 0)
        return (self.settling + self.count) * self.period + late

    def samples(self, start: int, count: int) -> Samples:
        """Up to `CHUNK_SAMPLES` of the signal, as (input, sample)."""
        rows = self._cycle[:, start % self.period :][:, :count]
        if self.symbols is None:
            return rows
        turns = (start + np.arange(rows.shape[1])) // self.period - self.settling
        return rows * self.symbols.take(turns, mode="wrap").astype(np.complex64)

    @cached_property
    def _cycle(self) -> Samples:
        period = np.pad(self.pattern, ((0, 0), (0, self.period - self.pattern.shape[1])))
        return np.pad(period, ((0, 0), (0, CHUNK_SAMPLES)), "wrap")


def steady_tone(inputs: int, step: int, count: int, memory: int) -> Bursts:
    """A constant on the first input, whose output is the gain at the centre frequency."""
    pattern = np.zeros((inputs, step), np.complex64)
    pattern[0] = 1
    return Bursts(pattern, step, count, np.array([0]), settling=math.ceil(memory / step))


class Recording:
    """Gathers what `bursts` asks for from a stream of outputs: (period, offset, output)."""

    def __init__(self, bursts: Bursts) -> None:
        starts = (bursts.settling + np.arange(bursts.count)) * bursts.period
        self._times = np.add.outer(starts, bursts.kept).ravel()
        self._seen = 0
        self.values = np.zeros((bursts.count, bursts.kept.size, bursts.outputs), np.complex64)

    @property
    def is_complete(self) -> bool:
        return bool(self._seen > self._times[-1])

    def take(self, outputs: NDArray) -> None:
        """The next samples, as (output, sample)."""
        start, self._seen = self._seen, self._seen + outputs.shape[1]
        first, last = np.searchsorted(self._times, (start, self._seen))
        rows = self.values.reshape(self._times.size, -1)
        rows[first:last] = outputs[: rows.shape[1], self._times[first:last] - start].T


def record_stream(stream: Stream, bursts: Bursts, progress: Progress | None = None) -> Samples:
    """Runs every sample, in constant memory. A single input is sent with one dimension."""
    recording = Recording(bursts)
    for start in range(0, bursts.total_samples, CHUNK_SAMPLES):
        x = bursts.samples(start, min(CHUNK_SAMPLES, bursts.total_samples - start))
        y = np.atleast_2d(stream(x[0] if len(x) == 1 else x))
        if y.ndim != 2 or len(y) < bursts.outputs or y.shape[1] != x.shape[1]:
            valid = f"{x.shape[1]} samples, as many as went in, for each of the channel's outputs"
            raise refusal("the shape of block's output", y.shape, valid)
        recording.take(y)
        if progress:
            progress(start / bursts.total_samples)
    return recording.values


def record_skipping(channel: Channel, bursts: Bursts, progress: Progress) -> Samples:
    """Runs each pattern and skips the silence after it, in which nothing may be kept.

    It sends no symbols.
    """
    values = np.empty((bursts.count, bursts.outputs, bursts.kept.size), np.complex64)
    silence = bursts.period - bursts.pattern.shape[1]
    channel.skip(bursts.settling * bursts.period)
    for index, row in enumerate(values):
        row[:] = channel(bursts.pattern)[: bursts.outputs].take(bursts.kept, axis=1)
        channel.skip(silence)
        if index % 64 == 0:
            progress(index / bursts.count)
    return values.swapaxes(1, 2)
