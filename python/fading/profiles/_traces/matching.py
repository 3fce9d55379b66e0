# SPDX-License-Identifier: GPL-3.0-or-later
"""Follows paths across snapshots whose order means nothing.

Each path is linked to the one in the next snapshot that is nearest to its predicted delay and to
its gain. The two distances are multiplied, so neither needs a scale. Links that no real path could
have made, such as from a death to a birth, are then cut.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import FloatArray
from .slots import Indices, in_slots
from .splines import without_carrier
from .tracks import PIECE, Gains, pieces

_NONE = -1
_FAR = 1e30
# The steps that a stretch of the trace takes before its own, to learn each path's speed.
_RUN_UP = 6
# Gains that are nearer than this are alike. It is a change of about 0.3 dB or of 4 degrees.
_ALIKE = 1e-3
# And these are unlike: about 4 dB or 60 degrees.
_UNLIKE = 0.25
_SAME_DELAY_S = 1e-13
# A prediction may miss by this share of the mean movement in a step.
_DOUBT = 0.03
_PAIRS_COMPARED = 4


def matched(
    times_s: FloatArray, gains: Gains, delays_s: FloatArray, carrier_hz: float
) -> tuple[Gains, FloatArray]:
    """The snapshots with each path in one slot. It sorts them in place, so order has no effect."""
    _sort(gains, delays_s)
    width = (~np.isnan(delays_s)).sum(1).max()
    gains, delays_s = gains[:, :width], delays_s[:, :width]
    if times_s.size == 1:
        return gains.copy(), delays_s.copy()
    links, unlike = _links(times_s, gains, delays_s, carrier_hz)
    _cut_false_links(times_s, delays_s, links, unlike)
    paths = _path_numbers(links, ~np.isnan(delays_s))
    del links, unlike
    return in_slots(paths, gains, delays_s)


def _sort(gains: Gains, delays_s: FloatArray) -> None:
    """Each snapshot by rising delay, and then by gain. Absent paths come last."""
    for piece in pieces(len(gains), gains[0].size):
        some, delays = gains[piece], delays_s[piece]
        rows, order = np.arange(len(delays))[:, None], np.argsort(delays)
        if (np.diff(delays[rows, order]) == 0).any():
            order = np.lexsort((*np.moveaxis(some.reshape(*delays.shape, -1), 2, 0), delays))
        gains[piece], delays_s[piece] = some[rows, order], delays[rows, order]


def _links(
    times_s: FloatArray, gains: Gains, delays_s: FloatArray, carrier_hz: float
) -> tuple[NDArray[np.int16], NDArray[np.bool_]]:
    """Each path's place in the next snapshot, and whether its gain there is unlike its own.

    A step needs the speeds from the one before. So the trace is cut into stretches, which all take
    their steps together. The first one's run-up goes backwards, to time zero.
    """
    steps, width = times_s.size - 1, delays_s.shape[1]
    stretches = max(min(2 * PIECE // (width * (width + 16)), steps // (16 * _RUN_UP)), 1)
    length = -(-steps // stretches)
    starts = np.arange(0, steps, length)
    links = np.full((steps, width), _NONE, np.int16)
    unlike = np.zeros((steps, width), bool)
    speeds = np.zeros((starts.size, width))

    def snapshots(offset: int) -> tuple[Any, ...]:
        rows = np.minimum(abs(starts + offset), steps)
        return rows, delays_s[rows], _marks(gains[rows], delays_s[rows], carrier_hz)

    run_up = min(_RUN_UP, steps)
    rows, delays, marks = snapshots(-run_up)
    for offset in range(1 - run_up, length + 1):
        next_rows, next_delays, next_marks = snapshots(offset)
        step_s = (times_s[next_rows] - times_s[rows])[:, None]
        distances = _distances(marks, next_marks)
        costs = _delay_misses(delays, speeds * step_s, next_delays)
        costs *= distances
        stretch, old, new = _pairs(costs, ~np.isnan(delays), ~np.isnan(next_delays))
        moving = step_s[stretch, 0] != 0
        stretch, old, new = stretch[moving], old[moving], new[moving]
        speeds[:] = 0
        moves_s = next_delays[stretch, new] - delays[stretch, old]
        speeds[stretch, new] = moves_s / step_s[stretch, 0]
        if offset > 0:
            links[rows[stretch], old] = new
            unlike[rows[stretch], old] = distances[stretch, old, new] > _UNLIKE
        rows, delays, marks = next_rows, next_delays, next_marks
    return links, unlike


def _marks(gains: Gains, delays_s: FloatArray, carrier_hz: float) -> NDArray[np.float32]:
    """What a path is known by: its level in nepers, and its phases at a few antenna pairs."""
    slow = without_carrier(gains, delays_s, carrier_hz).reshape(*delays_s.shape, -1)
    size = np.sqrt(np.square(abs(slow), dtype=float).sum(2, keepdims=True)) + 1e-15
    some = slow[..., :: -(-slow.shape[2] // _PAIRS_COMPARED)] / (2 * size)
    return np.concatenate([np.log(size), some.real, some.imag], 2, dtype=np.float32)


def _distances(old: NDArray[np.float32], new: NDArray[np.float32]) -> NDArray[np.float32]:
    """(stretch, old, new): the squared distances between marks, as one product of matrices."""
    old_norm, new_norm = (np.square(each).sum(2, keepdims=True) for each in (old, new))
    left = np.concatenate([-2 * old, old_norm + _ALIKE, np.ones_like(old_norm)], 2)
    right = np.concatenate([new, np.ones_like(new_norm), new_norm], 2)
    return left @ np.ascontiguousarray(right.transpose(0, 2, 1))


def _delay_misses(old_s: FloatArray, moves_s: FloatArray, new_s: FloatArray) -> NDArray[np.float32]:
    """(stretch, old, new): how far each prediction misses, plus the doubt in it."""
    # Single precision is enough for delays that count from a snapshot's first. NaN becomes far.
    origin = np.fmax(new_s[:, :1], 0)
    predicted = np.fmax(old_s + moves_s - origin, -_FAR).astype(np.float32)
    found = np.fmin(new_s - origin, _FAR).astype(np.float32)
    misses = predicted[:, :, None] - found[:, None, :]
    np.abs(misses, out=misses)
    doubts_s = _DOUBT * abs(moves_s).mean(1) + _SAME_DELAY_S
    misses += doubts_s.astype(np.float32)[:, None, None]
    return misses


def _pairs(costs: Any, old_open: NDArray[np.bool_], new_open: NDArray[np.bool_]) -> Any:
    """(stretch, old, new) of the pairs that choose each other, and so on among the rest."""
    choice = costs.argmin(2)
    lane = np.arange(len(costs))[:, None]
    is_best = costs[lane, np.arange(costs.shape[1]), choice] == costs.min(1)[lane, choice]
    stretch, old = np.nonzero(is_best & old_open & new_open[lane, choice])
    new = choice[stretch, old]
    # Of old paths that tie for a new one, one keeps it.
    keeper = np.empty(new_open.shape, np.intp)
    keeper[stretch[::-1], new[::-1]] = old[::-1]
    found = np.stack([stretch, old, new])[:, keeper[stretch, new] == old]
    old_open[found[0], found[1]] = new_open[found[0], found[2]] = False

    left = np.flatnonzero(old_open.any(1) & new_open.any(1))
    if not left.size or not found.size:
        return found
    olds, news = (
        np.argsort(~each[left], kind="stable")[:, : each[left].sum(1).max()]
        for each in (old_open, new_open)
    )
    old_open, new_open = old_open[left[:, None], olds], new_open[left[:, None], news]
    costs = costs[left[:, None, None], olds[:, :, None], news[:, None, :]]
    costs[~(old_open[:, :, None] & new_open[:, None, :])] = np.inf
    stretch, old, new = _pairs(costs, old_open, new_open)
    return np.hstack([found, [left[stretch], olds[stretch, old], news[stretch, new]]])


def _cut_false_links(
    times_s: FloatArray, delays_s: FloatArray, links: NDArray[np.int16], unlike: NDArray[np.bool_]
) -> None:
    """A link stays if its speed goes on from a neighbour's, or is usual and keeps the gain."""
    steps, width = links.shape
    speeds = np.empty(links.shape, np.float32)
    for piece in pieces(steps, width):
        rows = np.arange(piece.start, piece.stop)[:, None]
        moves_s = delays_s[rows + 1, links[piece]] - delays_s[piece]
        speeds[piece] = moves_s / (times_s[rows + 1] - times_s[rows])
    speeds[links == _NONE] = np.nan

    steady = speeds == 0
    for piece in pieces(steps - 1, width):
        rows, old = np.nonzero(links[piece] != _NONE)
        rows += piece.start
        new = links[rows, old]
        first, second = speeds[rows, old], speeds[rows + 1, new]
        agree = abs(first - second) <= np.maximum(abs(first), abs(second)) / 2
        steady[rows[agree], old[agree]] = steady[rows[agree] + 1, new[agree]] = True
    np.abs(speeds, out=speeds)
    known = speeds[steady] if steady.any() else speeds[links != _NONE]
    usual = 2 * np.quantile(known, 0.99, overwrite_input=True) if known.size else 0
    links[~(steady | ((speeds <= usual) & ~unlike))] = _NONE


def _path_numbers(links: NDArray[np.int16], present: NDArray[np.bool_]) -> Indices:
    """A number for each present entry, in order of birth, which linked entries share."""
    width = present.shape[1]
    first = np.arange(present.size, dtype=np.int32)
    for piece in pieces(*links.shape):
        rows, old = np.nonzero(links[piece] != _NONE)
        rows += piece.start
        first[(rows + 1) * width + links[rows, old]] = rows * width + old
    is_first = (first == np.arange(present.size, dtype=np.int32)) & present.ravel()
    # Each pass doubles how far back an entry points.
    for _ in range(len(links).bit_length()):
        first = first[first]
    return (is_first.cumsum(dtype=np.int32) - 1)[first[present.ravel()]]
