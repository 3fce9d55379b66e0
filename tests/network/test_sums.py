# SPDX-License-Identifier: GPL-3.0-or-later
"""Each receiver hears the sum of its links, however the network is run."""

import copy
import pickle

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import network
from gnuradio.fading._link.link import Link
from gnuradio.fading.network import Network, Node
from gnuradio.fading.network.internal import OpenNetwork, Receiver, Wiring
from support.cases import each
from support.networks import (
    CARRIER_HZ,
    KINDS,
    RATE,
    in_calls,
    moving,
    noise_for,
    tones_for,
    true_output,
)
from support.slow_channel import error_db, white

COUNT, SETTLED = 13_000, 1200
ROUNDING_DB = -100


def assert_same(found, expected):
    assert list(found) == list(expected)
    for name in expected:
        assert error_db(found[name], expected[name]) < ROUNDING_DB, name


@each("make", KINDS)
def test_a_receiver_hears_its_links_by_their_true_channels(make):
    net = make()
    tones = tones_for(net)
    y = net({name: own.at(np.arange(COUNT)) for name, own in tones.items()})
    for sink, heard in y.items():
        sources = [a for a, b in net.directions if b == sink]
        true = sum(true_output(net.link(a, sink), tones[a], COUNT) for a in sources)
        assert error_db(np.atleast_2d(heard)[:, SETTLED:], true[:, SETTLED:]) < -60, sink


@each("make", KINDS)
def test_each_link_gives_what_its_own_channel_gives(make):
    net = make()
    for source, x in noise_for(net, COUNT).items():
        net.reset()
        for sink, heard in net({source: x}).items():
            if (source, sink) in net.directions:
                alone = fading.Channel.from_link(net.link(source, sink).link)
                assert error_db(np.atleast_2d(heard), alone(x)) < ROUNDING_DB, (source, sink)
            else:
                assert not heard.any()


def test_the_sums_are_the_same_on_every_instruction_set(target):
    net = KINDS["mesh"]()
    x = noise_for(net, 5000)
    parts = (fading.Channel.from_link(net.link(name, "a").link)(x[name]) for name in "bcdef")
    assert error_db(net(x)["a"], sum(parts)[0]) < ROUNDING_DB


@each("make", KINDS)
def test_calls_threads_subsets_copies_and_files_give_the_same_samples(make, tmp_path):
    net = make()
    x = noise_for(net, COUNT)
    whole = net(x)
    net.reset()
    assert_same(in_calls(net, x, [1, 700, 0, 33, 4097, 2048]), whole)
    assert_same(make(threads=2)(x), whole)
    assert_same(make(receivers=["c", "a"])(x), {name: whole[name] for name in "ac"})
    net.save(tmp_path / "net.yaml")
    loaded = network.load(tmp_path / "net.yaml")
    first = loaded({name: rows[:, :5001] for name, rows in x.items()})
    rest = pickle.loads(pickle.dumps(loaded))({name: rows[:, 5001:] for name, rows in x.items()})
    assert_same({name: np.concatenate([first[name], rest[name]], -1) for name in rest}, whole)


def test_noise_is_added_once_and_then_the_gain():
    nodes = {name: Node() for name in "abc"} | {"r": Node(antennas=2, noise_db=-20, rx_gain_db=6)}
    net, count = Network(RATE, nodes, profile="EPA5"), 100_000
    noise = net({}, count)["r"]
    # The mean of n exponential powers deviates by 1 / sqrt(n); this allows four times that.
    np.testing.assert_allclose(np.mean(abs(noise) ** 2, 1), 10**-1.4, 4 / count**0.5)
    assert abs(np.mean(noise[0] * noise[1].conj())) < 10**-1.4 * 4 / count**0.5

    net.reset()
    x = noise_for(net, count)
    quiet = Network(RATE, nodes | {"r": Node(antennas=2, rx_gain_db=6)}, profile="EPA5")
    assert error_db(net(x)["r"], quiet(x)["r"] + noise) < ROUNDING_DB


def test_each_receiver_has_its_own_noise_which_is_live():
    timeline = [{"at_sample": 2000, "node": "b", "noise_db": None}]
    net = Network(RATE, dict.fromkeys("ab", Node(noise_db=0)), timeline=timeline)
    steady = Network(RATE, dict.fromkeys("zab", Node(noise_db=0)))({}, 4000)
    net.receiver("a").set_noise_db(-20, at_sample=1000)
    y, times = net({}, 4000), np.arange(4000)
    np.testing.assert_allclose(y["a"], steady["a"] * np.where(times < 1000, 1, 0.1), 1e-6)
    np.testing.assert_array_equal(y["b"], steady["b"] * (times < 2000))
    assert abs(np.mean(steady["a"] * steady["b"].conj())) < 4 / 4000**0.5
    assert [net.receiver(name).settings()["noise_db"] for name in "ab"] == [-20, None]


