# SPDX-License-Identifier: GPL-3.0-or-later
"""The taps that give each path its delay, and its shape on a symbol-rate channel."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from .._base.checks import FloatArray

# A path can pass two of these filters, its own and that of a live delay, and must stay
# within -60 dB. At 0.9 of the band this takes 42 taps, which is 20 samples of latency.
_MAX_DELAY_ERROR = 10 ** (-66.5 / 20)
_WHOLE_SAMPLE_TOLERANCE = 1e-6
_LIVE_DELAY_STEPS = 128

_RAISED_COSINE_TAIL_POWER = 1e-7
_MAX_RAISED_COSINE_SYMBOLS = 256


@dataclass(frozen=True)
class Pulses:
    """For each path, the delay of its first tap in samples, latency included, and its taps."""

    first_taps: list[int]
    taps: list[FloatArray]
    latency: int

    def matrix(self) -> FloatArray:
        """All of them on one axis of delay: (tap, path)."""
        pulses = list(zip(self.first_taps, self.taps, strict=True))
        columns = np.zeros((max(first + len(taps) for first, taps in pulses), len(pulses)))
        for path, (first, taps) in enumerate(pulses):
            columns[first : first + len(taps), path] = taps
        return columns


def delay_pulses(delays: FloatArray, passband_fraction: float) -> Pulses:
    """Pure delays, given in samples. A whole number of samples needs no filter."""
    nearest = np.round(delays)
    whole = np.abs(delays - nearest) < _WHOLE_SAMPLE_TOLERANCE
    latency = 0 if whole.all() else _delay_design(passband_fraction).latency
    first_taps = np.where(whole, nearest + latency, np.floor(delays))
    taps = [
        np.ones(1) if is_whole else _delay_design(passband_fraction).filter(delay % 1)
        for delay, is_whole in zip(delays, whole, strict=True)
    ]
    return Pulses([int(first) for first in first_taps], taps, latency)


def live_delay_filters(passband_fraction: float) -> tuple[FloatArray, int]:
    """Filters for even steps of delay from 0 to 1 sample, and the latency that they add."""
    design = _delay_design(passband_fraction)
    fractions = np.linspace(0, 1, _LIVE_DELAY_STEPS + 1)
    return np.array([design.filter(fraction) for fraction in fractions]), design.latency


def shaped_pulses(delays: FloatArray, passband_fraction: float, shape: FloatArray) -> Pulses:
    """A user's pulse at each delay; its time zero is the tap at index len // 2."""
    plain = delay_pulses(delays, passband_fraction)
    taps = [np.convolve(delay, shape) for delay in plain.taps]
    return Pulses(plain.first_taps, taps, plain.latency + len(shape) // 2)


def raised_cosine_pulses(delays: FloatArray, rolloff: float, oversampling: int) -> Pulses:
    """A raised cosine of peak 1 at each delay, sampled from its formula."""
    # Beyond h symbols each way, its tails hold about 1 / (160 pi^2 rolloff^4 h^5) of the power.
    steepness = 160 * math.pi**2 * max(rolloff, 1e-9) ** 4 * _RAISED_COSINE_TAIL_POWER
    latency = oversampling * min(math.ceil(steepness**-0.2) + 1, _MAX_RAISED_COSINE_SYMBOLS)
    taps = []
    for delay in delays:
        t = (np.arange(2 * latency + 1) - latency - delay % 1) / oversampling
        # cos(pi r t) / (1 - (2 r t)^2), in a form with no 0 / 0.
        taper = np.pi / 4 * (np.sinc(rolloff * t + 0.5) + np.sinc(rolloff * t - 0.5))
        taps.append(np.sinc(t) * taper)
    return Pulses([math.floor(delay) for delay in delays], taps, latency)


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
