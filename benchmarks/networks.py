# SPDX-License-Identifier: GPL-3.0-or-later
"""What a full mesh costs in CPU time and memory, beside its links as separate channels."""

import functools
import itertools
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import harness
import numpy as np
from gnuradio import fading
from gnuradio.fading.network import Network, Node

RATE, CALL = 30.72e6, 16_384
MOST_SHARE = 0.5
SIZES = (2, 8, 32, 64)
# Samples of all links together, in one measurement.
_WORK = 2**25


def mesh(size: int, samp_rate: float = RATE, layout: str = "") -> Network:
    """EVA at 70 Hz between every pair, which may have places, or drive at speeds of their own."""
    places = np.random.default_rng(0).uniform(0, 500, (size, 2, 2))
    nodes = {f"n{i}": Node() for i in range(size)}
    if layout == "placed":
        nodes = {f"n{i}": Node(each[0]) for i, each in enumerate(places)}
    elif layout == "driving":
        nodes = {f"n{i}": Node(route=[(0, *a, 0), (60, *b, 0)]) for i, (a, b) in enumerate(places)}
    return Network(samp_rate, nodes, carrier_hz=2e9, profile="EVA", doppler=70)


def signals(net: Network, talkers: int | None = None) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(1)
    names = itertools.islice(net.nodes, talkers)
    return {name: rng.standard_normal(2 * CALL, np.float32).view(np.complex64) for name in names}


def cost_ns(call: Callable[[], object], links: int) -> float:
    """For each sample of the whole network."""
    calls = max(_WORK // CALL // links, 4)
    started = time.process_time()
    for _ in range(calls):
        call()
    return (time.process_time() - started) * 1e9 / calls / CALL


def network_ns(net: Network, talkers: int | None = None) -> Callable[[], float]:
    call = functools.partial(net, signals(net, talkers), CALL)
    call()
    return lambda: cost_ns(call, len(net.directions))


def channels_ns(net: Network) -> Callable[[], float]:
    """Their outputs are not even added up."""
    x = signals(net)
    links = [(fading.Channel.from_link(net.link(a, b).link), x[a]) for a, b in net.directions]

    def call() -> None:
        for channel, samples in links:
            channel(samples)

    call()
    return lambda: cost_ns(call, len(links))


def sharing(rounds: int) -> None:
    title = "A mesh of 8 with EVA at 70 Hz and 30.72 MS/s, in CPU time"
    harness.heading(title, "Nodes", "ns a sample", "Over its 56 channels", "Target")
    for name, layout, talkers in [
        ("With no places", "", None),
        ("Still, within 500 m", "placed", None),
        ("All driving", "driving", None),
        ("With no places, one talking", "", 1),
        ("With no places, all silent", "", 0),
    ]:
        net = mesh(8, layout=layout)
        ours, theirs = harness.interleaved([network_ns(net, talkers), channels_ns(net)], rounds)
        share = harness.ratios(ours, theirs)
        target = ""
        if not layout and talkers is None:
            target = harness.judged("a mesh of 8", share[1] <= MOST_SHARE, f"at most {MOST_SHARE}")
        harness.row(name, f"{statistics.median(ours):.3g}", harness.spread(share), target)


def resident_mb() -> float:
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1e3


def measured(size: int) -> tuple[float, float, float]:
    """The seconds to build a mesh, its memory, and its cost."""
    mesh(2)
    before_mb, started = resident_mb(), time.process_time()
    net = mesh(size)
    built_s = time.process_time() - started
    measure = network_ns(net)
    return built_s, resident_mb() - before_mb, min(measure() for _ in range(3))


def growth() -> None:
    columns = "Nodes", "Links", "ns a sample", "ns for each link", "Memory (MB)", "Build (s)"
    harness.heading("Full meshes with EVA at 70 Hz and 30.72 MS/s, on one core", *columns)
    for size in SIZES:
        # A process of its own has no freed memory to use again.
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            built_s, memory_mb, ns = process.submit(measured, size).result()
        links = size * (size - 1)
        harness.row(
            size, links, f"{ns:.1f}", f"{ns / links:.2f}", f"{memory_mb:.0f}", f"{built_s:.2f}"
        )


def real_time() -> None:
    harness.heading(
        "The largest full mesh that one core runs in real time", "MS/s", "Nodes", "Load"
    )
    for samp_rate in 1.92e6, 10e6:
        best = 0, 0.0
        for size in range(2, SIZES[-1] + 1):
            measure = network_ns(mesh(size, samp_rate))
            if (load := min(measure() for _ in range(3)) * 1e-9 * samp_rate) > 1:
                break
            best = size, load
        harness.row(f"{samp_rate / 1e6:g}", best[0], f"{best[1]:.0%}")


def run(rounds: int) -> None:
    sharing(rounds)
    growth()
    real_time()
