# SPDX-License-Identifier: GPL-3.0-or-later
"""Compares `Channel` with that of another build, in turns. Each build has a process of its own,
which runs this file."""

import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from harness import BUILD_DIR, heading, interleaved, judged, ratios, row, spread

# isort: split
import numpy as np
from gnuradio import fading
from gnuradio.fading import _native

ROUND_S = 0.02
NOT_SLOWER = 0.95
# The speeds that are wanted are over this commit.
FIRST_RELEASE = "b1f4a42"


@dataclass(frozen=True)
class Job:
    samp_rate: float = 30.72e6
    profile: str = "EVA"
    doppler_hz: float = 70
    antennas: tuple[int, int] = (1, 1)
    call: int = 65_536
    options: dict[str, Any] = field(default_factory=dict)
    is_drop: bool = False
    wanted: float = NOT_SLOWER

    def channel(self) -> fading.Channel:
        profile = fading.profiles.get(self.profile, 300e-9 if self.profile == "TDL-C" else None)
        tx, rx = self.antennas
        if 1 < tx == rx <= 4:
            tx, rx = fading.spatial.correlation_3gpp("medium", tx, rx)
        return fading.Channel(
            self.samp_rate, profile, self.doppler_hz, tx=tx, rx=rx, **self.options
        )


_NR, _VEHICLES = Job(122.88e6, "TDL-C", 100, (4, 4)), Job(10e6, "EVA", 1300)
HEADLINES = {
    "TDL-C 4x4, 100 Hz, 122.88 MS/s": replace(_NR, wanted=1.5),
    "EVA 2x2, 70 Hz": Job(antennas=(2, 2), wanted=1.25),
    "EVA 1x1, 70 Hz": Job(wanted=1.1),
    "TDL-C 32x4, 100 Hz": Job(30.72e6, "TDL-C", 100, (32, 4), wanted=2),
    "TDL-C 4x32, 100 Hz": Job(30.72e6, "TDL-C", 100, (4, 32), wanted=2),
    "EVA 1x1, 1.3 kHz, 10 MS/s": replace(_VEHICLES, wanted=1.6),
    "EVA 2x2, 1.3 kHz, 10 MS/s": replace(_VEHICLES, antennas=(2, 2), wanted=1.6),
    "ETU 1x1, 300 Hz, 1.92 MS/s": Job(1.92e6, "ETU", 300, wanted=1.6),
    "EVA 1x1, 7 kHz": Job(doppler_hz=7000, wanted=2),
}
JOBS = HEADLINES | {
    "reset(seed) and 10,000 samples of EVA": Job(call=10_000, is_drop=True, wanted=8),
    **{f"EVA 1x1, calls of {n}": Job(call=n) for n in (1, 64, 256, 1000, 4096)},
    **{f"TDL-C 4x4, calls of {n}": replace(_NR, call=n) for n in (1, 256, 4096)},
    **{f"EVA at 1.3 kHz, calls of {n}": replace(_VEHICLES, call=n) for n in (64, 1000)},
    **{f"EVA 1x1, {hz} Hz": Job(doppler_hz=hz) for hz in (700, 70_000, 700_000)},
    "EVA 8x8": Job(antennas=(8, 8), call=4096),
    "EVA 1x1 with noise": Job(options={"noise_db": -20}),
    "EVA 1x1 with a live delay": Job(options={"delay_s": 1e-6, "max_delay_s": 1e-5}),
    "flat, 100 Hz": Job(profile="flat", doppler_hz=100),
    "flat 4x4, 100 Hz": Job(profile="flat", doppler_hz=100, antennas=(4, 4)),
    "flat, 0.01 of the rate": Job(1e6, "flat", 1e4),
}


def run(other: str, rounds: int) -> None:
    """`other` is a commit, which is built here once, or a directory that holds a build."""
    other_dir = Path(other) if Path(other).is_dir() else _built(other)
    targets = _native.simd_targets()[:1] + ["AVX2"] * ("AVX2" in _native.simd_targets()[1:])
    columns = (f"{t}: {name}" for t in targets for name in ("ns", "its ns", "speed over it"))
    heading(f"Against {other}, in CPU time for each sample", "Case", *columns, "Wanted")
    with _worker(BUILD_DIR) as ours, _worker(other_dir) as theirs:
        for name, job in JOBS.items():
            cells, least = [], np.inf
            for target in targets:
                measures = [partial(_ask, each, target, name) for each in (ours, theirs)]
                times = interleaved(measures, rounds)
                gain = ratios(*reversed(times))
                cells += [*(f"{statistics.median(each):.3g}" for each in times), spread(gain)]
                least = min(least, gain[1])
            wanted = job.wanted if other.startswith(FIRST_RELEASE) else NOT_SLOWER
            row(name, *cells, judged(f"{name} against {other}", least >= wanted, f"{wanted:g}"))


def _built(commit: str) -> Path:
    git = ["git", "-C", str(Path(__file__).parents[1])]
    name = subprocess.check_output(
        [*git, "rev-parse", "--verify", f"{commit}^{{commit}}"], text=True
    )
    source = BUILD_DIR / "against" / name.strip()
    if not source.exists():
        subprocess.run(
            [*git, "clone", "--quiet", "--no-checkout", ".", source.resolve()], check=True
        )
    build = source / "build"
    for command in (
        ["git", "-C", source, "checkout", "--quiet", source.name],
        ["cmake", "-S", source, "-B", build, "-Wno-dev"],
        ["cmake", "--build", build, "--parallel", "2"],
    ):
        subprocess.run(list(map(str, command)), check=True, stdout=sys.stderr)
    return build


def _worker(build_dir: Path) -> "subprocess.Popen[str]":
    environment = os.environ | {"GR_FADING_BUILD_DIR": str(build_dir)}
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, __file__], stdin=pipe, stdout=pipe, env=environment, text=True
    )


def _ask(worker: Any, target: str, name: str) -> float:
    print(target, name, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def _serve() -> None:
    """Answers each line, of an instruction set and a job's name, with one round's ns a sample."""
    # Cores differ from moment to moment, so both builds take turns on one.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    previous = None
    for line in sys.stdin:
        if line != previous:
            target, name = line.rstrip().split(" ", 1)
            _native.use_simd_target(target)
            previous, job = line, JOBS[name]
            channel = job.channel()
            shape = channel.num_inputs, 2 * job.call
            x = np.random.default_rng(0).standard_normal(shape, np.float32).view(np.complex64)
        channel(x)
        start, calls = time.thread_time(), 0
        while (elapsed_s := time.thread_time() - start) < ROUND_S or calls < 4:
            for _ in range(calls // 4 + 1):
                calls += 1
                if job.is_drop:
                    channel.reset(calls)
                channel(x)
        print(elapsed_s / calls / job.call * 1e9, flush=True)


if __name__ == "__main__":
    _serve()
