# SPDX-License-Identifier: GPL-3.0-or-later
"""What a user waits for: building a channel, a long run, and the dearest single call."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import cases
import numpy as np
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, spatial
from gnuradio.fading._runtime.channel import OpenChannel
from gnuradio.fading._tools import timing
from harness import LARGE_BUFFER, heading, judged, row

CALL_SAMPLES = 4096
REPEATS = 5
WARMING_CALLS = 16
# The faders draw noise every 16 of their own samples, which is under 3 Doppler periods.
JITTER_PERIODS = 12
MOST_JITTER = 2


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _named(name: str) -> Any:
    profile = profiles.get(name, 300e-9 if profiles.needs_delay_spread(name) else None)
    return fading.tdl_channel(cases.LTE_RATE, profile, None if profile.fixes_doppler else 70)


def _hundred_million(model: Any) -> None:
    channel, x = fading.Channel(1e6, "flat", model), np.ones(LARGE_BUFFER, np.complex64)
    while channel.sample_index() < 10**8:
        channel(x)


def jobs() -> None:
    """Run it first in its process, so that no filter is cached yet."""
    array = spatial.linear_array(64, angles=angles.Laplacian(10, 20))
    massive = partial(fading.mimo_channel, cases.LTE_RATE, "EVA", 70, tx=array, rx=4)
    ends = ((100, 0), (55, 90))
    vehicles = doppler.MobileToMobile(
        *(doppler.Scattering(hz, angles.VonMises(3, mean_deg)) for hz, mean_deg in ends)
    )
    first_s = _seconds(partial(_named, "EVA"))
    slowest_s, slowest = max((_seconds(partial(_named, name)), name) for name in profiles.names())
    heading("Waits", "Job", "Seconds", "Must be under")
    for name, seconds, most in (
        ("building EVA, first in its process", first_s, 0.3),
        (f"building the slowest named profile, {slowest}", slowest_s, 0.5),
        ("building EVA 64x4", _seconds(massive), 2),
        ("1e8 samples of two vehicles", _seconds(partial(_hundred_million, vehicles)), 1),
        (
            "the same with 144 rays",
            _seconds(lambda: _hundred_million(doppler.paired_rays(vehicles))),
            1,
        ),
    ):
        row(name, f"{seconds:.3f}", judged(name, seconds < most, str(most)))


def jitter() -> None:
    title = f"Calls of {CALL_SAMPLES} samples, each the least of {REPEATS} runs"
    heading(title, "Case", "Calls", "Median, us", "Dearest, us", "Ratio", "At most")
    for name, make in {
        "EVA 1x1": lambda: cases.eva(fading.Channel),
        "EVA 2x2": lambda: cases.eva(fading.Channel, 2),
        "TDL-C 4x4": lambda: cases.nr_4x4(fading.Channel),
        "EVA, 1.3 kHz at 10 MS/s": lambda: fading.Channel(10e6, "EVA", 1300),
        "flat, 100 Hz": lambda: fading.Channel(cases.LTE_RATE, "flat", cases.von_mises(100)),
        "flat, 0.01 of the rate": lambda: fading.Channel(1e6, "flat", cases.von_mises(1e4)),
    }.items():
        twin = make()
        samples = JITTER_PERIODS * twin.samp_rate / twin.settings()["doppler_hz"]
        calls = max(round(samples / CALL_SAMPLES), 1000)
        least = np.min([_call_times(make(), twin, calls) for _ in range(REPEATS)], axis=0) * 1e6
        median, dearest = np.median(least), least.max()
        verdict = judged(f"jitter of {name}", dearest <= MOST_JITTER * median, str(MOST_JITTER))
        row(name, calls, f"{median:.1f}", f"{dearest:.1f}", f"{dearest / median:.2f}", verdict)


def _call_times(channel: fading.Channel, twin: fading.Channel, calls: int) -> list[float]:
    """The engine's own times. Python's checks would add a constant, and flatter the ratio.

    Building pushes the code out of the caches. The twin brings it back, so that the new channel's
    first call shows its own work.
    """
    x = timing.white(channel.num_inputs, CALL_SAMPLES)
    for_twin, call = (partial(OpenChannel.from_link(c.link).process, x) for c in (twin, channel))
    for _ in range(WARMING_CALLS):
        _seconds(for_twin)
    return [_seconds(call) for _ in range(calls)]
