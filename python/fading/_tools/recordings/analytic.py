# SPDX-License-Identifier: GPL-3.0-or-later
"""The analytic signal of a real stream: x + j H{x}, which has no negative frequencies."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .sample_types import Block

_EDGE_HZ = 25
_REJECTION_DB = 100


def edge_hz(samp_rate: float) -> float:
    """How near to 0 Hz and to half the rate the image is still rejected. Nearer costs more taps."""
    return float(np.clip(_EDGE_HZ, samp_rate / 10_000, samp_rate / 200))


def _hilbert_taps(samp_rate: float) -> NDArray[np.float32]:
    from scipy.signal import kaiserord

    count, beta = kaiserord(_REJECTION_DB, 4 * edge_hz(samp_rate) / samp_rate)
    lags = np.arange(-(count // 2), count // 2 + 1)
    ideal = np.divide(2 / np.pi, lags, out=np.zeros(len(lags)), where=lags % 2 == 1)
    return (ideal * np.kaiser(len(lags), beta)).astype(np.float32)


def analytic(blocks: Iterator[Block], channels: int, samp_rate: float) -> Iterator[Block]:
    """As many samples as come in, with no delay: each waits for half a filter of later ones."""
    from scipy.signal import oaconvolve

    taps = _hilbert_taps(samp_rate)[None, :]
    reach = taps.size // 2
    held = silence = np.zeros((channels, reach), np.float32)

    def padded() -> Iterator[Block]:
        yield from blocks
        yield silence

    for block in padded():
        held = np.concatenate([held, block], axis=1)
        count = held.shape[1] - 2 * reach
        if count > 0:
            result = np.empty((channels, count), np.complex64)
            result.real = held[:, reach:-reach]
            with np.errstate(over="ignore", invalid="ignore"):
                result.imag = oaconvolve(held, taps, "valid", axes=1)
            held = held[:, count:]
            yield result
