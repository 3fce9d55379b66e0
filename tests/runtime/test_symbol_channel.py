# SPDX-License-Identifier: GPL-3.0-or-later
"""Naguib's pulse-shaped channel, at the symbol rate."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import doppler, profiles
from scipy import signal
from support.measures import run_block, tag
from support.slow_channel import error_db, white


def raised_cosine(t, rolloff):
    t = t + 1e-9  # keeps clear of the formula's 0 / 0
    return np.sinc(t) * np.cos(np.pi * rolloff * t) / (1 - (2 * rolloff * t) ** 2)


@pytest.mark.parametrize("doppler_hz", [10, 1000])
@pytest.mark.parametrize(("rolloff", "oversampling"), [(0.2, 1), (0.22, 2), (1, 4)])
def test_it_is_shaping_then_fading_then_decimating(rolloff, oversampling, doppler_hz):
    symbols, high, span = white(4000), 8, 100
    step, start = high // oversampling, 1000
    block = fading.symbol_channel(
        1e6,
        "Vehicular-A",
        doppler_hz,
        rolloff=rolloff,
        oversampling=oversampling,
        start_sample=start * oversampling,
    )
    y = run_block(block, symbols)[0][0]

    pulse = raised_cosine(np.arange(-span * high, span * high + 1) / high, rolloff)
    lag = span * high + 20 - block.latency() * step
    channel = fading.Channel(1e6 * high, "Vehicular-A", doppler_hz, start_sample=start * high - lag)
    expected = channel(signal.upfirdn(pulse, symbols, high))[lag::step][: len(y)]
    assert len(y) == len(symbols) * oversampling
    assert error_db(y, expected) < -50


@pytest.mark.parametrize("pulse", [None, np.hanning(13)])
def test_taps_are_the_filter_that_the_symbols_meet(pulse):
    symbols = white(2, 300)
    block = fading.symbol_channel(1e6, "EVA", 500, tx=2, rx=3, oversampling=3, pulse=pulse)
    y, _ = run_block(block, symbols, most_items=100)
    taps = block.taps(0, 900)
    stuffed = np.zeros((2, 900 + taps.shape[1]), complex)
    stuffed[:, taps.shape[1] :: 3] = symbols
    earlier = stuffed[:, taps.shape[1] + np.arange(900)[:, None] - np.arange(taps.shape[1])]
    assert error_db(y, np.einsum("nmrt,tnm->rn", taps, earlier)) < -100


def test_the_default_pulse_has_peak_one_and_no_interference():
    symbols = white(200)
    block = fading.symbol_channel(1, "flat", doppler.Static(), oversampling=4)
    y = run_block(block, symbols)[0][0, block.latency() :: 4]
    assert error_db(y, symbols[: len(y)]) < -100


def test_a_users_pulse_is_delayed_about_its_middle():
    pulse = np.exp(-((np.arange(-20, 21) / 4) ** 2))
    profile = profiles.Profile([0.85], [0])
    block = fading.symbol_channel(1, profile, doppler.Static(), oversampling=4, pulse=pulse)
    y = run_block(block, np.eye(1, 40, dtype=np.complex64))[0][0]
    assert error_db(y, np.exp(-(((np.arange(160) - block.latency() - 3.4) / 4) ** 2))) < -60


@pytest.mark.parametrize("move_tags", [False, True])
def test_tags_and_commands_count_output_samples(move_tags):
    block = fading.symbol_channel(1, "flat", doppler.Static(), oversampling=3, move_tags=move_tags)
    tags = [tag(7, "mark"), tag(50, "fading_cmd", {"path_loss_db": 20})]
    _, found = run_block(block, white(100), {0: tags})
    assert found == [[(21 + move_tags * block.latency(), "mark")]]
    np.testing.assert_allclose(block.path_gains(149, 2).ravel(), [1, 0.1], rtol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"rolloff": 1.1}, "rolloff .*got 1.1"),
        ({"oversampling": 0}, "oversampling .*got 0"),
        ({"pulse": [0, 0]}, "pulse .*not all zero"),
        ({"pulse": [1, np.nan]}, r"pulse\[1\]"),
        ({"pulse": [1], "rolloff": 0.5}, "rolloff must be left out"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        fading.symbol_channel(1e6, "EVA", 5, **arguments)


def test_a_live_delay_is_the_profiles_delay_or_warns_that_the_pulse_is_too_wide():
    still, live = doppler.Static(), {"delay_s": 0.3e-6, "max_delay_s": 1e-6}
    moved = fading.symbol_channel(1e6, "flat", still, oversampling=2, **live)
    fixed = fading.symbol_channel(1e6, profiles.Profile([0.3e-6], [0]), still, oversampling=2)
    y, expected = (run_block(each, white(999))[0][0, each.latency() :] for each in (moved, fixed))
    assert error_db(y, expected[: len(y)]) < -60
    with pytest.warns(UserWarning, match="raise oversampling"):
        fading.symbol_channel(1e6, "flat", still, **live)
