# SPDX-License-Identifier: GPL-3.0-or-later
"""Parts a measurement into its direct rays and its fading.

Rays that share a shift add with phases drawn from the seed, so their sum is known only to lie in
a range. Taking them out leaves a Gaussian process, whose theory is exact.
"""

from collections.abc import Sequence

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from ._theory import Ray

# The delay filters and the straight lines between knots are each good to 5e-4 of a gain.
AMPLITUDE_ALLOWANCE = 2e-3

_ROWS_AT_ONCE = 8192


def fitted_rays(
    values: ComplexArray, rate_hz: float, shifts_hz: FloatArray, shapes: ComplexArray | None = None
) -> ComplexArray:
    """The sum of tones at these shifts that is nearest to each column of (time, column).

    With `shapes`, as (shift, column), each tone has one amplitude, times its row of those.
    """
    cycles = shifts_hz / rate_hz % 1
    cycles = np.unique(cycles) if shapes is None else cycles
    if cycles.size == 0:
        return np.zeros_like(values)
    pieces = np.array_split(np.arange(len(values)), -(-len(values) // _ROWS_AT_ONCE))

    def tones(times: np.ndarray) -> ComplexArray:
        return np.exp(2j * np.pi * np.outer(times, cycles))

    overlaps = np.zeros((cycles.size, cycles.size), complex)
    sums = np.zeros((cycles.size, values.shape[1]), complex)
    for times in pieces:
        basis = tones(times)
        overlaps += basis.conj().T @ basis
        sums += basis.conj().T @ values[times]
    if shapes is not None:
        overlaps *= shapes.conj() @ shapes.T
        sums = np.sum(sums * shapes.conj(), axis=1, keepdims=True)
    amplitudes = np.linalg.lstsq(overlaps, sums, rcond=1e-12)[0] * (1 if shapes is None else shapes)
    return np.concatenate([tones(times) @ amplitudes for times in pieces])


def power_range(
    rays: Sequence[Ray], weights: FloatArray, rate_hz: float, count: int, error: FloatArray | float
) -> tuple[FloatArray, FloatArray]:
    """The middle and half-width of the power that the rays can have in each column.

    `weights` is each ray's amplitude gain, as (ray, column), and `error` is in amplitude.
    """
    # Static paths at one shift have known phases, so they count as one ray.
    sums: dict[tuple[float, int | None], ComplexArray] = {}
    for index, (ray, weight) in enumerate(zip(rays, weights, strict=True)):
        key = ray.shift_hz, index if ray.phase is None else None
        sums[key] = sums.get(key, 0j) + ray.power**0.5 * (ray.phase or 1) * weight
    sizes = np.abs(list(sums.values()))
    cycles = np.array([shift_hz for shift_hz, _ in sums]) / rate_hz
    # The mean of the beat between two rays is at most this.
    overlap = 1 / np.maximum(count * np.abs(np.sin(np.pi * np.subtract.outer(cycles, cycles))), 1)
    most = np.einsum("ic,ij,jc->c", sizes, overlap, sizes)
    least = np.maximum(2 * np.sum(sizes**2, axis=0) - most, 0)
    room = error + AMPLITUDE_ALLOWANCE * np.sqrt([ray.power for ray in rays]).sum()
    middle = (most + least) / 2
    return middle, (np.sqrt(most) + room) ** 2 - middle
