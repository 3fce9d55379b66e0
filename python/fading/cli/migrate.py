# SPDX-License-Identifier: GPL-3.0-or-later
"""Replace the stock fading blocks in a GRC flowgraph.

Writes a copy of IN in which Fading Model, Frequency Selective Fading Model (1 and 2) and
Dynamic Channel Model are this module's blocks. Names, expressions, variables and layout stay,
and nothing in the file is run. Prints what changed, and what could not be carried over.
"""

import argparse
from pathlib import Path

from .._text.output import is_same_file, whole_file
from .._text.text import fault
from .._tools.migrate.expressions import Expression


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
        raise ValueError(f"OUT must be another file than IN, got {args.output}")
    samp_rate = None if args.samp_rate is None else _checked_rate(args.samp_rate)
    original = document.read(args.input)
    try:
        migration = flowgraph.migrate(original, samp_rate)
    except ValueError as error:
        raise fault(args.input, None, error) from None
    with whole_file(args.output) as file:
        file.write(document.as_text(migration.document).encode())
    if details := report.report(migration):
        print(details, end="\n\n")
    count = len(migration.replaced)
    if count:
        blocks = "1 block" if count == 1 else f"{count} blocks"
        print(
            f"Wrote {args.output}: {blocks} replaced. The statistics carry over, not the samples."
        )
    else:
        print(f"Wrote {args.output}: no block was replaced.")
    return 0


def _checked_rate(text: str) -> Expression:
    try:
        rate = Expression(text)
    except ValueError as error:
        raise ValueError(f"--samp-rate {error}") from None
    if not rate.names and not (rate.numbers and len(rate.numbers) == 1 and rate.numbers[0] > 0):
        raise ValueError(f"--samp-rate must be a variable or a number above 0, got {text!r}")
    return rate
