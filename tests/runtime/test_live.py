# SPDX-License-Identifier: GPL-3.0-or-later
"""Changes while running: each lands on its sample, and follows its stated law."""

import copy
import logging

import numpy as np
import pmt
import pytest
from gnuradio import blocks, fading
from gnuradio.fading import doppler, profiles
from hypothesis import given
from hypothesis import strategies as st
from support import measures
from support.measures import in_calls, run_block, tag
from support.slow_channel import Tones, error_db, ideal_output, white

RATE = 1e6
VALUES = {
    "doppler_hz": 900,
    "path_loss_db": 20,
    "k_db": 10,
    "noise_db": -10,
    "frequency_offset_hz": 5e4,
    "delay_s": 3.3e-6,
    "snr_db": 10,
    "output_gain_db": -6,
    "bypass": True,
}


def link(kind=fading.Channel, **options):
    return kind(RATE, "EVA", 70, max_delay_s=1e-5, **options)


def still(**options):
    return fading.Channel(RATE, "flat", doppler.Static(), **options)


def line(count, start, length, low, high):
    return low + (high - low) * np.clip((np.arange(count) - start) / length, 0, 1)


@pytest.mark.parametrize("ramp_s", [0, 2e-3])
@pytest.mark.parametrize("name", VALUES)
def test_a_change_lands_on_its_sample_however_early_it_was_queued(name, ramp_s):
    x, queued, direct = white(8000), link(), link()
    getattr(queued, f"set_{name}")(VALUES[name], at_sample=3001, ramp_s=ramp_s)
    y = in_calls(queued, x, [700])
    before = direct(x[:3001])
    getattr(direct, f"set_{name}")(VALUES[name], ramp_s=ramp_s)
    assert error_db(y, np.append(before, direct(x[3001:]))) < -100
    unchanged = link()(x)
    assert np.abs(y - unchanged)[:3001].max() < 1e-5
    assert np.abs(y - unchanged)[3001:3012].max() > 1e-5
    assert queued.settings()[name] == pytest.approx(VALUES[name], rel=1e-12)


def test_path_loss_steps_and_ramps_in_db():
    channel = still(path_loss_db=6)
    channel.set_path_loss_db(-3, at_sample=100)
    channel.set_path_loss_db(37, at_sample=1000, ramp_s=4e-3)
    channel.set_path_loss_db(0, at_sample=3000, ramp_s=1e-3)
    loss_db = np.interp(np.arange(5000), [99, 100, 1000, 3000, 4000], [6, -3, -3, 17, 0])
    np.testing.assert_allclose(channel(np.ones(5000)), 10 ** (-loss_db / 20), rtol=2e-6)


def test_noise_ramps_in_amplitude_from_and_to_none_and_otherwise_in_db():
    channel, n = still(), np.arange(5000)
    channel.set_noise_db(0, ramp_s=1e-3)
    channel.set_noise_db(-20, at_sample=1000, ramp_s=2e-3)
    channel.set_noise_db(None, at_sample=3000, ramp_s=1e-3)
    amplitude = np.select(
        [n < 1000, n < 3000], [n / 1000, 10 ** ((1000 - n) / 2000)], line(5000, 3000, 1000, 0.1, 0)
    )
    unit = still(noise_db=0)(np.zeros(5000))
    assert error_db(channel(np.zeros(5000)), amplitude * unit) < -110


@pytest.mark.parametrize(("name", "bound_db"), [("frequency_offset_hz", -100), ("doppler_hz", -65)])
def test_a_frequency_ramp_is_the_integral_of_its_hz(name, bound_db):
    # An offset turns every sample exactly; a Doppler shift runs straight between knots.
    shifted = fading.Channel(RATE, "flat", doppler.Static(100))
    channel = shifted if name == "doppler_hz" else still(frequency_offset_hz=100)
    getattr(channel, f"set_{name}")(3000, at_sample=1234, ramp_s=0.01)
    getattr(channel, f"set_{name}")(0, at_sample=15_000, ramp_s=0.002)
    hz = np.interp(np.arange(20_000) + 0.5, [1234, 11_234, 15_000, 17_000], [100, 3000, 3000, 0])
    expected = np.exp(2j * np.pi * (np.cumsum(hz) - hz) / RATE)
    assert error_db(channel(np.ones(20_000)), expected) < bound_db


