# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the memory and the speed of `gr_fading apply` on a raw 2 GB file.

Run it with the Python that has GNU Radio, after a build: /usr/bin/python3 benchmarks/apply.py
It needs 4 GB in the temporary directory (TMPDIR), and exits with 1 if the memory is over its limit.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import harness

# isort: split
import numpy as np
from gnuradio import fading
from gnuradio.fading._tools.timing import white
from harness import BUILD_DIR, heading, interleaved, judged, ratios, row, spread

SAMP_RATE, PROFILE, DOPPLER_HZ = 30.72e6, "EVA", 70
BLOCK = 2**17
MOST_MB = 300


def channel_s(block: np.ndarray, blocks: int) -> float:
    channel = fading.Channel(SAMP_RATE, PROFILE, DOPPLER_HZ)
    start = time.perf_counter()
    for _ in range(blocks):
        channel(block)
    return time.perf_counter() - start


def apply_s(source: Path, output: Path, peaks_mb: list[float]) -> float:
    """From the command's start to its exit."""
    flags = f"--samp-rate {SAMP_RATE} --profile {PROFILE} --doppler-hz {DOPPLER_HZ} --quiet"
    command = [str(BUILD_DIR / "bin" / "gr_fading"), "apply", str(source), str(output)]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(command[0], command + flags.split(), os.environ), 0)
    seconds = time.perf_counter() - start
    if status or (output.is_file() and output.stat().st_size != source.stat().st_size):
        sys.exit("gr_fading apply failed")
    if output.is_file():
        output.unlink()
    peaks_mb.append(usage.ru_maxrss * 1024 / 1e6)
    return seconds


def make_file(path: Path, block: np.ndarray, blocks: int) -> Path:
    with path.open("wb") as file:
        for _ in range(blocks):
            file.write(block)
        # Writing it back to the disk would otherwise compete with what is being measured.
        os.fsync(file.fileno())
    return path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gigabytes", type=float, default=2, help="the file's size, in GiB")
    parser.add_argument("--rounds", type=int, default=9, help="(default 9)")
    args = parser.parse_args()
    block, peaks_mb = white(1, BLOCK), []
    blocks = max(round(args.gigabytes * 2**30 / block.nbytes), 1)
    with tempfile.TemporaryDirectory() as folder:
        large = make_file(Path(folder, "large.cf32"), block, blocks)
        output = Path(folder, "faded.cf32")
        jobs = {
            "Channel, in memory": lambda: channel_s(block, blocks),
            "apply, file to file": lambda: apply_s(large, output, peaks_mb),
            "apply, to /dev/null": lambda: apply_s(large, Path(os.devnull), peaks_mb),
        }
        times = dict(zip(jobs, interleaved(list(jobs.values()), args.rounds), strict=True))
    title = f"{PROFILE} at {DOPPLER_HZ} Hz, {blocks * block.nbytes / 1e9:.2f} GB of cf32"
    heading(title, "Job", "Seconds", "Speed over Channel's")
    for name, seconds in times.items():
        speed = spread(ratios(times["Channel, in memory"], seconds))
        row(name, f"{statistics.median(seconds):.2f}", speed)
    memory = judged("memory", max(peaks_mb) < MOST_MB, f"must be under {MOST_MB}")
    print(f"\nPeak memory: {max(peaks_mb):.0f} MB ({memory})")
    return int(bool(harness.missed))


if __name__ == "__main__":
    sys.exit(main())
