# SPDX-License-Identifier: GPL-3.0-or-later
"""The spectra that the standards' tables name. In the formulas, x = f / doppler_hz."""

import math
from functools import cached_property

import numpy as np

from .._base.checks import FloatArray, real, refusal
from .._base.model import replaced
from ..angles import Uniform
from ._base import MAX_HZ, Doppler, OwnSpectrum, checked_doppler_hz
from ._scattering import scattering_spectrum
from ._spectrum import GaussianLobes, Spectrum, shaped_spectrum


class _Fixed(Doppler):
    """A shape with no parameter of its own, so that a stray keyword is an error."""

    def __init__(self, doppler_hz: float) -> None:
        super().__init__(doppler_hz)


class Flat(_Fixed):
    """Equal power density within +-`doppler_hz`, as in the ITU indoor channels."""

    def relative_psd(self, x: FloatArray) -> FloatArray:
        return np.ones_like(x)


class Rounded(_Fixed):
    """1 - 1.72 x^2 + 0.785 x^4 within +-`doppler_hz`: the fixed links of IEEE 802.16 (SUI)."""

    def relative_psd(self, x: FloatArray) -> FloatArray:
        return 1 - 1.72 * x**2 + 0.785 * x**4


class Bell(Doppler):
    """1 / (1 + 9 x^2) within +-`cut`. The indoor channels of IEEE 802.11n have a `cut` of 5."""

    cut: float

    def __init__(self, doppler_hz: float, cut: float = 1) -> None:
        super().__init__(doppler_hz, cut=real("cut", cut, 0.1, 10))

    @cached_property
    def _spectrum(self) -> Spectrum:
        return shaped_spectrum("cut", self.relative_psd, np.array([-self.cut, self.cut]))

    def relative_psd(self, x: FloatArray) -> FloatArray:
        return 1 / (1 + 9 * x**2)


class Cost207Gauss1(_Fixed, OwnSpectrum):
    """COST 207 GAUS1: Gaussian lobes at x = -0.8 and, 10 dB lower, at 0.4."""

    @cached_property
    def _spectrum(self) -> Spectrum:
        return GaussianLobes((1, -0.8, 0.05), (0.1, 0.4, 0.1))


class Cost207Gauss2(_Fixed, OwnSpectrum):
    """COST 207 GAUS2: Gaussian lobes at x = 0.7 and, 15 dB lower, at -0.4."""

    @cached_property
    def _spectrum(self) -> Spectrum:
        return GaussianLobes((1, 0.7, 0.1), (10**-1.5, -0.4, 0.15))


class Gaussian(OwnSpectrum):
    """The HF spectrum of Watterson, centred on `shift_hz`.

    `doppler_hz` is the frequency spread of ITU-R F.1487: two standard deviations of the power
    spectrum. `scaled_to` scales the shift with it.
    """

    shift_hz: float

    def __init__(self, doppler_hz: float, shift_hz: float = 0) -> None:
        spread = checked_doppler_hz(doppler_hz)
        shift = real("shift_hz", shift_hz, -MAX_HZ, MAX_HZ)
        if abs(shift) > 1e9 * spread:
            valid = f"at most 1e9 times doppler_hz, which is {spread:g} (for one line, use Static)"
            raise refusal("shift_hz", shift, valid)
        super().__init__(spread, shift_hz=shift)

    def scaled_to(self, doppler_hz: float) -> "Gaussian":
        spread = checked_doppler_hz(doppler_hz)
        if spread == self.doppler_hz:
            return self
        return replaced(self, doppler_hz=spread, shift_hz=self._centre * spread + 0.0)

    @property
    def _centre(self) -> float:
        return self.shift_hz / self.doppler_hz if self.doppler_hz else 0.0

    @cached_property
    def _spectrum(self) -> Spectrum:
        return GaussianLobes((1, self._centre, 0.5))


class HalfBathtub(OwnSpectrum):
    """The half of the Jakes spectrum between 0 and the signed `edge_hz`, as in IEEE 802.11p."""

    _sign: float

    def __init__(self, edge_hz: float) -> None:
        edge = real("edge_hz", edge_hz, -MAX_HZ, MAX_HZ)
        super().__init__(abs(edge), _sign=math.copysign(1, edge))

    def __repr__(self) -> str:
        return f"{type(self).__name__}(edge_hz={self.edge_hz!r})"

    @property
    def edge_hz(self) -> float:
        """The frequency at which the spectrum peaks and ends."""
        return self._sign * self.doppler_hz

    @cached_property
    def _spectrum(self) -> Spectrum:
        return scattering_spectrum(Uniform(90, 0 if self._sign > 0 else 180))
