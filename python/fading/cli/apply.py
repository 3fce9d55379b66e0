# SPDX-License-Identifier: GPL-3.0-or-later
"""Fade a recording: SigMF, raw IQ, WAV and others, from a file or a pipe.

The output has the input's length, with the channel's latency taken out, so
annotations stay put. A scenario's times count the file's samples. Real samples,
such as an HF modem's audio, are faded as their analytic signal. The input's
channels are the transmit antennas; --tx and --rx default to their number.
--snr-db refers to a file's signal while it is on; a pipe needs --signal-db.

  gr_fading apply in.sigmf-meta out.sigmf-meta --profile EVA --doppler-hz 70
  gr_fading apply in.cu8 out.cf32 --samp-rate 2.4M --doppler-hz 10 --seed 1
  gr_fading apply - - --in-type ci16 --samp-rate 7.68M --scenario drive.yaml
"""

import argparse
import sys
import warnings
from pathlib import Path

from .._base.checks import integer
from .._base.si_numbers import whole_number
from .._tools.home import writable_home
from .._tools.recordings import sample_types
from .._tools.recordings.recording import MAX_CHANNELS, Hints, Recording, Warn
from ..scenarios import Scenario
from . import _channel_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", type=Path, help="a recording, or - for a pipe")
    parser.add_argument(
        "output",
        metavar="OUT",
        type=Path,
        help="its ending picks the format: .sigmf-meta, .sigmf, .wav, .cf32, .ci16 and so on; or -",
    )
    parser.add_argument("--quiet", action="store_true", help="print only warnings and errors")
    parser.add_argument(
        "--follow-time", action="store_true", help="skip the time of samples that SigMF shows lost"
    )
    add = parser.add_argument_group(
        "formats", "Only needed where the files do not say, or say wrongly."
    ).add_argument
    add("--in-type", metavar="TYPE", help="of raw samples: cf32 (default), ci16, cu8, ri16_be, ...")
    add(
        "--in-channels", type=whole_number, metavar="N", help="interleaved in raw input (default 1)"
    )
    add("--wav", choices=("iq", "audio"), help="what pairs of channels in a WAV input are")
    add("--recording", metavar="NAME", help="which one of a SigMF archive, .mat or .npz")
    add("--out-format", choices=("raw", "wav", "sigmf"), help="for a pipe, or any other name")
    add("--out-type", metavar="TYPE", help="default: cf32_le for SigMF, else as the input")
    _channel_flags.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    # Warnings are kept for the end, so that a failure is still one line.
    oddities: list[str] = []
    summary = _fade(args, oddities.append)
    if not args.quiet:
        print(f"gr_fading: {summary}", file=sys.stderr)
    for oddity in oddities:
        warnings.warn(oddity, stacklevel=1)
    return 0


def _fade(args: argparse.Namespace, warn: Warn) -> str:
    from .._tools.recordings import job

    in_type, out_type = (
        None if text is None else sample_types.parse(name, text)
        for name, text in [("in_type", args.in_type), ("out_type", args.out_type)]
    )
    if args.in_channels is not None:
        integer("in_channels", args.in_channels, 1, MAX_CHANNELS)
    is_iq = None if args.wav is None else args.wav == "iq"
    hints = Hints(in_type, args.in_channels, is_iq, args.recording)
    with writable_home():
        request = job.Request(
            args.input,
            hints,
            args.output,
            args.out_format,
            out_type,
            args.carrier_hz,
            args.follow_time,
            args.quiet,
        )
        return job.run(request, lambda source: _scenario(args, source), warn)


def _scenario(args: argparse.Namespace, source: Recording) -> Scenario:
    if args.speed_kmh is not None and args.carrier_hz is None:
        args.carrier_hz = source.carrier_hz
    if source.documents and (source.samp_rate, args.samp_rate, args.scenario) == (None, None, None):
        raise ValueError(f"{source.name} has no valid core:sample_rate: give --samp-rate")
    # A scenario's rate overrides a name's, but only the flag overrides a header's.
    is_firm = args.samp_rate is None and "samp_rate" not in source.named
    return _channel_flags.scenario(
        args,
        samp_rate=source.samp_rate if is_firm else None,
        default_samp_rate=source.samp_rate,
        defaults=dict.fromkeys(("tx", "rx"), source.channels) if source.channels > 1 else {},
    )
