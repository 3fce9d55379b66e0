# SPDX-License-Identifier: GPL-3.0-or-later
"""Antenna arrays, and how their elements' fading correlates."""

from ._correlation import correlation
from ._geometry import Array, linear_array
from ._levels import correlation_3gpp
from ._panel import Panel
from ._random_angles import RandomAngles

__all__ = ["Array", "Panel", "RandomAngles", "correlation", "correlation_3gpp", "linear_array"]
