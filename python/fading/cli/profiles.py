# SPDX-License-Identifier: GPL-3.0-or-later
"""List the standard delay profiles, or show one or your own file.

With no NAME, lists the profiles by family. With a NAME, whatever the case or
punctuation, prints its paths, rms delay spread, coherence bandwidth and source.
With a CSV, YAML or MATLAB file in its place, prints the profile that was read from it.
With the file of a trace, prints its length, paths, delays and Doppler.
"""

import argparse
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import profiles
from .._base.checks import ParameterError, refusal
from .._base.si_numbers import number
from .._text.output import is_same_file
from .._tools import profile_text, trace_text
from ..profiles.internal import Moving, is_file_name
from . import _trace_flags
from ._picture import save_picture


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="a profile, such as EVA, or a file")
    parser.add_argument(
        "--delay-spread-s",
        metavar="SECONDS",
        type=number,
        help="for a scalable profile such as TDL-A (default: 100n), or a file of normalised delays",
    )
    parser.add_argument(
        "--plot", metavar="FILE", type=Path, help="draw the profile to a .png, .svg or .pdf file"
    )
    parser.add_argument(
        "--save",
        metavar="FILE",
        type=Path,
        help="write a profile to .yaml or .csv, or a trace to .npz",
    )
    _trace_flags.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    for_trace = _trace_flags.keywords(args, args.name)
    if args.name is None:
        if (args.plot, args.save, args.delay_spread_s) != (None, None, None):
            needs = "--plot, --save and --delay-spread-s need a profile's NAME, such as EVA"
            raise ParameterError("name", needs)
        print(profile_text.listing())
        return 0
    spread_s = args.delay_spread_s
    if is_file_name(args.name):
        defaulted, profile = False, _from_file(args, for_trace)
    else:
        defaulted = spread_s is None and profiles.needs_delay_spread(args.name)
        spread_s = profile_text.NOMINAL_SPREAD_S if defaulted else spread_s
        profile = profiles.get(args.name, spread_s)
    with ExitStack() as stack:
        if args.plot is not None:
            save_picture(lambda: _drawn(profile), args.plot, stack)
        if args.save is not None:
            profile.save(args.save)
    print(
        trace_text.report(profile)
        if isinstance(profile, profiles.Trace)
        else profile_text.report(profile)
    )
    if defaulted:
        nominal = profile_text.quantity(profile_text.NOMINAL_SPREAD_S, "s")
        print(
            f"\n{profile.name} is scalable, and shown at {nominal}: --delay-spread-s changes that."
        )
    if args.plot is not None:
        print(f"\nPicture: {args.plot}")
    if args.save is not None:
        print(f"\nSaved: {args.save}")
    return 0


def _from_file(
    args: argparse.Namespace, for_trace: dict[str, Any] | None
) -> profiles.Profile | profiles.Trace:
    for flag, path in (("--plot", args.plot), ("--save", args.save)):
        if path is not None and is_same_file(path, Path(args.name)):
            raise refusal(flag, str(path), "another file than the profile", name=flag[2:])
    if for_trace is None:
        return profiles.load(args.name, delay_spread_s=args.delay_spread_s)
    if args.delay_spread_s is not None:
        raise refusal("delay_spread_s", args.delay_spread_s, "left out for a trace")
    return profiles.load_trace(args.name, **for_trace)


def _drawn(profile: profiles.Profile | profiles.Trace) -> Any:
    from .._tools import profile_picture, trace_picture

    return (
        trace_picture.draw(profile)
        if isinstance(profile, Moving)
        else profile_picture.draw(profile)
    )
