# SPDX-License-Identifier: GPL-3.0-or-later
"""Argument types for numbers with an SI prefix, such as 7.68M or 300n."""

import argparse
import math
import re
from decimal import Decimal

_EXPONENTS = dict(zip([*"pnum", "", *"kMGT"], range(-12, 13, 3), strict=True))
_EXPONENTS |= {"K": 3, "\N{MICRO SIGN}": -6, "\N{GREEK SMALL LETTER MU}": -6}
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[eE]([+-]?\d{1,4}))?(.?)", re.ASCII)
_PLAIN = re.compile(r"-?\d{1,18}(\.\d*)?", re.ASCII)

VALID_NUMBER = "a finite number such as 70, 1e-6, 300n or 7.68M, with no unit"
NEGATIVE_NUMBER = re.compile(r"-\.?\d")
"""How an argument starts when it is a negative number, and so not a flag."""


def number(text: str) -> float:
    """A finite number. "7.68M" gives exactly the float 7.68e6."""
    return float(_exact(text))


def whole_number(text: str) -> int:
    """A whole number, such as "64k" or "1e6", with every digit kept."""
    value = _exact(text)
    if value != int(value):
        raise argparse.ArgumentTypeError(f"must be a whole number, got {text!r}")
    return int(value)


def exact_number(text: str) -> int | float | None:
    """An int if it is whole and fits 64 bits, so that a time or seed keeps every digit; or None."""
    if _PLAIN.fullmatch(text):
        if text.isdigit():
            return int(text)
        if not (plain := float(text)).is_integer():
            return plain
    try:
        value = _exact(text)
    except argparse.ArgumentTypeError:
        return None
    return int(value) if abs(value) <= 2**64 and value == int(value) else float(value)


def _exact(text: str) -> Decimal:
    match = _NUMBER.fullmatch(text.strip())
    if match and match[3] in _EXPONENTS:
        value = Decimal(f"{match[1]}e{int(match[2] or 0) + _EXPONENTS[match[3]]}")
        if math.isfinite(value):
            return value
    raise argparse.ArgumentTypeError(f"must be {VALID_NUMBER}, got {text!r}")
