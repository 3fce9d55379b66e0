# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the columns that make a table of paths a table of clusters."""

import warnings
from typing import Any

import numpy as np

from .._base.checks import FloatArray
from .._text.headings import Layout, Quantity, words
from .._text.table import Column, Table
from .._text.text import fault
from ._cluster_table import ANGLES, HIGHEST_DEG, LOWEST_DEG, MAX_SPREAD_DEG
from ._profile import MAX_DB
from ._stored import SPREAD_HEADINGS

_PER_UNIT = {"deg": 1, "rad": 180 / np.pi, "db": 1}
_IN_WORDS = ("azimuthdeparture", "azimutharrival", "zenithdeparture", "zenitharrival")
_ANGLES = tuple(
    Quantity(f"{name}_deg", (name, spelt), ("deg", "rad"))
    for name, spelt in zip(ANGLES, _IN_WORDS, strict=True)
)
_SPREADS = tuple(
    Quantity(heading, (heading[2:5], f"c{heading[2:5]}", f"{name}spread"), ("deg", "rad"))
    for name, heading in zip(ANGLES, SPREAD_HEADINGS, strict=True)
)
_XPR = Quantity("xpr_db", ("xpr",), ("db",))
_DIRECT = Quantity("direct", ("direct", "directray", "los", "spectrum", "clusterpas"), ("",))
_NEEDED = (*_ANGLES, *_SPREADS, _XPR)
QUANTITIES = (*_NEEDED, _DIRECT)

_YES = {"1", "true", "yes", "x", "direct", "los", "specular"}
_NO = {"0", "false", "no", "nlos", "rays", "laplacian"}
_COUNTERS = {"cluster", "row", "number", "no", "n", "index", "unnamed", "0", "path", "tap"}


def has_clusters(table: Table, layout: Layout) -> bool:
    """With only some of the columns it is a plain profile, as a ray tracer's list of paths is."""
    found = {each.quantity for text in table.unknown if (each := layout.heading(text))}
    missing = [quantity.role for quantity in _NEEDED if quantity not in found]
    if missing and len(_NEEDED) - len(missing) >= len(ANGLES):
        cause = f"the angles are not read: a table of clusters also needs {', '.join(missing)}"
        warnings.warn(str(fault(table.path, table.header_line, cause)), stacklevel=4)
    return not missing


def arguments(table: Table, present: np.ndarray) -> dict[str, Any]:
    """Those of `Clusters` after the powers, for the rows that have any."""
    angles = zip(_ANGLES, LOWEST_DEG, HIGHEST_DEG, strict=True)
    found: dict[str, Any] = {each[0].role: _values(table, *each)[present] for each in angles}
    found["spreads_deg"] = [_shared(table, quantity, 0, MAX_SPREAD_DEG) for quantity in _SPREADS]
    found["xpr_db"] = _shared(table, _XPR, -MAX_DB, MAX_DB)
    found["direct"] = _is_direct(table) and bool(present[0])
    for text in table.unknown:
        if not set(words(text)) <= _COUNTERS:
            cause = f"the column {text[:60]!r} is not read, as clusters have no use for it"
            warnings.warn(str(fault(table.path, table.header_line, cause)), stacklevel=4)
    return found


def _column(table: Table, quantity: Quantity) -> Column:
    first, *others = table.find(quantity.role)
    if others:
        raise table.clash(first, others[0])
    if not first.heading.has_unit:
        raise table.bad_unit(first, f"write it as {quantity.role}")
    return first


def _values(
    table: Table, quantity: Quantity, low: float, high: float, optional: bool = False
) -> FloatArray:
    column = _column(table, quantity)
    values = table.numbers(column, optional=optional) * _PER_UNIT[column.heading.unit]
    table.require(column, ~((values < low) | (values > high)), f"is outside {low:g} to {high:g}")
    return values


def _shared(table: Table, quantity: Quantity, low: float, high: float) -> float:
    """A value for the whole table, which may stand in one row or in all."""
    values = _values(table, quantity, low, high, optional=True)
    first = values[np.argmax(~np.isnan(values))]
    cause = "differs from an earlier row's, and all clusters share one value"
    table.require(_column(table, quantity), np.isnan(values) | (values == first), cause)
    return float(first)


def _is_direct(table: Table) -> bool:
    if not table.find(_DIRECT.role):
        return False
    column = _column(table, _DIRECT)
    marks = [(words(text or "") or ["no"])[0] for text in table.texts(column)]
    table.require(column, [mark in _YES | _NO for mark in marks], "is neither yes nor no")
    later = [row == 0 or mark in _NO for row, mark in enumerate(marks)]
    table.require(column, later, "marks a direct ray, which must be the first row")
    return marks[0] in _YES
