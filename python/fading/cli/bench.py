# SPDX-License-Identifier: GPL-3.0-or-later
"""Tell how many times real time your channel runs on this machine.

It runs the channel in a flowgraph and on numpy arrays, with nothing else to do. Your radios and
modems need CPU too, so look for twice real time or more.
"""

import argparse
import statistics
from collections.abc import Callable
from functools import partial

from .._base.checks import real
from .._base.model import replaced
from .._base.si_numbers import number
from ..profiles import Trace
from ..profiles.internal import Moving
from . import _channel_flags

_ROUNDS = 5
_LARGE_SAMPLES = 65_536
_COMFORTABLE = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--duration-s", type=number, default=3, metavar="S", help="of the whole test (default 3)"
    )
    _channel_flags.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from .._tools.timing import machine, time_block, time_channel

    duration_s = real("--duration-s", args.duration_s, above=0)
    scenario = _channel_flags.scenario(args)
    if isinstance(trace := scenario.profile, Trace) and not trace.loop:
        # The test runs far past a short trace's end, and should time its paths while they move.
        scenario = scenario.replace(profile=replaced(trace, loop=True))
    channel = scenario.channel()

    def in_flowgraph(buffer_samples: int | None, seconds: float) -> float:
        return time_block(scenario.block(), seconds, buffer_samples).samples_per_s

    ways: dict[str, Callable[[float], float]] = {
        "flowgraph, default buffers": partial(in_flowgraph, None),
        f"flowgraph, buffers of {_LARGE_SAMPLES}": partial(in_flowgraph, _LARGE_SAMPLES),
        f"Channel, calls of {_LARGE_SAMPLES}": lambda s: time_channel(channel, s, _LARGE_SAMPLES),
    }
    doppler = f"{channel.settings()['doppler_hz']:g} Hz"
    if isinstance(channel.profile, Moving) and channel.link.doppler is None:
        doppler = "moving paths"
    print(machine())
    print(
        f"{channel.profile.name}, {channel.num_inputs} in and {channel.num_outputs} out, "
        f"{doppler}, {channel.samp_rate / 1e6:g} MS/s\n"
    )
    print(f"{'':30}{'MS/s':>9}{'x real time':>14}{'slowest round':>16}", flush=True)
    slowest = []
    for name, measure in ways.items():
        speeds = [measure(duration_s / len(ways) / _ROUNDS) for _ in range(_ROUNDS)]
        median = statistics.median(speeds)
        slowest.append(min(speeds) / channel.samp_rate)
        factors = f"{median / channel.samp_rate:14,.2f}{slowest[-1]:16,.2f}"
        print(f"{name:30}{median / 1e6:9.2f}{factors}", flush=True)
    print(f"\n{verdict(slowest[0], slowest[1])}")
    return 0


def verdict(default_buffers: float, large_buffers: float) -> str:
    """Judges the slowest rounds of the two flowgraphs, each as a multiple of real time."""
    if default_buffers >= _COMFORTABLE:
        return "It keeps up, with room to spare."
    if large_buffers >= _COMFORTABLE:
        return f"It keeps up with room to spare, if fed through buffers of {_LARGE_SAMPLES}."
    if max(default_buffers, large_buffers) >= 1:
        return "It keeps up, but with little room for a busy moment."
    return "It does not keep up. Try more --threads, or a lower rate, or fewer antennas."
