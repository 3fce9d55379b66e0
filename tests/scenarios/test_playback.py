# SPDX-License-Identifier: GPL-3.0-or-later
"""A scenario gives the same samples however it is run."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading import angles, doppler, profiles, scenarios, spatial
from gnuradio.fading._link.changes import Change

LINK = """
version: 1
link: {samp_rate: 1M, profile: EVA, doppler: 300, tx: 2, rx: 2, seed: 5, noise_db: -30}
"""
ONCE = """
timeline:
  - {at_sample: 777, path_loss_db: 6, k_db: 3}
  - {at_s: 1m, doppler_hz: 900, delay_s: 7.3u, ramp_s: 2m}
  - {at_s: 4m, noise_db: none, ramp_samples: 501}
  - {at_s: 70m, doppler_hz: 20, delay_s: 0, ramp_s: 10m}
"""
REPEAT = """
repeat:
  timeline:
    - trajectory: {model: train, ds_m: 0.1, dmin_m: 0.02, speed_kmh: 300, max_doppler_hz: 2k}
"""
KINDS = pytest.mark.parametrize(
    "text", [LINK + ONCE, LINK + REPEAT, LINK + REPEAT + ONCE], ids=["once", "repeat", "both"]
)


def in_calls(channel, x, size):
    return np.hstack([channel(x[:, n : n + size]) for n in range(0, x.shape[1], size)])


def in_flowgraph(block, x, size):
    graph = gr.top_block()
    sinks = [blocks.vector_sink_c() for _ in range(block.num_outputs)]
    sources = [blocks.vector_source_c(row) for row in x]
    for port, (source, sink) in enumerate(zip(sources, sinks, strict=True)):
        source.set_min_output_buffer(2 * size + 8192)
        graph.connect(source, (block, port))
        graph.connect((block, port), sink)
    block.set_min_output_buffer(2 * size + 8192)
    graph.run(size)
    return np.array([sink.data() for sink in sinks])


@KINDS
@pytest.mark.parametrize("size, count", [(1, 5000), (13, 13_000), (100_000, 110_000)])
def test_samples_do_not_depend_on_the_size_of_calls(text, size, count, load_text, noise, error_db):
    scenario, x = load_text(text), noise(2, count)
    expected = in_calls(scenario.channel(), x, 4096)
    assert error_db(in_calls(scenario.channel(), x, size), expected) < -100
    assert error_db(in_flowgraph(scenario.block(), x, size), expected) < -100


@pytest.mark.parametrize("name", ["lte-moving-1", "leo-pass"])
def test_nor_do_they_along_a_moving_delay(name, noise, error_db):
    scenario, x = scenarios.load(name).replace(samp_rate=1e5, start_sample=10**6), noise(1, 100_000)
    expected = scenario.channel()(x)
    for size, count in ((1, 5000), (13, 30_000)):
        assert (
            error_db(in_calls(scenario.channel(), x[:, :count], size), expected[:, :count]) < -100
        )


@KINDS
def test_a_log_replays_its_run(text, load_text, noise, error_db, tmp_path):
    scenario, x = load_text(text).replace(max_delay_s=8e-6), noise(2, 20_000)
    live, log, heard = scenario.channel(), [], []
    random = np.random.default_rng(2)
    ranges = {"doppler_hz": 500, "path_loss_db": 9, "k_db": 9, "frequency_offset_hz": 3000}
    ranges["delay_s"] = 8e-6
    for start in range(0, 20_000, 200):
        name = str(random.choice(list(ranges)))
        values = {name: random.uniform(0, ranges[name]), "noise_db": random.choice([None, -20.5])}
        # Now, late and queued; some land on a sample that the file has a change for.
        at_sample = random.choice([None, start // 2, start + 1000])
        ramp_s = random.choice([0, random.uniform(0, 1e-3)])
        log.append(Change(values, live._apply(Change(values, at_sample, ramp_s)), ramp_s))
        heard.append(live(x[:, start : start + 200]))
    scenario.with_changes(log).save(tmp_path / "log.yaml")
    replay = scenarios.load(tmp_path / "log.yaml")
    assert error_db(replay.channel()(x), np.hstack(heard)) < -100
    assert error_db(in_flowgraph(replay.block(), x, 4096), np.hstack(heard)) < -100
    assert error_db(scenario.channel()(x), np.hstack(heard)) > -10


@KINDS
def test_reset_pickling_and_a_late_start_keep_the_timeline(text, load_text, noise, error_db):
    scenario, x = load_text(text), noise(2, 9000)
    channel = scenario.channel()
    expected = channel(x)
    channel.reset()
    head = channel(x[:, :900])
    rest = pickle.loads(pickle.dumps(channel))(x[:, 900:])
    assert error_db(np.hstack([head, rest]), expected) < -100
    late = scenario.channel(start_sample=2000)
    for _ in range(2):
        assert error_db(late(x[:, 2000:])[:, 100:], expected[:, 2100:]) < -100
        late.reset()


@pytest.mark.parametrize("count", [3, 5000])
@pytest.mark.parametrize("repeats", [False, True])
def test_changes_come_once_and_the_repeat_goes_on(count, repeats, load_text):
    text = "version: 1\nlink: {samp_rate: 1k, profile: flat, doppler: static}\n"
    repeat = (
        "repeat: {every_s: 1, timeline: [{at_s: 0, path_loss_db: 0}, {at_s: .5, path_loss_db: 9}]}"
    )
    added = {2 * n: n % 7 for n in range(count)}
    scenario = load_text(text + repeat * repeats).with_changes(
        {"at_sample": at, "path_loss_db": loss} for at, loss in added.items()
    )
    steps = {500 * n: 9 * (n % 2) for n in range(60 * repeats)} | added
    expected = [0]
    for sample in range(30_000):
        expected.append(steps.get(sample, expected[-1]))
    measured = -20 * np.log10(np.abs(scenario.channel()(np.ones(30_000))))
    np.testing.assert_allclose(measured, expected[1:], atol=1e-4)


def test_the_stored_version_1_file_keeps_its_meaning(noise, error_db):
    street = angles.Laplacian(20, -15)
    paths = {"k_db": [None, 2, None], "los_doppler_ratio": [0, -0.5, 0], "rx_angles": street}
    channel = fading.Channel(
        96e3,
        profiles.Profile([0, 15e-6, 40e-6], [0, -3, -9.5], False, **paths),
        [
            doppler.from_speed(30, 2.4e9),
            doppler.Scattering(40, street),
            doppler.MobileToMobile(doppler.Jakes(10), doppler.Jakes(25)),
        ],
        tx=[[1, 0.3 - 0.2j], [0.3 + 0.2j, 1]],
        rx=spatial.linear_array(3, 0.4),
        seed=2**64 - 1,
        start_sample=10,
        path_loss_db=3,
        k_db=6,
        los_doppler_hz=-12,
        rx_los_deg=30,
        noise_db=-50,
        frequency_offset_hz=100,
        delay_s=1e-6,
        max_delay_s=1e-4,
        method="sinusoids",
        rays=32,
        passband_fraction=0.8,
        reverse=True,
    )
    for start in range(0, 5000, 1000):
        channel.set_frequency_offset_hz(-200, start + 100, 300 / 96e3)
        channel.set_frequency_offset_hz(100, start + 600)
    channel.set_delay_s(50e-6, 1920, 0.01)
    channel.set_noise_db(None, 1920, 0.01)
    channel.set_path_loss_db(20, 1234)
    channel.set_k_db(None, 1234)
    channel.set_doppler_hz(doppler.from_speed(90, 2.4e9), 2880)
    scenario, x = scenarios.load(Path(__file__).parent / "version-1/every-key.yaml"), noise(3, 4900)
    assert error_db(scenario.channel()(x), channel(x)) < -100
    assert scenario.profile.name == "three paths"


def test_the_rate_is_given_late_unless_times_count_samples(load_text):
    with pytest.raises(ValueError, match="no sample rate"):
        scenarios.load("hst-ue").channel()
    assert load_text(LINK + REPEAT).replace(samp_rate=2e6).block().samp_rate == 2e6
    counted = load_text(LINK + ONCE)
    for change_rate in (counted.replace, counted.channel, counted.block):
        with pytest.raises(ValueError, match="samp_rate must be 1000000, the rate at which"):
            change_rate(samp_rate=2e6)


@pytest.mark.parametrize(
    ("name", "own"),
    [
        ("leo-pass", {"path_loss_db": 30, "frequency_offset_hz": 100, "delay_s": 1e-3}),
        ("hst-ue", {"frequency_offset_hz": -500}),
        ("lte-moving-2", {"delay_s": 2e-5}),
    ],
)
def test_a_trajectory_adds_to_the_links_own_values(name, own):
    scenario = scenarios.load(name).replace(samp_rate=1e6)
    channels = [scenario.channel(), scenario.channel(**own), scenario.replace(**own).channel()]
    for _ in range(3):
        plain, *others = (channel.settings() for channel in channels)
        for settings in others:
            assert {key: settings[key] - plain[key] for key in own} == pytest.approx(own)
        for channel in channels:
            channel.skip(5_000_000)


def test_a_value_that_the_timeline_would_replace_at_once_is_refused():
    link = {"samp_rate": 1e6, "profile": "flat", "doppler": 5}
    timeline = [{"at_s": 0, "path_loss_db": 3}, {"at_s": 0, "noise_db": 0, "ramp_s": 1}]
    scenario = scenarios.Scenario({"version": 1, "link": link, "timeline": timeline})
    for override in (scenario.channel, scenario.replace):
        with pytest.raises(ValueError, match="sets path_loss_db at time 0, so the 30"):
            override(path_loss_db=30)
    assert scenario.channel(noise_db=-9).settings()["noise_db"] == -9
