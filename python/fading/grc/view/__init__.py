# SPDX-License-Identifier: GPL-3.0-or-later
"""The Channel View's block. Its window is imported only when one is made."""

import importlib.util
from typing import Any

import pmt
from gnuradio import gr

from ..._base.checks import integer
from ..._runtime.blocks import announced_block

_LAST_PORT = 63


class channel_view(gr.basic_block):
    """Plots the true channel from one input of a fading block to one output, as it runs.

    Connect the block's message port "view" to this one's, keep both in variables, and put
    `qwidget()` in a window. It needs pyqtgraph, and a QApplication. The wire carries one message,
    which names the block. The window then reads the channel at its own pace, so the stream never
    waits for it.
    """

    def __init__(self, input_index: int = 0, output_index: int = 0, title: str = "") -> None:
        if importlib.util.find_spec("pyqtgraph") is None:
            raise ImportError(
                "Channel View needs pyqtgraph (on Debian: apt install python3-pyqtgraph)"
            )
        from ._window import Window

        gr.basic_block.__init__(self, "channel_view", None, None)
        self._window = Window(str(title))
        self.set_pair(input_index, output_index)
        self.message_port_register_in(pmt.intern("view"))
        self.set_msg_handler(pmt.intern("view"), self._join)

    def qwidget(self) -> Any:
        """The plots, as a PyQt5 widget."""
        return self._window

    def set_pair(self, input_index: int, output_index: int) -> None:
        """Chooses the antennas, counted from 0; safe from any thread."""
        self._window.pair = (
            integer("input_index", input_index, 0, _LAST_PORT),
            integer("output_index", output_index, 0, _LAST_PORT),
        )

    def _join(self, message: Any) -> None:
        channel = announced_block(message)
        if channel is None:
            self._window.problem = (
                "Wire this to the view port of a fading block, and keep that block in a variable."
            )
        elif self._window.channel not in (None, channel):
            self._window.problem = "Two blocks are wired to this view. Give each its own."
        else:
            self._window.channel = channel
