# SPDX-License-Identifier: GPL-3.0-or-later
"""A trace as a long table, with a row for each path in each snapshot."""

import contextlib
import re
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...._base.checks import FloatArray
from ...._text import levels
from ...._text.headings import Layout, Quantity, words
from ...._text.long_table import read_long_table
from ...._text.numbers import number
from ...._text.table import Column, Table, read_table
from ...._text.text import fault, line_at
from ....spatial.internal import MAX_ANTENNAS
from ..._profile import MAX_PATHS
from ..._stored import UNITS_PER_S
from .. import layouts, slots
from .contents import MAX_TEXT_BYTES, Contents, warn_of_unused

_INDEX = ("", "id", "index", "idx", "no", "number")
_PARTS = {"real part": ("re", "real", "i"), "imaginary part": ("im", "imag", "imaginary", "q")}
_RADIANS = {"rad": 1.0, "deg": np.pi / 180}
LAYOUT = Layout(
    "traces",
    (
        Quantity("time", ("time", "t", "timestamp", "snapshottime"), tuple(UNITS_PER_S)),
        Quantity("snapshot", ("snapshot", "frame", "step"), _INDEX),
        Quantity("path", ("path", "tap", "ray", "id", "index", "idx", "number"), _INDEX),
        Quantity("delay", ("delay", "tau", "toa"), tuple(UNITS_PER_S)),
        *(
            Quantity(
                role,
                tuple(x for p in parts for g in ("", "gain", "a", "h") for x in (g + p, p + g)),
                ("",),
            )
            for role, parts in _PARTS.items()
        ),
        *levels.QUANTITIES,
        Quantity("phase", ("phase", "gainphase"), tuple(_RADIANS)),
        Quantity("rx", ("rx", "rxant"), _INDEX),
        Quantity("tx", ("tx", "txant"), _INDEX),
    ),
    ("delay",),
    "time_s,path,delay_ns,gain_re,gain_im",
    # For a table that is not just plain numbers, and so is read cell by cell.
    500_000,
    # Elsewhere these words only qualify another, as in "path delay".
    translate=lambda text: "ray" if words(text) in (["path"], ["tap"]) else text,
)
_CARRIER = re.compile(r'^\W*carrier_hz\b[ :=,;\t"]*(.*?)[ \t",;]*$', re.I | re.MULTILINE)
_LIKE_CARRIER = re.compile(r"carrier.*\d|\b(fc|f_c|(cent(er|re).?)?freq).*\d|\d ?[GM]Hz\b", re.I)
_COMPLEX = re.compile(r"[\d.] ?[ij]\)?$")
# A delay with no unit that is this long is more likely to be in ns or us.
_MAX_BARE_DELAY_S = 0.01


class _Entries(NamedTuple):
    """The rows of the table. Snapshots, paths and antenna pairs count from 0."""

    snapshots: NDArray[Any]
    paths: NDArray[Any]
    pairs: NDArray[Any]
    gains: NDArray[Any]
    delays_s: FloatArray


def read(path: Path, carrier_hz: float | None) -> Contents:
    entries, antennas, stated = _entries(path, carrier_hz)
    return Contents(*_arranged(entries, antennas), **stated)


def _entries(
    path: Path, carrier_hz: float | None
) -> tuple[_Entries, tuple[int, int], dict[str, Any]]:
    table, title = read_long_table(path, MAX_TEXT_BYTES, LAYOUT)
    used: list[Column] = []

    def column(role: str) -> Column | None:
        found = table.find(role)
        if len(found) > 1:
            raise table.clash(*found[:2])
        used.extend(found)
        return found[0] if found else None

    clock = column("time") or column("snapshot")
    if clock is None:
        cause = f"no heading names the time: write them as `{LAYOUT.example}`"
        raise fault(path, table.header_line, cause)
    is_timed = clock.heading.quantity.role == "time"
    times = _seconds(table, clock, np.inf) if is_timed else table.numbers(clock)
    rx, tx = (_antennas(table, column(end)) for end in ("rx", "tx"))
    pairs, labels = rx * (tx.max() + 1) + tx, column("path")
    snapshots = _ranks(times)
    paths = _paths(table, clock, snapshots, labels, pairs)
    stated = {
        "times_s": np.unique(times) if is_timed else None,
        "carrier_hz": _carrier_hz(path, title) if carrier_hz is None else carrier_hz,
        "match": labels is None,
    }
    delays_s = _seconds(table, column("delay"), _MAX_BARE_DELAY_S, optional=True)
    entries = _Entries(snapshots, paths, pairs, _gains(table, column, delays_s >= 0), delays_s)
    unused = [each.heading.text for each in table.columns if each not in used]
    warn_of_unused(path, "columns", [*unused, *table.unknown])
    return entries, (int(rx.max()) + 1, int(tx.max()) + 1), stated


