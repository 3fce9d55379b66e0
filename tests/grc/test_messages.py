# SPDX-License-Identifier: GPL-3.0-or-later
"""The cmd and gains ports, as the editor draws and wires them."""

import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks

WITHOUT_PORTS = ("awgn", "spatial_coloring")


def message_ports(editor):
    return [port.key for port in editor.block.active_ports() if port.domain == "message"]


def test_cmd_and_gains_are_hidden_until_they_are_asked_for(drop, kind):
    editor = drop(kind)
    if kind == "network":
        assert message_ports(editor) == []
        return
    assert message_ports(editor) == ([] if kind in WITHOUT_PORTS else ["view"])
    if kind not in WITHOUT_PORTS:
        editor.set(cmd_port=True)
        assert message_ports(editor) == ["view", "cmd"]
        editor.set(cmd_port=False, gains_every=100)
        assert message_ports(editor) == ["view", "gains"]


@pytest.mark.parametrize("block", ["flat_fader", "scenario"])
def test_a_command_on_a_wire_shows_in_the_gains(drop, block):
    still = {"scenario": "hst-ue"} if block == "scenario" else {"doppler_model": "static"}
    editor = drop(block, cmd_port=True, gains_every=1000, **still)
    command = "pmt.to_pmt({'path_loss_db': 20})"
    strobe = editor.add("blocks_message_strobe", "strobe", msg=command, period=1)
    debug = editor.add("blocks_message_debug", "debug")
    editor.set()
    editor.graph.connect(strobe.sources[0], editor.block.sinks[-1])
    editor.graph.connect(editor.block.sources[-1], debug.get_sink("store"))
    top, channel = editor.build()
    top.connect(blocks.null_source(8), blocks.throttle(8, 1e6), channel, blocks.null_sink(8))

    def newest():
        count = top.debug.num_messages()
        return pmt.to_python(top.debug.get_message(count - 1)) if count else ({}, [1])

    top.start()
    deadline = time.monotonic() + 30
    while abs(newest()[1][0]) > 0.5 and time.monotonic() < deadline:
        time.sleep(0.01)
    top.stop()
    top.wait()
    metadata, gains = newest()
    np.testing.assert_allclose(np.abs(gains), [0.1], rtol=1e-4)
    assert metadata["sample_index"] % 1000 == 0
