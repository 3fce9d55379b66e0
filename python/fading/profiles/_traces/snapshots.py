# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks the arrays of a trace, and brings them to one form."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import FloatArray, refusal
from ...spatial.internal import MAX_ANTENNAS
from .._profile import MAX_DB, MAX_PATHS
from .slots import check_alive, check_size
from .splines import without_carrier
from .tracks import Gains, pieces

# Past a geostationary round trip, so a longer delay is a slip of the unit.
MAX_DELAY_S = 10.0
_MIN_STEP_S = 1e-12
_MAX_TIME_S = 1e12
# The share of the power that may turn by over a quarter of a cycle in a step, as it does in fades.
_TURNING_SHARE = 0.05


def numbers(name: str, values: object, kinds: str = "iuf") -> NDArray[Any]:
    """A masked value becomes NaN, so that whatever lies under the mask is never played."""
    valid = f"an array of {'numbers' if 'c' in kinds else 'real numbers'}, with rows of one length"
    try:
        array = np.asarray(values)
    except ValueError:
        raise refusal(name, values, valid) from None
    if array.dtype.kind not in kinds:
        raise refusal(name, array.ravel()[:3] if array.ndim else values, valid)
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        return np.where(values.mask, np.nan, array)
    return array


def checked_times(times_s: object) -> FloatArray:
    """The times from the first on."""
    times = np.atleast_1d(numbers("times_s", times_s)).astype(float, copy=False)
    if times.ndim != 1 or not times.size:
        raise refusal("the shape of <times_s>", times.shape, "(time,), with at least one time")
    _require("times_s", times, abs(times) <= _MAX_TIME_S, "a finite number of seconds")
    rises = np.append(True, np.diff(times) >= _MIN_STEP_S)
    before = float(times[rises.argmin() - 1])
    _require("times_s", times, rises, f"later than the time before it, {before!r}")
    return times - times[0]


def checked_paths(count: int, gains: object, delays_s: object) -> tuple[Gains, FloatArray]:
    """Copies, in which an absent path has a gain of 0 and a delay of NaN. Their shapes stay."""
    given, delays = numbers("gains", gains, "iufc"), numbers("delays_s", delays_s)
    shape = given.shape
    if len(shape) not in (2, 4) or shape[0] != count or not given.size:
        valid = f"(time, path) or (time, path, rx, tx), with the {count} times of <times_s>"
        raise refusal("the shape of <gains>", shape, valid)
    if max(shape[2:], default=1) > MAX_ANTENNAS:
        valid = f"(time, path, rx, tx), with at most {MAX_ANTENNAS} antennas at each end"
        raise refusal("the shape of <gains>", shape, valid)
    delays = np.atleast_1d(delays)
    if delays.shape not in (shape[1:2], shape[:2]):
        valid = f"{shape[1:2]} or {shape[:2]}, to go with the paths and times of <gains>"
        raise refusal("the shape of <delays_s>", delays.shape, valid)
    check_size(count, min(shape[1], MAX_PATHS), given[0, 0].size)
    valid = f"in seconds and at most {MAX_DELAY_S:g}, or NaN or negative for an absent path"
    _require("delays_s", delays, ~(delays > MAX_DELAY_S), valid)

    present = delays >= 0
    if not present.any():
        raise refusal("delays_s", delays.ravel()[:3], "zero or more for at least one path")
    check_alive(np.atleast_2d(present).sum(1))
    absent = np.broadcast_to(~present, shape[:2])
    with np.errstate(over="ignore"):
        kept = given.astype(np.complex64, order="C")
        kept[absent] = 0
        good = abs(kept) <= 10 ** (MAX_DB / 20)
    _require("gains", given, good, f"a finite number, of at most {MAX_DB:g} dB")
    delays = delays.astype(float, order="C")
    delays[~present] = np.nan
    # Adding zero turns -0 into 0, so that equal traces have equal bytes.
    kept += 0
    delays += 0
    return kept, delays


def turning_share(gains: Gains, delays_s: FloatArray, carrier_hz: float | None) -> float:
    """The share of the power that turns by over a quarter of a cycle in a step, carrier aside."""
    turning = total = 0.0
    for piece in pieces(len(gains) - 1, gains[0].size):
        rows = slice(piece.start, piece.stop + 1)
        slow = (
            without_carrier(gains[rows], delays_s[rows], carrier_hz) if carrier_hz else gains[rows]
        )
        products = np.multiply(slow[1:], slow[:-1].conj(), dtype=complex)
        sizes = abs(products)
        turning += sizes[products.real < -1e-3 * sizes].sum()
        total += sizes.sum()
    return turning / total if total else 0.0


def warn_of_turns(gains: Gains, delays_s: FloatArray, carrier_hz: float | None) -> None:
    """A spline cannot follow a gain that turns far in a step, and gives the wrong Doppler."""
    if (share := turning_share(gains, delays_s, carrier_hz)) > _TURNING_SHARE:
        warnings.warn(
            f"the trace's gains turn by over a quarter of a cycle from one snapshot to the next, "
            f"for {share:.0%} of their power, so the Doppler between snapshots will be "
            f"wrong. {_cure_for_turns(gains, delays_s, carrier_hz)}",
            stacklevel=3,
        )


def _cure_for_turns(gains: Gains, delays_s: FloatArray, carrier_hz: float | None) -> str:
    term, oftener = "exp(-j 2 pi carrier delay)", "take snapshots more often"
    if not carrier_hz:
        return f"If they hold {term}, give carrier_hz (--trace-carrier-hz); if not, {oftener}"
    if turning_share(gains, delays_s, None) <= _TURNING_SHARE:
        return f"They seem not to hold {term}: multiply them by it, or give a carrier_hz of 0"
    if turning_share(gains, delays_s, -carrier_hz) <= _TURNING_SHARE:
        return f"They seem to hold {term} with the opposite sign: conjugate them"
    return f"Check that they hold {term} at {carrier_hz:g} Hz, or {oftener}"


def _require(name: str, values: NDArray[Any], good: NDArray[np.bool_], valid: str) -> None:
    if not good.all():
        index = np.unravel_index(good.argmin(), good.shape)
        raise refusal(name + "".join(f"[{each}]" for each in index), values[index], valid)
