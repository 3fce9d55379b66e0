# SPDX-License-Identifier: GPL-3.0-or-later
"""The correlation levels of LTE and NR conformance tests, for uniform linear arrays."""

import re

import numpy as np

from .._base.checks import FloatArray, flag, integer, refusal
from ._geometry import MAX_ANTENNAS

# The correlation between the two outermost antennas, at the transmitter and at the receiver.
# TS 36.101 Table B.2.3.2-1 and TS 38.101-4 Table B.2.3.1.2-1.
DOWNLINK = {"low": (0, 0), "medium": (0.3, 0.9), "medium-A": (0.3, 0.3874), "high": (0.9, 0.9)}
# TS 36.104 Table B.5.2-1 and TS 38.104 Table G.2.3.1.2-1: at medium, the base station has the 0.9.
UPLINK = {"low": (0, 0), "medium": (0.3, 0.9), "high": (0.9, 0.9)}
# Between the outermost pairs at the base station and at the terminal, and between polarisations.
# TS 38.101-4 B.2.3.2, and TS 36.101 B.2.3A, which calls the first medium A.
CROSS_POLARISED = {"xp-medium": (0.3, 0.6, 0.2), "xp-high": (0.9, 0.9, 0.3)}
LEVELS = (*DOWNLINK, *CROSS_POLARISED)
_CROSSED = re.compile(r"(cross|x)pol(ari[sz](ed|ation))?|xpl?(?!ow)")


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


def level_named(text: str) -> str | None:
    """One of `LEVELS`, whatever the case or punctuation. Test tables write "ULA Low" for low."""
    rest, crossed = _CROSSED.subn("", _letters(text).removeprefix("ula"), count=1)
    return {_letters(level): level for level in LEVELS}.get("xp" * crossed + rest)


def cross_polarised(level: str, num_tx: int, num_rx: int) -> FloatArray:
    """The matrix of vec(H) for a row of crossed pairs at each end, one polarisation first."""
    alpha, beta, gamma = CROSS_POLARISED[level]
    base, terminal = _matrix("tx", num_tx // 2, alpha), _matrix("rx", num_rx // 2, beta)
    # The terminal's two polarisations are independent, and see the base's with opposite signs.
    alike = np.kron(np.kron(np.eye(2), base), np.kron(np.eye(2), terminal))
    crossed = np.kron(np.kron(1 - np.eye(2), base), np.kron(np.diag([-1, 1]), terminal))
    return alike + gamma * crossed


def _letters(level: str) -> str:
    return level.lower().translate(str.maketrans("", "", "-_ "))


def _matrix(name: str, count: object, outer: float) -> FloatArray:
    places = np.linspace(0, 1, integer(name, count, 1, MAX_ANTENNAS))
    return float(outer) ** np.subtract.outer(places, places) ** 2