def test_a_new_doppler_only_changes_the_clock():
    slow, sped = (fading.Channel(RATE, "EVA", 100, k_db=3, los_doppler_hz=-40) for _ in range(2))
    sped.set_doppler_hz(300, at_sample=5003)
    assert error_db(sped.path_gains(5003, 20_000), slow.path_gains(5003, 20_000, 3)) < -65


@pytest.mark.parametrize("name", ["doppler_hz", "k_db"])
def test_the_gain_does_not_jump(name):
    channel = fading.Channel(30.72e6, "flat", 70, seed=2)
    for index, at_sample in enumerate([2000, 2100, 2101, 70_000, 90_000]):
        getattr(channel, f"set_{name}")([10, 60][index % 2], at_sample=at_sample)
    steps = np.abs(np.diff(channel(np.ones(150_000))))
    # No ray of unit size moves faster than this; K adds a glide of 1 ms between two such gains.
    fastest = 2 * np.pi * 70 / 30.72e6 if name == "doppler_hz" else 4 / 30_720
    assert steps.max() < 3 * fastest


def test_k_glides_for_a_millisecond_with_the_ray_linear_in_amplitude():
    def gains(k_db):
        return fading.Channel(RATE, "flat", 0, k_db=k_db).path_gains(0, 1).item()

    channel = fading.Channel(RATE, "flat", 0)
    channel.set_k_db(0, at_sample=500)
    ray = line(2000, 500, 1000, 0, 0.5**0.5)
    expected = ray * gains(200) + np.sqrt(1 - ray**2) * gains(None)
    assert error_db(channel(np.ones(2000)), expected) < -80


@pytest.mark.parametrize(("samp_rate", "ramp_s"), [(1e6, 1e-7), (400, 0)])
def test_a_glide_of_k_shorter_than_a_sample_takes_one(samp_rate, ramp_s):
    channel = fading.Channel(samp_rate, "flat", 0)
    channel.set_k_db(200, at_sample=100, ramp_s=ramp_s)
    np.testing.assert_allclose(np.abs(channel(np.ones(200))[101:]), 1, atol=1e-5)


def test_from_zero_hz_paths_and_rays_start_as_if_built_that_way():
    profile = profiles.get("TDL-D", 1e-7)
    resting = doppler.MobileToMobile(doppler.Jakes(0), doppler.Jakes(0))
    moving = doppler.MobileToMobile(doppler.Jakes(40), doppler.Jakes(40))
    ray_in_hz = {"k_db": 3, "los_doppler_hz": 25}
    for still_one, built, options in [(0, 80, {}), (resting, moving, {}), (0, 80, ray_in_hz)]:
        channel = fading.Channel(1e4, profile, still_one, **options)
        channel.set_doppler_hz(80)
        expected = fading.Channel(1e4, profile, built, **options).path_gains(0, 2000)
        assert error_db(channel.path_gains(0, 2000), expected) < -100


def test_repeating_a_value_changes_no_sample():
    x, channel = white(9000), link()
    channel.set_doppler_hz(70, at_sample=1001, ramp_s=1e-3)
    channel.set_k_db(None, at_sample=2003)
    assert error_db(channel(x), link()(x)) < -110


@pytest.mark.parametrize("k_db", [None, 6])
def test_a_repeated_value_leaves_the_gains_just_after_it_as_they_were(k_db):
    # A reader that starts here needs the knot from before the change.
    channel = link(k_db=k_db)
    channel.set_k_db(k_db, at_sample=2003)
    channel.set_doppler_hz(70, at_sample=2003)
    assert error_db(channel.path_gains(2003, 99), link(k_db=k_db).path_gains(2003, 99)) < -110


@pytest.mark.parametrize("doppler_hz", [70, 4000, 30_000])
@pytest.mark.parametrize("size", [1, 13])
def test_a_moving_delay_of_white_noise_does_not_depend_on_the_size_of_calls(doppler_hz, size):
    x, channels = white(3000), [fading.Channel(RATE, "EPA", doppler_hz, max_delay_s=1e-4)]
    channels[0].set_delay_s(50.5 / RATE, at_sample=100, ramp_s=2e-3)
    channels.append(copy.copy(channels[0]))
    assert error_db(in_calls(channels[0], x, [size]), channels[1](x)) < -100


