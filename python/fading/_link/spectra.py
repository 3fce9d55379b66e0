# SPDX-License-Identifier: GPL-3.0-or-later
"""The band of a Doppler spectrum, and rays that stand in for it, at a `doppler_hz` of 1."""

import functools
import math

import numpy as np

from .._base.checks import FloatArray
from ..doppler import Doppler

_TAIL_POWER = 1e-6


def stratified_rays(shape: Doppler, draws: FloatArray) -> FloatArray:
    """For each row of draws, a ray in every equal share of the power, placed by its own draw."""
    count = draws.shape[-1]
    rays = np.interp((np.arange(count) + draws) / count, *_quantile_table(shape))
    # The last bits of numpy's functions vary with the CPU, and would add up over a long run.
    return np.round(rays * 2.0**36) / 2.0**36


@functools.lru_cache(maxsize=256)
def _quantile_table(shape: Doppler) -> tuple[FloatArray, FloatArray]:
    low, high = _tail_edge(shape, _TAIL_POWER)[0], _tail_edge(shape, 1 - _TAIL_POWER)[1]
    # Closer at the ends, where the spectrum of scattering is infinite.
    frequencies = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 8193)) ** 2
    return shape.power_below(frequencies), frequencies


@functools.lru_cache(maxsize=256)
def band(shape: Doppler) -> tuple[float, float]:
    """The centre and half-width of all but the tails, in few enough bits to suit every CPU."""
    low, high = _tail_edge(shape, _TAIL_POWER)[0], _tail_edge(shape, 1 - _TAIL_POWER)[1]
    unit = 2.0 ** (math.floor(math.log2(0.7 * (high - low))) - 6)
    centre = round((low + high) / 2 / unit) * unit
    return centre, math.ceil(max(high - centre, centre - low) / unit - 1e-3) * unit


def _tail_edge(shape: Doppler, share: float) -> tuple[float, float]:
    """A narrow range of frequencies, within which the power below reaches `share`."""
    low, high = shape.band_hz
    for _ in range(4):
        grid = np.linspace(low, high, 65)
        index = np.clip(np.searchsorted(shape.power_below(grid), share), 1, 64)
        low, high = grid[index - 1], grid[index]
    return low, high
