# SPDX-License-Identifier: GPL-3.0-or-later
"""How far the estimates from one run of an ideal process stray from the theory.

The bins of a Gaussian process's periodogram are nearly independent and exponential, so a sum of
them with weights w has the variance sum(w^2 s^2), where s is each bin's mean. Power, correlation
and the Doppler moments are all such sums.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray
from ..doppler import Doppler, DoubleRayleigh, Rays
from ._theory import Blend, Fading

# A Gaussian error passes this many standard deviations once in 1.7 million tries.
SIGMAS = 5
TAPER = 0.1
"""The share of a record that is tapered. It adds less than as much again to a variance."""


class Scatter:
    """For `count` gains of a unit-power `blend`, at `rate_hz`, with its aliasing.

    `unmixed` are the blend's paths, if each is one fader, so that its `Rays` have fixed powers.
    Direct rays that are fitted at `fitted_hz` take with them any such line at their own shift.
    """

    def __init__(
        self,
        blend: Blend,
        rate_hz: float,
        count: int,
        sinusoids: int | None,
        unmixed: Sequence[Fading] = (),
        fitted_hz: ArrayLike = (),
    ) -> None:
        self._bin_hz, self._count, self._sinusoids = rate_hz / count, count, sinusoids
        self.f_hz = np.fft.fftfreq(count, 1 / rate_hz).astype(float)
        bins, self.powers = self._binned(blend)
        self._band = bins % count
        self._near_bins = 1 + bins.size // 100
        has_lines = any(isinstance(model, Rays) for model in blend.shares)
        self._neighbours = self._leaked(0) if has_lines else self.powers
        steady, self.taken = np.zeros((2, count))
        total = sum(path.power for path in unmixed)
        for path in unmixed:
            if isinstance(path.doppler, Rays):
                lines_hz = path.doppler.frequencies_hz + blend.shift_hz
                lines = np.ceil(lines_hz / self._bin_hz - 0.5).astype(int) % count
                power = path.power / total / lines.size
                np.add.at(steady, lines, power**2)
                apart = np.subtract.outer(lines_hz, np.unique(fitted_hz)) / self._bin_hz
                shares = np.sum(np.maximum(np.pi * np.abs(apart), 1) ** -2.0, axis=1)
                np.add.at(self.taken, lines, power * np.minimum(shares, 1))
        variances = self.powers * self._neighbours - steady
        for model, share in blend.shares.items():
            if isinstance(model, DoubleRayleigh):
                variances += share**2 * self._of_ends(model.tx, model.rx, blend.shift_hz)
        self._variances = np.maximum(variances, 0) * (1 + TAPER)

    @property
    def variance(self) -> float:
        """That of the mean power: 1 over the number of independent gains."""
        return float(self._variances.sum())

    def tolerance(self, weights: ArrayLike = 1.0) -> float:
        """For the sum of the periodogram with these weights, one for each of `f_hz`."""
        signed = np.broadcast_to(weights, self.f_hz.shape)
        sizes = np.abs(signed)
        variance = float(sizes**2 @ self._variances)
        # A few strong bins give a long tail. This is the Cornish-Fisher term for their skew.
        skew = 2 * sizes**3 @ (self._variances * self.powers) / max(variance, 1e-300)
        # One exponential bin has the longest tail of all; the beats of steady rays are bounded.
        tail = (SIGMAS**2 - 1) / 6 * min(float(skew), 2 * math.sqrt(variance))
        if self._sinusoids:
            # Each ray's frequency is a draw, and now and then two fall too close to tell apart.
            offsets = np.abs(signed - signed @ self.powers)
            # There is one ray in each equal share of the power, which evens out a smooth weight.
            travel = np.abs(np.diff(signed[self._band])).sum()
            evened = offsets[self._band].max() * travel / (2 * self._sinusoids)
            variance += min(float(offsets**2 @ self.powers), evened) / self._sinusoids
            tail += 6 * math.sqrt(sizes**2 @ self.powers) / self._sinusoids
        # What a fit leaves of a line is smeared, and shares are of a smaller whole: hence a margin.
        return SIGMAS * math.sqrt(variance) + tail + 1.25 * float(sizes @ self.taken)

    def correlation_tolerance(self, lag: int) -> float:
        """For the autocorrelation, out to a lag of so many gains."""
        return self.tolerance(np.exp(2j * np.pi * lag * np.fft.fftfreq(self._count)))

    def amplitude_tolerance(self, shifts_hz: FloatArray) -> float:
        """For the size of rays fitted at these shifts, which take in the fading beside them."""
        # A filter of finite length blurs the spectrum's edges, so look a little to each side.
        near = np.arange(-self._near_bins, self._near_bins + 1)
        bins = np.round(np.unique(shifts_hz) / self._bin_hz).astype(int)
        power = self._neighbours[np.add.outer(bins, near) % self._count].max(axis=1).sum()
        # The fit has no taper, so even a ray outside the spectrum takes in some of it.
        power += self._leaked(self._near_bins + 1)[bins % self._count].sum()
        # The square of the error is exponential, and so as rare at 3.8 as a Gaussian is at 5.
        return 3.8 * math.sqrt(power) + math.sqrt(2 / (self._sinusoids or math.inf))

    def _binned(self, blend: Blend) -> tuple[np.ndarray, FloatArray]:
        """The bins of its band, before aliasing, and the power in each of `f_hz`."""
        low, high = (round(end / self._bin_hz) for end in blend.band_hz)
        bins = np.arange(low - 1, high + 2)
        below = blend.power_below((np.append(bins, high + 2) - 0.5) * self._bin_hz)
        return bins, np.bincount(bins % self._count, np.diff(below), self._count).astype(float)

    def _of_ends(self, tx: Doppler, rx: Doppler, shift_hz: float) -> FloatArray:
        """What a product adds, at most: each end's own scatter, spread by the other's spectrum."""
        ends = [self._binned(Blend({end: 1}, hz))[1] for end, hz in ((tx, shift_hz), (rx, 0))]
        spectra, squares = np.fft.rfft(ends), np.fft.rfft(np.square(ends))
        return np.fft.irfft(np.sum(squares * spectra[::-1], axis=0), self._count)

    def _leaked(self, nearest: int) -> FloatArray:
        """The most power that each bin takes from those at least `nearest` bins away."""
        distances = np.abs(np.fft.fftfreq(self._count, 1 / self._count))
        kernel = np.maximum(np.pi * (distances - 1), 1) ** -2.0 * (distances >= nearest)
        return np.abs(np.fft.irfft(np.fft.rfft(self.powers) * np.fft.rfft(kernel), self._count))
