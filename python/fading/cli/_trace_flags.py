# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags that say what a trace's file does not. Each is a keyword of `load_trace`."""

import argparse
from typing import Any

from .._base.si_numbers import number, whole_number
from ..profiles.internal import is_file_name, is_trace_file

_PREFIX = "trace_"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "For a ray-traced or measured channel's file. A flag replaces what the file states."
    add = parser.add_argument_group("traces", about).add_argument
    add("--trace-interval-s", type=number, metavar="S", help="between snapshots, such as 10m")
    add("--trace-carrier-hz", type=number, metavar="HZ", help="whose term the gains hold, or 0")
    add("--trace-link", type=_link, metavar="TX,RX", help="which link of several, counted from 0")
    add("--trace-strongest", type=whole_number, metavar="N", help="keep N paths of each snapshot")
    switch = argparse.BooleanOptionalAction
    add("--trace-match", action=switch, help="follow the paths by delay and gain, not by order")
    add("--trace-loop", action=switch, help="start again after the last snapshot")
    add("--trace-normalize", action=switch, help="scale the mean power to 0 dB")


def keywords(args: argparse.Namespace, name: str | None) -> dict[str, Any] | None:
    """Those of `load_trace`, or None if `name` is not a trace's file."""
    given = {
        key.removeprefix(_PREFIX): value
        for key, value in vars(args).items()
        if key.startswith(_PREFIX) and value is not None
    }
    if name is not None and is_file_name(name) and is_trace_file(name):
        return given
    for key in given:
        flag = f"--trace-{key.replace('_', '-')}"
        raise ValueError(f"{flag} needs the file of a trace as the profile, got {name!r}")
    return None


def _link(text: str) -> list[int]:
    return [whole_number(part) for part in text.strip("()[] ").split(",")]
