# SPDX-License-Identifier: GPL-3.0-or-later
"""Run an OFDM modem through a fading channel, and draw the channel.

Sends packets through GNU Radio's OFDM transmitter, an ITU Vehicular A channel with
von Mises Doppler, noise, and GNU Radio's OFDM receiver. Prints how many arrive at
each speed and how fast the channel runs. Saves a picture of the channel, with its
measured statistics over their theory. Needs no display.
"""

import argparse
from pathlib import Path

from .._base.checks import refusal
from .._text.output import whole_file
from .._tools.home import writable_home

_PICTURE_NAME = "fading-demo.png"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path(),
        help=f"where to save {_PICTURE_NAME}; made if missing (default: the current directory)",
    )


def run(args: argparse.Namespace) -> int:
    from ..analysis.internal import require_matplotlib

    require_matplotlib("the demo")
    if args.out.exists() and not args.out.is_dir():
        raise refusal("--out", str(args.out), "a directory, not a file")
    args.out.mkdir(parents=True, exist_ok=True)
    path = args.out / _PICTURE_NAME
    with whole_file(path) as picture, writable_home():
        # matplotlib looks at the home directory as it is imported.
        from .._tools.demo import scenario

        scenario.send_packets()
        scenario.measure_channel().savefig(picture, format="png")
    print(f"Picture: {path}")
    return 0
