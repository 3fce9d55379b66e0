# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure a channel's output against theory, and say whether it passes.

Sends tones and pulses through the channel, and prints a verdict for its power,
envelope, crossing rate, Doppler spectrum, autocorrelation, delay profile and
spatial correlation. The exit status is 1 if any of them misses, or if the run
can decide too few. The channel comes from the flags (at 7.68M unless they give
a rate), or from the metadata of a SigMF recording that `gr_fading apply` wrote.
The recording's samples are not read.

  gr_fading verify --profile EVA --doppler-hz 70 --samp-rate 30.72M
  gr_fading verify --scenario drive.yaml --at-s 30 --report drive.html
  gr_fading verify faded.sigmf-meta --report faded.html
"""

import argparse
import warnings
from pathlib import Path

from .._base.checks import ParameterError, real
from .._base.si_numbers import number, whole_number
from .._link.options import LAST_TIME
from .._runtime.channel import Channel
from .._tools.home import writable_home
from .._tools.progress import progress_bar
from . import _channel_flags

_DEFAULT_SAMP_RATE = 7.68e6
_NOT_READ = "not read: this checks a channel rebuilt from the metadata, not the recording itself"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "recording",
        metavar="RECORDING",
        nargs="?",
        type=Path,
        help="a faded SigMF recording, whose metadata takes the place of the channel flags",
    )
    add("--report", type=Path, metavar="FILE", help="also write the result and plots as HTML")
    add(
        "--fades",
        type=whole_number,
        metavar="N",
        help="how long to measure; more is stricter (default: 20k, or what takes a few seconds)",
    )
    add(
        "--at-s",
        type=number,
        metavar="S",
        help="hold a scenario's timeline at this moment (default: its start)",
    )
    _channel_flags.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from .._tools.recordings.files import Files
    from .._tools.recordings.history import recorded_scenario
    from ..analysis import internal

    if args.report == Path("-"):
        raise ParameterError(
            "report", "--report needs a file's name, as standard output holds the table"
        )
    if args.report is not None:
        internal.require_matplotlib("--report")

    def show(signal: str, share: float) -> None:
        bar.desc = f"sending {signal}"
        bar.update(share - bar.n)

    with (
        writable_home(),
        progress_bar(total=1, bar_format="{l_bar}{bar:20}|") as bar,
        Files() as files,
    ):
        if args.recording is None:
            scenario, source = (
                _channel_flags.scenario(args, default_samp_rate=_DEFAULT_SAMP_RATE),
                {},
            )
        else:
            _refuse_flags(args)
            scenario = recorded_scenario(args.recording, files, warnings.warn)
            source = {"Channel of": args.recording.name, "Samples": _NOT_READ}
        if scenario.description:
            source["Scenario"] = scenario.description
        report = None
        if args.report is not None:
            report = files.create(args.report)
            internal.check_name(args.report)
        channel = _held(scenario.channel(), args.at_s)
        result = internal.run(channel, None, 0, args.fades, source, show)
        if report is not None:
            report.write(result.html().encode())
    print(result)
    if args.report is not None:
        print(f"Report: {args.report}")
    return 0 if result.passed else 1


def _held(channel: Channel, at_s: float | None) -> Channel:
    if at_s is None:
        return channel
    if not channel.link.timeline:
        raise ParameterError("at_s", "--at-s picks a moment of a timeline, and there is none")
    start, rate = channel.sample_index(), channel.samp_rate
    moment_s = real("--at-s", at_s, start / rate, LAST_TIME / rate / 2)
    channel.skip(round(moment_s * rate) - start)
    return channel


def _refuse_flags(args: argparse.Namespace) -> None:
    """A report that names a recording must be of that recording's own channel."""
    for name in _channel_flags.given(args):
        flag = _channel_flags.flag_of(name)
        raise ParameterError(name, f"{args.recording} gives the whole channel, so leave out {flag}")
