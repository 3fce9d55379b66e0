# SPDX-License-Identifier: GPL-3.0-or-later
"""The base class of angle densities, which derives everything from the relative power."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, integer, refusal
from .._base.model import Model, plain, real_array
from .._base.quadrature import Panels, gauss_rule, mean_phasor

# Rows of weight, kappa and mean angle in degrees.
Clusters = list[tuple[float, float, float]]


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
        return plain(self._pdf(real_array("angle_deg", angle_deg)))

    def equal_power_angles(self, n: int) -> FloatArray:
        """The centroids of `n` cells of equal power, rising within `mean_deg` +- 180 degrees."""
        count = integer("n", n, 1, 2**16)
        inner = self._about_mean.quantile(np.arange(1, count) / count)
        edges = np.unique(np.concatenate([self._about_mean.starts, inner, [180]]))
        offsets, weights = gauss_rule(edges[:-1], np.diff(edges))
        powers = weights * self._pdf(wrapped(self.mean_deg) + offsets)
        cell = np.searchsorted(inner, offsets)
        return self.mean_deg + np.bincount(cell, powers * offsets) / np.bincount(cell, powers)

    def power_gain(self, environment: "Density") -> float:
        """The power that this antenna pattern collects, over that of an omnidirectional one."""
        from ._product import power_gain  # Products are densities, so that module needs this one.

        return power_gain(self, checked_density("environment", environment))

    def __mul__(self, other: "Density") -> "Density":
        """An antenna pattern times an environment, scaled back to unit power."""
        from ._product import product

        return product(self, other) if isinstance(other, Density) else NotImplemented

    def _harmonics(self, count: int) -> ComplexArray:
        """E[exp(j n theta)] for n = 0 .. count - 1."""
        nodes, weights = self._panels.rule(np.radians(self._panels.widths) * count)
        return mean_phasor(np.radians(nodes), weights, np.arange(count, dtype=float))

    def _breaks_deg(self) -> FloatArray:
        """Where an integral must split: at kinks, and around peaks that it could step over."""
        return np.arange(-180.0, 180.0, 5.0)

    def _clusters(self) -> Clusters | None:
        """The density as a sum of von Mises densities, if it is one."""
        return None

    def _pdf(self, angle_deg: FloatArray) -> FloatArray:
        power = self.relative_power(wrapped(angle_deg))
        return np.broadcast_to(power, angle_deg.shape) / self._area_deg

    @property
    def _area_deg(self) -> float:
        return self._panels.area

    @cached_property
    def _circular_mean_deg(self) -> float:
        first = self._harmonics(2)[1]
        return round(float(np.angle(first, deg=True)), 12) + 0.0 if abs(first) > 1e-11 else 0.0

    @cached_property
    def _panels(self) -> Panels:
        return self._panels_around(0.0)

    @cached_property
    def _about_mean(self) -> Panels:
        return self._panels_around(math.remainder(self.mean_deg, 360))

    def _panels_around(self, centre_deg: float) -> Panels:
        return Panels(
            f"{type(self).__name__}.relative_power",
            lambda offset: self.relative_power(wrapped(centre_deg + offset)),
            np.append(wrapped(self._breaks_deg() - centre_deg), np.linspace(-180, 180, 9)),
        )


def checked_density(name: str, value: object) -> Density:
    if not isinstance(value, Density):
        raise refusal(name, value, "a density from fading.angles, such as VonMises(3, 45)")
    return value