def test_links_are_reciprocal_but_for_their_nodes_gains():
    net = Network(
        RATE,
        moving() | {"c": Node((7, 9, 3), antennas=3)},
        carrier_hz=CARRIER_HZ,
        profile="EVA",
        k_db=1,
        shadowing_db=5,
    )
    for a, b in net.directions:
        there, back = net.link(a, b), net.link(b, a)
        ends = net.nodes[a], net.nodes[b]
        excess_db = (
            ends[0].tx_gain_db + ends[1].rx_gain_db - ends[1].tx_gain_db - ends[0].rx_gain_db
        )
        expected = back.path_gains(0, 9, 3001).swapaxes(2, 3) * 10 ** (excess_db / 20)
        assert error_db(there.path_gains(0, 9, 3001), expected) < ROUNDING_DB
        np.testing.assert_array_equal(there.path_delays(0, 9, 3001), back.path_delays(0, 9, 3001))


def test_independent_directions_fade_apart_and_share_their_shadowing():
    def both_ways(**link):
        net = Network(1e4, {"a": Node(), "b": Node()}, direction="independent", **link)
        return (net.link(*way).path_gains(0, 20_000, 50).ravel() for way in ("ab", "ba"))

    # The draws are five periods of the Doppler apart, and so all but independent.
    there, back = both_ways(profile="flat", doppler=1000)
    assert abs(np.mean(there * back.conj())) < 0.05
    there, back = both_ways(shadowing_db=8)
    np.testing.assert_array_equal(there, back)
    assert np.std(20 * np.log10(abs(there))) > 4


def test_other_nodes_change_no_links_true_channel():
    def gains(nodes, seed=5):
        net = Network(RATE, nodes, carrier_hz=CARRIER_HZ, seed=seed, profile="EPA", shadowing_db=4)
        link = net.link("d", "b")
        return link.path_gains(0, 50, 777), link.path_delays(0, 50, 777), net.latency()

    every = moving()
    expected = gains(every)
    fast = Node(route=[(0, 5, 5, 5), (1, 3000, 5, 5)])
    for nodes in dict(reversed(every.items())), {n: every[n] for n in "db"}, {"_": fast} | every:
        np.testing.assert_equal(gains(nodes), expected)
    assert error_db(gains(every, seed=6)[0], expected[0]) > -6


def test_links_fade_independently_unless_they_share_a_seed():
    nodes = {name: Node() for name in ("a", "b", "ab", "bb")}
    links = {("a", "bb"): {}, ("ab", "b"): {}, ("a", "b"): {"seed": 9}}
    net = Network(1e4, nodes, links, profile="flat", doppler=1000)
    first, second, own = (net.link(*pair).path_gains(0, 20_000, 50) for pair in links)
    assert abs(np.mean(first * second.conj())) < 0.05
    np.testing.assert_array_equal(
        own, fading.Channel(1e4, "flat", 1000, seed=9).path_gains(0, 20_000, 50)
    )


def test_setters_act_as_the_timeline_does_and_on_one_direction():
    scripted = KINDS["changing"]()
    net = Network(
        RATE,
        dict(scripted.nodes),
        {("a", "b"): {"max_delay_s": 1e-6}, ("a", "c"): {}, ("b", "c"): {}},
        profile="EVA",
        doppler=20,
    )
    for way in "ab", "ba":
        net.link(*way).set_doppler_hz(300, 1500)
    net.link("c", "a").set_path_loss_db(9, 2000, 3000 / RATE)
    net.link("b", "c").set_k_db(3, 4096)
    net.link("a", "c").set_output_gain_db(-6, 7001)
    net.link("b", "a").set_delay_s(1e-6, 8000, 2500 / RATE)
    net.link("c", "b").set_frequency_offset_hz(700, 9000)
    x = noise_for(net, COUNT)
    assert_same(net(x), scripted(x))
    assert [net.link(*way).settings()["path_loss_db"] for way in ("ca", "ac")] == [9, 0]


