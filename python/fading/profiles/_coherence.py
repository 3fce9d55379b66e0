# SPDX-License-Identifier: GPL-3.0-or-later
"""Correlation over frequency of paths with given delays and shares of the power."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray

# The magnitude curves no faster than (2 pi spread)^2, so this grid misses no dip deeper than 1e-4.
_STEPS_PER_INVERSE_SPREAD = 250
_CHUNKS, _CHUNK_STEPS = 250, 1000


def correlation(delays_s: FloatArray, shares: FloatArray, df_hz: ArrayLike) -> ComplexArray:
    """The Fourier transform of the profile."""
    phasors: ComplexArray = np.exp(-2j * np.pi * np.multiply.outer(df_hz, delays_s))
    return phasors @ shares


def bandwidth_hz(delays_s: FloatArray, shares: FloatArray, spread_s: float, level: float) -> float:
    """The first offset at which the correlation's magnitude is `level`, or infinity."""
    strongest = np.bincount(np.unique(delays_s, return_inverse=True)[1], shares).max()
    if 2 * strongest - 1 > level:
        return math.inf
    step_hz = 1 / (_STEPS_PER_INVERSE_SPREAD * spread_s)
    for chunk in range(_CHUNKS):
        grid_hz = (chunk * _CHUNK_STEPS + np.arange(_CHUNK_STEPS + 1)) * step_hz
        below = np.abs(correlation(delays_s, shares, grid_hz)) <= level
        if below.any():
            high_hz = grid_hz[np.argmax(below)]
            fine_hz = np.linspace(high_hz - step_hz, high_hz, 257)
            magnitudes = np.abs(correlation(delays_s, shares, fine_hz))
            last = max(int(np.argmax(magnitudes <= level)), 1)
            return float(np.interp(level, magnitudes[[last, last - 1]], fine_hz[[last, last - 1]]))
    return math.inf