@pytest.mark.parametrize("doppler_hz", [5, 400, 4000, 30_000])
@pytest.mark.parametrize(
    ("low", "high", "length"), [(0, 3, 8000), (90.5, 2, 5000), (0.3, 99, 150), (99, 0, 1e-9)]
)
def test_a_moving_delay_is_the_ideal_one(target, doppler_hz, low, high, length):
    profile = profiles.Profile([0, 40.3e-6], [0, 0])
    channel = fading.Channel(
        RATE, profile, doppler_hz, rx=2, delay_s=low / RATE, max_delay_s=1e-4, seed=1
    )
    channel.set_delay_s(high / RATE, at_sample=1000, ramp_s=length / RATE)
    tones, delay = Tones(), line(9000, 1000 - (length < 1), length, low, high)
    y = in_calls(channel, tones.at(np.arange(9000)), [3000, 1, 555])
    assert error_db(y[:, 300:], ideal_output(channel, tones, 0, 9000, delay)[:, 300:]) < -60


@pytest.mark.parametrize("name", ["doppler_hz", "path_loss_db", "k_db", "frequency_offset_hz"])
def test_ramps_make_no_clicks(name):
    channel = fading.Channel(RATE, "flat", 70)
    getattr(channel, f"set_{name}")({"k_db": 10, "path_loss_db": 20}.get(name, 200), 90_001, 0.02)
    assert measures.power_outside_db(channel(np.ones(200_000)), 5000 / RATE) < -70


CHANGES = st.lists(
    st.tuples(
        st.sampled_from(["doppler_hz", "path_loss_db", "k_db", "frequency_offset_hz"]),
        st.floats(0, 1),
        st.integers(0, 3000),
        st.sampled_from([0, 1e-6, 1e-4, 5e-3]),
    ),
    max_size=12,
)


@given(changes=CHANGES, size=st.integers(1, 500))
def test_the_output_follows_the_reported_gains_under_any_changes(changes, size):
    channel, tones = fading.Channel(RATE, "EPA", 70, tx=2), Tones(2)
    for name, share, at_sample, ramp_s in changes:
        getattr(channel, f"set_{name}")(share * VALUES[name], at_sample, ramp_s)
    foreseen = channel.path_gains(0, 4000)
    y = in_calls(channel, tones.at(np.arange(4000)), [size, 400])
    assert error_db(y[:, 50:], ideal_output(channel, tones, 0, 4000)[:, 50:]) < -60
    assert error_db(channel.path_gains(2777, 500), foreseen[2777:3277]) < -100


def test_the_last_4096_changes_are_remembered_and_older_times_refused():
    channel, outputs = fading.Channel(RATE, "flat", 70), []
    for change in range(13_000):
        channel.set_doppler_hz(50 + change % 7)
        outputs.append(channel(np.ones(3)))
    recent = np.concatenate(outputs[-4096:])
    assert error_db(channel.path_gains(39_000 - len(recent), len(recent)).ravel(), recent) < -100
    with pytest.raises(ValueError, match=r"start .*no longer remembered"):
        channel.path_gains(0, 1)


def test_the_queue_has_a_bound():
    channel = still()
    for change in range(4096):
        channel.set_path_loss_db(1, at_sample=10 + change)
    with pytest.raises(ValueError, match="at most 4096"):
        channel.set_path_loss_db(2, at_sample=9999)
    channel.skip(10)
    channel.set_path_loss_db(2, at_sample=9999)


def test_a_late_change_is_applied_now_and_logged(caplog):
    channel = still()
    channel.skip(100)
    with caplog.at_level(logging.WARNING):
        channel.set_path_loss_db(20, at_sample=5)
    assert "for sample 5, and is applied at 100" in caplog.text
    np.testing.assert_allclose(channel.path_gains(99, 2).ravel(), [1, 0.1], rtol=1e-6)


def test_the_frequency_response_is_what_a_tone_meets():
    channel = link(tx=2, rx=3, frequency_offset_hz=300, path_loss_db=4)
    channel.set_delay_s(5e-6, ramp_s=4e-3)
    hz, n = np.array([-4e5, 1.7e5]), np.arange(5000)
    y = channel(np.exp(2j * np.pi * np.outer(hz, n) / RATE))
    response = channel.frequency_response(100, 700, hz, step=7)
    assert response.shape == (700, 2, 3, 2)
    sent = np.exp(2j * np.pi * np.outer(hz, n[100::7] - channel.latency()) / RATE)
    assert error_db(y[:, 100::7], np.einsum("ntrt,tn->rn", response, sent)) < -60


