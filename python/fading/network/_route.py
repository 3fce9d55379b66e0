# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks a node's route, and reads one from a table."""

import os
import warnings

import numpy as np

from .._base.checks import FloatArray, ParameterError, refusal
from .._base.model import real_array
from .._text.headings import Layout, Quantity
from .._text.table import Table, read_table
from .._text.text import checked_path, fault, read_text
from ..pathloss.internal import LIGHT_M_S
from ._limits import MAX_ROUTE_ROWS

FARTHEST_M = 1e12
_FASTEST_M_S = LIGHT_M_S / 1000
_LATEST_START_S = 1e8
_MAX_FILE_BYTES = 2**24

_SECONDS = {"": 1, "s": 1, "ms": 1e-3, "min": 60}
_METRES = dict.fromkeys(("", "m", "meter", "meters", "metre", "metres"), 1.0) | {
    "km": 1e3,
    "cm": 1e-2,
    "ft": 0.3048,
}
_NAMES = {
    "time": ("time", "t"),
    "x": ("x", "east", "easting"),
    "y": ("y", "north", "northing"),
    "z": ("z", "height", "up"),
}
_UNITS = {role: _SECONDS if role == "time" else _METRES for role in _NAMES}
_LAYOUT = Layout(
    "route",
    tuple(Quantity(role, names, tuple(_UNITS[role])) for role, names in _NAMES.items()),
    ("time", "x", "y"),
    "time_s,x_m,y_m,z_m",
    MAX_ROUTE_ROWS,
    unheaded=("time_s", "x_m", "y_m", "z_m"),
)


def checked_route(given: object) -> FloatArray:
    """Read-only rows of (time_s, x, y, z)."""
    rows = real_array("route", given, FARTHEST_M)
    if rows.ndim != 2 or rows.shape[1] != 4 or not len(rows):
        raise refusal("route", given, "rows of (time_s, x, y, z), or the name of a CSV file")
    if len(rows) > MAX_ROUTE_ROWS:
        raise refusal("the rows of <route>", len(rows), f"at most {MAX_ROUTE_ROWS}")
    rows = rows.copy()
    if rows[0, 0] < 0:
        raise refusal("the time of <route>[0]", rows[0, 0], "at least 0")
    if rows[0, 0] > _LATEST_START_S:
        valid = f"at most {_LATEST_START_S:g} s: it counts from the first sample, and is no date"
        raise refusal("the time of <route>[0]", rows[0, 0], valid)
    steps_s = np.diff(rows[:, 0])
    for row in np.flatnonzero(steps_s <= 0)[:1] + 1:
        valid = f"later than the one before, {rows[row - 1, 0]:g} s"
        raise refusal(f"the time of <route>[{row}]", rows[row, 0], valid)
    speeds = speeds_m_s(rows)
    for row in np.flatnonzero(speeds > _FASTEST_M_S)[:1] + 1:
        valid = f"at most {_FASTEST_M_S:.0f} m/s, a thousandth of light's"
        raise refusal(f"the speed on the way to <route>[{row}]", speeds[row - 1], valid)
    rows.flags.writeable = False
    return rows


def speeds_m_s(rows: FloatArray) -> FloatArray:
    steps = np.diff(rows, axis=0)
    return np.linalg.norm(steps[:, 1:], axis=1) / steps[:, 0]


def load_route(path: str | os.PathLike[str]) -> FloatArray:
    file = checked_path(path)
    table = read_table(file, read_text(file, _MAX_FILE_BYTES), _LAYOUT)
    if table.unknown and not table.find("z"):
        unused = next(iter(table.unknown))
        cause = f"the column {unused!r} is not known, and no column gives the height: add z_m"
        raise fault(file, table.header_line, cause)
    if table.unknown:
        warnings.warn(
            f"{file}: these columns are not used: {', '.join(table.unknown)}", stacklevel=3
        )
    try:
        return checked_route(np.transpose([_column(table, role) for role in _NAMES]))
    except ParameterError as error:
        if error.name != "route":
            raise
        raise fault(file, table.lines[error.index or 0], error) from None


def _column(table: Table, role: str) -> FloatArray:
    if not (found := table.find(role)):
        return np.zeros(len(table.lines))
    if len(found) > 1:
        raise table.clash(*found[:2])
    if not found[0].heading.has_unit:
        raise table.bad_unit(found[0], f"write it as {role}_{'s' if role == 'time' else 'm'}")
    return table.numbers(found[0]) * _UNITS[role][found[0].heading.unit]
