# SPDX-License-Identifier: GPL-3.0-or-later
"""Moving paths, shadowing, lists of profiles and long delays, each beside a plain channel."""

import statistics
from collections.abc import Callable
from functools import partial

import numpy as np
from cases import LTE_RATE
from gnuradio import fading
from gnuradio.fading._tools.timing import time_channel
from harness import LARGE_BUFFER, heading, interleaved, judged, ratios, row, spread

ROUND_S = 0.2
LIGHT_M_S = 299_792_458.0
CARRIER_HZ = 3.5e9
SPEED_M_S = 30
PATHS = 24

Maker = Callable[[], fading.Channel]


def drive(antennas: int, seconds: float, first_m: float = 0) -> fading.Channel:
    """Paths from all round, spread over 2.5 us as EVA's are. `first_m` is how far all recede."""
    rng = np.random.default_rng(0)
    times_s = np.linspace(0, seconds, 20_001)[:, None]
    # The paths swing to and fro, so that their spread stays as it is however long the drive.
    swings_m = 2 * SPEED_M_S * np.sin(times_s / 2 + rng.uniform(0, 2 * np.pi, PATHS))
    lengths_m = np.linspace(60, 700, PATHS) + swings_m + first_m * times_s / seconds
    delays_s = lengths_m / LIGHT_M_S
    phases = np.exp(2j * np.pi * rng.random((PATHS, antennas, antennas))) / PATHS**0.5
    gains = np.exp(-2j * np.pi * CARRIER_HZ * delays_s)[..., None, None] * phases
    trace = fading.profiles.Trace(times_s[:, 0], gains, delays_s, carrier_hz=CARRIER_HZ)
    return fading.Channel(LTE_RATE, trace)


def eva(doppler_hz: float, antennas: int = 1, **options: float) -> fading.Channel:
    return fading.Channel(LTE_RATE, "EVA", doppler_hz, tx=antennas, rx=antennas, **options)


# Each case, what it is measured against, and the least share of that speed that it must have.
CASES: dict[str, tuple[Maker, Maker, float]] = {
    "24 moving paths, over EVA at 350 Hz": (partial(drive, 1, 200), partial(eva, 350), 0.5),
    "the same at 2x2": (partial(drive, 2, 200), partial(eva, 350, 2), 0.5),
    "an hour in which all recede by 10 km": (partial(drive, 1, 3600, 1e4), partial(eva, 350), 0.5),
    "shadowing, over none": (partial(eva, 70, shadowing_db=8), partial(eva, 70), 0.9),
    "EVA with ETU and COST207-HT12 silent, over EVA": (
        partial(fading.Channel, LTE_RATE, ["EVA", "ETU", "COST207-HT12"], 70),
        partial(eva, 70),
        0.9,
    ),
    "a delay of 0.54 s, over one of 1 ms": (
        partial(eva, 70, delay_s=0.54, max_delay_s=2**25 / LTE_RATE),
        partial(eva, 70, delay_s=1e-3, max_delay_s=1e-3),
        0.8,
    ),
}


def run(rounds: int) -> None:
    heading("Paths that move", "Case", "Speed", "Baseline", "Ratio", "Target")
    for name, (make, make_baseline, least) in CASES.items():
        channels = make(), make_baseline()
        speeds = interleaved(
            [partial(time_channel, each, ROUND_S, LARGE_BUFFER) for each in channels], rounds
        )
        quartiles = ratios(*speeds)
        medians = (f"{statistics.median(each) / 1e6:.3g} MS/s" for each in speeds)
        row(
            name,
            *medians,
            spread(quartiles),
            judged(name, quartiles[1] >= least, f"{least} or more"),
        )
