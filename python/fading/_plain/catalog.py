# SPDX-License-Identifier: GPL-3.0-or-later
"""The models that a file can name. Each one's keys are the arguments of what makes it.

Files depend on these names, so none may change.
"""

import functools
import inspect
from collections.abc import Callable, Mapping

from .. import angles, doppler, spatial
from .._base.checks import FloatArray, integer
from ..angles.internal import checked_density
from ..spatial.internal import MAX_ANTENNAS

Models = Mapping[str, Callable[..., object]]


def _product(antenna: angles.Density, environment: angles.Density) -> angles.Density:
    return checked_density("antenna", antenna) * checked_density("environment", environment)


def _correlation_3gpp(end: int, level: str, n: int, uplink: bool = False) -> FloatArray:
    count = integer("n", n, 1, MAX_ANTENNAS)
    return spatial.correlation_3gpp(level, count, count, uplink=uplink)[end]


DOPPLERS: Models = {
    "jakes": doppler.Jakes,
    "scattering": doppler.Scattering,
    "mobile_to_mobile": doppler.MobileToMobile,
    "double_rayleigh": doppler.DoubleRayleigh,
    "static": doppler.Static,
    "rays": doppler.Rays,
    "laplacian_rays": doppler.laplacian_rays,
    "paired_rays": doppler.paired_rays,
    "flat": doppler.Flat,
    "rounded": doppler.Rounded,
    "bell": doppler.Bell,
    "gauss1": doppler.Cost207Gauss1,
    "gauss2": doppler.Cost207Gauss2,
    "gaussian": doppler.Gaussian,
    "half_bathtub": doppler.HalfBathtub,
    "tabulated": doppler.Tabulated,
}

DENSITIES: Models = {
    "uniform": angles.Uniform,
    "von_mises": angles.VonMises,
    "von_mises_from_spread": angles.VonMises.from_spread,
    "laplacian": angles.Laplacian,
    "gaussian": angles.Gaussian,
    "sector": angles.Sector,
    "tabulated": angles.Tabulated,
    "mixture": angles.Mixture,
    "product": _product,
    "random": spatial.RandomAngles,
}

ENDS: Mapping[str, Models] = {
    name: {
        "linear_array": spatial.linear_array,
        "array": spatial.Array,
        "panel": spatial.Panel,
        "correlation_3gpp": functools.partial(_correlation_3gpp, end),
    }
    for end, name in enumerate(("tx", "rx"))
}


@functools.cache
def parameters(make: Callable[..., object]) -> dict[str, bool]:
    """The name of each argument, and whether it must be given."""
    listed = inspect.signature(make).parameters
    return {name: each.default is each.empty for name, each in listed.items()}
