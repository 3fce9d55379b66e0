# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures how fast a block or a `Channel` runs on this machine."""

import os
import platform
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from .. import _native
from .._runtime.channel import Channel
from .._runtime.controls import Samples

_VECTOR_SAMPLES = 2**14
_WARM_UP_S = 0.05


@dataclass(frozen=True)
class Timing:
    """Samples on each output."""

    samples_per_s: float
    work_s_per_sample: float | None
    """The block's CPU time in `work`, if GNU Radio's performance counters are on."""


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    target = _native.simd_targets()[0].replace("AVX3", "AVX-512")
    return f"{next(names, platform.machine())}, {cores} cores, {target}, GNU Radio {gr.version()}"


def white(rows: int, count: int) -> Samples:
    values = np.random.default_rng(0).standard_normal((rows, 2 * count), np.float32)
    return values.view(np.complex64)


def time_block(
    block: Any,
    seconds: float,
    buffer_samples: int | None = None,
    source_buffer_samples: int | None = None,
) -> Timing:
    """Runs a new block between repeating vectors and null sinks, with these buffers or the usual.

    `source_buffer_samples` gives the sources buffers of another size.
    A block that is a hierarchy, or has no `num_inputs`, is taken to have one port on each side.
    """
    graph = gr.top_block()
    inputs = white(getattr(block, "num_inputs", 1), _VECTOR_SAMPLES)
    sources = [blocks.vector_source_c(row, True) for row in inputs]
    sinks = [
        blocks.null_sink(gr.sizeof_gr_complex) for _ in range(getattr(block, "num_outputs", 1))
    ]
    for port, source in enumerate(sources):
        graph.connect(source, (block, port))
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    for each in (*sources, block):
        if size := buffer_samples if each is block else source_buffer_samples or buffer_samples:
            each.set_log_level("warn")
            each.set_min_output_buffer(size)

    graph.start()
    try:
        start_s, first = _next_delivery(sinks[0], _WARM_UP_S)
        end_s, last = _next_delivery(sinks[0], seconds)
    finally:
        graph.stop()
        graph.wait()
    ticks = block.pc_work_time_total() if hasattr(block, "pc_work_time_total") else 0
    work_s = ticks / gr.high_res_timer_tps() / block.nitems_written(0) if ticks else None
    return Timing((last - first) / (end_s - start_s), work_s)


def _next_delivery(sink: Any, after_s: float) -> tuple[float, int]:
    """Waits for the count to move, because a slow block delivers in rare, large steps."""
    time.sleep(after_s)
    before = sink.nitems_read(0)
    while sink.nitems_read(0) == before:
        time.sleep(2e-4)
    return time.perf_counter(), sink.nitems_read(0)


def time_channel(channel: Channel, seconds: float, call_samples: int) -> float:
    """Samples a second on each output, in calls of this length."""
    x = white(channel.num_inputs, call_samples)
    channel(x)
    start_s, calls = time.perf_counter(), 0
    while (elapsed_s := time.perf_counter() - start_s) < seconds or calls == 0:
        channel(x)
        calls += 1
    return calls * call_samples / elapsed_s
