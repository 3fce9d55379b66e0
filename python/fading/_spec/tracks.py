# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracks as the engine's tables, cut into pieces that each have knots as close as they need."""

import weakref
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import _native
from .._base.checks import FloatArray, ParameterError
from ..profiles.internal import Tracks

# The engine gives a tone 73 knots to a period or more, and a delay may move by 0.018 samples from
# one knot to the next. Either holds -70 dB.
_CYCLES_PER_SAMPLE_MOVED = 1 / (73 * 0.018)
# A path's error counts against its own level, or against this share of the strongest path's.
_LEAST_LEVEL = 0.25
# What is far faster than this share of a trace, such as the join of a loop, is a piece of its own.
_USUAL_SHARE = 0.9
_VALUES_AT_ONCE = 2**16


@dataclass(frozen=True)
class Table:
    """`spread_s` bounds the distance between the paths that are present at any one time."""

    native: _native.TrackTable
    spread_s: float


# All channels that play one trace at one rate share its table.
_TABLES: weakref.WeakKeyDictionary[Tracks, tuple[float, Table]] = weakref.WeakKeyDictionary()


def table_for(tracks: Tracks, samp_rate: float) -> Table:
    known_rate, table = _TABLES.get(tracks, (0, None))
    if table is None or known_rate != samp_rate:
        table = _table(tracks, samp_rate)
        _TABLES[tracks] = samp_rate, table
    return table


def _table(tracks: Tracks, samp_rate: float) -> Table:
    steps_s = np.diff(tracks.times_s)
    rates_hz, shifts_hz, spreads_s = np.zeros((3, max(steps_s.size, 1)))
    for rows in _intervals(tracks):
        rates_hz[rows], shifts_hz[rows], spreads_s[rows] = _motion(tracks, rows, samp_rate)
    if (shift_hz := _usual(shifts_hz, steps_s)) > samp_rate / 2:
        raise ParameterError(
            "profile",
            f"the Doppler of the <profile>'s paths must be within half the sample rate, "
            f"{samp_rate / 2:g} Hz, got {shift_hz:.6g}; raise the rate, "
            "or check that its times and delays are in seconds",
        )
    # Below the least rate, knots are as far apart as they can be.
    usual_hz = max(_usual(rates_hz, steps_s), samp_rate * 1e-7)
    octaves = np.floor(np.log2(np.maximum(rates_hz / usual_hz, 1)))
    restarts = np.flatnonzero(steps_s[:-1] == 0) + 1
    firsts = np.union1d(np.flatnonzero(np.diff(octaves, prepend=-1)), restarts)
    firsts = firsts[steps_s[firsts] > 0] if steps_s.any() else firsts[:1]
    fields = ("times_s", "gains", "gain_slopes", "delays_s", "delay_slopes", "carrier_hz")
    native = _native.TrackTable(
        {name: getattr(tracks, name) for name in fields}
        | {
            "slots": tracks.gains.shape[1],
            "width": tracks.gains[0, 0].size,
            "loop": bool(tracks.loop and tracks.duration_s),
            "piece_rows": firsts,
            "piece_hz": np.maximum.reduceat(rates_hz, firsts),
            "piece_jumps": _jumps(tracks, firsts),
        }
    )
    return Table(native, float(spreads_s.max()))


def _intervals(tracks: Tracks) -> Iterator[np.ndarray]:
    """The first rows of the intervals that have a length, a few at a time."""
    rows = np.flatnonzero(np.diff(tracks.times_s))
    count = max(_VALUES_AT_ONCE // tracks.gains[0].size, 1)
    return (rows[first : first + count] for first in range(0, rows.size, count))


def _motion(tracks: Tracks, rows: np.ndarray, samp_rate: float) -> tuple[FloatArray, ...]:
    """For each interval: the tone that bends as much as any path, the Doppler, and the spread."""
    ends = np.stack([rows, rows + 1])
    step_s = np.diff(tracks.times_s[ends], axis=0)[0, :, None]

    gains = tracks.gains[ends]
    levels = abs(gains).max((0, 3, 4))
    levels = np.maximum(levels, _LEAST_LEVEL * levels.max(1, keepdims=True)) + 1e-37
    slopes, bends = _extremes(gains, tracks.gain_slopes[ends], step_s[..., None, None])
    radians = np.maximum(slopes.max((2, 3)) / levels, np.sqrt(bends.max((2, 3)) / levels))

    delays_s, delay_slopes = tracks.interval_delays(ends, step_s)
    speeds, accelerations = np.nan_to_num(_extremes(delays_s, delay_slopes, step_s))
    cycles_per_s = tracks.carrier_hz + tracks.delayed * samp_rate * _CYCLES_PER_SAMPLE_MOVED
    turn = 2 * np.pi * cycles_per_s
    radians = np.sqrt((radians + turn * speeds) ** 2 + turn * accelerations)

    # Bezier's points enclose a cubic, and so their differences enclose that of two cubics.
    inner = delays_s + delay_slopes * np.stack([step_s, -step_s]) / 3
    points = np.concatenate([delays_s, inner])
    spreads_s = np.nan_to_num(np.fmax.reduce(points, 2) - np.fmin.reduce(points, 2)).max(0)
    return radians.max(1) / (2 * np.pi), tracks.carrier_hz * speeds.max(1), spreads_s


def _extremes(ends: np.ndarray, slopes: np.ndarray, step_s: FloatArray) -> FloatArray:
    """A cubic's greatest slope, at its ends or its middle, and its greatest second derivative."""
    mean = (ends[1] - ends[0]) / step_s
    middle = 1.5 * mean - (slopes[0] + slopes[1]) / 4
    bends = abs(6 * mean - 4 * slopes - 2 * slopes[::-1]).max(0) / step_s
    return np.stack([np.maximum(abs(slopes).max(0), abs(middle)), bends])


def _usual(values: FloatArray, steps_s: FloatArray) -> float:
    if not steps_s.any():
        return 0
    order = np.argsort(values)
    times_s = steps_s[order].cumsum()
    return float(values[order[np.searchsorted(times_s, _USUAL_SHARE * times_s[-1])]])


def _jumps(tracks: Tracks, firsts: np.ndarray) -> np.ndarray:
    """Whether each piece starts elsewhere than the one before it, or the last, ended."""
    times_s = tracks.times_s
    ended = np.searchsorted(times_s, np.append(times_s[-1], times_s[firsts[1:]]))
    same = np.ones(firsts.size, bool)
    for table in tracks.gains, tracks.delays_s:
        close = np.isclose(table[ended], table[firsts], 1e-6, 0, equal_nan=True)
        same &= close.reshape(firsts.size, -1).all(1)
    return ~same
