# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks in flowgraphs: a plain stream, with its tags."""

import os
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading import doppler
from support.measures import run_block, tag
from support.slow_channel import error_db, white


@pytest.mark.parametrize("count", [1, 1000])
def test_every_input_gives_an_output(count):
    block = fading.tdl_channel(30.72e6, "EVA", 70)
    y, _ = run_block(block, white(count))
    assert y.shape == (1, count)
    assert (block.output_multiple(), block.history(), block.sample_index()) == (1, 1, count)


@pytest.mark.parametrize(
    ("samp_rate", "limit", "least", "most"),
    [(30.72e6, None, 65_536, 65_536), (48e3, None, 1, 8192), (30.72e6, 2048, 1, 2048)],
)
def test_a_fast_block_asks_for_large_buffers_unless_the_user_limits_them(
    samp_rate, limit, least, most
):
    block = fading.mimo_channel(samp_rate, "EVA", 70, tx=1, rx=2)
    if limit:
        block.set_max_output_buffer(limit)
    run_block(block, white(10))
    # Unless it is set, a flowgraph writes the size of the first buffer here.
    assert least <= block.max_noutput_items() <= most
    assert block.min_output_buffer(1) == block.min_output_buffer(0)
    # GNU Radio 3.10.5 also writes back each port's size, where 3.10.12 leaves -1.
    assert block.max_output_buffer(0) == block.max_output_buffer(1)
    assert block.max_output_buffer(1) in (block.max_noutput_items(), -1)


@pytest.mark.parametrize("kind", ["channel", "network"])
def test_buffers_keep_their_size_at_each_start_until_the_user_limits_them(kind):
    if kind == "channel":
        block = fading.tdl_channel(30.72e6, "EVA", 70)
    else:
        nodes = {
            "a": fading.network.Node(receives=False),
            "b": fading.network.Node(transmits=False),
        }
        block = fading.network.Network(30.72e6, nodes, profile="EVA", doppler=70).block()
    graph, sizes = gr.top_block(), []
    graph.connect(blocks.vector_source_c([1]), block, blocks.null_sink(gr.sizeof_gr_complex))
    for run in range(5):
        if run == 3:
            block.set_max_output_buffer(2048)
        block.unset_max_noutput_items()
        graph.run()
        sizes.append(block.max_noutput_items())
    assert sizes == [65_536] * 3 + [2048] * 2


def test_an_output_does_not_depend_on_later_inputs():
    x = white(5000)
    whole = fading.Channel(30.72e6, "EVA", 70)(x)
    x[3000:] = 0
    assert error_db(fading.Channel(30.72e6, "EVA", 70)(x)[:3000], whole[:3000]) < -100


def test_flat_fader_is_the_flat_channel():
    x = white(5000)
    y, _ = run_block(fading.flat_fader(1e5, 100, seed=3, path_loss_db=6), x)
    assert error_db(y[0], fading.Channel(1e5, "flat", 100, seed=3)(x) * 10**-0.3) < -100


def test_tags_keep_their_offsets():
    tags = [tag(0, "packet_len", 1000), tag(999, "tx_eob", True)]
    _, found = run_block(fading.tdl_channel(30.72e6, "EVA", 70), white(1000), {0: tags})
    assert found == [[(0, "packet_len"), (999, "tx_eob")]]


@pytest.mark.parametrize("most_items", [1, 7, 10_000])
def test_moved_tags_follow_the_zero_delay_path(most_items):
    x = np.zeros(300, np.complex64)
    x[100] = 1
    block = fading.tdl_channel(30.72e6, "Pedestrian-A", doppler.Static(), move_tags=True)
    y, found = run_block(block, x, {0: [tag(100, "pulse")]}, most_items)
    assert found == [[(np.abs(y).argmax(), "pulse")]]
    assert np.abs(y).argmax() == 100 + block.latency()


@pytest.mark.parametrize(("tx", "rx", "expected"), [(2, 4, [0, 1, 0, 0]), (3, 2, [0, 1])])
def test_each_output_carries_the_tags_of_its_own_input(tx, rx, expected):
    tags = {port: [tag(10 + port, str(port))] for port in range(tx)}
    _, found = run_block(fading.mimo_channel(1e6, "EPA", 5, tx=tx, rx=rx), white(tx, 99), tags)
    assert found == [[(10 + port, str(port))] for port in expected]


def test_many_ports_fed_unevenly():
    x, block = white(8, 20_000), fading.mimo_channel(7.68e6, "EVA", 70, tx=8, rx=5)
    graph, sinks = gr.top_block(), [blocks.vector_sink_c() for _ in range(5)]
    for port, row in enumerate(x):
        source = blocks.vector_source_c(row.tolist())
        source.set_max_noutput_items(37 + 500 * port)
        graph.connect(source, (block, port))
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    graph.run()
    y = np.array([sink.data() for sink in sinks])
    assert error_db(y, fading.Channel(7.68e6, "EVA", 70, tx=8, rx=5)(x)) < -100


def test_it_works_with_no_home_directory():
    package = os.path.dirname(os.path.dirname(fading.__file__))
    script = (
        f"import gnuradio; gnuradio.__path__.insert(0, {package!r})\n"
        "from gnuradio import fading\n"
        "print(fading.tdl_channel(30.72e6, 'EVA', 70).latency())\n"
        "print(fading.Channel(30.72e6, 'EVA', 70)([1] * 5000).shape)"
    )
    env = {**os.environ, "HOME": "/nonexistent/home"}
    result = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True)
    assert result.stdout.split() == ["20", "(5000,)"], result.stderr


def test_a_trace_gives_a_mimo_block_its_ports():
    trace = fading.profiles.Trace([0, 1], np.ones((2, 1, 3, 2)), [0])
    block = fading.mimo_channel(1e3, trace)
    assert (block.num_inputs, block.num_outputs) == (2, 3)
