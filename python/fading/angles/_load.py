# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads antenna patterns from users' files."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._base.checks import FloatArray, real, refusal
from .._text.text import checked_path, fault, read_text
from . import _msi, _table
from ._table import MAX_ROWS
from ._tabulated import Tabulated

MAX_BYTES = 2**20
_CLOSING_DB = 1.0


def load(
    path: str | os.PathLike[str], *, plane: str | None = None, boresight_deg: float = 0
) -> Tabulated:
    """An antenna pattern from a table, or a file of MSI Planet, HFSS, CST or Radio Mobile.

    Args:
        path: The file, of at most 1 MiB.
        plane: Of an MSI file, "horizontal" (the default) or "vertical".
        boresight_deg: Where the file's 0 degrees points. It is added to every angle.
    """
    file = checked_path(path)
    turn_deg = real("boresight_deg", boresight_deg, -1e6, 1e6)
    if plane is not None and plane not in _msi.PLANES:
        raise refusal("plane", plane, '"horizontal" or "vertical"')
    text = read_text(file, MAX_BYTES)
    lines: Sequence[int]
    if _msi.is_msi(text):
        lines, angles_deg, power_db = _msi.read(file, text, plane or "horizontal")
    else:
        lines, angles_deg, power_db = _table.read(file, text)
        if plane is not None:
            raise refusal("plane", plane, "left out unless the file is in the MSI format")
    _check_rows(file, lines, angles_deg, power_db)
    keep, power_db = _merged(file, lines, angles_deg, power_db)
    _check_coverage(file, angles_deg[keep])
    return Tabulated(angles_deg[keep] + turn_deg, power_db[keep])


def _check_rows(
    path: Path, lines: Sequence[int], angles_deg: FloatArray, power_db: FloatArray
) -> None:
    if len(lines) > MAX_ROWS:
        raise fault(path, lines[MAX_ROWS], f"the pattern is over the limit of {MAX_ROWS} rows")
    for values, limit, unit in ((angles_deg, 720, "degrees"), (power_db, 1000, "dB")):
        at = int(np.argmax(np.abs(values)))
        if abs(values[at]) > limit:
            cause = f"{values[at]:g} {unit} is outside the range of -{limit} to {limit}"
            raise fault(path, lines[at], cause)


def _merged(
    path: Path, lines: Sequence[int], angles_deg: FloatArray, power_db: FloatArray
) -> tuple[list[int], FloatArray]:
    """One row for each direction. A turntable measures its first one again, a little off."""
    first_rows: dict[float, int] = {}
    merged_db = power_db.copy()
    for row, direction in enumerate((np.round(angles_deg % 360, 6) % 360).tolist()):
        first = first_rows.setdefault(direction, row)
        allowed_db = _CLOSING_DB if abs(angles_deg[row] - angles_deg[first]) > 1 else 0
        if abs(power_db[row] - power_db[first]) > allowed_db:
            cause = (
                f"the direction {angles_deg[row]:g} degrees has another level on line "
                f"{lines[first]}: keep one cut, at one frequency, in a file"
            )
            raise fault(path, lines[row], cause)
        merged_db[first] = (power_db[first] + power_db[row]) / 2
    return list(first_rows.values()), merged_db


def _check_coverage(path: Path, angles_deg: FloatArray) -> None:
    """Interpolating across a side that was never measured would invent a pattern there."""
    directions = np.sort(angles_deg % 360)
    gaps = np.diff(directions, append=directions[0] + 360)
    at = int(np.argmax(gaps))
    if gaps[at] >= 180 or gaps[at] > max(30, 10 * np.delete(gaps, at).max()):
        start, end = directions[at], directions[at] + gaps[at]
        cause = f"no row lies between {start:g} and {end:g} degrees, and a pattern needs the whole"
        raise fault(path, None, f"{cause} circle: add the level at {(start + end) / 2:g} degrees")
