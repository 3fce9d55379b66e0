# SPDX-License-Identifier: GPL-3.0-or-later
"""A network in a flowgraph."""

import threading
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading.network import Network, Node
from support.cases import each
from support.measures import run_block, tag
from support.networks import KINDS, RATE, noise_for
from support.slow_channel import error_db, white


def rows_of(samples):
    return np.vstack(list(samples.values()))


def small():
    nodes = {"a": Node(antennas=2), "b": Node(noise_db=-20), "c": Node(antennas=3, transmits=False)}
    return Network(RATE, nodes, {("a", "b"): {}, ("a", "c"): {}}, profile=["EPA", "EVA"], doppler=9)


@pytest.mark.parametrize("most_items", [37, 1000, 100_000])
@each("make", {name: KINDS[name] for name in ("antennas", "moving", "changing")})
def test_the_block_gives_the_samples_of_the_call_and_holds_none_back(make, most_items):
    net = make()
    x = noise_for(net, 10_001)
    expected = rows_of(net(x))
    found, _ = run_block(net.block(), rows_of(x), most_items=most_items)
    assert max(map(error_db, found, expected)) < -100


def test_a_fast_network_asks_for_large_buffers():
    block = Network(30.72e6, {"a": Node(), "b": Node()}, {("a", "b"): {}}).block()
    run_block(block, white(2, 10))
    assert block.max_noutput_items() == block.min_output_buffer(1) == 65_536
    # GNU Radio 3.10.5 also writes back each port's size, where 3.10.12 leaves -1.
    assert block.max_output_buffer(0) == block.max_output_buffer(1) in (65_536, -1)


def test_ports_follow_the_nodes_and_tags_follow_the_links():
    block = small().block(move_tags=True)
    assert block.inputs == [("a", 0), ("a", 1), ("b", 0)]
    assert (block.input_port("b"), block.output_port("c", 2)) == (2, 5)
    tags = {port: [tag(port, f"from {port}")] for port in range(3)}
    _, found = run_block(block, white(3, 200), tags)
    sources = [2, 2, 0, 0, 1, 0]
    assert found == [[(40 + port, f"from {port}")] for port in sources]
    with pytest.raises(fading.ParameterError, match="those of a port: a 0, a 1, b 0"):
        block.input_port("c")


def test_command_tags_act_on_their_sample():
    net, x = small(), white(3, 3000)
    commands = {
        500: {"from": "a", "to": "c", "path_loss_db": 9.0, "ramp_s": 1e-4},
        900: {"between": ("b", "a"), "profile": "EVA"},
        1200: {"between": ["a", "c"], "doppler_hz": 900, "at_sample": 1700},
        2000: {"node": "b", "noise_db": 3},
    }
    tags = {1: [tag(at, "fading_cmd", each) for at, each in commands.items()]}
    found, passed = run_block(net.block(), x, tags)
    net.link("a", "c").set_path_loss_db(9, 500, 1e-4)
    for way in "ab", "ba":
        net.link(*way).set_profile("EVA", 900)
    net.link("a", "c").set_doppler_hz(900, 1700)
    net.receiver("b").set_noise_db(3, 2000)
    assert error_db(found, rows_of(net({"a": x[:2], "b": x[2]}))) < -100
    assert not any(passed)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ({"path_loss_db": 3}, "a dict with from and to"),
        (("path_loss_db", 3), "a dict with from and to"),
        ({"from": "a", "node": "b", "noise_db": 3}, "a dict with from and to"),
        ({"from": "b", "to": "c", "path_loss_db": 3}, "no link runs from b to c"),
        ({"between": "a", "path_loss_db": 3}, "the names of two nodes"),
        ({"from": "a", "to": 1, "path_loss_db": 3}, "to must be the name of a node"),
        ({"from": "a", "to": "b", "snr_db": 3}, "snr_db is not a link's"),
        ({"node": "b", "bypass": True}, "bypass is not a node's"),
        ({"node": "z", "noise_db": 3}, "a node that receives"),
        ({"between": ("a", "b"), "path_loss_db": 3, "delay_s": 1}, "delay_s must be"),
    ],
)
def test_a_bad_command_is_named_and_changes_nothing(command, cause, capfd):
    net, x = small(), white(3, 300)
    found, _ = run_block(net.block(), x, {0: [tag(9, "fading_cmd", command)]})
    assert error_db(found, rows_of(net({"a": x[:2], "b": x[2]}))) < -100
    assert cause in "".join(capfd.readouterr())


def test_messages_and_setters_reach_a_running_block():
    graph, block = gr.top_block(), Network(RATE, {"a": Node(), "b": Node()}).block()
    probes = [blocks.probe_signal_c() for _ in "ab"]
    for port, probe in enumerate(probes):
        graph.connect(blocks.vector_source_c([1] * 999, True), (block, port), probe)
    graph.start()
    try:
        message = pmt.to_pmt({"from": "a", "to": "b", "path_loss_db": 20})
        block.to_basic_block()._post(pmt.intern("cmd"), message)
        setter = threading.Thread(target=block.link("b", "a").set_path_loss_db, args=[40])
        setter.start()
        setter.join()
        deadline = time.monotonic() + 30
        while not np.allclose([probe.level() for probe in probes], [0.01, 0.1]):
            assert time.monotonic() < deadline
            time.sleep(0.002)
    finally:
        graph.stop()
        graph.wait()
