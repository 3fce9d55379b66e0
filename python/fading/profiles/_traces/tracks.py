# SPDX-License-Identifier: GPL-3.0-or-later
"""The tables that the engine runs for paths that move, and a slow reference for their meaning."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._base.checks import ComplexArray, FloatArray

Gains = NDArray[np.complex64]

# Work on a long trace goes in pieces of about this many values, so that it needs little memory.
PIECE = 2**16


@dataclass(frozen=True, eq=False)
class Tracks:
    """Each slot's gain and delay as Hermite cubics: a value and a slope per second at each time.

    A slot holds one path at a time. Where it is empty, its delay is NaN and the rest is zero, so
    a path fades over the interval next to such a row. Its delay goes straight on meanwhile.

    Attributes:
        times_s: (row,), from zero. A time that is given twice is a jump.
        gains: (row, slot, rx, tx), without the term exp(-j 2 pi carrier delay).
        delays_s: (row, slot).
        loop: The last time is the period. Otherwise the last row holds.
        delayed: False if the delays only turn the phase.
    """

    times_s: FloatArray
    gains: Gains
    gain_slopes: Gains
    delays_s: FloatArray
    delay_slopes: FloatArray
    carrier_hz: float = 0.0
    loop: bool = False
    delayed: bool = True

    def __post_init__(self) -> None:
        for table in vars(self).values():
            if isinstance(table, np.ndarray):
                table.flags.writeable = False

    @property
    def duration_s(self) -> float:
        return float(self.times_s[-1])

    def at(self, times_s: ArrayLike) -> tuple[ComplexArray, FloatArray]:
        """The gains (time, slot, rx, tx) with their carrier term, and the delays (time, slot)."""
        times = np.atleast_1d(np.asarray(times_s, float))
        end = self.duration_s
        times = times % end if self.loop and end else times.clip(0, end)
        last = self.times_s.size - 1
        before = (np.searchsorted(self.times_s, times, "right") - 1).clip(0, max(last - 1, 0))
        rows = np.stack([before, np.minimum(before + 1, last)])
        since, until = (times - self.times_s[rows])[..., None]
        step = since - until if last else np.ones_like(since)
        share = since / step

        ends, slopes = self.delays_s[rows], self.delay_slopes[rows]
        delays = hermite(*_straight_on(ends, slopes, step), step, share)
        wide = (..., None, None)
        gains = hermite(self.gains[rows], self.gain_slopes[rows], step[wide], share[wide])
        gains = gains * carrier_term(self.carrier_hz, delays)[wide]
        delays[(np.isnan(ends[0]) & (since == 0)) | (np.isnan(ends[1]) & (until == 0))] = np.nan
        return gains, np.maximum(delays, 0) * self.delayed

    @cached_property
    def powers(self) -> FloatArray:
        """Each slot's power, as a mean over time and the antenna pairs."""
        return mean_powers(self.times_s, self.gains)

    @cached_property
    def mean_delays_s(self) -> FloatArray:
        """Each slot's delay, as a mean over time that is weighted by its power."""
        sums = mean_powers(self.times_s, self.gains, self.delays_s) * self.delayed
        return (sums / np.where(self.powers > 0, self.powers, 1)).clip(*self.delay_range_s)

    @cached_property
    def delay_range_s(self) -> FloatArray:
        """(2, slot): bounds on the least and the greatest delay."""
        low = high = self.delays_s[0]
        for points, _ in self._delay_curves():
            low = np.fmin(low, np.fmin.reduce(points, (0, 1)))
            high = np.fmax(high, np.fmax.reduce(points, (0, 1)))
        return np.fmax([low, high], 0) * self.delayed

    @cached_property
    def speeds(self) -> FloatArray:
        """A bound on how fast each slot's delay changes, in seconds a second, jumps aside."""
        most = np.zeros(self.delays_s.shape[1])
        for points, step in self._delay_curves():
            most = np.fmax(most, np.fmax.reduce(3 * abs(np.diff(points, axis=0)) / step, (0, 1)))
        return most

    @cached_property
    def gain_rates_hz(self) -> FloatArray:
        """The tone that is as steep and as curved as each slot's gain, at the slot's peak level."""
        peak, slope, curve = np.zeros((3, self.gains.shape[1]))
        others = (0, 1, 3, 4)
        for rows, step in self._intervals():
            step = step[..., None, None]
            points = _control_points(self.gains[rows], self.gain_slopes[rows], step)
            first = 3 * np.diff(points, axis=0) / step
            peak = np.maximum(peak, abs(points[::3]).max(others))
            slope = np.maximum(slope, abs(first).max(others))
            curve = np.maximum(curve, abs(2 * np.diff(first, axis=0) / step).max(others))
        peak[peak == 0] = 1
        return np.maximum(slope / peak, np.sqrt(curve / peak)) / (2 * np.pi)

    @cached_property
    def jumps(self) -> bool:
        """True if a gain or a delay changes at once, and not just its slope."""
        rows = np.flatnonzero(np.diff(self.times_s) == 0)
        tables: tuple[Any, ...] = (self.gains, self.delays_s)
        return not all(np.allclose(each[rows], each[rows + 1], atol=0) for each in tables)

    def interval_delays(self, rows: NDArray[np.intp], step: FloatArray) -> tuple[Any, Any]:
        """The delays and slopes at both ends of intervals, also at a birth or a death."""
        return _straight_on(self.delays_s[rows], self.delay_slopes[rows], step)

    def _intervals(self) -> Iterator[tuple[NDArray[np.intp], FloatArray]]:
        """In pieces: the rows (2, n) at each end of the intervals, and their lengths (n, 1)."""
        for piece in pieces(self.times_s.size - 1, 4 * self.gains[0].size):
            rows = np.arange(piece.start, piece.stop) + np.array([[0], [1]])
            step = np.diff(self.times_s[rows], axis=0)[0]
            if step.any():
                yield rows[:, step > 0], step[step > 0, None]

    def _delay_curves(self) -> Iterator[tuple[FloatArray, FloatArray]]:
        for rows, step in self._intervals():
            yield _control_points(*self.interval_delays(rows, step), step), step