def has_times(start: str) -> bool:
    """True if a text starts as such a table does.

    A delay profile may have a time too: the delay again, or the moment when it was measured.
    """
    has_phase = False
    with contextlib.suppress(ValueError, IndexError):
        table = read_table(Path(), start.rpartition("\n")[0], LAYOUT, may_turn=False)
        clock, delay = (table.find("time") or table.find("snapshot"))[0], table.find("delay")[0]
        cells = (cell for column in table.find(levels.ROLE) for cell in column.cells)
        has_phase = any(map(table.find, ("phase", *_PARTS))) or any(map(_COMPLEX.search, cells))
        times, delays_s = (
            table.numbers(each) / UNITS_PER_S.get(each.heading.unit, 1) for each in (clock, delay)
        )
        is_delay = np.allclose(times, delays_s, rtol=0, atol=0.01 * delays_s.max())
        return not is_delay and (has_phase or bool(clock.heading.unit and np.ptp(times)))
    return has_phase


def _carrier_hz(path: Path, title: str) -> float | None:
    """Only our own key counts: other words do not say that the gains hold the carrier's term."""
    stated = _CARRIER.search(title)
    if not stated and (hinted := _LIKE_CARRIER.search(title)):
        cause = (
            "this is not read as the carrier. If the gains hold its term, write a line such as "
            "`# carrier_hz: 3.5e9`, or give carrier_hz (--trace-carrier-hz); if not, give 0"
        )
        warnings.warn(str(fault(path, line_at(title, hinted.start()), cause)), stacklevel=2)
    try:
        return number(stated[1], set()) if stated else None
    except ValueError as error:
        line = stated and line_at(title, stated.start(1))
        raise fault(path, line, f"carrier_hz {error}: write it in Hz, such as 3.5e9") from None


def _seconds(table: Table, column: Any, most_bare_s: float, optional: bool = False) -> FloatArray:
    values, heading = table.numbers(column, optional=optional), column.heading
    if heading.has_unit:
        return values if heading.unit == "s" else values / UNITS_PER_S[heading.unit]
    cure = f"write it as {heading.quantity.role}_s, or with one of {', '.join(UNITS_PER_S)}"
    if heading.unit or (values > most_bare_s).any():
        raise table.bad_unit(column, cure)
    warnings.warn(str(table.bad_unit(column, f"it is taken as seconds; {cure}")), stacklevel=2)
    return values


def _gains(table: Table, column: Any, present: NDArray[np.bool_]) -> NDArray[Any]:
    """From real and imaginary parts, a level and a phase, or complex numbers such as 1+2j."""

    def filled(part: Column) -> FloatArray:
        values = table.numbers(part, optional=True)
        table.require(part, ~(present & np.isnan(values)), "is missing or not a number")
        return values

    if all(map(table.find, _PARTS)):
        gains = np.empty(present.size, np.complex64)
        with np.errstate(over="ignore"):
            gains.real, gains.imag = (filled(column(role)) for role in _PARTS)
        return gains
    if not table.find(levels.ROLE):
        cause = "no headings name the gain: write gain_re and gain_im, or gain_db and phase_deg"
        raise fault(table.path, table.header_line, cause)
    level = column(levels.ROLE)
    if not level.heading.unit and any(map(_COMPLEX.search, level.cells)):
        cells = zip(level.cells, present, strict=True)
        gains = np.array([_complex(cell) if is_there else 0 for cell, is_there in cells], complex)
        table.require(level, np.isfinite(gains), "is not a complex number such as 0.5-0.2j")
        return gains
    with np.errstate(over="ignore"):
        gains = np.minimum(10 ** (levels.powers_db(table) / 20), 1e300)
    if phase := column("phase"):
        if not phase.heading.has_unit:
            raise table.bad_unit(phase, "write phase_deg or phase_rad")
        return gains * np.exp(1j * _RADIANS[phase.heading.unit] * filled(phase))
    return gains


