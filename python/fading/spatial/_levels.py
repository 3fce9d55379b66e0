# SPDX-License-Identifier: GPL-3.0-or-later
"""The correlation levels of LTE and NR conformance tests, for uniform linear arrays."""

import numpy as np

from .._base.checks import FloatArray, flag, integer, refusal
from ._geometry import MAX_ANTENNAS

# The correlation between the two outermost antennas, at the transmitter and at the receiver.
# TS 36.101 Table B.2.3.2-1 and TS 38.101-4 Table B.2.3.1.2-1.
DOWNLINK = {"low": (0, 0), "medium": (0.3, 0.9), "medium-A": (0.3, 0.3874), "high": (0.9, 0.9)}
# TS 36.104 Table B.5.2-1 and TS 38.104 Table G.2.3.1.2-1: at medium, the base station has the 0.9.
UPLINK = {"low": (0, 0), "medium": (0.3, 0.9), "high": (0.9, 0.9)}


def correlation_3gpp(
    level: str, num_tx: int, num_rx: int, *, uplink: bool = False
) -> tuple[FloatArray, FloatArray]:
    """The transmit and receive correlation matrices of a 3GPP level.

    `level` is "low", "medium", "medium-A" (downlink only) or "high". The formula of the tables
    for 1, 2 and 4 antennas serves any count. Their regularisation, of about 1e-4, is left out:
    only a Cholesky factor needs it.
    """
    levels, link = (UPLINK, "uplink") if flag("uplink", uplink) else (DOWNLINK, "downlink")
    found = [ends for name, ends in levels.items() if _letters(name) == _letters(str(level))]
    if not found:
        raise refusal("level", level, f"one of {', '.join(levels)} for the {link}")
    outer_tx, outer_rx = found[0]
    return _matrix("num_tx", num_tx, outer_tx), _matrix("num_rx", num_rx, outer_rx)


def _letters(level: str) -> str:
    return level.lower().translate(str.maketrans("", "", "-_ "))


def _matrix(name: str, count: object, outer: float) -> FloatArray:
    places = np.linspace(0, 1, integer(name, count, 1, MAX_ANTENNAS))
    return float(outer) ** np.subtract.outer(places, places) ** 2
