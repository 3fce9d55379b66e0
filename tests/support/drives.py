# SPDX-License-Identifier: GPL-3.0-or-later
"""A drive past fixed reflectors, whose channel is known exactly at every time."""

import numpy as np

LIGHT_M_S = 299_792_458.0
CARRIER_HZ = 3.5e9


def drive(times_s, paths=6, rx=2, tx=1, seed=0, speed_m_s=15.0):
    """Gains (time, path, rx, tx) with their carrier term, and delays (time, path)."""
    rng = np.random.default_rng(seed)
    along, aside, before = rng.uniform([-60, 15, 0], [100, 60, 150], (paths, 3)).T
    lengths_m = before + np.hypot(along - speed_m_s * np.asarray(times_s)[:, None], aside)
    weights = rng.uniform(0.3, 1, (paths, 1, 1)) * np.exp(2j * np.pi * rng.random((paths, rx, tx)))
    delays_s = lengths_m / LIGHT_M_S
    gains = 30 / lengths_m * np.exp(-2j * np.pi * CARRIER_HZ * delays_s)
    return gains[..., None, None] * weights, delays_s


def shuffled(gains, delays_s, seed=0):
    order = np.random.default_rng(seed).random(delays_s.shape).argsort(1)
    rows = np.arange(len(order))[:, None]
    return gains[rows, order], delays_s[rows, order]


def response(gains, delays_s, frequencies_hz=(-3e6, 0, 2e6)):
    """(time, frequency, rx, tx), which the order of the paths does not change."""
    turns = np.exp(-2j * np.pi * np.nan_to_num(delays_s)[..., None] * np.array(frequencies_hz))
    return np.einsum("tprs,tpf->tfrs", gains, turns)


def error_db(found, true):
    return 10 * np.log10(np.sum(abs(found - true) ** 2) / np.sum(abs(true) ** 2) + 1e-30)
