# SPDX-License-Identifier: GPL-3.0-or-later
"""What a profile's two file formats share. Every later release must read what these describe."""

from .._base.checks import FloatArray

VERSION = 1
VERSIONS = f"{VERSION}, the newest that this gr-fading reads"
UNITS_PER_S = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9, "ps": 1e12}


def exact_delays(delays_s: FloatArray) -> tuple[str, list[float]]:
    """A unit and the delays in it: whole nanoseconds, if those give the same floats back."""
    if delays_s.max() < 1 and ((whole := (delays_s * 1e9).round()) / 1e9 == delays_s).all():
        return "ns", whole.astype(int).tolist()
    return "s", delays_s.tolist()
