# SPDX-License-Identifier: GPL-3.0-or-later
"""The correlation of an array's elements, from where the power comes from."""

import math

import numpy as np
from scipy import special

from .._base.checks import ComplexArray, FloatArray, refusal
from ..angles import Density
from ..angles.internal import clusters, harmonics
from ._geometry import Array, checked_angles, coordinates, steering


def correlation(array: object, angles: object = None) -> ComplexArray:
    """The matrix R[p, q] = E[h_p conj(h_q)] of an `Array`, or of bare positions.

    `angles` is a density, by default the array's own. A list of densities gives a stack of
    matrices, one for each.
    """
    points = coordinates(array)
    given = array.angles if angles is None and isinstance(array, Array) else checked_angles(angles)
    if isinstance(given, tuple):
        return np.array([_matrix(points, density) for density in given])
    if not isinstance(given, Density):
        valid = "a density or a list of them (a channel's tx_angles and rx_angles hold drawn ones)"
        raise refusal("angles", given, valid)
    return _matrix(points, given)


def _matrix(points: FloatArray, density: Density) -> ComplexArray:
    if rows := clusters(density):
        matrix = np.asarray(sum(w * _von_mises(points, kappa, mean) for w, kappa, mean in rows))
    else:
        matrix = _from_harmonics(points, density)
    matrix = (matrix + matrix.conj().T) / 2
    np.fill_diagonal(matrix, 1)
    return matrix


def _von_mises(points: FloatArray, kappa: float, mean_deg: float) -> ComplexArray:
    """I0(z) / I0(kappa), where z^2 is the vector kappa u + j 2 pi d dotted with itself.

    Here u points along the mean angle, and d from one element to another.
    """
    mean = math.radians(math.remainder(mean_deg, 360))
    phases = 2 * math.pi * (points[:, None] - points)
    excess = 2j * kappa * (phases @ [math.sin(mean), math.cos(mean)]) - np.sum(phases**2, axis=-1)
    z = np.sqrt(kappa**2 + excess)
    # z - kappa, in a form that does not cancel for a narrow beam.
    growth = excess / (z + kappa) if kappa > 1 else z - kappa
    return special.ive(0, z) * np.exp(growth.real) / special.i0e(kappa)


def _from_harmonics(points: FloatArray, density: Density) -> ComplexArray:
    """The Bessel series for any density, summed without Bessel functions.

    Elements d apart see only the density's harmonics up to about 2 pi d. With the rest left out,
    equally spaced rays integrate it exactly.
    """
    phase = 2 * math.pi * math.hypot(*np.ptp(points, axis=0))
    # Past this order, Jn(phase) is under 1e-15.
    count = math.ceil(phase + 11 * phase ** (1 / 3)) + 12
    weights = np.fft.irfft(np.conj(harmonics(density, count)), 2 * count)
    rays = steering(points, np.arange(2 * count) * (180 / count))
    return (rays * weights) @ rays.conj().T
