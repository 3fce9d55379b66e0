# SPDX-License-Identifier: GPL-3.0-or-later
"""The theory of the envelope of Gaussian fading, with one direct ray or none, and of a product."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray
from ..doppler import DoubleRayleigh
from ..doppler.internal import rice_fades

# Past this K, scipy's series fail, and the envelope is as good as normal.
_NORMAL_K = 1e5


@dataclass(frozen=True)
class Rice:
    """`direct` is the ray's amplitude, and `beat_hz` its distance from the fading's mean shift."""

    direct: float
    fading_power: float
    spread_hz: float = 0
    beat_hz: float = 0

    @classmethod
    def of_k(cls, k: float, spread_hz: float = 0, beat_hz: float = 0) -> "Rice":
        return cls((k / (1 + k)) ** 0.5, 1 / (1 + k), spread_hz, beat_hz)

    @property
    def name(self) -> str:
        return "Rice" if self.direct else "Rayleigh"

    @property
    def envelope(self) -> Any:
        """A frozen scipy distribution."""
        from scipy import stats

        sigma = (self.fading_power / 2) ** 0.5
        if self.direct**2 > _NORMAL_K * self.fading_power:
            return stats.norm(self.direct, sigma)
        return stats.rice(self.direct / sigma, scale=sigma)

    def crossing_rate_hz(self, magnitudes: ArrayLike) -> FloatArray:
        k, rms = self.direct**2 / self.fading_power, (self.direct**2 + self.fading_power) ** 0.5
        sizes = np.ravel(magnitudes)
        return np.array([rice_fades(x / rms, k, self.beat_hz, self.spread_hz)[0] for x in sizes])


@dataclass(frozen=True, kw_only=True)
class Product(Rice):
    """Double Rayleigh fading of this model's shape, with no ray."""

    model: DoubleRayleigh

    @property
    def name(self) -> str:
        return "double Rayleigh"

    @property
    def envelope(self) -> Any:
        from scipy import special, stats

        model = self.model

        class Envelope(stats.rv_continuous):
            def _pdf(self, size: FloatArray) -> FloatArray:
                return 4 * size * special.k0(2 * np.maximum(size, 1e-15))

            def _cdf(self, size: FloatArray) -> FloatArray:
                return model.envelope_below(20 * np.log10(np.clip(size, 1e-15, 1e15)))

        return Envelope(a=0)(scale=self.fading_power**0.5)

    def crossing_rate_hz(self, magnitudes: ArrayLike) -> FloatArray:
        levels_db = 10 * np.log10(np.ravel(magnitudes) ** 2 / self.fading_power)
        return self.model.crossing_rate_hz(levels_db) * self.spread_hz / self.model.spread_hz
