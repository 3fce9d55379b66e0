# SPDX-License-Identifier: GPL-3.0-or-later
"""The time and memory that the largest scenario takes to load and start, beside a bare parse."""

import collections
import resource
import sys
import tempfile
import time
from pathlib import Path

import harness  # noqa: F401
import yaml
from gnuradio.fading import scenarios

HEAD = "version: 1\nlink: {samp_rate: 1M, profile: EVA, doppler: 70}\ntimeline:\n"
MOST_RATIO, MOST_MIB = 4, 1024


def main() -> int:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "long.yaml"
        with path.open("w") as file:
            size, count = file.write(HEAD), 0
            while size < scenarios.MAX_FILE_BYTES - 64:
                size += file.write(f"- {{at_s: {count / 1e3}, path_loss_db: {count % 9}}}\n")
                count += 1
        started = time.process_time()
        scenarios.load(path).channel()
        loaded = time.process_time()
        peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        collections.deque(yaml.parse(path.read_text(), yaml.CBaseLoader), 0)
        ratio = (loaded - started) / (time.process_time() - loaded)
    print(
        f"{count:,} changes: {loaded - started:.0f} s, {ratio:.1f} bare parses, {peak_mib:.0f} MiB"
    )
    return int(ratio > MOST_RATIO or peak_mib > MOST_MIB)


if __name__ == "__main__":
    sys.exit(main())