def posted(*messages):
    block = link(fading.tdl_channel)
    for message in messages:
        block._post(pmt.intern("cmd"), message)
    return block


def test_messages_do_what_setters_do():
    x, channel = white(6000), link(noise_db=-20)
    channel.set_path_loss_db(20.0, 1234, 1e-3)
    channel.set_k_db(3, 1234, 1e-3)
    channel.set_doppler_hz(200)
    channel.set_noise_db(None, 4000)
    block = posted(
        pmt.to_pmt({"path_loss_db": 20.0, "k_db": 3, "at_sample": 1234, "ramp_s": 1e-3}),
        pmt.cons(pmt.intern("doppler_hz"), pmt.from_uint64(200)),
        pmt.to_pmt(("noise_db", -20)),
        pmt.to_pmt({"noise_db": None, "at_sample": 4000.0}),
    )
    assert error_db(run_block(block, x)[0][0], channel(x)) < -100


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ({"path_loss_db": 20, "doppler_hz": -1}, "doppler_hz must be from 0"),
        ({"path_loss_db": 20, "dopler": 1}, "unknown key 'dopler'"),
        ({"path_loss_db": "3"}, "path_loss_db must be a finite number, and not text, got 3"),
        ({"bypass": "on"}, "bypass must be a PMT bool, 0 or 1, got on"),
        ({"path_loss_db": None}, "path_loss_db must be a finite number"),
        ({"path_loss_db": 20, "at_sample": 1.5}, "at_sample must be a whole number"),
        ({"path_loss_db": 20, "ramp_s": float("nan")}, "ramp_s"),
        ({"at_sample": 5}, "at least one parameter"),
        ({1: 2}, "key must be a symbol"),
        (20.0, "a dict or a (key, value) pair"),
        (np.zeros(4, np.uint8), "a dict or a (key, value) pair"),
    ],
)
def test_a_bad_message_is_logged_and_dropped_whole(message, cause, capfd):
    x = white(500)
    assert error_db(run_block(posted(pmt.to_pmt(message)), x)[0][0], link()(x)) < -100
    assert cause in "".join(capfd.readouterr())


@pytest.mark.parametrize("most_items", [1, 13, 100_000])
def test_a_command_tag_acts_at_its_own_sample_and_is_not_passed_on(most_items, capfd):
    x, channel = white(2, 3000), link(tx=2)
    channel.set_path_loss_db(20, 1001)
    channel.set_doppler_hz(500, 700, 1e-3)
    channel.set_noise_db(0, 2000)
    tags = {
        0: [tag(1001, "fading_cmd", {"path_loss_db": 20}), tag(1001, "kept")],
        1: [
            tag(700, "fading_cmd", {"doppler_hz": 500, "ramp_s": 1e-3}),
            tag(2000, "fading_cmd", {"noise_db": 0, "at_sample": 10}),
        ],
    }
    y, found = run_block(link(fading.mimo_channel, tx=2, rx=1), x, tags, most_items)
    assert error_db(y, channel(x)) < -100
    assert found == [[(1001, "kept")]]
    assert "late command: it was for sample 10, and is applied at 2000" in "".join(
        capfd.readouterr()
    )


@pytest.mark.parametrize("reverse", [False, True])
def test_the_gains_go_out_as_messages(reverse):
    block = link(
        fading.mimo_channel, tx=2, rx=3, gains_every=1000, start_sample=500, reverse=reverse
    )
    block.set_path_loss_db(9, 2000)
    store = blocks.message_debug()
    run_block(
        block,
        white(block.num_inputs, 3000),
        also=lambda graph: graph.msg_connect(block, "gains", store, "store"),
    )
    messages = [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]
    assert [meta["sample_index"] for meta, _ in messages] == [1000, 2000, 3000]
    gains = np.array([data.reshape(meta["shape"]) for meta, data in messages])
    assert error_db(gains, block.path_gains(1000, 3, 1000)) < -100
