# SPDX-License-Identifier: GPL-3.0-or-later
"""Plots of what the estimators measure, each over its theory at unit power, if that is given.

Each draws on `axes`, or on a new pyplot figure, and returns the axes.
"""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import real, refusal
from ..doppler import Doppler, Jakes
from ..profiles import Profile
from . import _drawing, _estimators
from ._estimators import checked_gains, checked_rate
from ._rice import Rice
from ._style import require_matplotlib
from ._theory import Blend

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_envelope(
    gains: ArrayLike, *, k_db: float | None = None, axes: "Axes | None" = None
) -> "Axes":
    """The density of |g|, over Rayleigh's, or over Rice's with this K."""
    series, theory = checked_gains(gains), Rice.of_k(_linear_k(k_db))
    return _drawing.draw_envelope(_given_or_new(axes), series, theory)


def plot_doppler_spectrum(
    gains: ArrayLike,
    rate_hz: float,
    doppler: Doppler | float | None = None,
    *,
    axes: "Axes | None" = None,
) -> "Axes":
    """The spectrum, over that of `doppler`: a Doppler object, or Hz for Jakes."""
    measured = checked_gains(gains), checked_rate(rate_hz), _blend(doppler)
    return _drawing.draw_spectrum(_given_or_new(axes), *measured)


def plot_autocorrelation(
    gains: ArrayLike,
    rate_hz: float,
    doppler: Doppler | float | None = None,
    *,
    axes: "Axes | None" = None,
) -> "Axes":
    """Both parts of the autocorrelation, over the first few fades of `doppler`."""
    measured = checked_gains(gains), checked_rate(rate_hz), _blend(doppler)
    return _drawing.draw_autocorrelation(_given_or_new(axes), *measured)


def plot_crossing_rate(
    gains: ArrayLike,
    rate_hz: float,
    doppler: Doppler | float | None = None,
    *,
    k_db: float | None = None,
    los_doppler_hz: float = 0,
    axes: "Axes | None" = None,
) -> "Axes":
    """The crossing rate by level, over that of `doppler` with this direct ray."""
    series, rate, blend = checked_gains(gains), checked_rate(rate_hz), _blend(doppler)
    k, los_hz = _linear_k(k_db), real("los_doppler_hz", los_doppler_hz)
    if k_db is None and los_hz != 0:
        raise refusal("los_doppler_hz", los_hz, "0 unless k_db asks for a direct ray")
    motion = (0, 0) if blend is None else (blend.spread_hz, abs(blend.mean_hz - los_hz))
    return _drawing.draw_crossings(_given_or_new(axes), series, rate, Rice.of_k(k, *motion))


def plot_delay_profile(
    responses: ArrayLike,
    samp_rate: float,
    profile: Profile | None = None,
    *,
    latency: float = 0,
    axes: "Axes | None" = None,
) -> "Axes":
    """The mean power of (time, tap) responses, and the profile's paths. Tap `latency` is 0 s."""
    delays_s, powers = _estimators.delay_profile(responses, samp_rate)
    delays_s -= real("latency", latency) / samp_rate
    if not (profile is None or isinstance(profile, Profile)):
        raise refusal("profile", profile, "a Profile, such as channel.profile, or None")
    paths = None if profile is None else (profile.delays_s, 10 ** (profile.powers_db / 10))
    return _drawing.draw_delays(_given_or_new(axes), delays_s, powers, paths)


def plot_spatial_correlation(
    gains: ArrayLike, correlation: ArrayLike | None = None, *, axes: "Axes | None" = None
) -> "Axes":
    """Both parts of R for (time, antenna) gains, over those of the matrix `correlation`."""
    measured = _estimators.spatial_correlation(gains)
    if correlation is not None and np.shape(correlation) != measured.shape:
        raise refusal("the shape of correlation", np.shape(correlation), str(measured.shape))
    expected = None if correlation is None else np.asarray(correlation, complex)
    return _drawing.draw_matrix(_given_or_new(axes), measured, expected)


def _linear_k(k_db: float | None) -> float:
    return 0 if k_db is None else 10 ** (real("k_db", k_db, -300, 100) / 10)


def _blend(doppler: Doppler | float | None) -> Blend | None:
    if doppler is None:
        return None
    model = doppler if isinstance(doppler, Doppler) else Jakes(real("doppler", doppler, 0))
    return Blend({model: 1})


def _given_or_new(axes: "Axes | None") -> "Axes":
    if axes is not None:
        return axes
    require_matplotlib("a plot")
    from matplotlib import pyplot

    return pyplot.figure(layout="constrained").subplots()
