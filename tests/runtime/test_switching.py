# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists of profiles, and switching between them while the channel runs."""

import pickle

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, doppler, profiles, scenarios
from support.measures import in_calls, power_outside_db, run_block, tag
from support.slow_channel import Tones, error_db, moving_output, white

RATE = 1e6
LIST = ["EPA", "ETU", "flat"]


def switching(**options):
    """The last switch cuts into a ramp."""
    channel = fading.Channel(RATE, [*LIST, profiles.hst_sfn()], 70, tx=2, **options)
    channel.set_profile("ETU", 3001)
    channel.set_profile(3, 6000, ramp_s=0.01)
    channel.set_profile("flat", 11_000, ramp_s=0.01)
    return channel


def test_the_first_profile_is_the_channel_that_it_is_alone():
    listed, alone = fading.Channel(RATE, LIST, 70, rx=2), fading.Channel(RATE, "EPA", 70, rx=2)
    x = white(20_000)
    assert error_db(listed(x), alone(x)) < -100
    delays_s = np.concatenate([profiles.get(name).delays_s for name in LIST])
    np.testing.assert_array_equal(listed.profile.delays_s, delays_s)
    assert [each.name for each in listed.profiles] == LIST


@pytest.mark.parametrize("options", [{}, {"reverse": True}, {"delay_s": 3e-6, "max_delay_s": 1e-5}])
def test_the_output_is_the_true_channel_through_steps_and_ramps(options):
    channel = switching(**options)
    tones = Tones(channel.num_inputs, count=3)
    y = channel(tones.at(np.arange(24_000)))
    assert error_db(y[:, 100:], moving_output(channel, tones, 0, 24_000)[:, 100:]) < -60


def test_a_step_is_on_its_sample_and_silent_profiles_are_zero():
    heard = switching().path_gains(0, 24_000).any(axis=(2, 3))[:, [0, 7, 16, 17]]
    spans = [np.flatnonzero(column)[[0, -1]].tolist() for column in heard.T]
    assert spans == [[0, 3000], [3001, 20_999], [11_001, 23_999], [6001, 20_999]]


def test_any_buffers_threads_seeks_and_copies_give_the_same_samples():
    x = white(2, 70_000)
    whole = switching()(x)
    assert error_db(in_calls(switching(), x, [1, 4096, 33]), whole) < -100
    assert error_db(switching(threads=3)(x), whole) < -100
    first, skipped = switching(), switching()
    first(x[:, :12_000])
    assert error_db(pickle.loads(pickle.dumps(first))(x[:, 12_000:]), whole[:, 12_000:]) < -100
    skipped.skip(20_900)
    assert error_db(skipped(x[:, 20_900:])[:, 50:], whole[:, 20_950:]) < -100


def test_the_power_is_kept_through_ramps_that_cut_into_each_other():
    apart = [profiles.Profile([n / RATE], [0], doppler="static") for n in range(3)]
    channel = fading.Channel(RATE, apart)
    for step in range(1, 30):
        channel.set_profile(step % 3, 900 * step, ramp_s=[1e-3, 5e-3, 5e-4][step % 3])
    x = np.zeros(30_000)
    x[::3] = 1
    powers = (abs(channel(x)) ** 2).reshape(-1, 3).sum(axis=1)
    np.testing.assert_allclose(powers, 1, atol=0.01)
    np.testing.assert_allclose(
        (abs(channel.path_gains(0, 30_000)) ** 2).sum((1, 2, 3)), 1, atol=1e-3
    )


@pytest.mark.parametrize("method", ["gaussian", "sinusoids"])
def test_fading_profiles_are_independent_so_a_ramp_keeps_their_power(method):
    channel = fading.Channel(1e4, ["flat", "flat"], 1000, method=method, k_db=-200)
    channel.set_profile(1, ramp_s=40)
    powers = (abs(channel(np.ones(400_000))) ** 2).reshape(4, -1).mean(axis=1)
    # Each part has 1e4 periods, over which the mean power scatters by 2 %.
    np.testing.assert_allclose(powers, 1, atol=0.1)


