# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures a signal's power while it is on, so that the silence between bursts does not count.

A sample's level is the mean power of the quietest short window that holds it. That puts a burst's
edges on their samples, and passes over the signal's own brief dips. The levels go into a
histogram, so the memory is constant and the threshold can be chosen afterwards.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .sample_types import Block

_WINDOW, _LONG_WINDOW = 33, 129
# The histogram has a bin for each dB. These bound the power of a float.
_LOWEST_DB, _BINS = -920, 1700
# How far below the signal silence always starts, and how near to it a noise floor may lie.
_SILENCE_DB, _FLOOR_DB = 40, 13


@dataclass(frozen=True)
class Level:
    power_db: float
    """Of one channel, as a mean over them."""
    share: float
    """Of the time, for which the signal is on."""


def while_on(blocks: Iterator[Block]) -> Level | None:
    """None if there is only silence."""
    counts, steady, energies = np.zeros((3, _BINS))
    for block in blocks:
        power = np.square(np.abs(block), dtype=float)
        power[~np.isfinite(power)] = 0
        power = power.mean(axis=0)
        short, long = _quietest(power, _WINDOW), _quietest(power, _LONG_WINDOW)
        bins = (10 * np.log10(short) - _LOWEST_DB).astype(int)
        counts += np.bincount(bins, minlength=_BINS)
        energies += np.bincount(bins, power, _BINS)
        # A noise floor has one level in both windows. The null of a beat or of a slow wave has not.
        steady += np.bincount(bins, long < 3 * short, _BINS)
    if not energies.any():
        return None
    on = slice(_threshold(counts, steady, energies), None)
    return Level(
        10 * math.log10(energies[on].sum() / counts[on].sum()), counts[on].sum() / counts.sum()
    )


def _quietest(power: NDArray[np.float64], window: int) -> NDArray[np.float64]:
    from scipy.ndimage import minimum_filter1d, uniform_filter1d

    lowest = minimum_filter1d(uniform_filter1d(power, window), window)
    return np.maximum(lowest, 10 ** ((_LOWEST_DB + 0.5) / 10))


def _threshold(counts: NDArray, steady: NDArray, energies: NDArray) -> int:
    """The lowest bin of the signal: the bottom of the valley above any noise floor."""
    signal = int(np.searchsorted(energies.cumsum(), energies.sum() / 2))
    silence = max(signal - _SILENCE_DB, 0)
    counts, steady = (np.convolve(each, np.ones(3), "same") for each in (counts, steady))
    least = 0.01 * counts[max(signal - _FLOOR_DB, 0) :].sum() / 3
    for floor in range(signal - _FLOOR_DB, max(silence - 6, 0), -1):
        valley = floor + int(np.argmin(counts[floor : signal - 5]))
        if steady[floor] > max(least, 4 * counts[valley]):
            return max(valley, silence)
    return silence
