# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._element import direction
from ._geometry import MAX_ANTENNAS, Angles, steering
from ._levels import CROSS_POLARISED, LEVELS, cross_polarised, level_named
from ._random_angles import drawn_angles
