# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture of a trace or a moving condition."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from ..profiles.internal import Moving, tracks_of

_POINTS = 1500
_RANGE_DB = 50
_JUMPS_SHOWN = 30


def draw(profile: Moving) -> Figure:
    """Each path's delay against time, with its power as colour, above the total power."""
    tracks = tracks_of(profile)
    end_s = tracks.duration_s or 1.0
    if tracks.jumps:
        end_s = np.unique(tracks.times_s)[_JUMPS_SHOWN]
    edges_s = np.linspace(0, end_s, _POINTS + 1)
    middles_s = (edges_s[:-1] + edges_s[1:]) / 2
    # A few times at once, because the gains of many antennas are large.
    parts = (tracks.at(some) for some in np.array_split(middles_s, 100))
    powers, delays_s = np.hstack([((abs(gains) ** 2).mean((2, 3)), at) for gains, at in parts])
    powers_db = 10 * np.log10(np.maximum(powers, 1e-30))
    top_db = np.ceil(powers_db.max())

    figure = Figure(figsize=(11, 5.6), dpi=125, layout="constrained")
    figure.suptitle(profile.name, fontsize=14, fontweight="bold", parse_math=False)
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    step, slot = np.nonzero(~np.isnan(delays_s))
    order = powers_db[step, slot].argsort()
    step, slot = step[order], slot[order]
    # Strokes are level, so that a jump is not drawn as a line.
    strokes = np.empty((step.size, 2, 2))
    strokes[..., 0], strokes[..., 1] = edges_s[step[:, None] + [0, 1]], delays_s[step, slot, None]
    lines = LineCollection(
        list(strokes), lw=2.2, cmap="viridis_r", capstyle="round", rasterized=True
    )
    low_db = np.clip(np.quantile(powers_db[step, slot], 0.02), top_db - _RANGE_DB, top_db - 10)
    lines.set(array=powers_db[step, slot], clim=(low_db, top_db))
    above.add_collection(lines)
    above.autoscale()
    above.set(ylabel="Delay", xlim=(0, end_s))
    above.yaxis.set_major_formatter(EngFormatter("s"))
    figure.colorbar(lines, ax=above, label="Power of the path (dB)", pad=0.01, extend="min")

    total_db = 10 * np.log10(np.maximum(powers.sum(1), 10 ** ((top_db - 2 * _RANGE_DB) / 10)))
    below.plot(middles_s, total_db, color="#2f7fc1", lw=1.2)
    below.set(xlabel="Time", ylabel="All paths (dB)", ylim=(total_db.min() - 1, total_db.max() + 1))
    below.xaxis.set_major_formatter(EngFormatter("s"))
    for axes in (above, below):
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    return figure
