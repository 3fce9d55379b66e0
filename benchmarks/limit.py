# SPDX-License-Identifier: GPL-3.0-or-later
"""How far `Channel` is from the core's peak, by a count of its arithmetic and memory traffic."""

import statistics
import subprocess
import time
from functools import partial
from pathlib import Path

import numpy as np
from against import HEADLINES, ROUND_S, Job
from gnuradio import fading
from gnuradio.fading._tools.timing import time_channel, white
from harness import BUILD_DIR, heading, interleaved, ratios, row, spread

KNOTS_PER_PERIOD, MOST_SPACING, PULSE_TAPS = 73, 8192, 42
# The operations in a complex multiply-add, and in a step along a straight line.
PRODUCT, BLEND = 8, 4


def run(rounds: int) -> None:
    program = BUILD_DIR / "peak"
    source = Path(__file__).with_name("peak.cc")
    subprocess.run(["g++", "-O3", "-march=native", source, "-o", program], check=True)
    columns = ("Operations", "Bytes", "ns", "Peak GFLOP/s", "Share of the peak", "Copying, ns")
    heading("The distance to the limit, for each sample", "Case", *columns)
    for name, job in HEADLINES.items():
        channel = job.channel()
        operations, streams = least_operations(job, channel), sum(job.antennas)
        speeds, peaks, copies_ns = interleaved(
            [
                partial(time_channel, channel, 5 * ROUND_S, job.call),
                lambda: float(subprocess.check_output(program)),
                partial(_copy_ns, streams, job.call),
            ],
            rounds,
        )
        row(
            name,
            f"{operations:.0f}",
            8 * streams,
            f"{1e9 / statistics.median(speeds):.3g}",
            f"{statistics.median(peaks):.0f}",
            spread(ratios([speed * operations / 1e9 for speed in speeds], peaks)),
            f"{statistics.median(copies_ns):.2g}",
        )


def least_operations(job: Job, channel: fading.Channel) -> float:
    """For each sample, by the cheaper method at its best size. A transform counts 5 N log2 N."""
    (tx, rx), delays_s = job.antennas, channel.profile.delays_s
    paths, overlap = len(delays_s), np.ptp(delays_s) * job.samp_rate + PULSE_TAPS
    spacing = 2 ** np.floor(np.log2(job.samp_rate / job.doppler_hz / KNOTS_PER_PERIOD))
    spacing = min(spacing, MOST_SPACING)
    sizes = np.array([2**power for power in range(6, 15) if 2**power > overlap])
    transform, block = 5 * sizes * np.log2(sizes), sizes - overlap

    each_block = (tx + rx + min(tx, rx)) * transform + 2 * tx * rx * PRODUCT * sizes
    each_knot = np.ceil(spacing / block) * each_block + tx * rx * transform
    cross_faded = each_knot / spacing + min(tx, rx) * BLEND
    filters = tx * ((1 + paths) * transform + paths * PRODUCT * sizes)
    path_by_path = filters / block + paths * tx * rx * (PRODUCT + BLEND)
    return min(cross_faded.min(), path_by_path.min())


def _copy_ns(streams: int, count: int) -> float:
    """To read half of these streams and write the other half."""
    source = white(streams, count // 2)
    target, repeats = source.copy(), 20
    start_s = time.perf_counter()
    for _ in range(repeats):
        np.copyto(target, source)
    return (time.perf_counter() - start_s) / repeats / count * 1e9
