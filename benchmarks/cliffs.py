# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps each dimension of a job, to see that cost follows it and that the right kernel is chosen.

The usual job is nine paths over 2.5 us at 30.72 MS/s and 70 Hz, one antenna, in calls of 4096.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from cases import LTE_RATE
from gnuradio import fading
from gnuradio.fading._runtime.channel import OpenChannel
from gnuradio.fading._tools.timing import white
from harness import heading, interleaved, judged, row

KERNELS = ("cheapest", "direct", "fft", "paths", "faded_inputs")
MOST_REGRET = 1.2
# A step of a sweep may cost this much more than the job grew, for caches and for powers of two.
MOST_EXCESS = 1.5
ROUND_S = 0.02


@dataclass(frozen=True)
class Job:
    paths: int = 9
    spread_s: float = 2.5e-6
    antennas: int = 1
    doppler_hz: float = 70
    call: int = 4096

    def channel(self, kernel: str) -> OpenChannel:
        delays_s = np.linspace(0, self.spread_s, self.paths) + 0.3 / LTE_RATE
        profile, count = fading.profiles.Profile(delays_s, [0] * self.paths), self.antennas
        return OpenChannel(LTE_RATE, profile, self.doppler_hz, tx=count, rx=count, _kernel=kernel)


# Each sweep, and the power of its value to which the work for one output sample is proportional.
SWEEPS = {
    "paths": ((1, 2, 4, 9, 24, 90, 256), 1),
    "spread_s": ((2.5e-7, 2.5e-6, 1e-5, 2.5e-5, 2.5e-4, 1e-2), 1),
    "antennas": ((1, 2, 4, 8, 16, 40), 2),
    "doppler_hz": ((7, 70, 300, 700, 2e3, 7e3, 2e4, 7e4, 7e5, 7e6), 1),
    "call": ((1, 16, 64, 256, 1000, 4096, 65_536), 0),
}


def run(rounds: int) -> None:
    columns = ("ns a sample", *KERNELS[1:], "Over the best", "Growth over the job's")
    heading("Sweeps, in CPU time", "Job", *columns)
    for name, job, growth, previous_ns, costs in _steps(rounds):
        chosen, regret = costs[0], costs[0] / min(costs[1:])
        excess = chosen / previous_ns / growth if previous_ns else None
        row(
            name,
            *(f"{each:.3g}" for each in costs),
            judged(f"kernel for {job}", regret <= MOST_REGRET, f"{regret:.2f}"),
            judged(f"growth to {job}", excess <= MOST_EXCESS, f"{excess:.2f}") if excess else "",
        )


def _steps(rounds: int) -> Iterator[tuple[str, Job, float, float | None, list[float]]]:
    for field, (values, power) in SWEEPS.items():
        jobs = [replace(Job(), **{field: value}) for value in values]
        previous, previous_ns = values[0], None
        for value, job, costs in zip(values, jobs, costs_ns(jobs, rounds), strict=True):
            yield f"{field} = {value:g}", job, (value / previous) ** power, previous_ns, costs
            previous, previous_ns = value, costs[0]
    near, far = (Job(paths=2, spread_s=spread_s) for spread_s in (1e-6, 1e-2))
    near_costs, far_costs = costs_ns([near, far], rounds)
    yield "two paths 1 us apart", near, 1, None, near_costs
    yield "two paths 10 ms apart", far, 1, near_costs[0], far_costs


def costs_ns(jobs: list[Job], rounds: int) -> list[list[float]]:
    """For each job and kernel, the least over the rounds. All take turns, as they are compared."""
    measures = [
        partial(_cost_ns, job.channel(kernel), white(job.antennas, job.call))
        for job in jobs
        for kernel in KERNELS
    ]
    return np.min(interleaved(measures, rounds), axis=1).reshape(len(jobs), -1).tolist()


def _cost_ns(channel: OpenChannel, x: np.ndarray) -> float:
    start, calls = time.thread_time(), 0
    while (elapsed_s := time.thread_time() - start) < ROUND_S:
        for _ in range(calls // 4 + 1):
            channel.process(x)
        calls += calls // 4 + 1
    return elapsed_s / calls / x.shape[1] * 1e9
