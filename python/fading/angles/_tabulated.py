# SPDX-License-Identifier: GPL-3.0-or-later
"""A density given as a table."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray, real_vector, refusal
from ._density import Density, breaks_deg, wrapped


class Tabulated(Density):
    """Power in dB at listed angles, in any order, interpolated in dB around the circle."""

    angles_deg: FloatArray
    power_db: FloatArray

    def __init__(self, angles_deg: ArrayLike, power_db: ArrayLike) -> None:
        angles = real_vector("angles_deg", angles_deg)
        powers = real_vector("power_db", power_db, -1e4, 1e4)
        if powers.size != angles.size:
            raise refusal("power_db", powers, f"one value for each of the {angles.size} angles")
        super().__init__(angles_deg=angles, power_db=powers)
        directions, levels = self._circle
        clashes = np.flatnonzero((np.diff(directions) == 0) & (np.abs(np.diff(levels)) > 1e-9))
        if clashes.size:
            at = clashes[0]
            valid = f"the same wherever angles_deg repeats the direction {directions[at]:g}"
            raise refusal("power_db", levels[at : at + 2], valid)

    def relative_power(self, angle_deg: FloatArray) -> FloatArray:
        return 10 ** ((np.interp(angle_deg, *self._circle) - self.power_db.max()) / 10)

    @cached_property
    def _circle(self) -> tuple[FloatArray, FloatArray]:
        """The table in order, with one row from each end repeated a turn away."""
        directions = wrapped(self.angles_deg)
        order = np.argsort(directions)
        rows = np.concatenate([order[-1:], order, order[:1]])
        turns = np.concatenate([[-360], np.zeros(order.size), [360]])
        return directions[rows] + turns, self.power_db[rows]


breaks_deg.register(Tabulated, lambda table: table.angles_deg)
