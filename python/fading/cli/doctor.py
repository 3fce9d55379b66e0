# SPDX-License-Identifier: GPL-3.0-or-later
"""Find out why Python or GRC cannot use gr-fading, and print the cure.

Checks that your Python and GNU Radio Companion (GRC) load the copy of gr-fading that
this command belongs to. Finds a wrong interpreter, an ABI mismatch, a shadowing copy
and blocks that GRC cannot see. Changes nothing. Exits with 1 if it finds a fault.
"""

import argparse
import signal
import textwrap
from typing import NoReturn

from .._tools.doctor import checks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--python",
        metavar="PATH",
        default="python3",
        help="the interpreter that runs your scripts (default: the shell's python3)",
    )


def run(args: argparse.Namespace) -> int:
    print(f"This copy: {checks.PACKAGE}")
    faulty = False
    for title, findings in checks.examine(args.python):
        print(f"\n{title}")
        for verdict, text, cure in findings:
            print(f"  {verdict:<6}{text}")
            if cure:
                print(textwrap.indent(f"Cure: {cure}", " " * 8))
            faulty |= verdict == "FAULT"
    print("\nApply the first cure, and run this again." if faulty else "\nNo fault found.")
    return int(faulty)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: list[str]) -> int:
    """Stands in for the package's own `main`, which needs all of gr-fading to load."""
    for number in (signal.SIGINT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser("gr_fading doctor", None, __doc__, formatter_class=layout, allow_abbrev=False)
    add_arguments(parser)
    return run(parser.parse_args(argv))
