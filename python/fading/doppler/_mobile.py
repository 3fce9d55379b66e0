# SPDX-License-Identifier: GPL-3.0-or-later
"""Two moving terminals (Zheng, 2006)."""

import math
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, special

from .._base.checks import ComplexArray, FloatArray, refusal
from .._base.model import plain, real_array
from .._base.quadrature import Function
from ..angles.internal import clusters
from ._base import OwnSpectrum, checked_doppler_hz
from ._scattering import Scattering, scattering_spectrum
from ._spectrum import Spectrum

_BINS = 2**17
# Each tail is tabulated again, over 1/32 of the last range, until it holds too little to matter.
_ZOOM = 32
_ZOOM_BINS = 2**13
_MAX_ZOOMS = 4
_NEGLIGIBLE_TAIL = 1e-7

_Self = TypeVar("_Self", bound="_TwoEnds")


class _TwoEnds(OwnSpectrum):
    """The spectrum of the sum of two ends' shifts."""

    tx: Scattering
    rx: Scattering

    def __init__(self, tx: Scattering, rx: Scattering) -> None:
        for name, end in ("tx", tx), ("rx", rx):
            if not isinstance(end, Scattering):
                raise refusal(name, end, "a Jakes or a Scattering model, such as Jakes(100)")
        super().__init__(tx.doppler_hz + rx.doppler_hz, tx=tx, rx=rx)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(tx={self.tx!r}, rx={self.rx!r})"

    def scaled_to(self: _Self, doppler_hz: float) -> _Self:
        """The same ratio of speeds at this total; two still ends share it equally."""
        total = checked_doppler_hz(doppler_hz)
        if total == self.doppler_hz:
            return self
        tx_share, rx_share = self._shares
        # The slower end takes the remainder, which is exact, so the two add up to the total.
        faster = max(tx_share, rx_share) * total
        tx_hz, rx_hz = (
            (faster, total - faster) if tx_share >= rx_share else (total - faster, faster)
        )
        return type(self)(self.tx.scaled_to(tx_hz), self.rx.scaled_to(rx_hz))

    @property
    def _shares(self) -> tuple[float, float]:
        if self.doppler_hz == 0:
            return 0.5, 0.5
        return self.tx.doppler_hz / self.doppler_hz, self.rx.doppler_hz / self.doppler_hz

    @cached_property
    def _spectrum(self) -> Spectrum:
        tx_share, rx_share = self._shares
        if min(tx_share, rx_share) < 1e-16:
            return scattering_spectrum((self.tx if tx_share > rx_share else self.rx).angles)
        ends = self.tx.scaled_to(tx_share), self.rx.scaled_to(rx_share)
        return _IsotropicSum(*ends) if all(map(is_isotropic, ends)) else _Sum(*ends)


class MobileToMobile(_TwoEnds):
    """Both ends move, each among its own scatterers, so that each ray has the sum of two shifts.

    `tx` and `rx` are `Jakes` or `Scattering`, with angles from that end's own direction of
    motion. `doppler_hz` is the sum of theirs. The envelope is Rayleigh.
    """


class DoubleRayleigh(_TwoEnds):
    """The product of two independent faders, as when all that one end scatters passes a keyhole.

    `tx` and `rx` are `Jakes` or `Scattering`. The spectrum is that of `MobileToMobile`, but the
    envelope r has the density 4 r K0(2 r), and so deeper fades.
    """

    def envelope_below(self, level_db: ArrayLike) -> FloatArray:
        """The share of the time that the envelope is below a level, given in dB over its rms."""
        levels = 10 ** (real_array("level_db", level_db, 300) / 20)
        # For a deep fade the difference would cancel, and the first term of its series serves.
        series = levels**2 * (1 - 2 * np.euler_gamma - 2 * np.log(levels))
        return plain(np.where(levels < 1e-4, series, 1 - 2 * levels * special.k1(2 * levels)))

    def _fades(self, level: float, k: float, beat_hz: float) -> tuple[float, float]:
        if k:
            valid = "left out for DoubleRayleigh, whose crossings have no formula with a direct ray"
            raise refusal("k_db", 10 * math.log10(k), valid)
        # Rice's integral, along the envelopes sqrt(level) exp(+-s) whose product is the level.
        reach = math.acosh(1 + 25 / level) / 2
        s, step = np.linspace(-reach, reach, 801, retstep=True)
        speeds = np.hypot(self.tx.spread_hz * np.exp(-s), self.rx.spread_hz * np.exp(s))
        weights = 4 * level * np.exp(-2 * level * np.cosh(2 * s)) * step
        rate_hz = math.sqrt(math.pi * level) * float(weights @ speeds)
        below = float(self.envelope_below(np.clip(20 * math.log10(level), -300, 300)))
        return rate_hz, below / rate_hz if rate_hz else math.inf


