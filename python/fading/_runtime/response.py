# SPDX-License-Identifier: GPL-3.0-or-later
"""Sums over a channel's paths, a few times at once, so that they need little beyond the result."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .._base.checks import FloatArray

Samples = NDArray[np.complex64]
Times = tuple[int, int, int]
"""The start, the count and the step."""

_VALUES_AT_ONCE = 2**19


def time_pieces(times: Times, values_each: int) -> Iterator[tuple[slice, Times]]:
    """Parts of the result, with their times. There is one even for no times, to check the start."""
    start, count, step = times
    for part in _slices(max(count, 1), values_each):
        yield part, (start + part.start * step, min(part.stop, count) - part.start, step)


def sum_delayed(
    gains: Samples, delays_s: FloatArray, frequencies_hz: FloatArray, out: Samples
) -> None:
    """Writes the response (time, frequency, output, input) of gains (time, path, output, input).

    `delays_s` is (path,), or (time, path) with NaN for an absent path.
    """
    for part in _slices(len(frequencies_hz), max(delays_s.size, gains[:, 0].size)):
        weights = turns(delays_s, frequencies_hz[part])
        if delays_s.ndim == 1:
            out[:, part] = weighted(gains, weights.T)
        else:
            pairs = gains.reshape(*gains.shape[:2], gains.shape[2] * gains.shape[3])
            out[:, part] = (weights.swapaxes(1, 2) @ pairs).reshape(out[:, part].shape)


def turns(delays_s: FloatArray, frequencies_hz: FloatArray) -> Samples:
    """The response of each delay, with a last axis of frequency. That of NaN is 0."""
    phases = -2j * np.pi * np.multiply.outer(np.nan_to_num(delays_s), frequencies_hz)
    return (np.exp(phases) * ~np.isnan(delays_s)[..., None]).astype(np.complex64)


def weighted(gains: Samples, weights: NDArray) -> Samples:
    """Sums the paths with each row of weights: (time, row, output, input)."""
    return np.moveaxis(np.tensordot(gains, weights, (1, 1)), 3, 1)


def _slices(count: int, values_each: int) -> Iterator[slice]:
    length = max(_VALUES_AT_ONCE // max(values_each, 1), 1)
    return (slice(first, first + length) for first in range(0, count, length))
