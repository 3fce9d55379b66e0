# SPDX-License-Identifier: GPL-3.0-or-later
"""A block with 16-bit ports, beside the float block between two stock converters."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import cases
import numpy as np
from gnuradio import blocks, fading, gr
from harness import LARGE_BUFFER, heading, interleaved, judged, ratios, row, spread

SAMPLES = 2**26
FULL_SCALE = 32768
CHANNELS = {
    "flat, 100 Hz": partial(fading.flat_fader, cases.LTE_RATE, 100),
    "EVA 1x1": partial(fading.tdl_channel, cases.LTE_RATE, "EVA", 70),
}


def run(rounds: int) -> None:
    columns = ("MS/s", "CPU ns", "With converters: MS/s", "CPU ns", "Ratio", "Must reach")
    heading("sc16, in whole flowgraphs", "Case", *columns)
    for name, make in CHANNELS.items():
        both = interleaved([partial(_time, way, make) for way in (_own, _converted)], rounds)
        quartiles = ratios(*([speed for speed, _ in each] for each in both))
        medians = (statistics.median(part) for each in both for part in zip(*each, strict=True))
        target = judged(f"sc16 {name}", quartiles[1] >= 1, "1")
        row(name, *(f"{value:.3g}" for value in medians), spread(quartiles), target)


def _own(make: Callable[..., Any]) -> list[Any]:
    return [make(sample_type="sc16")]


def _converted(make: Callable[..., Any]) -> list[Any]:
    return [
        blocks.interleaved_short_to_complex(True, False, FULL_SCALE),
        make(),
        blocks.complex_to_interleaved_short(True, FULL_SCALE),
    ]


def _time(way: Callable[..., list[Any]], make: Callable[..., Any]) -> tuple[float, float]:
    """Millions of samples a second, and the CPU nanoseconds of all threads for each sample."""
    parts = np.random.default_rng(0).integers(-4000, 4000, 2**15, np.int16)
    # As one integer a sample, the source costs half as much.
    source = blocks.vector_source_i(parts.view(np.int32).tolist(), True)
    chain = [source, blocks.head(4, SAMPLES), *way(make)]
    for block in chain:
        block.set_log_level("warn")
        block.set_min_output_buffer(LARGE_BUFFER)
    graph = gr.top_block()
    graph.connect(*chain, blocks.null_sink(4))
    wall_s, cpu_s = time.perf_counter(), time.process_time()
    graph.run()
    wall_s, cpu_s = time.perf_counter() - wall_s, time.process_time() - cpu_s
    return SAMPLES / wall_s / 1e6, cpu_s / SAMPLES * 1e9
