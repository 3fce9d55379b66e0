# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the benchmarks, prints their tables, and exits with 1 if a target is missed.

Run it while nothing else does. apply.py and bridge.py, beside it, measure those two commands.
"""

import argparse
import sys
from pathlib import Path

import harness

# isort: split
import against
import cliffs
import clusters
import flowgraphs
import limit
import loading
import memory
import motion
import networks
import sc16
import waits
from gnuradio.fading._tools.timing import machine

PARTS = (
    "waits",
    "speed",
    "sc16",
    "avx2",
    "buffers",
    "threads",
    "limit",
    "jitter",
    "cliffs",
    "clusters",
    "motion",
    "networks",
    "memory",
    "loading",
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=9, help="of each comparison (default 9)")
    parser.add_argument("--chart", type=Path, metavar="PNG", help="draws the speed part")
    parser.add_argument(
        "--against",
        metavar="COMMIT",
        help="compares with this commit, or the build in this directory; parts must be named",
    )
    args = parser.parse_args()
    wanted = args.parts or (() if args.against else PARTS)
    if set(wanted) - set(PARTS) or args.rounds < 2 or (args.chart and "speed" not in wanted):
        parser.error(
            f"the parts are {', '.join(PARTS)}; give 2 rounds or more; a chart needs speed"
        )

    def speed() -> None:
        results = flowgraphs.targets(args.rounds)
        if args.chart:
            import chart

            chart.save(results, machine(), args.chart)

    runners = {
        "waits": waits.jobs,
        "speed": speed,
        "sc16": lambda: sc16.run(args.rounds),
        "avx2": lambda: flowgraphs.without_avx512(args.rounds),
        "buffers": lambda: flowgraphs.buffers(args.rounds),
        "threads": lambda: flowgraphs.threads(args.rounds),
        "limit": lambda: limit.run(args.rounds),
        "jitter": waits.jitter,
        "cliffs": lambda: cliffs.run(args.rounds),
        "clusters": lambda: clusters.run(args.rounds),
        "motion": lambda: motion.run(args.rounds),
        "networks": lambda: networks.run(args.rounds),
        "memory": memory.run,
        "loading": loading.run,
    }
    print(machine())
    for part in PARTS:
        if part in wanted:
            runners[part]()
    if args.against:
        against.run(args.against, args.rounds)
    print(f"\nMissed: {'; '.join(harness.missed)}" if harness.missed else "\nEvery target holds.")
    return int(bool(harness.missed))


if __name__ == "__main__":
    sys.exit(main())
