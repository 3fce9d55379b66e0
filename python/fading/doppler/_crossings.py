# SPDX-License-Identifier: GPL-3.0-or-later
"""Level-crossing rate and mean fade duration.

`level` is an amplitude over the rms of the whole signal, `k` the linear Rician factor, and
`beat_hz` the distance from the direct ray to the mean of the rest.
"""

import math

import numpy as np
from scipy import special

from .._base.quadrature import gauss_rule

# A rule on (0, 1) whose panels halve towards 0, where a strong direct ray puts both integrands.
_EDGES = np.append(0, 2.0 ** np.arange(-40, 1))
_NODES, _WEIGHTS = gauss_rule(_EDGES[:-1], np.diff(_EDGES))


def rice_fades(level: float, k: float, beat_hz: float, spread_hz: float) -> tuple[float, float]:
    """The rate in Hz and the duration in seconds for Gaussian fading, by Rice's method.

    The rate and the time spent below the level share the factor exp(-(radius - direct)^2). It is
    kept apart, because it underflows in deep fades, where their ratio is still of use.
    """
    direct, radius = math.sqrt(k), level * math.sqrt(k + 1)
    angles = _NODES * (math.pi / 2)
    peak = 4 * radius * direct
    cosh = (np.exp(-peak * np.sin(angles / 2) ** 2) + np.exp(-peak * np.cos(angles / 2) ** 2)) / 2
    drift_hz = direct * beat_hz * np.sin(angles)
    ratio = np.minimum(drift_hz, 30 * spread_hz) / spread_hz if spread_hz else np.inf
    slope_hz = spread_hz * np.exp(-(ratio**2)) + math.sqrt(math.pi) * drift_hz * special.erf(ratio)
    scaled_rate_hz = 2 * math.sqrt(math.pi) * radius * float(_WEIGHTS @ (cosh * slope_hz))
    rate_hz = scaled_rate_hz * math.exp(-((radius - direct) ** 2))

    if radius - direct > 6:  # The envelope is below the level all but 1e-15 of the time.
        return rate_hz, 1 / rate_hz if rate_hz else math.inf
    depths = radius * _NODES
    radii = radius - depths
    density = 2 * radii * special.i0e(2 * direct * radii)
    scaled_below = radius * _WEIGHTS @ (density * np.exp(depths * (2 * (radius - direct) - depths)))
    return rate_hz, float(scaled_below) / scaled_rate_hz if scaled_rate_hz else math.inf


def two_ray_fades(level: float, k: float, beat_hz: float) -> tuple[float, float]:
    """The same for a gain of constant size, which can only beat against the direct ray."""
    direct, other = math.sqrt(k / (k + 1)), math.sqrt(1 / (k + 1))
    if level <= abs(direct - other):
        return 0.0, 0.0
    if level >= direct + other or beat_hz == 0:
        return 0.0, math.inf
    cosine = min(max((1 - level**2) / (2 * direct * other), -1), 1)
    return beat_hz, math.acos(cosine) / (math.pi * beat_hz)
