# SPDX-License-Identifier: GPL-3.0-or-later
"""Sounds a GNU Radio block, in a flowgraph of its own."""

from typing import Any

import numpy as np
from gnuradio import gr

from .._base.checks import refusal
from .._runtime.controls import Samples
from ._sounding import CHUNK_SAMPLES, Bursts, Recording

_DONE = -1


class _Source(gr.sync_block):
    """Goes on past the last burst, as many blocks hold back their last samples."""

    def __init__(self, bursts: Bursts) -> None:
        super().__init__("sounding source", None, [np.complex64] * len(bursts.pattern))
        self._bursts, self._sent = bursts, 0

    def work(self, _: Any, outputs: Any) -> int:
        if self._sent >= self._bursts.total_samples + 2 * CHUNK_SAMPLES:
            return _DONE
        rows = self._bursts.samples(self._sent, min(len(outputs[0]), CHUNK_SAMPLES))
        for port, row in zip(outputs, rows, strict=True):
            port[: row.size] = row
        self._sent += rows.shape[1]
        return int(rows.shape[1])


class _Sink(gr.sync_block):
    def __init__(self, recording: Recording, ports: int) -> None:
        super().__init__("sounding sink", [np.complex64] * ports, None)
        self._recording = recording

    def work(self, inputs: Any, _: Any) -> int:
        self._recording.take(np.array(inputs))
        return len(inputs[0])


def record_block(block: Any, num_outputs: int, bursts: Bursts) -> Samples:
    """Leaves the block unconnected, so that it can be sounded again."""
    recording, num_inputs = Recording(bursts), len(bursts.pattern)
    source, sink = _Source(bursts), _Sink(recording, num_outputs)
    flowgraph = gr.top_block()
    # Otherwise Ctrl-C only stops the flowgraph, and the block is blamed for the short output.
    flowgraph.handle_sigint = False
    try:
        for port in range(num_inputs):
            flowgraph.connect((source, port), (block, port))
        for port in range(num_outputs):
            flowgraph.connect((block, port), (sink, port))
        flowgraph.run()
    except (RuntimeError, ValueError) as error:
        valid = f"a block with {num_inputs} complex inputs and {num_outputs} outputs ({error})"
        raise refusal("block", block, valid) from None
    finally:
        flowgraph.stop()
        flowgraph.wait()
        flowgraph.disconnect_all()
    if not recording.is_complete:
        raise refusal("block", block, "one that gives an output sample for each input sample")
    return recording.values