def pieces(rows: int, row_size: int) -> Iterator[slice]:
    count = max(PIECE // max(row_size, 1), 1)
    return (slice(start, min(start + count, rows)) for start in range(0, rows, count))


def carrier_term(carrier_hz: float, delays_s: FloatArray) -> ComplexArray:
    """exp(-j 2 pi carrier delay), or 1 for an absent path."""
    turns = carrier_hz * np.where(np.isnan(delays_s), 0, delays_s)
    return np.exp(-2j * np.pi * (turns - np.rint(turns)))


def hermite(ends: Any, slopes: Any, step: Any, share: Any) -> Any:
    """The cubic with these two ends and slopes, at a share of the way along its step."""
    rest = 1 - share
    bend = step * share * rest * (rest * slopes[0] - share * slopes[1])
    start = ends[0].astype(np.result_type(ends, np.float64))
    return start + (ends[1] - start) * share**2 * (3 - 2 * share) + bend


def mean_powers(times_s: FloatArray, gains: Gains, factors: FloatArray | None = None) -> FloatArray:
    """Each slot's power times `factors`, over the antenna pairs, and over time by trapezoids."""
    total, last = np.zeros(gains.shape[1]), times_s.size - 1
    for piece in pieces(last + 1, gains[0].size):
        rows = np.arange(piece.start, piece.stop)
        spans = times_s[np.minimum(rows + 1, last)] - times_s[np.maximum(rows - 1, 0)]
        powers = np.square(abs(gains[piece]), dtype=float).mean((2, 3))
        if factors is not None:
            powers *= np.nan_to_num(factors[piece])
        total += (spans / (2 * times_s[-1]) if last else np.ones(1)) @ powers
    return total


def _straight_on(ends: FloatArray, slopes: FloatArray, step: FloatArray) -> tuple[Any, Any]:
    """Fills an absent end of each interval, so that the cubic is the other end's tangent."""
    absent = np.isnan(ends)
    reached = ends[::-1] + slopes[::-1] * np.stack([-step, step])
    return np.where(absent, reached, ends), np.where(absent, slopes[::-1], slopes)


def _control_points(ends: Any, slopes: Any, step: FloatArray) -> Any:
    """Bezier's four points, which enclose the cubic. Their differences enclose its slope."""
    reach = slopes * (step / 3)
    return np.stack([ends[0], ends[0] + reach[0], ends[1] - reach[1], ends[1]])
