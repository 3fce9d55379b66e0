# SPDX-License-Identifier: GPL-3.0-or-later
"""Densities with one peak, symmetric about their mean."""

import math
from abc import abstractmethod

import numpy as np
from scipy import special

from .._base.checks import ComplexArray, FloatArray, real
from .._base.quadrature import bisect, gauss_rule
from ._density import Density, breaks_deg, harmonics, wrapped

# A beam along the motion spreads the Doppler by only about 1 / kappa of its shift. These limits
# leave a double some eight digits of that.
MAX_KAPPA = 1e8
MIN_WIDTH_DEG = 0.01

_UNIFORM_SPREAD_DEG = 180 / math.sqrt(3)
_PEAK_BREAKS = np.array([0.0, 2, 4, 8, 16, 32, 64])


class _Symmetric(Density):
    """A density that depends only on the distance from `mean_deg`."""

    def __init__(self, mean_deg: float, **parameters: float) -> None:
        super().__init__(**parameters, mean_deg=real("mean_deg", mean_deg, -1e6, 1e6))

    @abstractmethod
    def _power_at(self, distance_deg: FloatArray) -> FloatArray: ...

    def relative_power(self, angle_deg: FloatArray) -> FloatArray:
        return self._power_at(np.abs(wrapped(angle_deg - wrapped(self.mean_deg))))


def _checked_width(name: str, width_deg: float, high: float = 1e6) -> float:
    return real(name, width_deg, MIN_WIDTH_DEG, high)


class VonMises(_Symmetric):
    """Power proportional to exp(kappa cos(angle - mean)). A `kappa` of 0 is isotropic."""

    kappa: float

    def __init__(self, kappa: float, mean_deg: float = 0) -> None:
        super().__init__(mean_deg, kappa=real("kappa", kappa, 0, MAX_KAPPA))

    @classmethod
    def from_spread(cls, spread_deg: float, mean_deg: float = 0) -> "VonMises":
        """The density with this rms angle about its mean; isotropic is 103.92 degrees."""
        spread = math.radians(_checked_width("spread_deg", spread_deg, _UNIFORM_SPREAD_DEG))
        # kappa = 1 / spread^2 holds for narrow beams only, but is always within 2 of the answer.
        guess = spread**-2
        kappa = bisect(lambda k: _von_mises_spread(float(k)) < spread, max(guess - 2, 0), guess + 2)
        return cls(float(kappa), mean_deg)

    def _power_at(self, distance_deg: FloatArray) -> FloatArray:
        return von_mises_power(self.kappa, np.radians(distance_deg))

    @property
    def _area_deg(self) -> float:
        return 360 * float(special.i0e(self.kappa))


def von_mises_power(kappa: float | FloatArray, offset_rad: FloatArray) -> FloatArray:
    """exp(kappa (cos(offset) - 1)), in a form that does not cancel near the peak."""
    return np.exp(-2 * kappa * np.sin(offset_rad / 2) ** 2)


def _von_mises_spread(kappa: float) -> float:
    reach = min(math.pi, 12 / math.sqrt(kappa + 1))
    offsets, weights = gauss_rule(np.arange(4) * reach / 4, np.full(4, reach / 4))
    return math.sqrt(np.average(offsets**2, weights=weights * von_mises_power(kappa, offsets)))


class _Truncated(_Symmetric):
    """A density of the real line, cut at 180 degrees from its mean."""

    spread_deg: float

    def __init__(self, spread_deg: float, mean_deg: float = 0) -> None:
        super().__init__(mean_deg, spread_deg=_checked_width("spread_deg", spread_deg))


class Laplacian(_Truncated):
    """A two-sided exponential. `spread_deg` is its rms before the cut at `mean_deg` +- 180."""

    def _power_at(self, distance_deg: FloatArray) -> FloatArray:
        return np.exp(-math.sqrt(2) * distance_deg / self.spread_deg)


class Gaussian(_Truncated):
    """A normal density. `spread_deg` is its rms before the cut at `mean_deg` +- 180."""

    def _power_at(self, distance_deg: FloatArray) -> FloatArray:
        return np.exp(-0.5 * (distance_deg / self.spread_deg) ** 2)


class Uniform(_Symmetric):
    """Equal power within `mean_deg` +- `half_width_deg`; by default, from all round."""

    half_width_deg: float

    def __init__(self, half_width_deg: float = 180, mean_deg: float = 0) -> None:
        half_width_deg = _checked_width("half_width_deg", half_width_deg, 180)
        super().__init__(mean_deg, half_width_deg=half_width_deg)

    def _power_at(self, distance_deg: FloatArray) -> FloatArray:
        return np.where(distance_deg <= self.half_width_deg, 1.0, 0.0)

    @property
    def _area_deg(self) -> float:
        return 2 * self.half_width_deg


class Sector(_Symmetric):
    """The 3GPP sector antenna: -min(12 (offset / beamwidth)^2, floor_db) dB.

    `beamwidth_deg` is the full width at -3 dB, and `floor_db` the largest attenuation.
    """

    beamwidth_deg: float
    floor_db: float

    def __init__(
        self, beamwidth_deg: float = 70, floor_db: float = 20, mean_deg: float = 0
    ) -> None:
        super().__init__(
            mean_deg,
            beamwidth_deg=_checked_width("beamwidth_deg", beamwidth_deg, 360),
            floor_db=real("floor_db", floor_db, 0, 300),
        )

    def _power_at(self, distance_deg: FloatArray) -> FloatArray:
        loss_db = np.minimum(12 * (distance_deg / self.beamwidth_deg) ** 2, self.floor_db)
        return 10 ** (-loss_db / 10)


@breaks_deg.register
def _breaks_deg(shape: _Symmetric) -> FloatArray:
    match shape:
        case VonMises():
            distances = _PEAK_BREAKS * math.degrees(1 / math.sqrt(shape.kappa + 1e-3))
        case _Truncated():
            distances = _PEAK_BREAKS * shape.spread_deg
        case Uniform():
            distances = np.array([shape.half_width_deg])
        case Sector():
            distances = np.linspace(0, shape.beamwidth_deg * math.sqrt(shape.floor_db / 12), 4)
    distances = np.minimum(np.append(distances, 180), 180)
    return wrapped(shape.mean_deg) + np.concatenate([-distances, distances])


@harmonics.register(VonMises)
@harmonics.register(_Truncated)
@harmonics.register(Uniform)
def _harmonics(shape: VonMises | _Truncated | Uniform, count: int) -> ComplexArray:
    """From the closed forms of E[cos(n (theta - mean))]."""
    n = np.arange(count, dtype=float)
    if isinstance(shape, VonMises):
        # scipy's ive is NaN for a subnormal argument.
        kappa = shape.kappa if shape.kappa > 1e-100 else 0.0
        cosines = special.ive(n, kappa) / special.ive(0, kappa)
    elif isinstance(shape, Uniform):
        cosines = np.sinc(n * shape.half_width_deg / 180)
    else:
        rate = n * math.radians(shape.spread_deg) / math.sqrt(2)
        cut = 180 / (math.sqrt(2) * shape.spread_deg)
        if isinstance(shape, Laplacian):
            cosines = np.where(n % 2, 1 / math.tanh(cut), 1) / (1 + rate**2)
        else:
            # The transform of the whole bell less that of its two tails, by the Faddeeva function.
            tails = (-1) ** n * math.exp(-(cut**2)) * special.wofz(rate + 1j * cut).real
            cosines = (np.exp(-(rate**2)) - tails) / math.erf(cut)
    return cosines * np.exp(1j * np.radians(wrapped(n * wrapped(shape.mean_deg))))
