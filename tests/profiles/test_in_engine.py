# SPDX-License-Identifier: GPL-3.0-or-later
"""Every named profile, measured from the engine, against its table.

Everything is estimated from one Hann-windowed periodogram for each path. If a bin expects the
share p of the power, a sum of g times the periodogram has the variance 35/18 sum((g p)^2).
Each bound is five such standard deviations.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading._tools import profile_text
from scipy import fft, special
from support import profile_tables

COUNT = 2**16
DOPPLER_HZ = 70
SIGMAS = 5
HANN_VARIANCE, HANN_BINS = 35 / 18, 1.5
# What the design of a fader's filter may leave in its spread, and single precision in a gain.
FILTER_ERROR, ROUNDING = 0.005, 1e-5

WINDOW = np.sin(np.pi * np.arange(COUNT) / COUNT) ** 2
CYCLES = fft.fftfreq(COUNT)


def lobes(*rows):
    return lambda x: sum(peak * width * special.ndtr((x - at) / width) for peak, at, width in rows)


def rounded(x):
    return x - 1.72 * x**3 / 3 + 0.785 * x**5 / 5


# The integral of each published spectrum, up to a scale and an offset, at x = f / Doppler.
INTEGRALS = {
    "classic": lambda x: np.arcsin(np.clip(x, -1, 1)),
    "half_bathtub": lambda x: np.arcsin(np.clip(x, 0, 1)),
    "flat": lambda x: np.clip(x, -1, 1),
    "rounded": lambda x: rounded(np.clip(x, -1, 1)),
    "wide_bell": lambda x: np.arctan(3 * np.clip(x, -5, 5)),
    "gaussian": lobes((1, 0, 0.5)),
    "gauss1": lobes((1, -0.8, 0.05), (0.1, 0.4, 0.1)),
    "gauss2": lobes((1, 0.7, 0.1), (10**-1.5, -0.4, 0.15)),
}


class Spectrum(NamedTuple):
    """A published spectrum in cycles for each gain, and the scatter of its estimates."""

    shares: np.ndarray
    mean: float
    spread: float
    power_error: float
    mean_error: float
    spread_error: float


def moments(shares):
    mean = np.average(CYCLES, weights=shares)
    return mean, math.sqrt(np.average((CYCLES - mean) ** 2, weights=shares))


@functools.cache
def published(shape, doppler_cycles):
    low, high = (INTEGRALS[shape]((CYCLES + side / COUNT) / doppler_cycles) for side in (-0.5, 0.5))
    shares = (high - low) / np.sum(high - low)
    mean, spread = moments(shares)
    slopes = (1, CYCLES - mean, ((CYCLES - mean) ** 2 - spread**2) / (2 * spread))
    errors = (math.sqrt(HANN_VARIANCE * np.sum((slope * shares) ** 2)) for slope in slopes)
    return Spectrum(shares, mean, spread, *errors)


def scattered_power(gains, spectrum):
    """The power of gains with no direct ray, once their mean shift and spread are checked."""
    periodogram = np.abs(fft.fft(gains * WINDOW)) ** 2 / (COUNT * np.sum(WINDOW**2))
    mean, spread = moments(periodogram)
    allowed = FILTER_ERROR * spectrum.spread
    assert mean == pytest.approx(spectrum.mean, abs=SIGMAS * spectrum.mean_error + allowed)
    assert spread == pytest.approx(spectrum.spread, abs=SIGMAS * spectrum.spread_error + allowed)
    return periodogram.sum()


def rician_power(gains, spectrum, k_db, ray_cycles):
    """The total power and its relative error, once K and the scattered part are checked."""
    ray = np.exp(2j * np.pi * ray_cycles * np.arange(COUNT))
    amplitude = np.average(gains * ray.conj(), weights=WINDOW)
    direct, scattered = abs(amplitude) ** 2, scattered_power(gains - amplitude * ray, spectrum)
    k = 10 ** (k_db / 10)
    direct_error = math.sqrt(2 * HANN_BINS * spectrum.shares[round(ray_cycles * COUNT)] / k)
    k_error = math.hypot(direct_error, spectrum.power_error)
    assert abs(math.log(direct / scattered / k)) < SIGMAS * k_error
    return direct + scattered, math.hypot(k * direct_error, spectrum.power_error) / (k + 1)


@pytest.mark.parametrize("name", profile_tables.PROFILES)
def test_the_engine_gives_the_tables_powers_delay_spread_k_and_doppler(name):
    row, profile = profile_tables.PROFILES[name], profile_text.example(name)
    spectra = profile_tables.spectra(name, DOPPLER_HZ)
    is_hf = row["spectra"] == "gaussian"
    samp_rate = 48e3 if is_hf else 30.72e6
    # A Gaussian spectrum reaches well past its Doppler, which is two sigma.
    rate_ratio = {"gaussian": 6, "wide_bell": 12.5}.get(row["spectra"], 2.5)
    step = round(samp_rate / (rate_ratio * max(abs(hz) for _, hz in spectra)))
    seed = list(profile_tables.PROFILES).index(name)
    channel = fading.Channel(
        samp_rate, profile, None if profile.fixes_doppler else DOPPLER_HZ, seed=seed
    )
    all_gains = channel.path_gains(0, COUNT, step)[:, :, 0, 0].T.copy()

    measured = []
    for path, (gains, (shape, hz)) in enumerate(zip(all_gains, spectra, strict=True)):
        if shape == "static":
            assert np.abs(gains - gains[0]).max() < ROUNDING
            measured.append((abs(gains[0]) ** 2, ROUNDING))
            continue
        doppler_cycles = hz * step / samp_rate
        spectrum = published(shape, doppler_cycles)
        if path == 0 and row["k_db"]:
            ray_cycles = float(row["los_doppler_ratio"]) * doppler_cycles
            measured.append(rician_power(gains, spectrum, float(row["k_db"]), ray_cycles))
        else:
            measured.append((scattered_power(gains, spectrum), spectrum.power_error))
    powers, errors = np.array(measured).T
    expected = 10 ** (profile.powers_db / 10)
    assert np.max(np.abs(np.log(powers / expected)) / errors) < SIGMAS

    delays_ns = profile.delays_s * 1e9
    squares = (delays_ns - np.average(delays_ns, weights=powers)) ** 2
    spread_ns = math.sqrt(np.average(squares, weights=powers))
    error_ns = np.linalg.norm((squares - spread_ns**2) * expected * errors) / (2 * spread_ns or 1)
    table_ns = float(row["rms_delay_spread_ns"])
    # The table is rounded to 0.1 ns.
    assert spread_ns == pytest.approx(table_ns, abs=SIGMAS * error_ns + 0.05)
