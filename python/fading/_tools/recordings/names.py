# SPDX-License-Identifier: GPL-3.0-or-later
"""What the names that recorders give their files say of the samples."""

import re
from dataclasses import dataclass
from pathlib import Path

from . import sample_types
from .sample_types import CF32, SampleType


@dataclass(frozen=True)
class Named:
    type: SampleType | None = None
    samp_rate: float | None = None
    carrier_hz: float | None = None
    is_iq: bool | None = None


def type_in(path: Path) -> SampleType | None:
    return sample_types.lookup(path.suffix[1:])


def read(path: Path) -> Named:
    """Only a recorder's whole pattern counts: the 10M of lte_10M.cf32 could be anything."""
    kind, stem = type_in(path), path.stem.lower()
    if found := re.search(r"gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc", stem):
        return Named(kind or CF32, _hz(found[2]), _hz(found[1]))
    if found := re.search(r"sdrsharp_\d{8}_\d{6}z?_(\d+)(k?)hz_(iq|af)", stem):
        return Named(kind, None, _hz(found[1], 3 if found[2] else 0), found[3] == "iq")
    if found := re.search(r"baseband_(\d+)hz_\d\d-\d\d-\d\d_\d\d-\d\d-\d{4}", stem):
        return Named(kind, None, _hz(found[1]), True)
    # rtl_433 writes g001_433.92M_250k.cu8.
    carriers, rates = (
        re.findall(rf"(?<![^_])(\d+(?:\.\d+)?){unit}(?![^_ ])", stem) for unit in "mk"
    )
    if kind and len(carriers) == len(rates) == 1:
        return Named(kind, _hz(rates[0], 3), _hz(carriers[0], 6))
    return Named(kind)


def _hz(digits: str, exponent: int = 0) -> float | None:
    return float(f"{digits}e{exponent}") or None
