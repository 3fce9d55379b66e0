# SPDX-License-Identifier: GPL-3.0-or-later
"""The pulse that the checks send, and the ways in which they repeat a signal."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray
from ._rays import fitted_rays
from ._sounder import Sounder
from ._sounding import Bursts
from ._theory import Theory

# Neither is a round number, at which the two edges of a spectrum would alias together.
_FADES_APART = 1.37
_MOST_BANDWIDTHS_APART = 23.3
_SNAPSHOTS_PER_FADE = 0.5

_PULSE_SIGMAS = 4.3  # A Gaussian pulse, and its spectrum, are cut at -80 dB.
_MOST_PEAKS = 24
_MOST_PAIRS = 64


class Pulse:
    """A Gaussian that fills the passband. Taps count samples from its start, with no latency."""

    def __init__(self, sounder: Sounder) -> None:
        self._theory = sounder.theory
        self.sigma = _PULSE_SIGMAS / (math.pi * sounder.passband_fraction)
        self.reach = math.ceil(_PULSE_SIGMAS * self.sigma)
        self.samples = self.echoes(0, np.arange(2 * self.reach + 1))[0]

    def echoes(self, delays_s: ArrayLike, taps: np.ndarray) -> FloatArray:
        """As (delay, tap)."""
        offsets = taps - self.reach - np.multiply(delays_s, self._theory.samp_rate).reshape(-1, 1)
        return np.exp(-0.5 * np.minimum(np.abs(offsets / self.sigma), 20) ** 2)

    def peaks(self, *after: int) -> np.ndarray:
        """The taps where the strongest echoes peak, then those so many samples after them."""
        delays_s, powers = self._theory.stems
        peaks = np.round(delays_s[np.argsort(-powers)] * self._theory.samp_rate) + self.reach
        taps = dict.fromkeys(np.add.outer((0, *after), peaks).astype(int).flat)
        return np.sort(list(taps)[:_MOST_PEAKS])

    def shortest_period(self) -> int:
        """At which the echoes of one pulse are over before those of the next begin."""
        return math.ceil(np.ptp(self._theory.delays_s) * self._theory.samp_rate) + self.samples.size


def compared_ports(all_inputs: int, all_outputs: int) -> tuple[int, int]:
    """How many of the inputs, and of the outputs."""
    inputs = min(all_inputs, max(_MOST_PAIRS // all_outputs, math.isqrt(_MOST_PAIRS)))
    return inputs, min(all_outputs, _MOST_PAIRS // inputs)


def ray_shifts_hz(theory: Theory) -> FloatArray:
    return np.array([ray.shift_hz + theory.offset_hz for ray in theory.rays])


def snapshots(
    sounder: Sounder, signal: str, pattern: np.ndarray, kept: np.ndarray, outputs: int, silence: int
) -> tuple[ComplexArray, ComplexArray, float]:
    """The rays and the fading, each as (snapshot, column), a fade apart, and their rate."""
    theory, length = sounder.theory, pattern.shape[1]
    apart_s = min(_FADES_APART * theory.fade_s, _MOST_BANDWIDTHS_APART / np.ptp(theory.band_hz))
    period = max(round(apart_s * theory.samp_rate), length + silence)
    count = sounder.count(length, period, kept.size * outputs, _SNAPSHOTS_PER_FADE)
    bursts = Bursts(pattern, period, count, kept, outputs, 1)
    values = sounder.record(signal, bursts).reshape(count, -1)
    rate_hz = theory.samp_rate / period
    rays = fitted_rays(values, rate_hz, ray_shifts_hz(theory))
    return rays, values - rays, rate_hz


def train(
    sounder: Sounder, sent: np.ndarray, period: int, taps: np.ndarray, outputs: int, per_fade: float
) -> Bursts:
    """`sent` again and again, so closely that its echoes may come out after the next goes in."""
    kept = taps + sounder.latency
    length = max(min(period, kept[-1] + 1), sent.shape[1])
    pattern = np.pad(sent.astype(np.complex64), ((0, 0), (0, length - sent.shape[1])))
    count = sounder.count(length, period, kept.size * outputs, per_fade, strict=False)
    return Bursts(pattern, period, count, kept, outputs, 1 + sounder.memory // period)
