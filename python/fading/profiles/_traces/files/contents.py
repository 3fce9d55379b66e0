# SPDX-License-Identifier: GPL-3.0-or-later
"""What a file says of a trace, before the caller's keywords are applied."""

import warnings
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from ...._base.checks import ParameterError

MAX_FILE_BYTES = 2**30
# Text takes several times its own size to read.
MAX_TEXT_BYTES = 2**28


@dataclass(frozen=True)
class Contents:
    """The arguments of `Trace`. Times and a carrier are None where the file has none."""

    gains: NDArray[Any]
    delays_s: NDArray[Any]
    times_s: Any = None
    carrier_hz: Any = None
    match: bool = False
    loop: bool = False
    needs_carrier: bool = False


class Unstated(ParameterError):
    """A keyword that the file needs, and that is missing or does not fit it."""


def no_times(path: Path) -> Unstated:
    cure = "give times_s, or the time between snapshots as interval_s (--trace-interval-s)"
    return Unstated("times_s", "", got=f"{path}: the file does not state its times: {cure}")


def no_carrier(path: Path) -> Unstated:
    cure = "give carrier_hz (--trace-carrier-hz), or 0 for gains with no carrier term"
    return Unstated("carrier_hz", "", got=f"{path}: the file does not state its carrier: {cure}")


def refuse_link(link: object) -> None:
    if link is not None:
        raise ParameterError("link", "<link> must be left out for a file that has one link")


def warn_of_unused(path: Path, kind: str, names: Collection[str]) -> None:
    if names:
        listed = ", ".join(repr(name[:40]) for name in list(names)[:12])
        rest = f" and {len(names) - 12} more" if len(names) > 12 else ""
        warnings.warn(f"{path}: these {kind} are not used: {listed}{rest}", stacklevel=2)