def test_a_ramp_leaves_no_spurs():
    channel = fading.Channel(RATE, LIST, 300)
    channel.set_profile(1, 30_000, ramp_s=0.05)
    assert power_outside_db(channel(np.ones(2**17))[100:], 600 / RATE) < -70


@pytest.mark.parametrize("choice", ["e-tu", 1])
def test_a_tag_a_timeline_and_its_spec_file_switch_as_the_setter_does(choice, tmp_path):
    x, channel = white(9000), fading.Channel(RATE, LIST, 70)
    channel.set_profile(choice, 4000, 1e-3)
    wanted = channel(x)
    assert channel.settings()["profile"] == 1
    tags = {0: [tag(4000, "fading_cmd", {"profile": choice, "ramp_s": 1e-3})]}
    assert error_db(run_block(fading.tdl_channel(RATE, LIST, 70), x, tags)[0][0], wanted) < -100

    (tmp_path / "a.yaml").write_text(
        "version: 1\nlink: {profile: [EPA, ETU, flat], doppler: 70}\n"
        f"timeline:\n- {{at_s: 0.004, profile: {choice}, ramp_s: 1m}}\n"
    )
    scenarios.load(tmp_path / "a.yaml").save(tmp_path / "b.yaml")
    played = scenarios.load(tmp_path / "b.yaml").channel(samp_rate=RATE)
    played.save_spec(tmp_path / "a.spec")
    assert error_db(played(x), wanted) < -100
    loaded = _native.Engine(_native.load_spec(str(tmp_path / "a.spec")))
    assert error_db(loaded.process(x[None])[0][0], wanted) < -100


def test_a_delay_spread_scales_the_profiles_that_can_take_one():
    scaled, fixed = fading.Channel(RATE, ["TDL-A", "EVA"], 5, delay_spread_s=1e-7).profiles
    assert scaled.rms_delay_spread_s == pytest.approx(1e-7, rel=1e-3)
    assert fixed == profiles.get("EVA")
    link = {"profile": ["TDL-A", "EVA"], "doppler": 5, "delay_spread_s": 1e-7}
    assert scenarios.Scenario({"version": 1, "link": link}).profile == (scaled, fixed)


def test_each_profile_can_have_its_own_doppler_and_k():
    rician = profiles.Profile([0], [0], k_db=10)
    channel = fading.Channel(1e4, ["flat", rician], [50, 500])
    assert channel.settings()["doppler_hz"] == 500
    assert abs(channel.covariance(1e-3)[:, 0, 0]) == pytest.approx(
        [doppler.Jakes(50).acf(1e-3).real, 0]
    )
    channel.set_profile(1)
    assert abs(channel(np.ones(200_000)).mean()) ** 2 == pytest.approx(10 / 11, abs=0.01)
    with pytest.raises(fading.ParameterError, match="profiles differ in K"):
        channel.set_k_db(3)


@pytest.mark.parametrize("choice", ["EVA", 3, -1, 0.5, None, True])
def test_a_profile_that_is_not_in_the_list_is_refused(choice):
    with pytest.raises(fading.ParameterError, match="EPA, ETU, flat"):
        fading.Channel(RATE, LIST, 70).set_profile(choice)


def test_a_tag_with_an_unknown_profile_is_dropped(capfd):
    block = fading.tdl_channel(RATE, LIST, 70)
    run_block(block, white(99), {0: [tag(9, "fading_cmd", {"profile": "EVA"})]})
    assert "one of EPA, ETU, flat, got EVA" in "".join(capfd.readouterr())
    assert block.settings()["profile"] == 0


@pytest.mark.parametrize(
    ("listed", "doppler_hz", "name"),
    [
        ([], 5, "profile"),
        (["flat"] * 65, 5, "profile"),
        (["ETU"] * 30, 5, "profile"),
        ([["EPA"]], 5, "profile"),
        (LIST, [5, 6], "doppler"),
        (LIST, None, "doppler"),
        (["flat", "CCIR-Poor"], 0, "doppler"),
    ],
)
def test_a_list_that_cannot_play_is_refused(listed, doppler_hz, name):
    with pytest.raises(fading.ParameterError) as refused:
        fading.Channel(RATE, listed, doppler_hz)
    assert refused.value.name == name
