# SPDX-License-Identifier: GPL-3.0-or-later
"""The base class of Doppler models: theory in Hz and seconds, from a spectrum's shape."""

import math
import warnings
from abc import ABC, abstractmethod
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, ParameterError, real, refusal
from .._base.constants import LIGHT_M_S
from .._base.model import Model, plain, real_array, replaced
from .._base.quadrature import bisect
from ._crossings import rice_fades
from ._spectrum import Spectrum, shaped_spectrum

MAX_HZ = 1e15
_SPEED_OF_LIGHT_KMH = LIGHT_M_S * 3.6
# Any band up to 100 GHz, typed in MHz or GHz, falls below this. So do real VLF carriers, which is
# why it is not a limit.
_LOWEST_USUAL_CARRIER_HZ = 100e3

_Self = TypeVar("_Self", bound="Doppler")


def from_speed(speed_kmh: float, carrier_hz: float) -> float:
    """The largest Doppler shift, in Hz, of a terminal moving at this speed."""
    speed = real("speed_kmh", speed_kmh, 0, _SPEED_OF_LIGHT_KMH)
    carrier = real("carrier_hz", carrier_hz, above=0)
    if carrier < _LOWEST_USUAL_CARRIER_HZ:
        unit, exponent = ("GHz", 9) if carrier < 100 else ("MHz", 6)
        # The speed is left out, so that a slider does not give a new warning at every step.
        warnings.warn(
            f"the carrier is only {carrier:g} Hz, so motion gives almost no Doppler: for "
            f"{carrier:g} {unit} write {carrier:g}e{exponent}, or if it is that low, give the "
            "Doppler in Hz",
            UserWarning,
            stacklevel=2,
        )
    return speed / _SPEED_OF_LIGHT_KMH * carrier


def checked_doppler_hz(doppler_hz: float) -> float:
    return real("doppler_hz", doppler_hz, 0, MAX_HZ) + 0.0


