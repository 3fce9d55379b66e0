# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads one cut of an antenna pattern from a table, or from Radio Mobile's list of gains."""

import functools
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from .._base.checks import FloatArray
from .._text import levels
from .._text.headings import Layout, Quantity, words
from .._text.numbers import number, plain_text
from .._text.table import Column, Table, no_headings, read_table, several
from .._text.text import fault
from . import _solvers

MAX_ROWS = 7201

Rows = tuple[Sequence[int], FloatArray, FloatArray]
"""Line numbers, angles in degrees and powers in dB."""

_ANGLE_NAMES = "angle azimuth azimuthangle az elevation elevationangle el phi theta bearing deg"
_ANGLE = Quantity("angle", tuple(_ANGLE_NAMES.split()), ("deg", "rad", ""))
_LAYOUT = Layout(
    "patterns",
    (_ANGLE, *levels.QUANTITIES),
    ("angle", "power"),
    "angle_deg,gain_db",
    MAX_ROWS,
    "; an MSI file has a line such as `HORIZONTAL 360` there",
    unheaded=("angle", "gain_db"),
)
_NULL_DB = -300.0
_RADIO_MOBILE_LINES = (360, 541, 720)


def read(path: Path, text: str) -> Rows:
    if path.suffix.lower() == ".ant" and (rows := _radio_mobile(path, text)):
        return rows
    if len(cuts := _solvers.cuts(text)) > 1:
        raise several(path, 0, "cuts or frequencies", cuts, "columns")
    has_total = bool(re.search("(gain|dir|re)total", text, re.IGNORECASE))
    layout = replace(_LAYOUT, translate=functools.partial(_solvers.translate, has_total=has_total))
    table = read_table(path, _solvers.without_padding(text), layout)
    angles_deg = _angles_deg(table)
    power_db = np.nan_to_num(levels.powers_db(table), neginf=_NULL_DB)
    # Unnamed levels may be losses, of which a measured peak can be a little below zero.
    if not table.header_line and power_db.min() >= (-1 if power_db.max() > 10 else 0):
        raise no_headings(path, replace(layout, otherwise=", or `angle_deg,loss_db` for losses"))
    return table.lines, angles_deg, power_db


def _angles_deg(table: Table) -> FloatArray:
    # A solver's cut lists both of its angles, one of them constant.
    column, *others = sorted(table.find("angle"), key=lambda each: -len(set(each.cells)))
    others = [other for other in others if len(set(other.cells)) > 1]
    if len(set(column.cells)) < 0.6 * len(column.cells):
        for heading, values in table.unknown.items():
            if re.match("freq|cut|plane|pol", heading, re.IGNORECASE) and len(set(values)) > 1:
                raise several(table.path, 0, f"values of {heading!r}", values, "rows")
    angles_deg = _degrees(table, column)
    if not others:
        return angles_deg
    other = others[0]
    if len(set(other.cells)) == len(other.cells):
        raise table.clash(column, other)
    if len(others) == 1 and "theta" in words(column.heading.text) and len(set(other.cells)) == 2:
        # A cut through both poles comes as two halves, on opposite sides of the axis.
        phi_deg = _degrees(table, other)
        if abs(np.ptp(phi_deg) - 180) < 0.1 and 0 <= angles_deg.min() <= angles_deg.max() <= 180:
            return np.where(phi_deg == phi_deg.min(), angles_deg, 0 - angles_deg)
    raise several(table.path, 0, f"cuts, by {other.heading.text!r}", other.cells, "rows")


def _degrees(table: Table, column: Column) -> FloatArray:
    angles, unit = table.numbers(column), column.heading.unit
    if not column.heading.has_unit or (not unit and 0 < np.abs(angles).max() < 6.3):
        raise table.bad_unit(column, "write angle_deg or angle_rad")
    table.require(column, np.abs(angles) < 1e6, "is too large for an angle")
    return np.degrees(angles) if unit == "rad" else angles


def _radio_mobile(path: Path, text: str) -> Rows | None:
    """One gain in dB a line: 360 azimuths, then any elevations. Other programs use .ant too."""
    cells = (plain_text(line).strip('",;') for line in text.split("\n"))
    gains = {at: cell for at, cell in enumerate(cells, 1) if cell}
    lone = sum(bool(re.fullmatch(r"[-+]?\d*[.,]?\d+([eE].*)?", cell)) for cell in gains.values())
    if lone < 0.9 * len(gains) or re.search("angle|gain|loss", text, re.IGNORECASE):
        return None
    if len(gains) not in _RADIO_MOBILE_LINES:
        raise fault(path, 0, f"a Radio Mobile file has 360, 541 or 720 lines, not {len(gains)}")
    lines, power_db = list(gains)[:360], []
    for at in lines:
        try:
            power_db.append(number(gains[at].replace(",", "."), {"."}))
        except ValueError:
            raise fault(path, at, f"{gains[at][:40]!r} is not a gain in dB") from None
    return lines, np.arange(360.0), np.array(power_db)
