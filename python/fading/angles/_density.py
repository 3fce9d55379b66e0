# SPDX-License-Identifier: GPL-3.0-or-later
"""The base class of angle densities, which derives everything from the relative power."""

import math
from abc import ABC, abstractmethod
from functools import cached_property, lru_cache, singledispatch
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, ParameterError, integer, refusal
from .._base.model import Model, plain, real_array
from .._base.quadrature import NoPowerError, Panels, gauss_rule, mean_phasor


def wrapped(angle_deg: Any) -> Any:
    """The same direction, from -180 to 180 degrees, with no rounding error."""
    angle = np.fmod(angle_deg, 360)
    return angle - 360 * np.round(angle / 360)


class Density(Model, ABC):
    """How power spreads over the circle of directions.

    A subclass defines `relative_power`, and passes any parameters to `super().__init__` by keyword.
    """

    @abstractmethod
    def relative_power(self, angle_deg: FloatArray) -> FloatArray:
        """Linear power, on any scale, for an array of angles from -180 to 180 degrees."""

    @property
    def mean_deg(self) -> float:
        """The parameter of that name if there is one, else the mean direction, else 0."""
        given = vars(self).get("mean_deg")
        return self._circular_mean_deg if given is None else given

    def pdf(self, angle_deg: ArrayLike) -> FloatArray:
        """The share of the power per degree."""
        angles = real_array("angle_deg", angle_deg)
        power = np.broadcast_to(self.relative_power(wrapped(angles)), angles.shape)
        return plain(power / self._area_deg)

    def equal_power_angles(self, n: int) -> FloatArray:
        """The centroids of `n` cells of equal power, rising within `mean_deg` +- 180 degrees."""
        count = integer("n", n, 1, 2**16)
        shares = about_mean(self)
        inner = shares.quantile(np.arange(1, count) / count)
        edges = np.unique(np.concatenate([shares.starts, inner, [180]]))
        offsets, weights = gauss_rule(edges[:-1], np.diff(edges))
        powers = weights * self.pdf(wrapped(self.mean_deg) + offsets)
        cell = np.searchsorted(inner, offsets)
        return self.mean_deg + np.bincount(cell, powers * offsets) / np.bincount(cell, powers)

    def power_gain(self, environment: "Density") -> float:
        """The power that this antenna pattern collects, over that of an omnidirectional one."""
        closed = closed_product(self, checked_density("environment", environment))
        return closed[1] if closed else _gain(Product(antenna=self, environment=environment))

    def __mul__(self, other: "Density") -> "Density":
        """An antenna pattern times an environment, scaled back to unit power."""
        if not isinstance(other, Density):
            return NotImplemented
        if closed := closed_product(self, other):
            return closed[0]
        if _gain(product := Product(antenna=self, environment=other)) == 0:
            got = f", got {product!r}, with no power"
            raise ParameterError("antenna", "<antenna> and environment must overlap", got=got)
        return product

    @cached_property
    def _area_deg(self) -> float:
        return panels(self, 0.0).area

    @cached_property
    def _circular_mean_deg(self) -> float:
        first = harmonics(self, 2)[1]
        return round(float(np.angle(first, deg=True)), 12) + 0.0 if abs(first) > 1e-11 else 0.0


class Product(Density):
    """The product of any two densities, normalised numerically."""

    antenna: Density
    environment: Density

    def __repr__(self) -> str:
        return f"({self.antenna!r} * {self.environment!r})"

    def relative_power(self, angle_deg: FloatArray) -> FloatArray:
        return self.antenna.pdf(angle_deg) * self.environment.pdf(angle_deg)


def _gain(product: Product) -> float:
    try:
        return 360 * panels(product, 0.0).area
    except NoPowerError:
        return 0.0


# These three are functions, so that they stay out of a density's public names. A kind of density
# that knows better registers its own.
@singledispatch
def closed_product(antenna: Density, environment: Density) -> tuple[Density, float] | None:
    """The product and its power gain, if they have a closed form."""
    return None


@singledispatch
def harmonics(density: Density, count: int) -> ComplexArray:
    """E[exp(j n theta)] for n = 0 .. count - 1."""
    shares = panels(density, 0.0)
    nodes, weights = shares.rule(np.radians(shares.widths) * count)
    return mean_phasor(np.radians(nodes), weights, np.arange(count, dtype=float))


@singledispatch
def breaks_deg(density: Density) -> FloatArray:
    """Where an integral must split: at kinks, and around peaks that it could step over."""
    if isinstance(density, Product):
        return np.concatenate([breaks_deg(density.antenna), breaks_deg(density.environment)])
    return np.arange(-180.0, 180.0, 5.0)


@lru_cache(maxsize=64)
def panels(density: Density, centre_deg: float) -> Panels:
    """The distribution of the offset from a direction."""
    return Panels(
        f"{type(density).__name__}.relative_power",
        lambda offset: density.relative_power(wrapped(centre_deg + offset)),
        np.append(wrapped(breaks_deg(density) - centre_deg), np.linspace(-180, 180, 9)),
    )


def about_mean(density: Density) -> Panels:
    return panels(density, math.remainder(density.mean_deg, 360))


def checked_density(name: str, value: object) -> Density:
    if not isinstance(value, Density):
        raise refusal(name, value, "a density from fading.angles, such as VonMises(3, 45)")
    return value
