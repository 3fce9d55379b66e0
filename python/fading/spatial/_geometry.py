# SPDX-License-Identifier: GPL-3.0-or-later
"""Element positions, and the phases with which a plane wave reaches them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, integer, real, real_vector, refusal
from .._base.model import Model
from .._base.per_path import is_list, per_path
from ..angles import Density
from ..angles.internal import checked_density
from ._random_angles import RandomAngles

MAX_ANTENNAS = 64
# The work of finding a correlation grows with the array's size in wavelengths.
MAX_POSITION = 2000.0

Angles = Density | tuple[Density, ...] | RandomAngles | None


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Array(Model):
    """The antennas at one end of a link.

    Args:
        positions: For each element, x or (x, y) in wavelengths. A wave from the angle theta has
            the phase 2 pi (x sin(theta) + y cos(theta)), so 0 degrees is broadside to the x axis.
        angles: Where the power comes from: a density, one for each path, or `RandomAngles`.
            With None, the profile's angles are used.
    """

    positions: FloatArray
    angles: Angles

    def __init__(self, positions: object, angles: object = None) -> None:
        super().__init__(positions=_checked_positions(positions), angles=checked_angles(angles))

    def __len__(self) -> int:
        return len(self.positions)

    def __repr__(self) -> str:
        return f"Array({self.positions.tolist()}, angles={self.angles!r})"


def linear_array(n: int, spacing: float = 0.5, angles: object = None) -> Array:
    """`n` elements along x, the first at 0, `spacing` wavelengths apart."""
    count = integer("n", n, 1, MAX_ANTENNAS)
    spacing = real("spacing", spacing, 0, MAX_POSITION / max(count - 1, 1))
    return Array(np.minimum(np.arange(count) * spacing, MAX_POSITION), angles)


def coordinates(array: object) -> FloatArray:
    """The (x, y) of each element of an `Array`, or of bare positions."""
    positions = array.positions if isinstance(array, Array) else _checked_positions(array)
    if positions.ndim == 2:
        return positions
    return np.column_stack([positions, np.zeros_like(positions)])


def steering(array: object, angles_deg: ArrayLike) -> ComplexArray:
    """Each element's response to a plane wave from each angle: (elements, angles)."""
    theta = np.radians(real_vector("angles_deg", angles_deg))
    return np.exp(2j * np.pi * (coordinates(array) @ np.array([np.sin(theta), np.cos(theta)])))


def checked_angles(angles: object) -> Angles:
    """What `Array` takes as `angles`. A list's length is checked once the profile is known."""
    if angles is None or isinstance(angles, RandomAngles):
        return angles
    if is_list(angles) and len(angles) > 0:
        return per_path("angles", angles, len(angles), checked_density)
    return checked_density("angles", angles)


def _checked_positions(positions: object) -> FloatArray:
    if not is_list(positions) or not 1 <= len(positions) <= MAX_ANTENNAS:
        valid = f"a list of 1 to {MAX_ANTENNAS} positions in wavelengths, each x or (x, y)"
        raise refusal("positions", positions, valid)
    points = np.zeros((len(positions), 2))
    for index, position in enumerate(positions):
        name = f"positions[{index}]"
        point = position if is_list(position) else (position, 0)
        if len(point) != 2:
            raise refusal(name, position, "x or (x, y), in wavelengths")
        points[index] = [real(name, value, -MAX_POSITION, MAX_POSITION) for value in point]
    return points if any(map(is_list, positions)) else points[:, 0]
