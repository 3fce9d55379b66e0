# SPDX-License-Identifier: GPL-3.0-or-later
"""How the gain of a path varies in time, with the theory to check a run against.

A gain exp(+j 2 pi f t) has its power at +f, and every model has unit power.
"""

from ._base import Doppler, from_speed
from ._lines import Rays, Static
from ._mobile import DoubleRayleigh, MobileToMobile
from ._published import laplacian_rays, paired_rays
from ._scattering import Jakes, Scattering
from ._standard import Bell, Cost207Gauss1, Cost207Gauss2, Flat, Gaussian, HalfBathtub, Rounded
from ._tabulated import Tabulated

__all__ = [
    "Bell",
    "Cost207Gauss1",
    "Cost207Gauss2",
    "Doppler",
    "DoubleRayleigh",
    "Flat",
    "Gaussian",
    "HalfBathtub",
    "Jakes",
    "MobileToMobile",
    "Rays",
    "Rounded",
    "Scattering",
    "Static",
    "Tabulated",
    "from_speed",
    "laplacian_rays",
    "paired_rays",
]