class Doppler(Model, ABC):
    """How the gain of a path varies in time. Every model has unit power.

    A subclass defines `relative_psd`. If it has parameters besides `doppler_hz`, it passes them
    to `super().__init__` by keyword, and they become attributes. They must not be in Hz, because
    a change of speed changes `doppler_hz` alone.
    """

    doppler_hz: float

    def __init__(self, doppler_hz: float, **parameters: object) -> None:
        super().__init__(doppler_hz=checked_doppler_hz(doppler_hz), **parameters)

    @abstractmethod
    def relative_psd(self, x: FloatArray) -> FloatArray:
        """Linear power density, on any scale, for an array of x = f / doppler_hz within +-1."""

    def scaled_to(self: _Self, doppler_hz: float) -> _Self:
        """The same shape, stretched to this `doppler_hz`."""
        return replaced(self, doppler_hz=checked_doppler_hz(doppler_hz))

    @property
    def mean_hz(self) -> float:
        """The mean Doppler shift."""
        return self.doppler_hz * self._spectrum.moments[0]

    @property
    def spread_hz(self) -> float:
        """The rms width of the spectrum about its mean."""
        return self.doppler_hz * self._spectrum.moments[1]

    @property
    def band_hz(self) -> tuple[float, float]:
        """The lowest and highest frequency; under 1e-12 of the power lies outside."""
        low, high = self._spectrum.band
        return self.doppler_hz * low, self.doppler_hz * high

    def acf(self, tau_s: ArrayLike) -> ComplexArray:
        """The autocorrelation E[g(t) g*(t - tau)]."""
        lags = real_array("tau_s", tau_s)
        try:
            values = self._spectrum.transform(2 * math.pi * self.doppler_hz * lags.ravel())
        except OverflowError:
            valid = "within about 3e5 Doppler periods for a model with no closed form"
            raise refusal("tau_s", np.abs(lags).max(), valid) from None
        return plain(values.reshape(lags.shape))

    def psd(self, f_hz: ArrayLike) -> FloatArray:
        """The share of the power per Hz. To fill bins, difference `power_below` instead."""
        frequencies = real_array("f_hz", f_hz, math.inf)
        if self.doppler_hz == 0:
            raise no_density(self)
        values = self._spectrum.pdf(self._x(frequencies)) / self.doppler_hz
        return plain(values.reshape(frequencies.shape))

    def power_below(self, f_hz: ArrayLike) -> FloatArray:
        """The share of the power at or below each frequency."""
        frequencies = real_array("f_hz", f_hz, math.inf)
        if self.doppler_hz == 0:
            return plain(np.where(frequencies >= 0, 1.0, 0.0))
        x = self._x(frequencies)
        # Rounding could otherwise leave a bin with a power of -1e-16, which has no square root.
        order = np.argsort(x, kind="stable")
        shares = np.empty(x.size)
        shares[order] = np.maximum.accumulate(np.clip(self._spectrum.cdf(x[order]), 0, 1))
        return plain(shares.reshape(frequencies.shape))

    def coherence_time_s(self) -> float:
        """The first lag at which `abs(acf)` is 0.5; infinite if it never falls so far."""
        if self.spread_hz == 0:
            return math.inf
        # abs(acf) changes by at most 0.05 in this time. A narrow peak on a floor stays coherent
        # for millions of such steps, so after the first 2048 they grow with the lag.
        step_s = 0.05 / (2 * math.pi * self.spread_hz)
        start_s = 0.0
        while start_s < 1e12 * step_s:
            lags = start_s + max(step_s, start_s / 2048) * np.arange(257)
            low = np.flatnonzero(np.abs(self.acf(lags[1:])) <= 0.5)
            if low.size:
                before, after = lags[low[0] : low[0] + 2]
                return float(bisect(lambda lag: abs(self.acf(lag)) <= 0.5, before, after))
            start_s = lags[-1]
        return math.inf

    def crossing_rate_hz(
        self, level_db: ArrayLike, k_db: float | None = None, los_doppler_hz: float = 0
    ) -> FloatArray:
        """How often the envelope falls through a level, given in dB over its rms.

        `k_db` adds a direct ray, shifted by `los_doppler_hz`, within the same total power.
        """
        return self._fade_table(level_db, k_db, los_doppler_hz)[0]

    def fade_duration_s(
        self, level_db: ArrayLike, k_db: float | None = None, los_doppler_hz: float = 0
    ) -> FloatArray:
        """The mean time that the envelope stays below a level. See `crossing_rate_hz`."""
        return self._fade_table(level_db, k_db, los_doppler_hz)[1]

    @cached_property
    def _spectrum(self) -> Spectrum:
        name = f"{type(self).__name__}.relative_psd"
        return shaped_spectrum(name, self.relative_psd, np.array([-1.0, 1.0]))

    def _x(self, frequencies_hz: FloatArray) -> FloatArray:
        with np.errstate(over="ignore"):
            return np.clip(frequencies_hz.ravel() / self.doppler_hz, -1e100, 1e100)

    def _fades(self, level: float, k: float, beat_hz: float) -> tuple[float, float]:
        return rice_fades(level, k, beat_hz, self.spread_hz)

    def _fade_table(
        self, level_db: ArrayLike, k_db: float | None, los_doppler_hz: float
    ) -> tuple[FloatArray, FloatArray]:
        levels = 10 ** (real_array("level_db", level_db, 300) / 20)
        k = 0.0 if k_db is None else 10 ** (real("k_db", k_db, -300, 100) / 10)
        los_hz = real("los_doppler_hz", los_doppler_hz, -MAX_HZ, MAX_HZ)
        if k_db is None and los_hz != 0:
            raise refusal("los_doppler_hz", los_hz, "0 unless k_db asks for a direct ray")
        rows = [self._fades(level, k, abs(self.mean_hz - los_hz)) for level in np.ravel(levels)]
        table = np.reshape(rows, (*np.shape(levels), 2))
        return plain(table[..., 0]), plain(table[..., 1])


class OwnSpectrum(Doppler):
    """A model that supplies `_spectrum` itself, in place of `relative_psd`."""

    def relative_psd(self, x: FloatArray) -> FloatArray:
        return self.scaled_to(1).psd(x)


def no_density(model: Doppler) -> ParameterError:
    cause = f"{model!r} is a line spectrum, which has no psd; use power_below or acf"
    return ParameterError("doppler", "", got=cause)
