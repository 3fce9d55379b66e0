# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts each path of a trace in a slot, which other paths use before and after it."""

import heapq
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import FloatArray, refusal
from .._profile import MAX_PATHS
from .tracks import Gains

Indices = NDArray[np.int32]

# With a slot for every path, a gain takes 16 bytes and a delay 16 in the engine's tables.
MAX_TABLE_BYTES = 2**30


def check_size(snapshots: int, paths: int, pairs: int) -> None:
    size = 16 * snapshots * paths * (pairs + 1)
    if size > MAX_TABLE_BYTES:
        valid = (
            f"within {MAX_TABLE_BYTES >> 30} GiB as tables, not {size / 2**30:.3g}: "
            "keep fewer snapshots, paths or antennas"
        )
        subject = "the size of <gains> (snapshots, paths, antenna pairs)"
        raise refusal(subject, (snapshots, paths, pairs), valid)


def check_alive(counts: NDArray[Any], how: str = "") -> None:
    if counts.max() > MAX_PATHS:
        subject = f"the paths of <delays_s> that are alive at snapshot {counts.argmax()}{how}"
        cure = "load_trace keeps the N strongest with strongest=N, or --trace-strongest"
        raise refusal(subject, counts.max(), f"at most {MAX_PATHS} ({cure})")


def assigned(rows: NDArray[Any], paths: NDArray[Any], count: int) -> tuple[NDArray[np.uint8], int]:
    """Each entry's slot, and the number of slots. An entry is one path in one of `count` rows.

    The rows must not fall, a path's rows must be consecutive, and the paths count from 0.
    """
    first, last = np.empty((2, paths.max() + 1), rows.dtype)
    # Of the entries that write to one place, the last one stays.
    last[paths], first[paths[::-1]] = rows, rows[::-1]
    # A path needs its slot for one more interval, in which it fades and no other may rise.
    changes = np.bincount(first, minlength=count + 2) - np.bincount(last + 2, minlength=count + 2)
    alive = changes.cumsum(out=changes)
    check_alive(alive, ", with those that are fading out,")
    return _slots(first, last, int(alive.max()))[paths], int(alive.max())


def in_slots(paths: Indices, gains: Gains, delays_s: FloatArray) -> tuple[Gains, FloatArray]:
    """The snapshots with each path in its slot. `paths` numbers the entries that are present."""
    count, present = len(gains), ~np.isnan(delays_s)
    rows = np.repeat(np.arange(count, dtype=np.int32), present.sum(1))
    slots, width = assigned(rows, paths, count)
    check_size(count, width, gains[0, 0].size)
    gain_table = np.zeros((count, width, *gains.shape[2:]), np.complex64)
    gain_table[rows, slots] = gains[present]
    delay_table = np.full((count, width), np.nan)
    delay_table[rows, slots] = delays_s[present]
    return gain_table, delay_table


def runs(rows: NDArray[Any], labels: NDArray[Any]) -> Indices:
    """A number for each entry, shared by those of one label in consecutive rows."""
    order = np.lexsort((rows, labels))
    starts = (np.diff(labels[order]) != 0) | (np.diff(rows[order]) != 1)
    numbers = np.zeros(rows.size, np.int32)
    numbers[order[1:]] = starts.cumsum()
    return numbers


def _slots(first: NDArray[Any], last: NDArray[Any], width: int) -> NDArray[np.uint8]:
    """In order of birth, each path takes the slot that has been free for longest."""
    slots = np.empty(first.size, np.uint8)
    free = [(-1, slot) for slot in range(width)]
    for path in np.argsort(first, kind="stable"):
        slots[path] = slot = free[0][1]
        heapq.heapreplace(free, (int(last[path]), slot))
    return slots
