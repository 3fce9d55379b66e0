# SPDX-License-Identifier: GPL-3.0-or-later
"""The taps that give each path its delay."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from .._base.checks import FloatArray

# A path can pass two of these filters, its own and that of a live delay, and must stay
# within -60 dB. At 0.9 of the band this takes 42 taps, which is 20 samples of latency.
_MAX_DELAY_ERROR = 10 ** (-66.5 / 20)
_WHOLE_SAMPLE_TOLERANCE = 1e-6
_LIVE_DELAY_STEPS = 128


@dataclass(frozen=True)
class Pulses:
    """For each path, the delay of its first tap in samples, latency included, and its taps."""

    first_taps: list[int]
    taps: list[FloatArray]
    latency: int

    def later(self, samples: int) -> "Pulses":
        first_taps = [first + samples for first in self.first_taps]
        return replace(self, first_taps=first_taps, latency=self.latency + samples)

    def matrix(self) -> FloatArray:
        """All of them on one axis of delay: (tap, path)."""
        pulses = list(zip(self.first_taps, self.taps, strict=True))
        columns = np.zeros((max(first + len(taps) for first, taps in pulses), len(pulses)))
        for path, (first, taps) in enumerate(pulses):
            columns[first : first + len(taps), path] = taps
        return columns


def delay_pulses(delays: FloatArray, passband_fraction: float) -> Pulses:
    """Pure delays, given in samples. A whole number of samples needs no filter.

    NaN is a path that moves. It has no taps here, as the engine finds them at each knot.
    """
    nearest = np.round(delays)
    whole = np.abs(delays - nearest) < _WHOLE_SAMPLE_TOLERANCE
    latency = 0 if whole.all() else delay_latency(passband_fraction)
    first_taps = np.where(whole, nearest + latency, np.floor(np.nan_to_num(delays)))
    taps = [
        np.ones(int(is_whole))
        if is_whole or math.isnan(delay)
        else _delay_design(passband_fraction).filter(delay % 1)
        for delay, is_whole in zip(delays, whole, strict=True)
    ]
    return Pulses([int(first) for first in first_taps], taps, latency)


def delay_latency(passband_fraction: float) -> int:
    """The samples that a delay between samples adds."""
    return _delay_design(passband_fraction).latency


def live_delay_filters(passband_fraction: float) -> FloatArray:
    """Filters for even steps of delay from 0 to 1 sample."""
    design = _delay_design(passband_fraction)
    return np.array([design.filter(each) for each in np.linspace(0, 1, _LIVE_DELAY_STEPS + 1)])


@dataclass(frozen=True)
class _DelayDesign:
    """Least squares, weighted so that half a sample, the hardest delay, has an even error."""

    latency: int
    radians: FloatArray
    weights: FloatArray

    @functools.cached_property
    def _phases(self) -> FloatArray:
        return np.outer(self.radians, np.arange(2 * self.latency + 2) - self.latency)

    @functools.cached_property
    def _solver(self) -> FloatArray:
        basis = np.vstack([np.cos(self._phases), np.sin(self._phases)])
        weighted = basis.T * np.tile(self.weights, 2)
        return np.linalg.solve(weighted @ basis, weighted)

    def filter(self, fraction: float) -> FloatArray:
        wanted = self.radians * fraction
        return self._solver @ np.concatenate([np.cos(wanted), np.sin(wanted)])


@functools.lru_cache(maxsize=16)
def _delay_design(passband_fraction: float) -> _DelayDesign:
    # The length goes nearly as 1 / (1 - passband); the search starts just short of it.
    latency = max(math.floor(1.95 / (1 - passband_fraction)) - 3, 0)
    while True:
        radians = np.linspace(0, math.pi * passband_fraction, 12 * (latency + 2))
        weights, error = _minimax_weights(radians, latency + 1)
        if error <= _MAX_DELAY_ERROR:
            return _DelayDesign(latency, radians, weights)
        latency += 1 + latency // 40


def _minimax_weights(radians: FloatArray, half_length: int) -> tuple[FloatArray, float]:
    """Lawson's iteration for a delay of half a sample, whose filter is symmetric."""
    basis = np.cos(np.outer(radians, np.arange(half_length) + 0.5))
    weights = np.ones(len(radians))
    for _ in range(12):
        weighted = basis.T * weights
        errors = np.abs(basis @ np.linalg.solve(weighted @ basis, weighted.sum(axis=1)) - 1)
        used = weights
        weights = weights * (errors / errors.max() + 0.05)
        weights /= weights.max()
    return used, float(errors.max())
