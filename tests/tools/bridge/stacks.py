# SPDX-License-Identifier: GPL-3.0-or-later
"""What srsRAN 4G's programs were seen to send at 23.04 MS/s, for `MockRadio.follow`.

Each gives the samples and the steps. The driver has multiplied the samples by its stock gain.
"""

import numpy as np
from tools.bridge.rig import noise

SUBFRAME = 23_040
TX_GAIN_DB = 80
LEVEL_DB = -23
"""Of a loaded symbol, without that gain."""

_SEARCH = [(5 * SUBFRAME, 5 * SUBFRAME)] * 20
_CORRECTIONS = (2, 4, 6)
UE_LENGTH = 106 * SUBFRAME + sum(_CORRECTIONS)


def _signal(seed, count, antennas=1):
    return noise(seed, count, antennas, 10 ** ((LEVEL_DB + TX_GAIN_DB) / 20) / 2**0.5)


def enb(subframes, antennas=1):
    """It sends zeros up to its first receive, then up to its lead of 4 ms, which it keeps."""
    samples = _signal(0, (4 + subframes) * SUBFRAME, antennas)
    samples[:, : 4 * SUBFRAME] = 0
    return samples, [(SUBFRAME, SUBFRAME), (3 * SUBFRAME, 0), *[(SUBFRAME, SUBFRAME)] * subframes]


def ue(antennas=1):
    """Zeros while it searches, then subframes and timing corrections, on its first antenna only."""
    samples = _signal(1, UE_LENGTH, antennas)
    samples[:, : 100 * SUBFRAME] = samples[1:] = 0
    sizes = [size for extra in _CORRECTIONS for size in (SUBFRAME, extra, SUBFRAME)]
    return samples, _SEARCH + [(size, size) for size in sizes]


def pdsch_enodeb(subframes):
    """It has no receiver, and its first subframe is NaN."""
    samples = _signal(2, subframes * SUBFRAME)
    samples[:, :SUBFRAME] = np.nan
    return samples, [(SUBFRAME, 0)] * subframes
