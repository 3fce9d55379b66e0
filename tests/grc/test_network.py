# SPDX-License-Identifier: GPL-3.0-or-later
"""The Network block in GNU Radio Companion."""

import numpy as np
from gnuradio.fading import network


def labels(editor):
    sides = editor.block.sinks, editor.block.sources
    return [[port.name for port in side if not port.hidden] for side in sides]


def test_the_ports_are_named_after_the_nodes(drop, files):
    editor = drop("network")
    assert labels(editor) == [["sender", "jammer"], ["receiver"]]
    editor.set(network="file", network_file=files["radios.yaml"], cmd_port="True")
    assert labels(editor) == [["base 0", "base 1", "phone", "cmd"], ["base 0", "base 1", "phone"]]
    editor.set(receivers="['phone']")
    assert labels(editor)[1] == ["phone"]
    editor.set(receivers="['phon']")
    assert "did you mean phone" in editor.errors()[0]
    assert labels(editor)[1] == ["phone"]


def test_the_block_gives_the_samples_of_its_file(drop, files):
    editor = drop("network", network="file", network_file=files["radios.yaml"], seed="4")
    x = np.exp(0.3j * np.arange(500))
    net = network.load(files["radios.yaml"], samp_rate=32e3, seed=4)
    y = net({"base": [x, np.roll(x, 1)], "phone": np.roll(x, 2)})
    np.testing.assert_allclose(editor.run(x), np.vstack(list(y.values())), atol=1e-5)
