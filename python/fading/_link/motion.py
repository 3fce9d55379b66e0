# SPDX-License-Identifier: GPL-3.0-or-later
"""The delays of paths that follow tracks."""

import math
from dataclasses import dataclass

import numpy as np

from .._base.checks import FloatArray
from .model import ChannelModel
from .terms import Track

# In samples. The engine takes a time this close after a sample as being on it.
_LEEWAY = 2.0**-12


@dataclass(frozen=True, eq=False)
class Delay:
    """A path's delay is `fixed_s` plus that of each track, and stays within `range_s`.

    A path that `moves` takes its pulse at each knot. If one of a profile does, all of them do.
    """

    fixed_s: float
    tracks: tuple[Track, ...]
    range_s: FloatArray
    moves: bool


def path_delays(model: ChannelModel, samp_rate: float) -> list[Delay]:
    common = (model.route,) if model.route and model.route.tracks.delayed else ()
    delays = []
    for section in model.sections:
        own = section.tracks if section.tracks and section.tracks.delayed else None
        parts = [
            (0.0, (Track(own, slot), *common)) if own else (model.paths[path].delay_s, common)
            for slot, path in enumerate(section.paths)
        ]
        ranges_s = [
            sum((each.range_s for each in tracks), np.full(2, fixed_s)) for fixed_s, tracks in parts
        ]
        moves = bool(np.ptp(ranges_s, axis=1).max() * samp_rate > 1e-6)
        delays += [Delay(*part, span, moves) for part, span in zip(parts, ranges_s, strict=True)]
    return delays


def last_snapshot(model: ChannelModel, samp_rate: float) -> int | None:
    """The last sample before a trace starts to hold, if one does."""
    tables = [each.tracks for each in model.sections if each.tracks and not each.tracks.loop]
    ends = [each.duration_s * samp_rate for each in tables if each.duration_s]
    return math.floor(min(*ends, 2.0**62) + _LEEWAY) if ends else None
