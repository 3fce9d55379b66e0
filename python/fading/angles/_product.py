# SPDX-License-Identifier: GPL-3.0-or-later
"""An antenna pattern times an environment."""

import cmath
import math

import numpy as np
from scipy import special

from .._base.checks import FloatArray
from .._base.quadrature import NoPowerError
from ._density import Clusters, Density
from ._mixture import Mixture
from ._shapes import VonMises


class Product(Density):
    """The product of any two densities, normalised numerically."""

    antenna: Density
    environment: Density

    def __repr__(self) -> str:
        return f"({self.antenna!r} * {self.environment!r})"

    def relative_power(self, angle_deg: FloatArray) -> FloatArray:
        return self.antenna._pdf(angle_deg) * self.environment._pdf(angle_deg)

    def _breaks_deg(self) -> FloatArray:
        return np.concatenate([self.antenna._breaks_deg(), self.environment._breaks_deg()])

    def _gain(self) -> float:
        try:
            return 360 * self._area_deg
        except NoPowerError:
            return 0.0


def product(antenna: Density, environment: Density) -> Density:
    first, second = antenna._clusters(), environment._clusters()
    if first and second:
        components, log_powers = _cluster_products(first, second)
        if isinstance(antenna, Mixture) or isinstance(environment, Mixture):
            return Mixture(components, np.exp(log_powers - log_powers.max()))
        return components[0]
    result = Product(antenna=antenna, environment=environment)
    if result._gain() == 0:
        raise ValueError(f"antenna and environment must overlap, got {result!r}, with no power")
    return result


def power_gain(antenna: Density, environment: Density) -> float:
    first, second = antenna._clusters(), environment._clusters()
    if first and second:
        return float(np.exp(_cluster_products(first, second)[1]).sum())
    return Product(antenna=antenna, environment=environment)._gain()


def _cluster_products(first: Clusters, second: Clusters) -> tuple[list[VonMises], FloatArray]:
    """Each pair's product and the log of its power (Wang, Wang and Madihian, 2007).

    The powers of narrow clusters that point apart would underflow, though their ratios do not.
    """
    components, log_powers = [], []
    for weight_a, kappa_a, mean_a in first:
        for weight_b, kappa_b, mean_b in second:
            kappa, mean = cmath.polar(
                cmath.rect(kappa_a, math.radians(mean_a))
                + cmath.rect(kappa_b, math.radians(mean_b))
            )
            components.append(VonMises(kappa, math.degrees(mean)))
            scale = special.i0e(kappa) / (special.i0e(kappa_a) * special.i0e(kappa_b))
            with np.errstate(divide="ignore"):
                log_powers.append(np.log(weight_a * weight_b * scale) + (kappa - kappa_a - kappa_b))
    return components, np.array(log_powers)