def test_a_bypass_keeps_the_loss_and_the_gains():
    net = Network(RATE, moving(), carrier_hz=CARRIER_HZ, profile="EVA70")
    link, x = net.link("a", "d"), white(3000)
    net.skip(10**7)
    link.set_bypass(True)
    gain = 10 ** (link.mean_gain_db() / 20)
    assert error_db(net({"a": x})["d"][net.latency() :], gain * x[: -net.latency()]) < ROUNDING_DB
    np.testing.assert_allclose(link.frequency_response(10**7, 1, [1e5]).ravel(), gain, 1e-5)


@each("make", {name: KINDS[name] for name in ("antennas", "changing")})
def test_silence_is_the_same_whether_left_out_sent_or_skipped(make):
    net = make()
    x = noise_for(net, 30_000)
    for rows in x.values():
        rows[:, 3000:25_000] = 0
    alone = [fading.Channel.from_link(net.link(name, "a").link)(x[name]) for name in "bc"]
    whole = net(x)
    assert error_db(np.atleast_2d(whole["a"]), sum(alone)) < ROUNDING_DB

    net.reset()
    net({name: rows[:, :3000] for name, rows in x.items()})
    skipping = copy.copy(net)
    tail = net.flush()
    assert_same(tail, {name: y[..., 3000 : net.sample_index()] for name, y in whole.items()})
    assert not any(y.any() for y in net({}, 25_000 - net.sample_index()).values())
    skipping.skip(22_000)
    for each_net in net, skipping:
        found = each_net({name: rows[:, 25_000:] for name, rows in x.items()})
        assert_same(found, {name: y[..., 25_000:] for name, y in whole.items()})


def test_a_late_start_is_a_skip_over_a_long_timeline():
    timeline = [
        {"at_sample": 3 * i, "between": ["a", "b"], "path_loss_db": i % 7} for i in range(9000)
    ]
    arguments = {
        "nodes": dict.fromkeys("abc", Node(noise_db=-30)),
        "profile": "EPA5",
        "timeline": timeline,
    }
    skipped, late = Network(RATE, **arguments), Network(RATE, **arguments, start_sample=26_000)
    skipped.skip(26_000)
    x = noise_for(late, 2000)
    assert_same(skipped(x), late(x))


def test_a_reset_takes_another_seed_and_a_link_follows_it():
    net, other = KINDS["changing"](), KINDS["changing"](seed=8)
    link, x = net.link("a", "b"), noise_for(net, 3000)
    link.set_path_loss_db(40)
    net.reset(seed=8)
    assert link.seed == other.link("a", "b").seed
    np.testing.assert_array_equal(link.path_gains(0, 9), other.link("a", "b").path_gains(0, 9))
    assert_same(copy.deepcopy(net)(x), other(x))
    net.reset()
    assert net.seed == 0


def test_bad_samples_count_as_zero_and_spoil_no_other_link():
    net = KINDS["mesh"]()
    x = noise_for(net, 5000)
    x["b"][0, [7, 900]] = 0
    clean = net(x)
    net.reset()
    x["b"][0, [7, 900]] = np.nan, 1e38
    with pytest.warns(RuntimeWarning, match="2 NaN or infinite"):
        assert_same(net(x), clean)


def test_the_end_of_a_trace_is_said_once():
    net = KINDS["mixed"](start_sample=round(0.03 * RATE) - 100)
    with pytest.warns(UserWarning, match="the trace from . to . has ended") as caught:
        for _ in range(3):
            net({}, 90)
    assert len(caught) == 2


def test_a_seed_keeps_its_samples():
    net, x = network.load("handover", start_sample=10**7), np.exp(0.3j * np.arange(300))
    found = [y[-1] for y in net({"car": x, "east": x}).values()]
    kept = [0.0046 + 0.00784j, -0.00641 + 0.00563j, -0.05374 + 0.02786j]
    np.testing.assert_allclose(found, kept, 3e-3)


def test_ready_links_keep_their_own_latency_and_noise():
    links = {
        (name, "r"): Link.of(samp_rate=RATE, profile=profile, doppler=70, noise_db=-9, seed=seed)
        for seed, (name, profile) in enumerate({"a": "flat", "b": "EVA"}.items())
    }
    net = OpenNetwork(Wiring(RATE, {"a": 1, "b": 1}, {"r": Receiver()}, links))
    x = white(1, 9000)
    first, second = map(fading.Channel.from_link, links.values())
    assert_same(net.process({"a": x}, 9000)[0], {"r": first(x) + second(0 * x)})
