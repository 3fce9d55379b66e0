# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's own OFDM modem: 64 carriers, a prefix of 16 samples, QPSK, and no error coding."""

import contextlib
from collections.abc import Iterator

import numpy as np
from gnuradio import blocks, digital, gr

from ..._base.draws import uniform

_MODEM = {"bps_payload": 2, "scramble_bits": True, "packet_length_tag_key": "packet_len"}

# The receiver misses a packet that seems to start before the last one has ended, so packets
# need more room between them than its timing error.
_GAP_SAMPLES = 160

# When a flowgraph ends, what is still inside the receiver is lost, and how much that is depends
# on the threads' timing. Silence longer than its buffers pushes every packet out first.
_TAIL_SAMPLES = 65536


class OfdmLink:
    """A train of random packets at unit power, modulated once and sent any number of times."""

    def __init__(self, packets: int, packet_bytes: int) -> None:
        draws = uniform(0, "demo payload", 0, (packets, packet_bytes))
        self._payloads = (256 * draws).astype(np.uint8)
        sink = blocks.vector_sink_c()
        _run(
            blocks.vector_source_b(self._payloads.ravel().tolist()),
            blocks.stream_to_tagged_stream(gr.sizeof_char, 1, packet_bytes, "packet_len"),
            digital.ofdm_tx(**_MODEM),
            sink,
        )
        frames = np.array(sink.data()).reshape(packets, -1)
        frames /= np.sqrt(np.mean(np.abs(frames) ** 2))
        train = np.pad(frames, ((0, 0), (_GAP_SAMPLES, 0))).ravel()
        self._source = blocks.vector_source_c(np.pad(train, (0, _TAIL_SAMPLES)).tolist())

    def delivered(self, channel: gr.basic_block) -> int:
        """How many of the packets come through the block with every byte right."""
        self._source.rewind()
        sink = blocks.vector_sink_b()
        with _warnings_only():
            _run(self._source, channel, digital.ofdm_rx(**_MODEM), sink)
        received = bytes(sink.data())
        size = self._payloads.shape[1]
        arrived = {received[tag.offset : tag.offset + size] for tag in sink.tags()}
        return sum(payload.tobytes() in arrived for payload in self._payloads)


def _run(*chain: gr.basic_block) -> None:
    flowgraph = gr.top_block()
    # Otherwise Ctrl-C only stops this flowgraph, and its part of a count passes for a result.
    flowgraph.handle_sigint = False
    flowgraph.connect(*chain)
    try:
        flowgraph.run()
    finally:
        flowgraph.stop()
        flowgraph.wait()
        flowgraph.disconnect_all()


@contextlib.contextmanager
def _warnings_only() -> Iterator[None]:
    """Quiets blocks made meanwhile: the receiver logs two lines for each damaged header."""
    level = gr.logging().default_level()
    gr.logging().set_default_level(gr.log_levels.warn)
    try:
        yield
    finally:
        gr.logging().set_default_level(level)
