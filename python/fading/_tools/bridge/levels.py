# SPDX-License-Identifier: GPL-3.0-or-later
"""A meter of power and peaks."""

import math

import numpy as np

from ..._runtime.controls import Samples


class Meter:
    """The mean power of a sample over each interval, and the largest I or Q.

    That peak is what a converter to integers clips. `worst_peak` holds it until somebody clears it.
    """

    def __init__(self) -> None:
        self.power_db: float | None = None
        self.peak_db: float | None = None
        self.worst_peak = 0.0
        self._energy, self._peak, self._count = 0.0, 0.0, 0

    def add(self, samples: Samples) -> bool:
        """Counts the samples' power, unless it is not finite."""
        parts = samples.reshape(-1).view(np.float32)
        energy, peak = float(parts @ parts), float(max(parts.max(), -parts.min()))
        if math.isnan(energy):
            peak = math.inf
        self._peak, self.worst_peak = max(self._peak, peak), max(self.worst_peak, peak)
        if math.isfinite(energy):
            self._energy += energy
            self._count += samples.size
        return math.isfinite(energy)

    def end_interval(self) -> None:
        self.power_db = decibels(self._energy / self._count) if self._count else None
        self.peak_db = decibels(self._peak**2)
        self._energy, self._peak, self._count = 0.0, 0.0, 0


def decibels(power: float) -> float | None:
    """None for silence, since JSON has no infinities."""
    return 10 * math.log10(power) if 0 < power < math.inf else None
