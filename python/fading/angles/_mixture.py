# SPDX-License-Identifier: GPL-3.0-or-later
"""Weighted sums of densities, and the closed forms of sums of von Mises densities."""

import cmath
import itertools
import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._base.checks import FloatArray, real_vector, refusal
from ._density import Density, breaks_deg, checked_density, closed_product, harmonics
from ._shapes import Uniform, VonMises


class Mixture(Density):
    """Several clusters. `weights` are their linear powers, and are scaled to sum to 1."""

    _area_deg = 1.0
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
        return np.asarray(sum(weight * part.pdf(angle_deg) for weight, part in parts(self)))


def parts(mixture: Mixture) -> Iterable[tuple[float, Density]]:
    return zip(mixture.weights.tolist(), mixture.components, strict=True)


harmonics.register(Mixture, lambda m, n: m.weights @ [harmonics(p, n) for p in m.components])
breaks_deg.register(Mixture, lambda m: np.concatenate([breaks_deg(p) for p in m.components]))


def clusters(density: Density) -> list[tuple[float, float, float]]:
    """Rows of weight, kappa and mean angle in degrees, if it is a sum of von Mises densities."""
    if isinstance(density, VonMises):
        return [(1.0, density.kappa, density.mean_deg)]
    if isinstance(density, Uniform) and density.half_width_deg == 180:
        return [(1.0, 0.0, density.mean_deg)]
    inner = (
        [(w, clusters(part)) for w, part in parts(density)] if isinstance(density, Mixture) else []
    )
    found = [(w * share, kappa, mean) for w, rows in inner for share, kappa, mean in rows]
    return found if all(rows for _, rows in inner) else []


@closed_product.register(Mixture)
@closed_product.register(Uniform)
@closed_product.register(VonMises)
def _cluster_product(antenna: Density, environment: Density) -> tuple[Density, float] | None:
    """The sum of each pair's product (Wang, Wang and Madihian, 2007).

    The powers of narrow clusters that point apart would underflow, though their ratios do not.
    """
    components, log_powers = [], []
    pairs = itertools.product(clusters(antenna), clusters(environment))
    for (weight_a, kappa_a, mean_a), (weight_b, kappa_b, mean_b) in pairs:
        kappa, mean = cmath.polar(
            cmath.rect(kappa_a, math.radians(mean_a)) + cmath.rect(kappa_b, math.radians(mean_b))
        )
        components.append(VonMises(kappa, math.degrees(mean)))
        scale = special.i0e(kappa) / (special.i0e(kappa_a) * special.i0e(kappa_b))
        with np.errstate(divide="ignore"):
            log_powers.append(np.log(weight_a * weight_b * scale) + (kappa - kappa_a - kappa_b))
    if not components:
        return None
    mixture = Mixture(components, np.exp(np.subtract(log_powers, max(log_powers))))
    is_mixed = isinstance(antenna, Mixture) or isinstance(environment, Mixture)
    return mixture if is_mixed else components[0], float(np.exp(log_powers).sum())
