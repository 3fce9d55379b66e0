# SPDX-License-Identifier: GPL-3.0-or-later
"""Delay profiles: how a channel's power spreads in delay, and the standards' tables by name."""

from ._catalog import families, get, names, needs_delay_spread
from ._clusters import Clusters
from ._files import load
from ._profile import Profile, Source
from ._traces.conditions import Condition, birth_death, hst_dps, hst_sfn, moving_path
from ._traces.files.load import load_trace
from ._traces.trace import Trace

__all__ = [
    "Clusters",
    "Condition",
    "Profile",
    "Source",
    "Trace",
    "birth_death",
    "families",
    "get",
    "hst_dps",
    "hst_sfn",
    "load",
    "load_trace",
    "moving_path",
    "names",
    "needs_delay_spread",
]
