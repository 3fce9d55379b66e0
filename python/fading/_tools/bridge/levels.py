# SPDX-License-Identifier: GPL-3.0-or-later
"""Meters of what the radios send and get. Powers are means over a radio's antennas."""

import math
from collections import deque

import numpy as np
from numpy.typing import NDArray

from ..._runtime.controls import Samples

# An OFDM symbol at LTE's 15 kHz, less its prefix. It is measured in cells, since the bridge does
# not know where one starts: a lone symbol then reads at most 0.3 dB low.
_SYMBOL_S = 1 / 15e3
_CELLS_A_SYMBOL = 16
_LEAST_CELL_SAMPLES = 16
# A radio is off below this share of its strongest. One resource block in 273 is still on.
_OFF_RATIO = 1e-3
_RECENT_INTERVALS = 5
_MAX_CELLS = 2**16


class InputMeter:
    """`power_db` is the mean over the last interval.

    `on_db` leaves out the gaps, and is that of the last interval with any signal. `strongest_db`
    is the most over a symbol's time, in the last few such intervals. All count `gain_db`.
    """

    def __init__(self, samp_rate: float, gain_db: float = 0) -> None:
        self.power_db: float | None = None
        self.on_db: float | None = None
        self.strongest_db: float | None = None
        self._scale = 10 ** (gain_db / 10)
        self._width = 2 * max(round(samp_rate * _SYMBOL_S / _CELLS_A_SYMBOL), _LEAST_CELL_SAMPLES)
        self._recent: deque[float] = deque(maxlen=_RECENT_INTERVALS)
        # The energies of cells that wait to be counted, and of the cell that has been begun.
        self._cells: list[NDArray[np.floating]] = []
        self._num_cells = 0
        self._begun_energy, self._begun_width = 0.0, 0
        self._earlier: NDArray[np.floating] = np.zeros(_CELLS_A_SYMBOL - 1)
        self._antennas = 1
        self._start_interval()

    def add(self, samples: Samples) -> bool:
        """Counts (antennas, n) samples, unless their power is not finite."""
        parts = samples.view(np.float32)
        self._antennas, width = parts.shape
        start = min(-self._begun_width % self._width, width)
        stop = width - (width - start) % self._width
        whole = parts[:, start:stop].reshape(self._antennas, -1, self._width)
        cells = np.einsum("acw,acw->c", whole, whole)
        head, tail = _energy(parts[:, :start]), _energy(parts[:, stop:])
        if not math.isfinite(energy := head + float(cells.sum()) + tail):
            return False
        self._energy += energy
        self._count += samples.size
        self._begun_energy += head
        self._begun_width += start
        if self._begun_width == self._width:
            self._keep(np.array([self._begun_energy]))
            self._begun_energy, self._begun_width = 0.0, 0
        self._keep(cells)
        self._begun_energy += tail
        self._begun_width += width - stop
        return True

    def end_interval(self) -> None:
        self._count_cells()
        self.power_db = decibels(self._scale * self._energy / self._count) if self._count else None
        if self._num_on:
            self._recent.append(self._strongest)
            scale = self._scale / (self._antennas * self._width / 2)
            self.on_db = decibels(scale * self._on_energy / self._num_on)
            self.strongest_db = decibels(scale * max(self._recent))
        self._start_interval()

    def _start_interval(self) -> None:
        self._energy, self._count = 0.0, 0
        self._on_energy, self._num_on, self._strongest = 0.0, 0, 0.0

    def _keep(self, cells: NDArray[np.floating]) -> None:
        if len(cells):
            self._cells.append(cells)
            self._num_cells += len(cells)
        if self._num_cells >= _MAX_CELLS:
            self._count_cells()

    def _count_cells(self) -> None:
        """In bulk, as this would cost more than the rest of `add` if done for each message."""
        if not self._cells:
            return
        cells = np.concatenate([self._earlier, *self._cells])
        self._cells, self._num_cells = [], 0
        sums = np.convolve(cells, np.ones(_CELLS_A_SYMBOL), "valid")
        self._strongest = max(self._strongest, float(sums.max()) / _CELLS_A_SYMBOL)
        new, self._earlier = cells[len(self._earlier) :], cells[-len(self._earlier) :]
        on = new[new > _OFF_RATIO * self._strongest]
        self._on_energy += float(on.sum())
        self._num_on += len(on)


class OutputMeter:
    """The mean power of a sample over each interval, and the largest I or Q.

    That peak is what a converter to integers clips. `worst_peak` holds it until somebody clears it.
    """

    def __init__(self) -> None:
        self.power_db: float | None = None
        self.peak_db: float | None = None
        self.worst_peak = 0.0
        self._energy, self._peak, self._count = 0.0, 0.0, 0

    def add(self, row: Samples) -> None:
        parts = row.view(np.float32)
        energy, peak = _energy(parts), float(max(parts.max(), -parts.min()))
        self._peak, self.worst_peak = max(self._peak, peak), max(self.worst_peak, peak)
        if math.isfinite(energy):
            self._energy += energy
            self._count += row.size

    def end_interval(self) -> None:
        self.power_db = decibels(self._energy / self._count) if self._count else None
        self.peak_db = decibels(self._peak**2)
        self._energy, self._peak, self._count = 0.0, 0.0, 0


def decibels(power: float) -> float | None:
    """None for silence, since JSON has no infinities."""
    return 10 * math.log10(power) if 0 < power < math.inf else None


def _energy(parts: NDArray[np.floating]) -> float:
    return float(np.vdot(parts, parts)) if parts.size else 0.0