def _complex(cell: str) -> complex:
    try:
        return complex(cell.replace(" ", "").replace("i", "j").replace("+-", "-"))
    except ValueError:
        return complex("nan")


def _antennas(table: Table, column: Column | None) -> NDArray[np.int16]:
    """The antennas in rising order of their numbers, so these may start at 0 or at 1."""
    if column is None:
        return np.zeros(len(table.lines), np.int16)
    ranks = _ranks(table.numbers(column))
    table.require(column, ranks < MAX_ANTENNAS, f"is past the limit of {MAX_ANTENNAS} antennas")
    return ranks.astype(np.int16)


def _ranks(values: NDArray[Any]) -> NDArray[np.int32]:
    return np.searchsorted(np.unique(values), values).astype(np.int32)


def _paths(
    table: Table, clock: Column, snapshots: NDArray[Any], labels: Column | None, pairs: NDArray[Any]
) -> NDArray[np.int32]:
    """Each row's path, from 0. With no such column, it is the row's place in its snapshot."""
    if labels is None:
        if pairs.any():
            cause = "a table with several antennas needs a column named path"
            raise fault(table.path, table.header_line, cause)
        in_order = np.append(True, np.diff(snapshots) >= 0)
        table.require(clock, in_order, "is earlier than the row above")
        return (np.arange(snapshots.size) - np.searchsorted(snapshots, snapshots)).astype(np.int32)
    is_named = any(text and text[0].isalpha() for text in table.texts(labels))
    paths = _ranks(np.array(labels.cells) if is_named else table.numbers(labels))
    order = np.lexsort((pairs, paths))
    rises = np.ones(snapshots.size, bool)
    same = (np.diff(paths[order]) == 0) & (np.diff(pairs[order]) == 0)
    steps = np.diff(snapshots[order])
    rises[order[1:]] = ~same | (steps > 0)
    table.require(clock, rises, "must be later than the time in this path's row before")
    if (skips := same & (steps > 1)).sum() > same.sum() / 2:
        cause = (
            "skips a snapshot, as most rows do, so the paths will flicker on and off: give all "
            "the rows of one snapshot the same time"
        )
        warnings.warn(str(table.bad_cell(clock, order[1 + skips.argmax()], cause)), stacklevel=2)
    return paths


def _arranged(entries: _Entries, antennas: tuple[int, int]) -> layouts.Arrays:
    rows, paths, pairs, gains, delays_s = entries
    count, width, size = int(rows.max()) + 1, int(paths.max()) + 1, antennas[0] * antennas[1]
    # A column for each path would do, but be far larger than slots that they share.
    if width > MAX_PATHS and (present := delays_s >= 0).any():
        rows, paths, pairs, gains, delays_s = (each[present] for each in entries)
        places, place_of = np.unique(rows.astype(np.int64) * width + paths, return_inverse=True)
        own_rows = places // width
        columns, width = slots.assigned(own_rows, slots.runs(own_rows, places % width), count)
        paths = columns[place_of]
    slots.check_size(count, width, size)
    gain_table = np.zeros((count, width, size), np.complex64)
    delay_table = np.full(gain_table.shape, np.nan)
    with np.errstate(over="ignore"):
        gain_table[rows, paths, pairs], delay_table[rows, paths, pairs] = gains, delays_s
    if size == 1:
        return gain_table[..., 0], delay_table[..., 0]
    shape = count, width, *antennas
    return gain_table.reshape(shape), layouts.shared_delays("delay", delay_table.reshape(shape))
