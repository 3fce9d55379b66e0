# SPDX-License-Identifier: GPL-3.0-or-later
"""The power column of a table, which may be a gain, a loss or an amplitude, in dB or linear."""

import numpy as np

from .._base.checks import FloatArray
from .headings import Quantity
from .table import Column, Table

ROLE = "power"

_DB = ("db", "dbm", "dbw", "dbi", "dbd", "dbic", "dbfs")
_POWER = Quantity(ROLE, ("power", "pwr", "pdp"), (*_DB, "linear", "mw", "w"))
_AMPLITUDE = Quantity(ROLE, ("amplitude", "magnitude", "mag"), (*_DB, "linear"))
# A linear "gain" is an amplitude to some authors and a power to others.
_GAIN = Quantity(ROLE, ("gain", "powergain", "level", "directivity", "pattern"), _DB)
_LOSS = Quantity(ROLE, ("loss", "attenuation", "atten", "att"), ("db",))
QUANTITIES = (_POWER, _AMPLITUDE, _GAIN, _LOSS)


def powers_db(table: Table) -> FloatArray:
    """Each row's power, which is minus infinity for a linear zero.

    Several such columns must agree, to within rounding. The first one in dB is then used.
    """
    first, *others = sorted(table.find(ROLE), key=lambda column: column.heading.unit not in _DB)
    levels = _in_db(table, first)
    for other in others:
        if not np.allclose(_relative(levels), _relative(_in_db(table, other)), rtol=0, atol=0.02):
            raise table.clash(first, other)
    return levels


def _in_db(table: Table, column: Column) -> FloatArray:
    quantity, unit = column.heading.quantity, column.heading.unit
    values = table.numbers(column)
    # A linear power cannot be negative, so these can only be decibels.
    in_db = unit in _DB or (not unit and quantity is _POWER and values.min() < 0)
    if not (in_db or column.heading.has_unit):
        cure = "write power_db, loss_db, power_linear or amplitude_linear, whichever it holds"
        raise table.bad_unit(column, cure)
    if quantity is _LOSS:
        cause = "is negative: for a gain, change the heading to power_db"
        table.require(column, values >= 0, cause)
        return 0 - values
    if in_db:
        return values
    table.require(column, values >= 0, "is negative, which a linear value cannot be")
    table.require(column, [values.max() > 0], "is zero, as is every other row")
    with np.errstate(divide="ignore"):
        return (20 if quantity is _AMPLITUDE else 10) * np.log10(values)


def _relative(levels_db: FloatArray) -> FloatArray:
    return 10 ** ((levels_db - levels_db.max()) / 10)
