# SPDX-License-Identifier: GPL-3.0-or-later
"""Exact delays, smooth gains, and any time scale."""

from fractions import Fraction

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats
from support import measures
from support.slow_channel import Tones, error_db, ideal_output, white


def worst_error_db(delay, passband=0.9, **options):
    """The worst error of one still path over the passband, from its impulse response."""
    profile = profiles.Profile([delay], [0])
    channel = fading.Channel(1, profile, doppler.Static(), passband_fraction=passband, **options)
    response = np.concatenate([channel([1]), channel.flush()])
    cycles = np.linspace(-passband / 2, passband / 2, 801)
    used = np.flatnonzero(response)
    lags = used - channel.latency() - delay - options.get("delay_s", 0)
    gains = np.exp(-2j * np.pi * np.outer(cycles, lags)) @ response[used]
    return 20 * np.log10(np.abs(gains - 1).max() + 1e-15), channel.latency()


@pytest.mark.parametrize("delay", [0.5, 3.999, 4.001, 1e-5, 1000.25, 2**20 - 0.5])
def test_one_path_is_exact_at_every_frequency(delay):
    error, latency = worst_error_db(delay)
    assert error < -60
    assert latency <= 20


@given(delay=st.floats(0, 50), passband=st.floats(0.05, 0.9), live=st.floats(0, 3))
def test_any_delay_is_exact_in_any_passband(delay, passband, live):
    error, latency = worst_error_db(delay, passband)
    assert error < -60
    assert latency <= 20
    error, with_room = worst_error_db(delay, passband, delay_s=live, max_delay_s=3)
    assert error < -60
    assert with_room <= latency + 20


def test_two_half_samples_in_a_row_stay_exact():
    assert worst_error_db(0.5, delay_s=0.5, max_delay_s=1)[0] < -60


@pytest.mark.parametrize("passband", [0.9, 0.97])
@pytest.mark.parametrize("shift_hz", [5, 25, 100, 500, 5000, 20_000])
@pytest.mark.parametrize("side", [-1, 1])
def test_they_stay_exact_at_the_passbands_edge_while_the_gain_moves(passband, shift_hz, side):
    options = {"delay_s": 0.5e-6, "max_delay_s": 1e-6, "passband_fraction": passband}
    profile = profiles.Profile([0.5e-6], [0])
    channel = fading.Channel(1e6, profile, doppler.Static(shift_hz), **options)
    times, cycles = np.arange(6000), side * passband / 2
    y = channel(np.exp(2j * np.pi * cycles * times))
    delayed = np.exp(2j * np.pi * cycles * (times - channel.latency() - 1))
    error = y - channel.path_gains(0, len(y)).ravel() * delayed
    assert 20 * np.log10(np.abs(error[500:]).max()) < -60


@pytest.mark.parametrize("passband", [0.95, 0.99])
def test_a_wider_passband_is_exact_with_more_latency(passband):
    error, latency = worst_error_db(7.4, passband)
    assert error < -60
    assert latency > 20


@pytest.mark.parametrize(
    ("samp_rate", "profile", "doppler_hz", "antennas"),
    [
        (30.72e6, "EVA", 70, 1),
        (30.72e6, "Vehicular-B", 3000, 1),
        (1e6, "Vehicular-A", 1e5, 1),
        (7.68e6, "ETU", 300, 3),
    ],
)
@pytest.mark.parametrize("cycles", [-0.45, 0, 0.31, 0.45])
def test_the_output_is_the_equation_with_the_reported_gains(
    samp_rate, profile, doppler_hz, antennas, cycles
):
    channel = fading.Channel(
        samp_rate, profile, doppler_hz, tx=antennas, rx=antennas, k_db=3, path_loss_db=7
    )
    tone = Tones(antennas, count=1)
    tone.cycles[:] = cycles
    y = channel(tone.at(np.arange(12_000)))
    error = (y - ideal_output(channel, tone, 0, 12_000))[:, 700:]
    mean_power = np.sum(np.abs(tone.amplitudes) ** 2) * 10**-0.7
    assert 10 * np.log10(np.mean(np.abs(error) ** 2) / mean_power) < -60


def test_no_delay_means_no_latency_and_no_fading_means_no_change():
    x = white(1000)
    channel = fading.Channel(1e6, "flat", doppler.Static())
    assert channel.latency() == 0
    np.testing.assert_array_equal(channel(x), x)
    assert fading.Channel(1e6, profiles.Profile([0, 0], [0, -3]), 10).latency() == 0


@pytest.mark.parametrize("name", ["flat", "Vehicular-A", "EVA", "Indoor-B"])
def test_a_profile_has_unit_gain(name):
    y = fading.Channel(1e4, name, 1250)(np.ones(800_000))
    assert abs(10 * np.log10(np.mean(np.abs(y) ** 2))) < 0.1


