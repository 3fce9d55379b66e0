# SPDX-License-Identifier: GPL-3.0-or-later
"""Weighted sums of densities."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, real_vector, refusal
from ._density import Clusters, Density, checked_density


class Mixture(Density):
    """Several clusters. `weights` are their linear powers, and are scaled to sum to 1."""

    components: tuple[Density, ...]
    weights: FloatArray

    def __init__(self, components: Iterable[Density], weights: ArrayLike) -> None:
        listed = tuple(components) if isinstance(components, Iterable) else ()
        if not listed:
            raise refusal("components", components, "a list of one or more densities")
        for index, component in enumerate(listed):
            checked_density(f"components[{index}]", component)
        powers = real_vector("weights", weights, 0, 1e300)
        if powers.size != len(listed):
            raise refusal("weights", powers, f"one value for each of the {len(listed)} components")
        total = math.fsum(powers)
        if total == 0:
            raise refusal("weights", powers, "above 0 for at least one component")
        # Scaling twice could move the last bit, and a copy would then differ from its original.
        shares = powers if abs(total - 1) < 1e-15 else powers / total
        super().__init__(components=listed, weights=shares)

    def relative_power(self, angle_deg: FloatArray) -> FloatArray:
        return np.asarray(sum(weight * part._pdf(angle_deg) for weight, part in self._parts()))

    @property
    def _area_deg(self) -> float:
        return 1.0

    def _harmonics(self, count: int) -> ComplexArray:
        return np.asarray(sum(weight * part._harmonics(count) for weight, part in self._parts()))

    def _breaks_deg(self) -> FloatArray:
        return np.concatenate([part._breaks_deg() for part in self.components])

    def _clusters(self) -> Clusters | None:
        clusters = []
        for weight, part in self._parts():
            inner = part._clusters()
            if inner is None:
                return None
            clusters += [(weight * share, kappa, mean_deg) for share, kappa, mean_deg in inner]
        return clusters

    def _parts(self) -> Iterable[tuple[float, Density]]:
        return zip(self.weights.tolist(), self.components, strict=True)