def is_isotropic(end: Scattering) -> bool:
    return {kappa for _, kappa, _ in clusters(end.angles)} == {0}


class _Sum:
    """The convolution of two spectra whose `doppler_hz` add up to 1."""

    def __init__(self, first: Scattering, second: Scattering) -> None:
        self._ends = first, second
        self.moments = first.mean_hz + second.mean_hz, math.hypot(first.spread_hz, second.spread_hz)

    @property
    def band(self) -> tuple[float, float]:
        low, high = np.sum([end.band_hz for end in self._ends], axis=0)
        return max(float(low), -1.0), min(float(high), 1.0)

    def transform(self, phase: FloatArray) -> ComplexArray:
        spectra = [(scattering_spectrum(end.angles), end.doppler_hz) for end in self._ends]
        return np.prod([spectrum.transform(phase * hz) for spectrum, hz in spectra], axis=0)

    def cdf(self, x: FloatArray) -> FloatArray:
        return np.interp(x, *self._table)

    def pdf(self, x: FloatArray) -> FloatArray:
        knots, shares = self._table
        slopes = np.diff(shares) / np.diff(knots)
        inside = (x > knots[0]) & (x < knots[-1])
        return np.where(inside, np.interp(x, (knots[1:] + knots[:-1]) / 2, slopes), 0)

    @cached_property
    def _table(self) -> tuple[FloatArray, FloatArray]:
        """The cumulative spectrum on a grid that is finer towards both edges."""
        low, high = self.band
        width = high - low
        rising = [_from_edge(end, 0) for end in self._ends]
        falling = [_from_edge(end, 1) for end in self._ends]
        depths, shares = _convolved(rising, width, _BINS)
        depths, shares = _with_finer_tail(rising, depths, shares, width)
        depths, shares = _with_finer_tail(falling, width - depths[::-1], 1 - shares[::-1], width)
        knots = high - depths[::-1]
        inside = (knots > low) & (knots < high)
        knots, first = np.unique(knots[inside], return_index=True)
        shares = np.maximum.accumulate(np.clip(1 - shares[::-1][inside][first], 0, 1))
        return np.concatenate([[low], knots, [high]]), np.concatenate([[0], shares, [1]])


class _IsotropicSum(_Sum):
    """Two Jakes ends, whose density is a complete elliptic integral (Akki and Haber)."""

    def pdf(self, x: FloatArray) -> FloatArray:
        product = self._ends[0].doppler_hz * self._ends[1].doppler_hz
        m = np.maximum(1 - x**2, 0) / (4 * product)
        between_peaks = np.maximum(m, 1)
        integral = special.ellipk(np.minimum(m, 1 / between_peaks)) / np.sqrt(between_peaks)
        return np.where(np.abs(x) < 1, integral / (math.pi**2 * math.sqrt(product)), 0)


def _from_edge(end: Scattering, side: int) -> Function:
    """The power within a depth of the band's lower (0) or upper (1) edge."""
    spectrum = scattering_spectrum(end.angles)
    (low, high), cdf = spectrum.band, spectrum.cdf

    def power_within(depths: FloatArray) -> FloatArray:
        reach = depths / end.doppler_hz
        inside = (reach > 0) & (reach < high - low)
        shares = np.where(reach > 0, 1.0, 0.0)
        shares[inside] = 1 - cdf(high - reach[inside]) if side else cdf(low + reach[inside])
        return shares

    return power_within


def _convolved(ends: list[Function], reach: float, bins: int) -> tuple[FloatArray, FloatArray]:
    """Depths from an edge up to `reach`, and the power of the sum within each."""
    edges = np.linspace(0, reach, bins + 1)
    first, second = (fft.rfft(np.diff(end(edges)), 2 * bins) for end in ends)
    # Bins i and j meet in a triangle centred on edge i + j + 1, which ends half a bin later on
    # average.
    return edges[1:-1] + edges[1] / 2, np.cumsum(fft.irfft(first * second)[: bins - 1])


def _with_finer_tail(
    ends: list[Function], depths: FloatArray, shares: FloatArray, reach: float
) -> tuple[FloatArray, FloatArray]:
    """The table with its start redone. A tail depends only on the same tail of each end."""
    for _ in range(_MAX_ZOOMS):
        reach /= _ZOOM
        if np.interp(reach, depths, shares) < _NEGLIGIBLE_TAIL:
            break
        fine_depths, fine_shares = _convolved(ends, reach, _ZOOM_BINS)
        if fine_shares[-1] < _NEGLIGIBLE_TAIL:
            break
        # Scaled to meet the coarser table, since a step would show as a spike in the spectrum.
        fine_shares *= np.interp(fine_depths[-1], depths, shares) / fine_shares[-1]
        beyond = depths > reach
        depths = np.concatenate([fine_depths, depths[beyond]])
        shares = np.concatenate([fine_shares, shares[beyond]])
    return depths, shares
