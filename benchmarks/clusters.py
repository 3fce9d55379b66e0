# SPDX-License-Identifier: GPL-3.0-or-later
"""Clustered delay lines beside the tapped ones that have the same delays."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import cases
from gnuradio import fading
from gnuradio.fading._tools.timing import time_channel
from harness import LARGE_BUFFER, heading, interleaved, judged, ratios, row, spread

ROUND_S = 0.3
LEAST_SHARE = 0.8


def run(rounds: int) -> None:
    heading("Clusters", "Case", "CDL-C", "TDL-C 4x4", "Ratio", "Target")
    channels = cases.cdl(fading.Channel), cases.nr_4x4(fading.Channel)
    ours, tapped = interleaved(
        [partial(time_channel, each, ROUND_S, LARGE_BUFFER) for each in channels], rounds
    )
    quartiles = ratios(ours, tapped)
    target = judged("speed of CDL-C", quartiles[1] >= LEAST_SHARE, f"{LEAST_SHARE} or more")
    speeds = (f"{statistics.median(each) / 1e6:.3g} MS/s" for each in (ours, tapped))
    row("4x4", *speeds, spread(quartiles), target)

    makers = cases.cdl_32x4, cases.nr_4x4
    ours, tapped = interleaved([partial(_seconds, make) for make in makers], rounds)
    target = judged("building CDL-C", max(ours) < 1, "under 1 s")
    times = (f"{max(each):.2g} s" for each in (ours, tapped))
    row("slowest build of 32x4", *times, spread(ratios(ours, tapped)), target)


def _seconds(make: Callable[[], object]) -> float:
    start = time.perf_counter()
    make()
    return time.perf_counter() - start
