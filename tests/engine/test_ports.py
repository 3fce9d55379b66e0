# SPDX-License-Identifier: GPL-3.0-or-later
"""What the block does with tags on symbols, and with messages that are far too large."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, fading, gr
from support.measures import run_block, tag


@pytest.mark.parametrize("move_tags", [False, True])
def test_tags_on_symbols_are_true_of_their_samples(move_tags):
    tags = [tag(100, "packet_len", 100), tag(199, "tx_eob", True), tag(5, "rx_rate", 25e4)]
    tags += [tag(100, "tx_pkt_len"), tag(100, "packet_num", 7), tag(9, "packet_len", "long")]
    tags[3].value = pmt.from_uint64(100)
    block = fading.symbol_channel(1e6, "flat", 5, oversampling=4, move_tags=move_tags)
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(blocks.vector_source_c([1] * 300, False, 1, tags), block, sink)
    graph.run(64)
    moved = block.latency() * move_tags
    assert {(t.offset - moved, str(t.key), pmt.to_python(t.value)) for t in sink.tags()} == {
        (400, "packet_len", 400),
        (400, "tx_pkt_len", 400),
        (400, "packet_num", 7),
        (799, "tx_eob", True),
        (20, "rx_rate", 1e6),
        (36, "packet_len", "long"),
    }


def repeated_entries():
    entries = pmt.PMT_NIL
    for _ in range(1000):
        entries = pmt.cons(pmt.cons(pmt.intern("noise_db"), pmt.from_long(0)), entries)
    return entries


def doubled_tuples():
    """Small in memory, but it prints as 2^60 items."""
    value = pmt.PMT_T
    for _ in range(60):
        value = pmt.make_tuple(value, value)
    return value


@pytest.mark.parametrize(
    "make",
    [
        lambda: pmt.cons(pmt.PMT_NIL, pmt.make_c32vector(10**6, 1j)),
        lambda: pmt.cons(pmt.intern("noise_db"), pmt.make_vector(10**6, pmt.PMT_T)),
        lambda: pmt.make_u8vector(10**6, 1),
        repeated_entries,
        doubled_tuples,
    ],
)
def test_a_huge_command_is_dropped_without_being_printed(make, capfd):
    command = tag(3, "fading_cmd")
    command.value = make()
    block = fading.tdl_channel(1e6, "flat", fading.doppler.Static())
    np.testing.assert_allclose(run_block(block, np.ones(9), {0: [command]})[0], 1, rtol=1e-6)
    assert "got a large PMT" in "".join(capfd.readouterr())
