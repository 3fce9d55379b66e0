# SPDX-License-Identifier: GPL-3.0-or-later
"""Stand-ins for the UHD and SoapySDR drivers. The real ones would search the network."""

import sys
import types

import gnuradio
from gnuradio import blocks, gr


class MockRadio(gr.hier_block2):
    """A source of a steady carrier, or a sink, that notes the last call to each setter."""

    def __init__(self, is_source):
        sides = gr.io_signature(0, 0, 0), gr.io_signature(1, 1, gr.sizeof_gr_complex)
        gr.hier_block2.__init__(self, "mock_radio", *(sides if is_source else sides[::-1]))
        self.calls = {}
        if is_source:
            self.connect(blocks.vector_source_c([0.5] * 200_000), self)
        else:
            self.samples = blocks.vector_sink_c()
            self.connect(self, self.samples)

    def __getattr__(self, name):
        if name.startswith("set_"):
            return lambda *arguments: self.calls.update({name: arguments})
        return super().__getattr__(name)


def stand_in_for(driver, monkeypatch):
    module = types.ModuleType(f"gnuradio.{driver}")
    module.source = module.usrp_source = lambda *_: MockRadio(is_source=True)
    module.sink = module.usrp_sink = lambda *_: MockRadio(is_source=False)
    module.stream_args, module.tune_request = dict, lambda *hertz: hertz
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr(gnuradio, driver, module, raising=False)
