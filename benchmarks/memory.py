# SPDX-License-Identifier: GPL-3.0-or-later
"""Peak memory beyond the imports. Each figure comes from a process of its own."""

import multiprocessing
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cases
from gnuradio import fading
from gnuradio.fading._tools.timing import time_block, white
from harness import LARGE_BUFFER, heading, judged, row

LONG_RUN_SAMPLES = 10**10
_ALL_CASES = cases.TARGETS + cases.PEERS


def status_mb(field: str) -> float:
    found = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return int(found[1]) * 1024 / 1e6


def of_case(case: cases.Case) -> float:
    return _alone(_peak_mb, _listed_case, _ALL_CASES.index(case))


def run() -> None:
    heading("Memory", "Case, in a flowgraph", "MB beyond the imports", "Must be under")
    for name, make, most in (
        ("EVA 1x1", cases.eva, 50),
        ("TDL-C 4x4", cases.nr_4x4, 100),
        ("EVA 64x4", _massive, 500),
        ("CDL-C 32x4", cases.cdl_32x4, 500),
    ):
        used = _alone(_peak_mb, make)
        row(name, f"{used:.0f}", judged(f"memory of {name}", used < most, str(most)))
    growth = _alone(_growth_mb)
    name = f"growth of EVA 1x1 with noise, from 1e8 to {LONG_RUN_SAMPLES:.0e} samples"
    row(name, f"{growth:.2f}", judged("flat memory", growth < 1, "1"))


def _alone(function: Callable[..., float], *arguments: Any) -> float:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def _listed_case(index: int) -> Any:
    return _ALL_CASES[index].make()


def _massive() -> Any:
    array = fading.spatial.linear_array(64, angles=fading.angles.Laplacian(10, 20))
    return fading.mimo_channel(cases.LTE_RATE, "EVA", 70, tx=array, rx=4)


def _peak_mb(make: Callable[..., Any], *arguments: Any) -> float:
    imported = status_mb("VmRSS")
    time_block(make(*arguments), 0.3, LARGE_BUFFER)
    return status_mb("VmHWM") - imported


def _growth_mb() -> float:
    channel, x = cases.eva(fading.Channel, noise_db=-20), white(1, LARGE_BUFFER)
    readings = []
    for until in (10**8, LONG_RUN_SAMPLES):
        while channel.sample_index() < until:
            channel(x)
        readings.append(status_mb("RssAnon"))
    return readings[1] - readings[0]
