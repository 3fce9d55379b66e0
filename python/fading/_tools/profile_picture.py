# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture of a delay profile."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from ..profiles import Profile
from .profile_text import quantity

_PATH_COLOR, _RAY_COLOR, _GUIDE_COLOR = "#2f7fc1", "#e8862a", "#555e6c"


def draw(profile: Profile) -> Figure:
    """The paths' powers over delay, beside their correlation over frequency."""
    figure = Figure(figsize=(11, 4.2), dpi=125, layout="constrained")
    title = f"{profile.name} ({profile.source.standard})" if profile.source else profile.name
    figure.suptitle(title, fontsize=14, fontweight="bold")
    left, right = figure.subplots(1, 2)
    _paths(left, profile)
    _correlation(right, profile)
    for axes in (left, right):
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
    span_s = delays_s.max() or 1e-6
    axes.xaxis.set_major_formatter(EngFormatter("s"))
    axes.set(xlim=(-0.04 * span_s, 1.04 * span_s), ylim=(floor_db, 2))
    axes.set(xlabel="Delay", ylabel="Mean power (dB)")
    axes.set_title(f"RMS delay spread {quantity(profile.rms_delay_spread_s, 's')}")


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
