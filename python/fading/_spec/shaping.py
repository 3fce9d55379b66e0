# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a Doppler spectrum into a filter for white noise.

That depends on the spectrum's shape alone, so it is designed at a `doppler_hz` of 1, and cached.
"""

import functools
import math
import warnings
from dataclasses import dataclass

import numpy as np

from .. import _native
from .._base.checks import ComplexArray, FloatArray, ParameterWarning
from .._link.spectra import band
from ..doppler import Doppler

# The engine joins filtered samples with a quintic B-spline. At six samples for each half-width
# of the band, the spline's images are under -84 dB.
_RATE_PER_HALF_WIDTH = 6
_SPLINE_ORDER = 6

_LENGTHS = tuple(base << doubling for doubling in range(8) for base in (768, 1024))
# These gave the shortest filters over a range of von Mises and Laplacian spectra.
_FINE_BINS = 4
_BLUR_BINS = 0.35
_TAPERED_SHARE = 0.05
_MAX_ACF_ERROR = 0.004
_MAX_SPREAD_ERROR = 0.005
_NEGLIGIBLE_TAP = 1e-9
_FADES_CHECKED = 10
_LAGS_CHECKED = 64


@dataclass(frozen=True, eq=False)
class Shaping:
    """A filter, the rate at which it runs and the shift that follows it, over `doppler_hz`."""

    taps: ComplexArray
    filter: _native.ShapingFilter
    rate: float
    centre: float


@functools.lru_cache(maxsize=256)
def shaping_for(shape: Doppler) -> Shaping:
    """The shortest filter whose own autocorrelation and spread are those of the theory."""
    centre, half_width = band(shape)
    rate = _RATE_PER_HALF_WIDTH * half_width
    lag_step = _FADES_CHECKED / (math.sqrt(2) * shape.spread_hz) / _LAGS_CHECKED
    lags = lag_step * np.arange(1, _LAGS_CHECKED + 1)
    acf = shape.acf(lags) * np.exp(-2j * np.pi * centre * lags)
    for length in _LENGTHS:
        taps = _taps(shape, centre, rate, length)
        cycles, powers = _output_spectrum(taps)
        taps /= math.sqrt(powers.sum())
        powers /= powers.sum()
        spread = rate * math.sqrt(np.sum(powers * (cycles - np.sum(powers * cycles)) ** 2))
        spread_error = abs(spread / shape.spread_hz - 1)
        acf_error = np.abs(_autocorrelation(cycles * rate * lag_step, powers) - acf).max()
        if spread_error <= _MAX_SPREAD_ERROR and acf_error <= _MAX_ACF_ERROR:
            break
    else:
        wording = (
            f"{shape!r} has a peak too narrow for its band: the fading's autocorrelation is off "
            f"by {acf_error:.2g} and its spread by {spread_error:.1%}; give the peak as a direct "
            'ray (<k_db>), or set <method> to "sinusoids"'
        )
        warnings.warn(ParameterWarning(wording), stacklevel=2)
    # A symmetric spectrum has a real filter, which is cheaper to run.
    rounded = np.real_if_close(taps, _NEGLIGIBLE_TAP)
    return Shaping(taps, _native.ShapingFilter(rounded), rate, centre)


def _taps(shape: Doppler, centre: float, rate: float, length: int) -> ComplexArray:
    # The spectrum is integrated over bins, because it can be infinite at a point. They are finer
    # than the filter can resolve, and then blurred, so that a sharp peak keeps its exact place.
    size = _FINE_BINS * length
    reach = size // 5  # only the tails lie further out
    edges = centre + rate * (np.arange(-reach, reach + 2) - 0.5) / size
    blur = np.exp(-0.5 * (np.arange(-8, 9) / (_BLUR_BINS * _FINE_BINS)) ** 2)
    powers = np.convolve(np.diff(shape.power_below(edges)), blur, "same")
    bins = np.arange(-reach, reach + 1)
    response = np.zeros(size)
    response[bins] = np.sqrt(powers) / _droop(bins / size)
    from_end = np.minimum(np.arange(length), length - np.arange(length)) / length
    taper = np.sin(np.pi / 2 * np.minimum(from_end / _TAPERED_SHARE, 1)) ** 2
    return np.roll(np.fft.ifft(response), length // 2)[:length] * taper


def _droop(cycles: FloatArray) -> FloatArray:
    return np.sinc(cycles) ** _SPLINE_ORDER


def _output_spectrum(taps: ComplexArray) -> tuple[FloatArray, FloatArray]:
    """The fader's power by frequency in cycles per sample, for noise of unit power."""
    size = 4 * len(taps)
    cycles = np.fft.fftfreq(size).astype(np.float64)
    powers = np.abs(np.fft.fft(taps, size) * _droop(cycles)) ** 2 / size
    used = np.abs(cycles) < 0.25
    return cycles[used], powers[used]


def _autocorrelation(cycles_per_lag: FloatArray, powers: FloatArray) -> ComplexArray:
    turn = np.exp(2j * np.pi * cycles_per_lag)
    terms = powers.astype(complex)
    return np.array([np.multiply(terms, turn, out=terms).sum() for _ in range(_LAGS_CHECKED)])
