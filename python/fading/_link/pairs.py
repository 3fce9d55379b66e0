# SPDX-License-Identifier: GPL-3.0-or-later
"""`correlation` and `los_matrix`, which describe the antenna pairs of both ends at once."""

from typing import Any

import numpy as np

from .._base.checks import ComplexArray, ParameterError, refusal
from .._base.per_path import is_list
from ..profiles import Profile
from ..profiles.internal import condition_of
from ..spatial import correlation_3gpp
from ..spatial.internal import CROSS_POLARISED, LEVELS, cross_polarised, level_named
from .ends import checked_count
from .matrices import hermitian_root, root
from .options import Options

# The engine's largest bank of faders in one column.
MAX_PAIRS = 256
_MAX_GAIN = 1e6
# TS 36.101 and 38.101-4, annex B.1, from memory. Each entry fills its share of the transmitters.
_STATIC_ROWS = ([1, 1j], [1, -1j], [1, -1, 1j, -1j], [1, -1, -1j, 1j])


def correlated(
    profile: Profile, correlation: Any, tx: Any, rx: Any
) -> tuple[Any, Any, ComplexArray | None]:
    """The ends, and a root that colours all pairs, by rows of H, if each end's own cannot."""
    named = condition.level if (condition := condition_of(profile)) else None
    level = level_named(correlation) if isinstance(correlation, str) else None
    if named and correlation is not None and level != named:
        raise refusal("correlation", correlation, f"{named}, as in {profile.name}, or left out")
    if correlation is None and not named:
        return tx, rx, None
    if not (level := level or named) and not is_list(correlation):
        raise refusal("correlation", correlation, f"one of {', '.join(LEVELS)}, or a matrix")
    subject = f"the correlation of {profile.name}" if named else "<correlation>"
    for name, end in ("tx", tx), ("rx", rx):
        if not isinstance(end, int | float | np.number):
            raise refusal(name, end, f"a count of antennas, as {subject} describes them")
    num_tx, num_rx = checked_count("tx", tx), checked_count("rx", rx)
    if level and level not in CROSS_POLARISED:
        return *correlation_3gpp(level, num_tx, num_rx), None

    if (pairs := num_tx * num_rx) > MAX_PAIRS:
        wording = f"{subject} can describe at most {MAX_PAIRS} antenna pairs, got {pairs}"
        raise ParameterError("correlation", wording)
    if level:
        for name, count in ("tx", num_tx), ("rx", num_rx):
            if count % 2:
                raise refusal(name, count, f"even, as the antennas of {level} are crossed pairs")
        factor = hermitian_root(cross_polarised(level, num_tx, num_rx).astype(complex))
    elif len(correlation) != pairs:
        valid = f"{pairs}, one for each pair of <tx> ({num_tx}) and <rx> ({num_rx})"
        raise refusal("the number of rows in <correlation>", len(correlation), valid)
    else:
        factor = root("correlation", correlation, MAX_PAIRS)
    return tx, rx, factor[np.arange(pairs).reshape(num_tx, num_rx).T.ravel()]


def los_matrix(options: Options, num_tx: int, num_rx: int) -> ComplexArray | None:
    """H as (rx, tx), or None if the ends' steering vectors give it."""
    if (given := options.los_matrix) is None:
        return None
    for name in ("tx_los_deg", "rx_los_deg"):
        if (angle := getattr(options, name)) is not None:
            raise refusal(name, angle, "left out when <los_matrix> gives the direct ray")
    if isinstance(given, str) and given.lower() == "identity":
        return np.eye(num_rx, num_tx, dtype=complex)
    if isinstance(given, str) and given.lower() == "3gpp":
        return _static_3gpp(num_tx, num_rx)
    valid = (
        f'"identity", "3gpp" or a matrix of numbers, with a row for each of <rx> ({num_rx}) and '
        f"a column for each of <tx> ({num_tx})"
    )
    try:
        matrix = np.asarray(given)
    except ValueError:
        raise refusal("los_matrix", given, valid) from None
    if matrix.shape != (num_rx, num_tx) or matrix.dtype.kind not in "iufc":
        raise refusal("los_matrix", given, valid)
    if not 1 / _MAX_GAIN <= np.abs(matrix).max() <= _MAX_GAIN:
        valid = f"finite, with a largest magnitude from {1 / _MAX_GAIN:g} to {_MAX_GAIN:g}"
        raise refusal("los_matrix", given, valid)
    return matrix.astype(complex)


def _static_3gpp(num_tx: int, num_rx: int) -> ComplexArray:
    if num_tx == 1:
        return np.ones((num_rx, 1), complex)
    if (num_tx, num_rx) not in [(2, 2), (4, 2), (8, 2), (2, 4), (4, 4), (8, 4)]:
        valid = (
            f'"identity" or a matrix for {num_tx}x{num_rx} antennas, as 3GPP defines one only for '
            "<tx> of 1, or <tx> of 2, 4 or 8 with <rx> of 2 or 4"
        )
        raise refusal("los_matrix", "3gpp", valid)
    rows = _STATIC_ROWS[:2] * 2 if num_tx == 2 else _STATIC_ROWS
    return np.array([np.repeat(row, num_tx // len(row)) for row in rows[:num_rx]])
