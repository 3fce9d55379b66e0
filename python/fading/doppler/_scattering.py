# SPDX-License-Identifier: GPL-3.0-or-later
"""One moving terminal among still scatterers."""

import cmath
import math
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from .._base.checks import ComplexArray, FloatArray
from .._base.quadrature import Panels
from ..angles import Density, Mixture, Uniform
from ..angles.internal import breaks_deg, checked_density, clusters, wrapped
from ._base import OwnSpectrum
from ._spectrum import ArcSpectrum, Spectrum


class Scattering(OwnSpectrum):
    """Power arrives from `angles`, measured from the direction of motion.

    A ray from angle a is shifted by `doppler_hz` cos(a).
    """

    angles: Density

    def __init__(self, doppler_hz: float, angles: Density) -> None:
        super().__init__(doppler_hz, angles=checked_density("angles", angles))

    @cached_property
    def _spectrum(self) -> Spectrum:
        return scattering_spectrum(self.angles)


class Jakes(Scattering):
    """The classic spectrum of Clarke and Jakes: equal power from all round.

    At 0 Hz the gain is one random draw, frozen.
    """

    def __init__(self, doppler_hz: float) -> None:
        super().__init__(doppler_hz, Uniform())

    def __repr__(self) -> str:
        return f"{type(self).__name__}(doppler_hz={self.doppler_hz!r})"


class _ScatteringSpectrum(ArcSpectrum):
    """The distribution of cos(angle)."""

    def __init__(self, angles: Density) -> None:
        def both_sides(from_behind_deg: FloatArray) -> FloatArray:
            return angles.pdf(180 - from_behind_deg) + angles.pdf(from_behind_deg - 180)

        def pdf(x: FloatArray) -> FloatArray:
            return np.degrees(both_sides(np.degrees(np.arccos(-x)))) / np.sqrt((1 - x) * (1 + x))

        breaks = np.append(180 - np.abs(wrapped(breaks_deg(angles))), np.linspace(0, 180, 5))
        super().__init__(Panels("angles", both_sides, breaks), pdf)
        self._angles = angles

    def transform(self, phase: FloatArray) -> ComplexArray:
        if rows := clusters(self._angles):
            terms = [w * _von_mises_transform(kappa, mean, phase) for w, kappa, mean in rows]
        elif isinstance(self._angles, Mixture):
            # Apart, a floor keeps its closed form at the long lags that a narrow cluster asks for.
            parts = zip(self._angles.weights, self._angles.components, strict=True)
            terms = [w * scattering_spectrum(part).transform(phase) for w, part in parts if w]
        else:
            return super().transform(phase)
        return np.sum(terms, axis=0, dtype=complex)


@lru_cache(maxsize=64)
def scattering_spectrum(angles: Density) -> Spectrum:
    return _ScatteringSpectrum(angles)


def _von_mises_transform(kappa: float, mean_deg: float, phase: FloatArray) -> ComplexArray:
    """I0(z) / I0(kappa), where z^2 = kappa^2 - phase^2 + 2j kappa phase cos(mean)."""
    if kappa < 1e-17:
        return special.j0(phase)
    heading = cmath.rect(1, math.radians(wrapped(mean_deg)))
    along, across = kappa + 1j * phase * heading.real, phase * heading.imag
    z = np.sqrt(along**2 - across**2)
    # Re z - kappa, in a form that does not cancel for a narrow beam.
    decay = (-(across**2) / (z + along)).real
    return _scaled_i0(z) * np.exp(decay) / special.i0e(kappa)


def _scaled_i0(z: ComplexArray) -> ComplexArray:
    """I0(z) exp(-Re z) for Re z >= 0. scipy's gives up past 1e9, so large z is asymptotic."""
    large = np.abs(z) > 1e7
    values = special.ive(0, np.where(large, 0, z))
    far = z[large]
    rising = np.exp(1j * far.imag) * (1 + 1 / (8 * far))
    falling = np.copysign(1, far.imag) * 1j * np.exp(-far - far.real) * (1 - 1 / (8 * far))
    values[large] = (rising + falling) / np.sqrt(2 * math.pi * far)
    return values
