# SPDX-License-Identifier: GPL-3.0-or-later
"""A flowgraph that a release saved opens without an error, and gives the channels that it gave."""

import numpy as np
from released import channels


def test_a_saved_flowgraph_keeps_its_channels(platform):
    graph = platform.make_flow_graph(str(channels.STORED / "saved.grc"))
    graph.rewrite()
    graph.validate()
    recorded = np.load(channels.STORED / "samples.npz")
    for name in channels.generated_code():
        block = graph.get_block(name)
        assert [text for owner, text in block.iter_error_messages() if not owner.is_port] == []
        made = channels.generated(f"self.{name} = {block.templates.render('make')}")
        assert channels.error_db(channels.trace(made), recorded[name]) < -50, name
