# SPDX-License-Identifier: GPL-3.0-or-later
"""Replace the stock fading blocks in a GRC flowgraph.

Writes a copy of IN in which Fading Model, Frequency Selective Fading Model (1 and 2) and
Dynamic Channel Model are this module's blocks. Names, expressions, variables and layout stay,
and nothing in the file is run. Prints what changed, and what could not be carried over.
"""

import argparse
from pathlib import Path

from .._base.checks import refusal
from .._text.output import is_same_file, whole_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", type=Path, help="a .grc file, which is not changed")
    parser.add_argument("output", metavar="OUT", type=Path, help="the .grc file to write")
    parser.add_argument(
        "--samp-rate",
        metavar="RATE",
        help="the blocks' sample rate, as a variable's name or a number such as 7.68M (default: "
        "the rate that fDTs is divided by, else samp_rate)",
    )


def run(args: argparse.Namespace) -> int:
    from .._tools.migrate import document, flowgraph, report

    if is_same_file(args.output, args.input):
        raise refusal("OUT", str(args.output), "another file than IN")
    migration = flowgraph.migrate(args.input, args.samp_rate)
    with whole_file(args.output) as file:
        file.write(document.as_text(migration.document).encode())
    print(report.report(migration, args.output))
    return 0
