# SPDX-License-Identifier: GPL-3.0-or-later
"""Line spectra."""

from abc import abstractmethod
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, real, real_vector, refusal
from .._base.model import plain, real_array, shown
from ._base import MAX_HZ, Doppler, checked_doppler_hz, no_density
from ._crossings import two_ray_fades


class _Lines(Doppler):
    """Lines of equal power. Their theory is worked in Hz, so that no line moves by rounding."""

    @property
    @abstractmethod
    def _lines_hz(self) -> FloatArray: ...

    def relative_psd(self, x: FloatArray) -> NoReturn:
        raise no_density(self)

    def psd(self, f_hz: ArrayLike) -> NoReturn:
        raise no_density(self)

    @property
    def mean_hz(self) -> float:
        return float(self._lines_hz.mean())

    @property
    def spread_hz(self) -> float:
        # The offset makes it exactly 0 when all the lines coincide.
        return float(np.std(self._lines_hz - self._lines_hz[0]))

    @property
    def band_hz(self) -> tuple[float, float]:
        return float(self._lines_hz.min()), float(self._lines_hz.max())

    def acf(self, tau_s: ArrayLike) -> ComplexArray:
        turns = 2j * np.pi * real_array("tau_s", tau_s)
        return plain(sum(np.exp(turns * line) for line in self._lines_hz) / self._lines_hz.size)

    def power_below(self, f_hz: ArrayLike) -> FloatArray:
        frequencies = real_array("f_hz", f_hz, np.inf)
        counts = np.searchsorted(np.sort(self._lines_hz), frequencies, side="right")
        return plain(counts / self._lines_hz.size)

    def _scaled_lines_hz(self, doppler_hz: float) -> FloatArray:
        target = checked_doppler_hz(doppler_hz)
        if target == self.doppler_hz:
            return self._lines_hz
        if self.doppler_hz == 0:
            raise refusal("doppler_hz", target, f"0 for {self!r}, which has no shift to scale")
        return self._lines_hz / self.doppler_hz * target + 0.0


class Static(_Lines):
    """No fading: the gain is exp(j 2 pi shift_hz t). For a frozen random gain, use `Jakes(0)`."""

    shift_hz: float

    def __init__(self, shift_hz: float = 0) -> None:
        shift = real("shift_hz", shift_hz, -MAX_HZ, MAX_HZ)
        super().__init__(abs(shift), shift_hz=shift)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(shift_hz={self.shift_hz!r})"

    def scaled_to(self, doppler_hz: float) -> "Static":
        return Static(self._scaled_lines_hz(doppler_hz)[0])

    @property
    def _lines_hz(self) -> FloatArray:
        return np.array([self.shift_hz])

    def _fades(self, level: float, k: float, beat_hz: float) -> tuple[float, float]:
        return two_ray_fades(level, k, beat_hz)


class Rays(_Lines):
    """Rays of equal power at these shifts. A channel draws their phases from its seed.

    The crossing rate and fade duration are those of Gaussian fading, which many rays approach.
    """

    frequencies_hz: FloatArray

    def __init__(self, frequencies_hz: ArrayLike) -> None:
        frequencies = real_vector("frequencies_hz", frequencies_hz, -MAX_HZ, MAX_HZ)
        super().__init__(np.abs(frequencies).max(), frequencies_hz=frequencies)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(frequencies_hz={shown(self.frequencies_hz)})"

    def scaled_to(self, doppler_hz: float) -> "Rays":
        return Rays(self._scaled_lines_hz(doppler_hz))

    @property
    def _lines_hz(self) -> FloatArray:
        return self.frequencies_hz
