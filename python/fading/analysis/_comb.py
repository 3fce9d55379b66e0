# SPDX-License-Identifier: GPL-3.0-or-later
"""The Doppler spectrum that one pair of ports has from a cluster."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray


class Comb:
    """A flat band of one width about each ray's shift. It stands where a `Doppler` would."""

    def __init__(self, shifts_hz: Sequence[float], powers: FloatArray, width_hz: float) -> None:
        self._shifts_hz, self._width_hz = np.array(shifts_hz), width_hz
        self._shares = powers / powers.sum()
        self.mean_hz = float(self._shares @ self._shifts_hz)
        between = self._shares @ (self._shifts_hz - self.mean_hz) ** 2
        self.spread_hz = math.sqrt(between + width_hz**2 / 12)
        self.band_hz = min(shifts_hz) - width_hz / 2, max(shifts_hz) + width_hz / 2

    def acf(self, tau_s: ArrayLike) -> ComplexArray:
        turns = np.exp(2j * np.pi * np.multiply.outer(tau_s, self._shifts_hz))
        return np.sinc(np.multiply(tau_s, self._width_hz)) * (turns @ self._shares)

    def power_below(self, f_hz: ArrayLike) -> FloatArray:
        offsets_hz = np.subtract.outer(f_hz, self._shifts_hz)
        return np.clip(offsets_hz / self._width_hz + 0.5, 0, 1) @ self._shares
