# SPDX-License-Identifier: GPL-3.0-or-later
"""`verify` passes right channels, and fails wrong ones on the row that names the fault."""

import numpy as np
import pytest
from analysis.kinds import KINDS
from gnuradio import blocks, channels, fading, gr
from gnuradio.fading import Channel, doppler, profiles, scenarios
from gnuradio.fading.analysis import verify

FADES = 400
TWO_PATHS = profiles.Profile([0, 5e-5], [0, -3])
COMPLEX = np.array([[1, 0.6j], [-0.6j, 1]])


def missed(result):
    return {name for name, row in result.rows.items() if row.verdict == "fail"}


def checked(result):
    return {name for name, row in result.rows.items() if row.verdict == "pass"}


def named(name, **options):
    profile = profiles.get(name, 1e-7) if profiles.needs_delay_spread(name) else profiles.get(name)
    samp_rate = 48e3 if profile.delays_s.max() > 1e-4 else 7.68e6
    return Channel(samp_rate, profile, None if profile.fixes_doppler else 100, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_a_right_channel_passes(kind):
    result = verify(Channel(**KINDS[kind]), fades=FADES)
    assert not missed(result) and len(checked(result)) >= 2, str(result)


@pytest.mark.parametrize(
    "name", ["Indoor-A", "TDL-D", "COST207-RA4", "TGn-B", "SUI-1", "Highway-LOS", "CCIR-Poor"]
)
def test_each_shape_of_profile_passes(name):
    result = verify(named(name), fades=FADES)
    assert result and {"Doppler spread", "Delay profile"} <= checked(result), str(result)


def test_every_row_is_checked_on_a_channel_that_has_everything():
    channel = Channel(1e5, TWO_PATHS, 500, rx=COMPLEX, k_db=3, noise_db=-20)
    result = verify(channel, fades=FADES)
    assert len(result.rows) == 15
    assert checked(result) == set(result.rows) - {"Frozen gain"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_no_seed_raises_a_false_alarm(kind):
    assert verify(Channel(**KINDS[kind]))
    runs = [(seed, FADES) for seed in range(1, 91)] + [(seed, 4000) for seed in range(91, 100)]
    assert [s for s, n in runs if missed(verify(Channel(**KINDS[kind], seed=s), fades=n))] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", profiles.names())
def test_every_named_profile_passes(name):
    assert [seed for seed in range(5) if not verify(named(name, seed=seed), fades=2000)] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", scenarios.names())
def test_every_scenario_passes_along_its_timeline(name):
    scenario = scenarios.load(name)
    channel = scenario.channel(samp_rate=scenario.samp_rate or 1.92e6)
    for _ in range(5):
        assert verify(channel, fades=2000)
        channel.skip(round(7 * channel.samp_rate))


def test_a_run_that_decides_too_little_does_not_pass():
    channel = Channel(1e5, TWO_PATHS, [3, 300])
    short = verify(channel, fades=100)
    assert not short and not missed(short)
    assert str(short).splitlines()[-1].startswith("UNSURE: ")
    assert verify(channel, fades=10_000)


@pytest.mark.filterwarnings("ignore:several faders share")
@pytest.mark.parametrize("faders", [{"profile": TWO_PATHS}, {"rx": COMPLEX}])
def test_faders_that_share_their_rays_are_not_blamed_for_their_phases(faders):
    arguments = {"samp_rate": 1e4, "profile": "flat", "doppler": doppler.Rays([-30, 90])} | faders
    assert not any(missed(verify(Channel(**arguments, seed=s), fades=100)) for s in range(6))


def test_the_stock_fader_fails():
    stock = channels.fading_model(8, 0.05, False, 0, 0)
    result = verify(fading.flat_fader(2e3, 100), stock, fades=5000)
    assert {"Autocorrelation error", "Doppler spectrum"} <= missed(result)
    assert "Fading power" in checked(result)
    assert not result


def test_our_own_block_passes_in_the_same_flowgraph():
    ours = fading.flat_fader(2e3, 100, seed=1)
    assert len(checked(verify(fading.flat_fader(2e3, 100), ours, fades=5000))) == 8


def test_half_the_doppler_fails_on_time_but_not_on_power():
    result = verify(Channel(1e4, "flat", 100), Channel(1e4, "flat", 50), fades=2000)
    assert missed(result) == {
        "Crossing rate",
        "Doppler spread",
        "Doppler spectrum",
        "Autocorrelation error",
    }
    spread = result.rows["Doppler spread"]
    assert spread.expected == pytest.approx(100 / np.sqrt(2), rel=1e-3)
    assert spread.measured == pytest.approx(50 / np.sqrt(2), abs=spread.tolerance)


@pytest.mark.parametrize(
    ("described", "fault", "row"),
    [
        ({}, {"path_loss_db": 0.7}, "Fading power"),
        ({}, {"doppler": 5500}, "Doppler spread"),
        ({}, {"frequency_offset_hz": 800}, "Mean Doppler"),
        ({}, {"doppler": doppler.Gaussian(5000 * 2**0.5)}, "Doppler spectrum"),
        ({"k_db": 6}, {"k_db": 7.8}, "Direct power"),  # K in dB, used as a ratio
        ({"k_db": 6, "los_doppler_hz": 900}, {"los_doppler_hz": -900}, "Direct power"),
        (
            {"profile": TWO_PATHS},
            {"profile": profiles.Profile([0, 5e-5], [0, -6])},
            "Delay profile",
        ),
        (
            {"profile": TWO_PATHS},
            {"profile": profiles.Profile([0, 5.3e-5], [0, -3])},
            "Delay profile",
        ),
        ({"rx": COMPLEX}, {"rx": COMPLEX.conj()}, "Spatial correlation error"),
        ({"tx": COMPLEX}, {"tx": COMPLEX.conj()}, "Spatial correlation error"),
        ({"rx": 2}, {"rx": [[1, 0.3], [0.3, 1]]}, "Spatial correlation error"),
        ({"doppler": doppler.Static(50)}, {"doppler": doppler.Static(49)}, "Fading power"),
        (
            {"profile": TWO_PATHS, "doppler": doppler.Static()},
            {"profile": profiles.Profile([0, 5.05e-5], [0, -3])},
            "Delay profile",
        ),
        (
            {"doppler": doppler.Rays([-3000, 700, 2000])},
            {"doppler": doppler.Rays([-3000, 700, 2100])},
            "Autocorrelation error",
        ),
    ],
)
def test_a_fault_fails_its_row(described, fault, row):
    arguments = {"samp_rate": 1e5, "profile": "flat", "doppler": 5000} | described
    right, wrong = Channel(**arguments, seed=1), Channel(**arguments | fault, seed=1)
    assert verify(Channel(**arguments), right, latency=right.latency(), fades=5000)
    assert row in missed(verify(Channel(**arguments), wrong, latency=wrong.latency(), fades=5000))


def test_two_faders_in_series_have_the_right_spread_and_the_wrong_envelope():
    first, second = (Channel(4e3, "flat", 100, seed=seed) for seed in (1, 2))
    both_ends = doppler.MobileToMobile(doppler.Jakes(100), doppler.Jakes(100))
    result = verify(Channel(4e3, "flat", both_ends), lambda x: second(first(x)), fades=5000)
    assert "Envelope" in missed(result)
    assert "Doppler spread" in checked(result)


@pytest.mark.parametrize("gain", [0, 1])
def test_silence_and_a_plain_wire_fail(gain):
    assert not verify(Channel(1e4, TWO_PATHS, 100, k_db=3), lambda x: gain * x, fades=FADES)


@pytest.mark.parametrize(
    ("built", "changes"),
    [
        ({"k_db": 3, "los_doppler_hz": 200}, {"doppler_hz": 900, "path_loss_db": 12}),
        ({"k_db": 3, "noise_db": -3}, {"k_db": None, "noise_db": None}),
        ({"profile": "GSM-RA4-2", "doppler": 0}, {"doppler_hz": 400}),
        ({"doppler": 0, "k_db": 3, "los_doppler_hz": 90}, {"doppler_hz": 400}),
        ({"doppler": [500, doppler.Static(-80)]}, {"doppler_hz": 100, "k_db": 9}),
        ({"max_delay_s": 1e-3}, {"delay_s": 4.03e-4, "frequency_offset_hz": 3e3, "noise_db": 0}),
    ],
)
def test_live_changes_are_held_and_the_channel_is_left_alone(built, changes):
    channel = Channel(**{"samp_rate": 1e5, "profile": TWO_PATHS, "doppler": 500} | built)
    for name, value in changes.items():
        getattr(channel, f"set_{name}")(value)
    channel.skip(1000)
    result = verify(channel, fades=2000)
    assert result and "Doppler spread" in checked(result), str(result)
    assert channel.sample_index() == 1000
    if "doppler_hz" in changes and "profile" not in built:
        spread_hz = changes["doppler_hz"] / np.sqrt(2)
        assert result.rows["Doppler spread"].expected == pytest.approx(spread_hz, rel=1e-2)


def test_a_seed_gives_one_result_even_after_a_reset():
    channel = Channel(1e4, "flat", 100)
    first = verify(channel, fades=FADES).rows
    channel.reset(seed=5)
    assert first != verify(channel, fades=FADES).rows
    assert verify(Channel(1e4, "flat", 100, seed=5), fades=FADES).rows == (
        verify(channel, fades=FADES).rows
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"channel": "EVA"}, "channel must be a Channel"),
        ({"channel": fading.symbol_channel(1e4, "flat", 10)}, "channel must be a Channel"),
        ({"channel": Channel(1e9, "flat", 1e-9)}, "too slowly"),
        ({"fades": 5}, "fades"),
        ({"latency": 3}, "left out unless a block"),
        ({"block": 3}, "block must be"),
        ({"block": lambda x: x[1:]}, "as many as went in"),
        ({"block": lambda x: x * np.nan}, "finite"),
        ({"block": blocks.copy(gr.sizeof_float)}, "complex inputs"),
        ({"block": blocks.head(gr.sizeof_gr_complex, 9)}, "for each input sample"),
        ({"block": abs, "channel": Channel(1e4, "flat", 100, noise_db=0)}, "noise_db"),
        ({"block": abs, "channel": Channel(1e8, "flat", 1)}, "cannot skip"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        verify(**{"channel": Channel(1e4, "flat", 100), "fades": FADES} | arguments)
