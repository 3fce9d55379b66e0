# SPDX-License-Identifier: GPL-3.0-or-later
"""Fade a recording: SigMF, raw IQ or WAV, from a file or a pipe.

The output has the input's length, with the channel's latency taken out, so
annotations stay put. A scenario's times count the file's samples. Real samples,
such as an HF modem's audio, are faded as their analytic signal. The input's
channels are the transmit antennas; --tx and --rx default to their number.

  gr_fading apply in.sigmf-meta out.sigmf-meta --profile EVA --doppler-hz 70
  gr_fading apply in.cu8 out.cf32 --samp-rate 2.4M --doppler-hz 10 --seed 1
  gr_fading apply - - --in-type ci16 --samp-rate 7.68M --scenario drive.yaml
"""

import argparse
import math
from contextlib import ExitStack
from pathlib import Path

from .._base.checks import integer
from .._base.si_numbers import whole_number
from .._link import paths as _paths
from .._runtime.channel import Channel
from .._tools.home import writable_home
from .._tools.recordings import sample_types
from .._tools.recordings.fade import Tally, fade
from .._tools.recordings.recording import MAX_CHANNELS, Json, Recording, Shape
from .._tools.recordings.sample_types import Encoder, SampleType
from .._tools.recordings.timing import channel_for_file
from ..doppler import Static
from ..scenarios import Scenario
from . import _channel_flags
from ._apply_console import Console


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", type=Path, help="a recording, or - for a pipe")
    parser.add_argument(
        "output",
        metavar="OUT",
        type=Path,
        help="its ending picks the format: .sigmf-meta, .sigmf, .wav, .cf32, .ci16 and so on; or -",
    )
    parser.add_argument("--quiet", action="store_true", help="print only warnings and errors")
    add = parser.add_argument_group(
        "formats", "Only needed where the files do not say."
    ).add_argument
    add("--in-type", metavar="TYPE", help="of raw samples: cf32 (default), ci16, cu8, ri16_be, ...")
    add(
        "--in-channels", type=whole_number, metavar="N", help="interleaved in raw input (default 1)"
    )
    add("--wav", choices=("iq", "audio"), help="what pairs of channels in a WAV input are")
    add("--recording", metavar="NAME", help="which one to read from a SigMF archive")
    add("--out-format", choices=("raw", "wav", "sigmf"), help="for a pipe, or any other name")
    add("--out-type", metavar="TYPE", help="default: cf32_le for SigMF, else as the input")
    _channel_flags.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from .._tools.recordings import formats
    from .._tools.recordings.files import Files

    channels = args.in_channels
    hints = formats.Hints(
        _type("--in-type", args.in_type),
        None if channels is None else integer("--in-channels", channels, 1, MAX_CHANNELS),
        None if args.wav is None else args.wav == "iq",
        args.recording,
    )
    asked_type = _type("--out-type", args.out_type)
    console = Console(args.quiet)
    with writable_home(), ExitStack() as stack:
        stack.callback(console.clear)
        files = Files(stack)
        for other in filter(None, (args.scenario, args.profile, args.antenna)):
            files.protect(other)
        source = formats.read(args.input, hints, files.open, stack, console.warn)
        form = formats.output_format(args.output, args.out_format, source)
        kind = formats.output_type(args.output, form, asked_type, source)
        scenario = _scenario(args, source)
        channel = channel_for_file(scenario)
        _check_inputs(source, channel)
        shape = Shape(kind, channel.num_outputs, channel.samp_rate)
        record = _record(scenario, channel, source)
        described = _described(channel)
        sink = formats.write(args.output, form, files, stack, shape, source, record)
        tally = fade(source, channel, sink, lambda done: console.progress(done, source.length))
        sink.finish()
    _report(console, source, shape, tally, sink.encoder)
    console.conclude(
        f"faded {tally.length:,} samples ({tally.length / shape.samp_rate:.4g} s) through "
        f"{described} with seed {record['seed']}: {_layout(source)} in, "
        f"{_layout(shape)} out"
    )
    return 0


def _type(flag: str, text: str | None) -> SampleType | None:
    return None if text is None else sample_types.parse(flag, text)


def _scenario(args: argparse.Namespace, source: Recording) -> Scenario:
    if args.speed_kmh is not None and args.carrier_hz is None:
        captures = [capture for each in source.documents for capture in each["captures"]]
        carriers_hz = {capture.get("core:frequency") for capture in captures}
        if len(carriers_hz) == 1:
            args.carrier_hz = carriers_hz.pop() or None
    if source.documents and (source.samp_rate, args.samp_rate, args.scenario) == (None, None, None):
        raise ValueError(f"{source.name} has no valid core:sample_rate: give --samp-rate")
    antennas = dict.fromkeys(("tx", "rx"), source.channels) if source.channels > 1 else {}
    return _channel_flags.scenario(args, samp_rate=source.samp_rate, defaults=antennas)


def _check_inputs(source: Recording, channel: Channel) -> None:
    if source.channels != channel.num_inputs:
        other = f" or --in-channels {channel.num_inputs}" if source.format == "raw" else ""
        raise ValueError(
            f"the channel has {channel.num_inputs} inputs, but {source.name} has "
            f"{_layout(source)}; give --tx {source.channels}{other}"
        )


def _record(scenario: Scenario, channel: Channel, source: Recording) -> Json:
    """What SigMF output keeps of the channel: enough to fade the same input in the same way."""
    return {
        "seed": channel._link.options.seed,
        "scenario": scenario.to_dict(),
        "latency_samples": channel.latency(),
        "input": {"datatype": str(source.type), "num_channels": source.channels},
    }


def _described(channel: Channel) -> str:
    """The channel before it has run, with what a slip in the flags would change unnoticed."""
    link = channel._link
    _, paths = _paths.resolve(link.profile, link.doppler, None, None)
    if all(isinstance(path.doppler, Static) for path in paths):
        facts = ["no fading"]
    else:
        facts = [f"Doppler {channel.settings()['doppler_hz']:g} Hz"]
    if link.options._scripts:
        facts[0] += ", and a timeline of changes"
    inputs, outputs = channel.num_inputs, channel.num_outputs
    if inputs > 1:
        facts.append(f"{inputs} inputs x {outputs} output{'s' * (outputs > 1)}, cross-mixed")
    elif outputs > 1:
        facts.append(f"1 input x {outputs} outputs")
    return f"{channel.profile.name} ({'; '.join(facts)})"


def _layout(samples: Recording | Shape) -> str:
    return f"{samples.channels} channel{'s' * (samples.channels > 1)} of {samples.type}"


def _report(
    console: Console, source: Recording, shape: Shape, tally: Tally, encoder: Encoder
) -> None:
    if tally.not_finite:
        console.warn(
            f"{tally.not_finite:,} NaN or infinite samples in {source.name} were counted as zero"
        )
    if encoder.clipped:
        share = encoder.clipped / (tally.length * shape.channels)
        over_db = 20 * math.log10(max(encoder.peak, 1))
        floats = "cf32" if shape.type.is_complex else "rf32"
        console.warn(
            f"{encoder.clipped:,} samples ({100 * share:.3g}%) clipped, by up to {over_db:.1f} dB; "
            f"lower the level with --path-loss-db, or use --out-type {floats}"
        )