# At 188, 325, 1169 and 9263 the knots have just become 2, 4, 16 and 128 samples apart.
@pytest.mark.parametrize("samples_per_period", [20, 144, 188, 200, 325, 1169, 3199, 9263, 12_800])
@pytest.mark.parametrize(
    ("model", "options"),
    [
        (doppler.Jakes(1), {}),
        (doppler.Flat(1), {}),
        (doppler.Scattering(1, angles.VonMises(5000, 0)), {}),
        (doppler.Static(-1), {}),
        (doppler.Jakes(0.01), {"k_db": 10, "los_doppler_hz": 1}),
        (doppler.Jakes(1), {"method": "sinusoids", "rays": 32}),
    ],
)
def test_a_tone_comes_out_clean(model, options, samples_per_period):
    count, cycles = 30 * samples_per_period + 20_000, 0.123
    tone = np.exp(2j * np.pi * cycles * np.arange(count))
    y = fading.Channel(samples_per_period, "flat", model, **options)(tone) / tone
    assert measures.power_outside_db(y, 2 / samples_per_period) < -70


def test_a_narrow_beam_stays_narrow():
    model = doppler.Scattering(1000, angles.VonMises(1e5, 90))
    y = fading.Channel(1e4, "flat", model)(np.ones(400_000))
    edge_hz = -stats.norm.ppf(0.5e-6) * model.spread_hz
    assert measures.power_outside_db(y, 2 * edge_hz / 1e4) < -70


def test_a_tone_comes_out_clean_through_the_fft_and_its_gain_moves_every_sample():
    channel = fading.Channel(30.72e6, "EVA", 1200, _kernel="fft")
    y = measures.in_calls(channel, np.ones(600_000), [4096, 777])[200:]
    assert measures.power_outside_db(y, 2 * 1200 / 30.72e6) < -70
    assert np.all(np.diff(channel.path_gains(0, 20_000), axis=0) != 0)


def test_zero_doppler_is_a_frozen_rayleigh_draw():
    y = fading.Channel(1e6, "flat", 0, seed=1)(np.ones(200_000))
    assert np.all(y == y[0])
    draws = [fading.Channel(1e6, "flat", 0, tx=8, rx=8, seed=s).path_gains(0, 1) for s in range(30)]
    assert stats.kstest(np.abs(np.ravel(draws)) ** 2, "expon").pvalue > 1e-5


@pytest.mark.parametrize(("samp_rate", "doppler_hz"), [(122.88e6, 0.01), (30.72e6, 1)])
def test_very_slow_fading_keeps_going(samp_rate, doppler_hz):
    channel = fading.Channel(samp_rate, "flat", doppler_hz)
    step = round(samp_rate / doppler_hz / 4)
    g = np.empty(66_000, complex)
    for index in range(len(g)):
        g[index] = channel([1])[0]
        channel.skip(step - 1)
    bound = 4 * measures.correlation_sigma(doppler.Jakes(0.25), len(g))
    bessel = special.j0(np.pi / 2 * np.arange(40))
    assert np.abs(measures.autocorrelation(g, 40) - bessel).max() < bound


def test_fading_at_half_the_sample_rate():
    y = fading.Channel(2, "flat", 1)(np.ones(200_000))
    assert np.abs(measures.autocorrelation(y, 21) - special.j0(np.pi * np.arange(21))).max() < 0.02


def test_the_doppler_in_hz_does_not_depend_on_the_sample_rate():
    slow = fading.Channel(1e4, "flat", 30)(np.ones(10_000))
    fast = fading.Channel(1e6, "flat", 30)(np.ones(1_000_000))
    assert error_db(fast[::100], slow) < -60


def test_a_late_start_gives_what_running_there_would():
    x, late = white(30_000), 10**13
    running = fading.Channel(30.72e6, "EVA", 70, k_db=3, los_doppler_hz=50, noise_db=-20)
    running.skip(late - 100_000)
    running(np.zeros(100_000))
    starting = fading.Channel(
        30.72e6, "EVA", 70, k_db=3, los_doppler_hz=50, noise_db=-20, start_sample=late
    )
    assert starting.sample_index() == running.sample_index() == late
    assert error_db(starting(x), running(x)) < -100


def test_a_shift_keeps_its_phase_at_sample_1e13():
    late, shift_hz = 10**13, 123_456.789
    y = fading.Channel(1e6, "flat", doppler.Static(shift_hz), start_sample=late)(np.ones(100))
    cycles = [float(Fraction(shift_hz) * (late + n) / 10**6 % 1) for n in range(100)]
    assert error_db(y, np.exp(2j * np.pi * np.array(cycles))) < -100
