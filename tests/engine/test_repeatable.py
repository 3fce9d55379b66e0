# SPDX-License-Identifier: GPL-3.0-or-later
"""However a channel's changes fall, every way to reach a sample gives the same one."""

import copy

import numpy as np
import pytest
from gnuradio import fading
from hypothesis import given
from hypothesis import strategies as st
from support.measures import in_calls
from support.slow_channel import Tones, error_db, white

PROMISED_DB = -100


def toggled(**options):
    channel = fading.Channel(30.72e6, "EVA", 5, **options)
    for i in range(4000):
        channel.set_doppler_hz(5 + i % 2, at_sample=10 * i)
    return channel


def test_copies_skips_and_true_gains_agree_after_thousands_of_changes_within_one_knot():
    running, skipping = toggled(), toggled()
    running(np.zeros(40_000))
    skipping.skip(40_000)
    copied, x = copy.copy(running), white(2000)
    y = running(x)
    assert error_db(copied(x), y) < PROMISED_DB
    assert error_db(skipping(x), y) < PROMISED_DB
    followed = toggled().path_gains(0, 4001, 10)[-1:]
    assert error_db(toggled().path_gains(40_000, 1), followed) < PROMISED_DB


def test_threads_agree_among_such_changes():
    x = white(105_000)
    whole, pieces = toggled(rx=8, threads=2)(x), in_calls(toggled(rx=8, threads=2), x, [1000])
    assert error_db(whole, pieces) < PROMISED_DB


def test_such_changes_leave_a_ray_on_its_true_course():
    channel = fading.Channel(30.72e6, "flat", fading.doppler.Rays([6]))
    hz = 5 + np.arange(20_000) % 2
    y = []
    for each in hz:
        channel.set_doppler_hz(each)
        y.append(channel(np.ones(10))[0])
    cycles = (np.cumsum(hz) - hz) * 10 / 30.72e6
    assert error_db(np.array(y), y[0] * np.exp(2j * np.pi * cycles)) < -70


@pytest.mark.parametrize("step", [0, 1], ids=["on one sample", "on each sample"])
@pytest.mark.parametrize("values", [(5, 5), (5, 6)], ids=["repeated", "toggled"])
def test_more_changes_than_are_remembered(step, values):
    channel = fading.Channel(30.72e6, "flat", 4)
    channel(np.ones(30_000))
    y = []
    for i in range(13_000):
        channel.set_doppler_hz(values[i % 2])
        y.extend(channel(np.ones(step)))
    copied = copy.copy(channel)
    y.extend(channel(np.ones(5000)))
    assert error_db(copied(np.ones(5000)), np.array(y[-5000:])) < PROMISED_DB
    back = 5000 + 4096 * step
    gains = channel.path_gains(channel.sample_index() - back, back).ravel()
    assert error_db(gains, np.array(y[-back:])) < PROMISED_DB
    # A gain that had lost its past would step, by far more than it moves in a sample.
    assert np.abs(np.diff(channel.path_gains(29_999 + 9000 * step, 9).ravel())).max() < 1e-5


def test_steep_sweeps_of_the_frequency_offset():
    channel = fading.Channel(1e6, "flat", fading.doppler.Static())
    for i in range(20):
        channel.set_frequency_offset_hz(499_000 * (-1) ** i, 255 * i, 255e-6)
    in_pieces, x = copy.copy(channel), np.ones(5100)
    assert error_db(in_calls(in_pieces, x, [7]), channel(x)) < PROMISED_DB


RANGES = {
    "doppler_hz": lambda u: 3e5 * u**12,
    "path_loss_db": lambda u: 20 * u,
    "k_db": lambda u: 40 * u - 20 if u > 0.3 else None,
    "noise_db": lambda u: -20 * u if u > 0.3 else None,
    "frequency_offset_hz": lambda u: 1e6 * (u - 0.5),
    "delay_s": lambda u: 2e-4 * u,
}


@given(
    names=st.sets(st.sampled_from(sorted(RANGES)), min_size=1).map(sorted),
    count=st.sampled_from([3, 30, 300]),
    longest_ramp=st.sampled_from([0, 10, 300, 10**4]),
    seed=st.integers(0, 99),
)
def test_any_schedule(names, count, longest_ramp, seed):
    rng = np.random.default_rng(seed)
    channel = fading.Channel(1e6, "ETU", 5, max_delay_s=2e-4)
    for name in rng.choice(names, count):
        setter = getattr(channel, f"set_{name}")
        setter(RANGES[name](rng.random()), rng.integers(4000), longest_ramp * rng.random() / 1e6)
    x = white(4000)
    x[:2000] = 0
    in_pieces, skipping = copy.copy(channel), copy.copy(channel)
    y = channel(x)
    skipping.skip(2000)
    assert error_db(in_calls(in_pieces, x, [1, 77, 500]), y) < PROMISED_DB
    assert error_db(skipping(x[2000:]), y[2000:]) < PROMISED_DB


@pytest.mark.parametrize("slope", [0.13, 0.5, 1, 1.01, 3, 15, 100, -0.13, -1, -15, -100])
@pytest.mark.parametrize("doppler_hz", [1, 2000])
def test_a_steep_delay_ramp_gives_the_ideal_samples(slope, doppler_hz):
    first, last = (0, 1500) if slope > 0 else (1500, 0)
    length, tones = round(1500 / abs(slope)), Tones()
    channel = fading.Channel(1e6, "flat", doppler_hz, delay_s=first / 1e6, max_delay_s=15e-4)
    channel.set_delay_s(last / 1e6, 2000, length / 1e6)
    times = np.arange(2000 + length + 10)
    y = channel(tones.at(times))[0]
    delays = np.interp(times, [2000, 2000 + length], [first, last])
    ideal = channel.path_gains(0, len(y)).ravel() * tones.at(times - channel.latency() - delays)[0]
    assert error_db(y[2000:], ideal[2000:]) < -50
