# SPDX-License-Identifier: GPL-3.0-or-later
"""Check a network's file, and print each link's loss, delay and Doppler.

FILE is a network's YAML file, or the name of a shipped one. With none, lists
those. A value that changes is shown as its least and its greatest, over the
routes and the timeline. The level is the mean power that a receiver gets from
a transmitter whose samples have a power of 1.0, with both nodes' gains.
"""

import argparse
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import network
from .._base.checks import ParameterError, real
from .._base.si_numbers import number, whole_number
from .._tools import network_text
from .._tools.network_survey import Survey
from ..network.internal import read
from ._picture import save_picture


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", help="a file, or a shipped network such as handover")
    add(
        "--plot",
        metavar="FILE",
        type=Path,
        help="draw the map and the levels to a .png, .svg or .pdf file",
    )
    add(
        "--duration-s",
        metavar="SECONDS",
        type=number,
        help="how long to look (default: until the routes and the timeline end)",
    )
    add("--samp-rate", metavar="HZ", type=number, help="in place of the file's")
    add("--seed", metavar="N", type=whole_number, help="in place of the file's")


def run(args: argparse.Namespace) -> int:
    overrides = {
        key: vars(args)[key] for key in ("samp_rate", "seed") if vars(args)[key] is not None
    }
    if args.file is None:
        if overrides or (args.plot, args.duration_s) != (None, None):
            raise ParameterError("file", "these flags need a network's FILE, such as handover")
        print("\n".join(f"{name:10}{read(name).description}" for name in network.names()))
        return 0
    duration_s = (
        None if args.duration_s is None else real("duration_s", args.duration_s, high=1e9, above=0)
    )
    survey = Survey(read(args.file, **overrides), duration_s)
    if args.plot is not None:
        with ExitStack() as stack:
            save_picture(lambda: _drawn(survey, Path(args.file).stem), args.plot, stack)
    print(network_text.report(survey, args.file))
    if args.plot is not None:
        print(f"\nPicture: {args.plot}")
    return 0


def _drawn(survey: Survey, title: str) -> Any:
    from .._tools import network_picture

    return network_picture.draw(survey, title)
