# SPDX-License-Identifier: GPL-3.0-or-later
"""Statistics of complex gains. Time is always the first axis."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, integer, real, real_vector, refusal
from .._base.model import plain, real_array


def doppler_spectrum(gains: ArrayLike, rate_hz: float, bins: int) -> tuple[FloatArray, FloatArray]:
    """Rising frequencies in Hz, and the power per Hz at each, by Welch's method.

    `rate_hz` is gains a second, and the `bins` cover all of it.
    """
    from scipy import signal  # Slow to load.

    series, rate = checked_gains(gains), checked_rate(rate_hz)
    bins = integer("bins", bins, 2, series.size)
    # The default detrending would remove a direct ray at 0 Hz.
    f_hz, psd = signal.welch(series, rate, nperseg=bins, detrend=False, return_onesided=False)
    return np.fft.fftshift(f_hz), np.fft.fftshift(psd)


def autocorrelation(gains: ArrayLike, rate_hz: float, lags: int) -> tuple[FloatArray, ComplexArray]:
    """The first `lags` lags in seconds, and the unbiased mean of g(t) g*(t - lag) at each."""
    from scipy import fft

    series, rate = checked_gains(gains), checked_rate(rate_hz)
    lag = np.arange(integer("lags", lags, 1, series.size))
    sums = fft.ifft(np.abs(fft.fft(series, fft.next_fast_len(series.size + lag.size))) ** 2)
    return lag / rate, sums[lag] / (series.size - lag)


def envelope_density(gains: ArrayLike, edges: ArrayLike) -> FloatArray:
    """The probability density of |g| between neighbouring `edges`.

    Gains outside the edges count towards the total, so the area can be less than 1.
    """
    series, bounds = checked_gains(gains), real_vector("edges", edges, 0)
    if bounds.size < 2 or np.any(np.diff(bounds) <= 0):
        raise refusal("edges", bounds, "two or more rising magnitudes")
    counts, _ = np.histogram(np.abs(series), bounds)
    return counts / (series.size * np.diff(bounds))


def crossing_rate_hz(gains: ArrayLike, rate_hz: float, level_db: ArrayLike) -> FloatArray:
    """How often |g| falls through each level, where 0 dB is a magnitude of 1.

    Fades between two gains are missed, so take 64 or more gains in a Doppler period.
    """
    sizes, rate = np.abs(checked_gains(gains)), checked_rate(rate_hz)
    levels = 10 ** (real_array("level_db", level_db, 300) / 20)
    counts = [np.count_nonzero((sizes[:-1] >= x) & (sizes[1:] < x)) for x in np.ravel(levels)]
    return plain(np.reshape(counts, np.shape(levels)) * rate / (sizes.size - 1))


def delay_profile(responses: ArrayLike, samp_rate: float) -> tuple[FloatArray, FloatArray]:
    """Each tap's delay in seconds, and its mean power, from impulse responses as (time, tap)."""
    taps = checked_gains(responses, "responses", ("time", "tap"))
    rate = checked_rate(samp_rate, "samp_rate")
    return np.arange(taps.shape[1], dtype=float) / rate, np.mean(np.abs(taps) ** 2, axis=0)


def spatial_correlation(gains: ArrayLike) -> ComplexArray:
    """R[p, q], the mean of g_p g_q*, from gains as (time, antenna)."""
    rows = checked_gains(gains, "gains", ("time", "antenna"))
    return rows.T @ rows.conj() / len(rows)


def checked_gains(
    values: ArrayLike, name: str = "gains", axes: tuple[str, ...] = ("time",)
) -> ComplexArray:
    array = np.asarray(values)
    if array.dtype.kind not in "iufc":
        raise refusal(name, f"an array of {array.dtype}", "an array of numbers")
    if array.ndim != len(axes) or array.size == 0 or len(array) < 2:
        valid = f"({', '.join(axes)}), with two or more times"
        raise refusal(f"the shape of {name}", array.shape, valid)
    if not np.isfinite(array).all():
        raise refusal(name, array[~np.isfinite(array)][0], "finite")
    return array.astype(np.complex128, copy=False)


def checked_rate(rate: object, name: str = "rate_hz") -> float:
    return real(name, rate, above=0)
