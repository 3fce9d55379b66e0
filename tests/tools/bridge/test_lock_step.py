# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios in lock step get, through the bridge process, just what `Channel` gives."""

import itertools
import socket

import numpy as np
import pytest
from gnuradio import blocks, gr, zeromq
from tools.bridge.rig import EVA, Rig, error_db, eva, exchange, noise, wait_until

# Each radio steps differently, so no message lines up with another's.
SIZES = {
    "base": (1, 23_040, 2, 13, 11_520, 1, 1, 4096),
    "ue1": (1, 1, 1920, 23_040, 7),
    "ue2": (23_040, 1, 999),
}
COUNT = 60_000


@pytest.mark.parametrize(
    "order", list(itertools.permutations(("bridge", "base", "ue"))), ids="-".join
)
@pytest.mark.parametrize(
    ("ues", "antennas"),
    [
        (2, 1),
        pytest.param(1, 1, marks=pytest.mark.slow),
        pytest.param(1, 2, marks=pytest.mark.slow),
    ],
    ids=["2ues", "1x1", "2x2"],
)
def test_cold_start_loses_no_sample(order, ues, antennas):
    with Rig(ues, antennas) as rig:
        sent = {name: noise(seed, COUNT, antennas) for seed, name in enumerate(rig.names)}
        radios, bridge = {}, None
        for party in order:
            if party == "bridge":
                bridge = rig.bridge(*EVA, "--noise-db", "-50")
            for name in (name for name in rig.names if name.startswith(party)):
                # Three messages on one antenna before any on the next.
                radios[name] = rig.radio(name).play(sent[name], SIZES[name], pieces=3)
                if bridge:
                    bridge.expect(f"^{name} is up")
        heard = {name: radio.heard() for name, radio in radios.items()}

    ends = {"tx": antennas, "rx": antennas}
    uplink = eva(**ends, reverse=True, noise_db=-50)(np.zeros_like(sent["base"]))
    for index, name in enumerate(rig.names[1:]):
        link = ends | {"seed": 5 + index * 2**32}
        assert error_db(heard[name], eva(**link, noise_db=-50)(sent["base"])) < -100
        uplink += eva(**link, reverse=True)(sent[name])
    assert error_db(heard["base"], uplink) < -100


def place_of(heard, stream):
    """Where in the stream the samples start."""
    windows = np.lib.stride_tricks.sliding_window_view(stream[0], 4)
    return int(np.argmin(abs(windows - heard[0, :4]).sum(axis=1)))


@pytest.mark.parametrize(
    ("restarted", "antennas", "dies_ahead"),
    [("ue1", 1, False), ("ue1", 2, True), ("base", 2, False)],
)
def test_restart_keeps_time_settings_and_round_trip(restarted, antennas, dies_ahead):
    """The new radio must join both directions, and every antenna, on one sample."""
    steady = "base" if restarted == "ue1" else "ue1"
    long, first, second = (noise(n, n, antennas) for n in (50_000, 10_000, 20_000))
    with Rig(antennas=antennas) as rig:
        bridge = rig.bridge(*EVA)
        assert bridge.ask(path_loss_db=6)["at_sample"] == 0
        bridge.ask(doppler_hz=900, at_sample=20_000)
        survivor = rig.radio(steady).play(long, (3000,))
        old = rig.radio(restarted, fetch_ahead=not dies_ahead)
        old.play(first[:, :5000], (1000,)).heard()
        old.play(first[:, 5000:], (5000,), listen=not dies_ahead).heard()
        # What is still on its way when a radio dies may be lost.
        way = "uplink" if restarted == "ue1" else "downlink"
        wait_until(lambda: bridge.ask(get="status")[way]["sample_index"] == 10_000, lambda: way)
        old.close()
        bridge.expect(f"^{restarted} has gone")
        new = rig.radio(restarted)
        heard = new.play(second, (700,)).heard()

        def channel(reverse):
            link = eva(tx=antennas, rx=antennas, reverse=reverse, path_loss_db=6)
            link.set_doppler_hz(900, at_sample=20_000)
            return link

        stream = channel(steady == "ue1")(long)
        place = place_of(heard, stream)
        assert 10_000 <= place <= 12_000
        assert error_db(heard, stream[:, place : place + 20_000]) < -100

        rest = noise(4, 30_000 - place, antennas)
        new.play(rest).heard()
        gap = np.zeros((antennas, place - 10_000), np.complex64)
        wanted = channel(steady == "base")(np.hstack([first, gap, second, rest]))
        assert error_db(survivor.heard(), wanted) < -100


