# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture of a delay profile."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from ..angles.internal import wrapped
from ..profiles import Clusters, Profile
from ..profiles.internal import ray_angles_deg
from .profile_text import quantity

_PATH_COLOR, _RAY_COLOR, _GUIDE_COLOR = "#2f7fc1", "#e8862a", "#555e6c"


def draw(profile: Profile) -> Figure:
    """The paths' powers over delay, beside their correlation over frequency; then angles."""
    rows = 3 if isinstance(profile, Clusters) else 1
    figure = Figure(figsize=(11, 1.4 + 2.8 * rows), dpi=125, layout="constrained")
    title = f"{profile.name} ({profile.source.standard})" if profile.source else profile.name
    figure.suptitle(title, fontsize=14, fontweight="bold")
    grid = figure.subplots(rows, 2, squeeze=False)
    _paths(grid[0, 0], profile)
    _correlation(grid[0, 1], profile)
    if isinstance(profile, Clusters):
        for kind, axes in enumerate(grid[1:].flat):
            _angles(axes, profile, kind)
    for axes in grid.flat:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
        axes.locator_params(axis="x", nbins=6)
    return figure


def _paths(axes: Axes, profile: Profile) -> None:
    delays_s, powers_db = profile.delays_s, profile.powers_db
    floor_db = 5 * math.floor(powers_db.min() / 5) - 5
    axes.vlines(delays_s, floor_db, powers_db, color=_PATH_COLOR, lw=1.2)
    axes.plot(delays_s, powers_db, "o", color=_PATH_COLOR, ms=5)
    for delay_s, power_db, k_db in zip(delays_s, powers_db, profile.k_db, strict=True):
        if k_db is not None:
            label = f"With a direct ray, K = {k_db:.3g} dB"
            axes.plot(delay_s, power_db, "D", color=_RAY_COLOR, ms=7, label=label)
            axes.legend(loc="upper right")
    _delay_axis(axes, profile)
    axes.set(ylim=(floor_db, 2), ylabel="Mean power (dB)")
    axes.set_title(f"RMS delay spread {quantity(profile.rms_delay_spread_s, 's')}")


def _angles(axes: Axes, clusters: Clusters, kind: int) -> None:
    """One of (aod, aoa, zod, zoa) over delay: the rays, and a disc whose area is the power."""
    rays_deg, direct_deg = (each[..., kind] for each in ray_angles_deg(clusters))
    centres_deg = (clusters.aod_deg, clusters.aoa_deg, clusters.zod_deg, clusters.zoa_deg)[kind]
    delays_s, shares = clusters.delays_s, 10 ** (clusters.powers_db / 10)
    axes.plot(delays_s, wrapped(rays_deg), ".", color=_GUIDE_COLOR, ms=1.5)
    sizes = 8 + 400 * shares / shares.max()
    axes.scatter(delays_s, wrapped(centres_deg), sizes, _PATH_COLOR, alpha=0.5, clip_on=False)
    if clusters.direct:
        axes.plot(delays_s[0], wrapped(direct_deg), "D", color=_RAY_COLOR, ms=7, clip_on=False)
    ticks = np.linspace(-180, 180, 5) if kind < 2 else np.linspace(180, 0, 5)
    _delay_axis(axes, clusters)
    axes.set(yticks=ticks, ylim=ticks[[0, -1]], ylabel="Degrees")
    what = f"{('Azimuth', 'Zenith')[kind // 2]} of {('departure', 'arrival')[kind % 2]}"
    axes.set_title(f"{what}, spread {clusters.angle_spreads_deg[kind]:.1f}\N{DEGREE SIGN}")


def _delay_axis(axes: Axes, profile: Profile) -> None:
    span_s = profile.delays_s.max() or 1e-6
    axes.xaxis.set_major_formatter(EngFormatter("s"))
    axes.set(xlim=(-0.04 * span_s, 1.04 * span_s), xlabel="Delay")


def _correlation(axes: Axes, profile: Profile) -> None:
    spread_s, bandwidth_hz = profile.rms_delay_spread_s, profile.coherence_bandwidth_hz()
    span_hz = 1 / (spread_s or 1e-6)
    if math.isfinite(bandwidth_hz):
        span_hz = max(span_hz, 1.5 * bandwidth_hz)
        axes.plot([0, bandwidth_hz, bandwidth_hz], [0.5, 0.5, 0], "--", color=_GUIDE_COLOR, lw=1)
        axes.set_title(f"Coherence bandwidth {quantity(bandwidth_hz, 'Hz')} at 0.5")
    else:
        axes.set_title("The correlation never falls to 0.5")
    df_hz = np.linspace(0, span_hz, 2001)
    axes.plot(df_hz, np.abs(profile.frequency_correlation(df_hz)), color=_PATH_COLOR)
    axes.xaxis.set_major_formatter(EngFormatter("Hz"))
    axes.set(xlim=(0, span_hz), ylim=(0, 1.03))
    axes.set(xlabel="Frequency offset", ylabel="Magnitude of the correlation")
