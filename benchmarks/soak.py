# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a channel for 1e11 samples under random commands, and then checks that it is still right.

Run it with the Python that has GNU Radio, after a build. It exits with 1 if a check fails.
"""

import argparse
import sys
import time

import harness

# isort: split
import numpy as np
from gnuradio import fading
from gnuradio.fading._tools.timing import white
from harness import heading, judged, row
from memory import status_mb
from scipy import special

RATE, MAX_DELAY_S, LONGEST_CALL = 30.72e6, 2e-5, 65_536
FINAL_DOPPLER_HZ, FINAL_FADES, SAMPLES_A_FADE = 30e3, 100_000, 64


def command_at_random(channel: fading.Channel, random: np.random.Generator) -> None:
    """Half the commands are for later, half have a ramp, and some ask for none."""
    values = {
        "doppler_hz": random.choice([0, 500 * random.random() ** 2], p=[0.1, 0.9]),
        "path_loss_db": random.uniform(-10, 100),
        "k_db": random.choice([None, random.uniform(-20, 30)]),
        "noise_db": random.choice([None, random.uniform(-100, 0)]),
        "frequency_offset_hz": random.choice([0, random.uniform(-RATE / 2, RATE / 2)]),
        "delay_s": random.uniform(0, MAX_DELAY_S),
    }
    name = random.choice(list(values))
    at_sample = random.choice([None, channel.sample_index() + int(random.integers(10**6))])
    ramp_s = random.choice([0, 0.02 * random.random() ** 3])
    getattr(channel, f"set_{name}")(values[name], at_sample, ramp_s)


def soak(channel: fading.Channel, samples: int, random: np.random.Generator) -> None:
    x, start_s = white(1, LONGEST_CALL)[0], time.perf_counter()
    commands, bad_calls, readings_mb = 0, 0, []
    for tenth in range(1, 11):
        while channel.sample_index() < samples * tenth // 10:
            y = channel(x[: random.integers(1, LONGEST_CALL)])
            bad_calls += not np.isfinite(y.view(np.float32)).all()
            if random.random() < 0.2:
                command_at_random(channel, random)
                commands += 1
        readings_mb.append(status_mb("RssAnon"))
        print(f"{channel.sample_index():.2e} samples, {readings_mb[-1]:.1f} MB", file=sys.stderr)
    title = (
        f"{samples:.0e} samples and {commands:,} commands, in {time.perf_counter() - start_s:.0f} s"
    )
    heading(title, "Check", "Found", "Must be under")
    check("calls with a NaN or an infinity", bad_calls, 1)
    # The remembered changes take a few MB, and fill within the first 1e10 samples.
    check("growth after the first fifth, MB", max(readings_mb[2:]) - readings_mb[1], 1)


def settle(channel: fading.Channel) -> None:
    channel.skip(2 * 10**6)
    for name in ("k_db", "noise_db"):
        getattr(channel, f"set_{name}")(None)
    for name in ("path_loss_db", "frequency_offset_hz", "delay_s"):
        getattr(channel, f"set_{name}")(0)
    channel.set_doppler_hz(FINAL_DOPPLER_HZ)
    channel(np.ones(LONGEST_CALL))


def check_statistics(channel: fading.Channel) -> None:
    """A steady input comes out as the sum of the paths, which is one Jakes process."""
    step = round(RATE / FINAL_DOPPLER_HZ / SAMPLES_A_FADE)
    calls = FINAL_FADES * SAMPLES_A_FADE * step // LONGEST_CALL
    ones = np.ones(LONGEST_CALL, np.complex64)
    g = np.concatenate([channel(ones)[::step].astype(complex) for _ in range(calls)])
    lags = np.arange(0, 10 * SAMPLES_A_FADE, 4)
    acf = np.array([np.vdot(g[: len(g) - lag], g[lag:]) / (len(g) - lag) for lag in lags])
    below = np.abs(g) < 1
    crossings = np.count_nonzero(below[1:] & ~below[:-1]) * SAMPLES_A_FADE / len(g)
    check("mean power, dB", abs(10 * np.log10(acf[0].real)), 0.1)
    theory = special.j0(2 * np.pi * lags / SAMPLES_A_FADE)
    check("autocorrelation's distance from J0", np.abs(acf - theory).max(), 0.02)
    check(
        "crossing rate's error at 0 dB, %", 100 * abs(crossings * np.e / np.sqrt(2 * np.pi) - 1), 3
    )


def check(name: str, found: float, bound: float) -> None:
    row(name, f"{found:.3g}", judged(name, found < bound, str(bound)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=float, default=1e11, help="(default 1e11)")
    parser.add_argument("--seed", type=int, default=0, help="of the channel and the commands")
    args = parser.parse_args()
    channel = fading.Channel(RATE, "EVA", 70, max_delay_s=MAX_DELAY_S, seed=args.seed)
    soak(channel, int(args.samples), np.random.default_rng(args.seed))
    settle(channel)
    check_statistics(channel)
    return int(bool(harness.missed))


if __name__ == "__main__":
    sys.exit(main())