def test_the_others_can_go_on_without_an_absent_ue():
    down, up1, up2 = noise(0, 30_000), noise(1, 30_000), noise(2, 10_000)
    with Rig(ues=2) as rig:
        bridge = rig.bridge(*EVA, "--skip-absent-ues")
        radios = [rig.radio("base"), rig.radio("ue1")]
        exchange(radios, [down[:, :10_000], up1[:, :10_000]])
        guest = rig.radio("ue2").play(up2)
        bridge.expect("^ue2 is up")
        exchange(radios, [down[:, 10_000:20_000], up1[:, 10_000:20_000]])
        at_ue2 = guest.heard()
        guest.close()
        at_base, at_ue1 = exchange(radios, [down[:, 20_000:], up1[:, 20_000:]])

    second = 5 + 2**32
    assert error_db(at_ue1, eva()(down)) < -100
    assert error_db(at_ue2, eva(seed=second)(down)[:, 10_000:20_000]) < -100
    visit = np.pad(up2, [(0, 0), (10_000, 10_000)])
    assert error_db(at_base, eva(reverse=True)(up1) + eva(seed=second, reverse=True)(visit)) < -100


def test_independent_uplink_and_a_ue_that_sends_on_one_antenna():
    down, up = noise(0, 9000, 2), noise(1, 9000)
    with Rig(antennas=2) as rig:
        rig.tx["ue1"][0] = "none"
        rig.bridge(*EVA, "--uplink", "independent")
        at_base, at_ue = exchange([rig.radio("base"), rig.radio("ue1")], [down, up])
    assert error_db(at_ue, eva(tx=2, rx=2)(down)) < -100
    uplink = eva(tx=2, rx=2, seed=5 + 2**48, reverse=True)
    assert error_db(at_base, uplink(np.vstack([0 * up, up]))) < -100


def test_no_channel_passes_samples_untouched_even_if_a_stranger_tries_the_port():
    down, up = noise(0, 9000), noise(1, 9000)
    with Rig() as rig:
        bridge = rig.bridge("--no-channel")
        base, ue = rig.radio("base").play(down, (5000,)), rig.radio("ue1")
        # The base is now ahead, so a restart seen by mistake would shift the uplink.
        ue.play(up[:, :1000]).heard()
        with socket.create_connection(("127.0.0.1", rig.rx["ue1"][0])) as stranger:
            stranger.recv(1)
        assert "--no-channel" in bridge.ask(path_loss_db=3)["error"]
        assert np.array_equal(ue.play(up[:, 1000:]).heard(), down)
        assert np.array_equal(base.heard(), up)


def test_a_flowgraph_can_be_a_radio():
    down = noise(0, 100_000)[0]
    with Rig() as rig:
        rig.bridge(*EVA)
        graph, sink = gr.top_block(), blocks.vector_sink_c()
        out = zeromq.rep_sink(8, 1, f"tcp://127.0.0.1:{rig.tx['base'][0]}", 10)
        back = zeromq.req_source(8, 1, f"tcp://127.0.0.1:{rig.rx['ue1'][0]}", 10)
        graph.connect(blocks.vector_source_c(down), out)
        graph.connect(back, blocks.head(8, len(down)), sink)
        graph.start()
        rig.callback(graph.wait)
        rig.callback(graph.stop)
        wait_until(lambda: sink.nitems_read(0) == len(down), lambda: sink.nitems_read(0))
    assert error_db(np.array(sink.data()), eva()(down)) < -100
