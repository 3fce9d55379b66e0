# SPDX-License-Identifier: GPL-3.0-or-later
"""Path loss models, which turn the places of a network's nodes into the levels of its links."""

from ._catalog import get, names
from ._models import FreeSpace, LogDistance, PathLoss, TwoRay
from ._tr38901 import InH, RMa, UMa, UMi

__all__ = [
    "FreeSpace",
    "InH",
    "LogDistance",
    "PathLoss",
    "RMa",
    "TwoRay",
    "UMa",
    "UMi",
    "get",
    "names",
]
