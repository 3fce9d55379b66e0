# SPDX-License-Identifier: GPL-3.0-or-later
"""PROPSIM's .asc file, which holds the taps of one antenna pair."""

import re
import warnings
from pathlib import Path

import numpy as np

from ...._base.checks import FloatArray
from ...._text.text import fault, line_at, shown_line
from ..snapshots import turning_share
from .contents import Contents, warn_of_unused

TAP_DATA = re.compile(r"^\W*\*+\s*Tap data\s*\*+.*\n", re.IGNORECASE | re.MULTILINE)

_NUMBERS = ("cirs", "taps/cir", "carrier_frequency", "cir_update_rate", "delay_resolution")
# These steer the emulator's own interpolation and controls.
_SETTINGS = re.compile(r"\W*header\W*|route_open|\w+_(un)?locked|\S+\s+sample_density|")


def read(path: Path, text: str, carrier_hz: float | None) -> Contents:
    mark = TAP_DATA.search(text)
    if mark is None:
        raise fault(path, None, "a PROPSIM file needs the line `***** Tap data *****`")
    header, loop = _header(path, text[: mark.start()])
    table = _taps(path, text, mark.end(), int(header["taps/cir"]))
    if len(table) != header["cirs"]:
        cause = f"the header states {header['cirs']:g} CIRs, but there are {len(table)} rows"
        raise fault(path, None, cause)
    gains, delays_s = table[..., 1] + 1j * table[..., 2], table[..., 0] / 1e9
    rate_hz = header.get("cir_update_rate")
    times_s = np.arange(len(table)) / rate_hz if rate_hz else None
    stated_hz = header.get("carrier_frequency")
    if (delays_s == delays_s[0]).all():
        return Contents(gains, delays_s[0], times_s, stated_hz, loop=loop)

    # Rows with fewer paths are filled with taps of no gain.
    delays_s[gains == 0] = np.nan
    if stated_hz and carrier_hz is None:
        step_ns = header.get("delay_resolution")
        is_rounded = step_ns and not (table[..., 0] % step_ns).any()
        wide = gains[..., None, None]
        with np.errstate(all="ignore"):
            shares = [turning_share(wide, delays_s, hz) for hz in (stated_hz, 0)]
        if is_rounded or shares[0] > max(2 * shares[1], 0.25):
            cause = "the delays are too coarse to give the gains' phases"
            warnings.warn(f"{path}: Carrier_Frequency is not used, because {cause}", stacklevel=2)
            stated_hz = None
    return Contents(gains, delays_s, times_s, stated_hz, match=True, loop=loop)


def _header(path: Path, text: str) -> tuple[dict[str, float], bool]:
    found, loop, unknown = {}, False, []
    for number, line in enumerate(text.split("\n"), 1):
        value, _, key = (plain := " ".join(line.lower().split())).partition(" ")
        if key in _NUMBERS:
            if not re.fullmatch(r"\+?(\d{1,20}\.?\d*|\.\d+)(e[+-]?0*\d{1,2})?", value, re.ASCII):
                raise fault(path, number, f"{shown_line(text, number)} must start with a number")
            found[key] = float(value)
        elif plain == "route_closed":
            loop = True
        elif not _SETTINGS.fullmatch(plain):
            unknown.append(line.strip())
    if not (found.get("cirs") and found.get("taps/cir", 0) >= 1):
        raise fault(path, None, "the header needs lines such as `1000 CIRs` and `24 Taps/CIR`")
    warn_of_unused(path, "lines of the header", unknown)
    return found, loop


def _taps(path: Path, text: str, start: int, taps: int) -> FloatArray:
    """(row, tap, 3): the delay in ns, and the gain's real and imaginary parts."""
    lines = enumerate(text[start:].split("\n"), line_at(text, start))
    filled = [(number, line) for number, line in lines if line.strip()]
    rows = []
    for number, line in filled[1:] if filled and "delay" in filled[0][1].lower() else filled:
        try:
            rows.append(np.array(line.split(), float).reshape(taps, 3))
        except ValueError:
            cause = f"this row needs {3 * taps} numbers, a delay, Re and Im for each of {taps} taps"
            raise fault(path, number, f"{cause}: {shown_line(text, number)}") from None
        if not np.isfinite(rows[-1]).all():
            raise fault(path, number, "this row has a delay or a gain that is not a finite number")
    return np.array(rows)
