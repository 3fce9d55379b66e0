# SPDX-License-Identifier: GPL-3.0-or-later
"""Joins snapshots with cubic splines, and so makes their tracks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import FloatArray
from .tracks import PIECE, Gains, Tracks, carrier_term, hermite, pieces

# A snapshot's pull on a spline at least halves at each knot, so this many are as good as all.
_REACH = 48
# A loop's join is smooth if it is no more than this many times as abrupt as the rest of the trace.
_ABRUPT = 3


def joined(
    times_s: FloatArray, gains: Gains, delays_s: FloatArray, carrier_hz: float, loop: bool
) -> Tracks:
    """The tracks through gains (time, slot, rx, tx) and delays (time, slot)."""
    count = times_s.size
    loop = loop and count > 1
    if loop:
        # One mean interval leads back to the first snapshot, with a row halfway.
        times_s = np.append(times_s, times_s[-1] * (1 + np.array([0.5, 1]) / (count - 1)))
        gains = np.concatenate([gains, gains[[0, 0]]])
        delays_s = np.concatenate([delays_s, delays_s[[0, 0]]])
    if carrier_hz:
        gains = without_carrier(gains, delays_s, carrier_hz)
    delays_s = np.ascontiguousarray(delays_s)
    gain_slopes, delay_slopes = np.zeros_like(gains), np.zeros_like(delays_s)
    tables: tuple[Any, ...] = ((gains, gain_slopes), (delays_s, delay_slopes))
    present = ~np.isnan(delays_s[:count])
    for values, slopes in tables:
        for slot in range(present.shape[1]):
            _fill_slopes(times_s[:count], values[:count, slot], present[:, slot], slopes[:, slot])
    if loop:
        _close(times_s, tables, present)
    return Tracks(times_s, gains, gain_slopes, delays_s, delay_slopes, carrier_hz, loop)


def without_carrier(gains: Gains, delays_s: FloatArray, carrier_hz: float) -> Gains:
    slow = np.empty(gains.shape, np.complex64)
    for piece in pieces(len(gains), gains[0].size):
        slow[piece] = gains[piece] * carrier_term(-carrier_hz, delays_s[piece])[..., None, None]
    return slow


def _close(times_s: FloatArray, tables: tuple[Any, ...], present: NDArray[np.bool_]) -> None:
    """Fills the last two rows, which lead from the last snapshot back to the first."""
    count = len(present)
    last, step = count - 1, times_s[-1] - times_s[count - 1]
    delays_s, delay_slopes = tables[1]
    # A delay that swept back to its start would give a Doppler far beyond the trace's own.
    fastest = max(delay_slopes.max(), -delay_slopes.min())
    goes_on = abs(delays_s[0] - delays_s[last]) <= _ABRUPT * fastest * step
    laps, rows = np.divmod(np.arange(-2 * _REACH, 2 * _REACH), count)
    around_s = times_s[rows] + laps * times_s[-1]
    near = slice(_REACH, 3 * _REACH)
    for (values, slopes), absent in zip(tables, (0, np.nan), strict=True):
        for slot in np.flatnonzero(goes_on):
            around = values[rows, slot]
            if _is_periodic(around, rows):
                slopes[rows[near], slot] = _slopes(around_s, around, present[rows, slot])[near]
        slopes[-1] = slopes[0]
        ends, end_slopes = values[[last, 0]], slopes[[last, 0]]
        values[-2] = hermite(ends, end_slopes, step, 0.5)
        slopes[-2] = 1.5 * (ends[1] - ends[0]) / step - end_slopes.sum(0) / 4
        values[-2, ~goes_on], slopes[-2, ~goes_on] = absent, 0


def _is_periodic(values: Any, rows: NDArray[np.intp]) -> bool:
    """False if a spline through the join would ring, and so spoil the snapshots next to it."""
    bends = np.nan_to_num(abs(np.diff(values, 3, axis=0))).reshape(len(rows) - 3, -1).max(1)
    inside = rows[3:] == rows[:-3] + 3
    return bool(bends[~inside].max() <= _ABRUPT * bends[inside].max(initial=0))


def _fill_slopes(times_s: FloatArray, values: Any, present: NDArray[np.bool_], out: Any) -> None:
    size = max(PIECE // values[0].size, 8 * _REACH)
    for start in range(0, times_s.size, size):
        stop, first = min(start + size, times_s.size), max(start - _REACH, 0)
        wide = slice(first, stop + _REACH)
        slopes = _slopes(times_s[wide], values[wide], present[wide])
        out[start:stop] = slopes[start - first : stop - first]


def _slopes(times_s: FloatArray, values: Any, present: NDArray[np.bool_]) -> Any:
    """The slopes of a not-a-knot spline through each run of present rows, from one banded system.

    A run of three is a parabola, of two a line, and of one a constant. The equations are those of
    de Boor, A Practical Guide to Splines, chapter 4.
    """
    from scipy.linalg import solve_banded

    count = times_s.size
    linked = present[1:] & present[:-1]
    flat = values.reshape(count, -1).astype(np.result_type(values, np.float64))
    rises = np.where(linked[:, None], np.diff(flat, axis=0), 0)
    if not rises.any():
        return np.zeros_like(values)
    # With this padding, row i has the intervals i + 2 before it and i + 3 after it.
    links, steps = np.pad(linked, 3), np.pad(np.diff(times_s), 3, constant_values=1)
    chords = np.pad(rises, ((3, 3), (0, 0))) / steps[:, None]
    before, after = slice(2, count + 2), slice(3, count + 3)
    inner = links[before] & links[after]
    weight = steps[after] / (steps[before] + steps[after])
    lower, upper, middle = weight * inner, (1 - weight) * inner, 1.0 + inner
    right = 3 * (lower[:, None] * chords[before] + upper[:, None] * chords[after])
    for own, way, neighbour in ((3, 1, upper), (2, -1, lower)):
        ends = np.flatnonzero(links[own : count + own] & ~inner)
        near, far = ends + own, ends + own + way
        has_three, has_four = links[far], links[far] & links[far + way]
        share = steps[near] / (steps[near] + steps[far])
        middle[ends] = np.where(has_four, 1 - share, 1)
        neighbour[ends] = has_three
        of_near = np.where(has_four, (2 + share) * (1 - share), 1 + has_three)
        right[ends] = of_near[:, None] * chords[near] + (has_four * share**2)[:, None] * chords[far]
    bands = np.stack([np.roll(upper, 1), middle, np.roll(lower, -1)])
    return solve_banded((1, 1), bands, right, check_finite=False).reshape(values.shape)
