# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws measurements over their theory, for the public plots and the report alike."""

import math
from typing import TYPE_CHECKING

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from . import _estimators
from ._rice import Rice
from ._style import AREA, BLUE, INK, ORANGE, THEORY, axis_unit, db, finish
from ._theory import Blend
from ._units import quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BINS_IN_BAND = 128
_HANN_WIDTH_BINS = 1.5
_FADES_SHOWN = 3
_MOST_POINTS = 80


def draw_spectrum(
    axes: "Axes", gains: ComplexArray, rate_hz: float, theory: Blend | None, centre_hz: float = 0
) -> "Axes":
    """The gains and the theory have been moved down by `centre_hz`."""
    low, high = (-0.4 * rate_hz, 0.4 * rate_hz) if theory is None else theory.band_hz
    width = high - low or rate_hz / 8
    bins = max(min(round(_BINS_IN_BAND * rate_hz / width), gains.size // 16), 2)
    f_hz, psd = _estimators.doppler_spectrum(gains, rate_hz, bins)
    fine_hz = np.linspace(low - width / 8, high + width / 8, 800)
    size, unit = axis_unit(np.abs(fine_hz + centre_hz).max(), "Hz")
    top_db = float(db(psd).max())
    if theory is not None:
        # Averaged over a bin, as the measurement is, which also gives a line its height.
        bin_hz = _HANN_WIDTH_BINS * rate_hz / bins
        above, below = (theory.power_below(fine_hz + side * bin_hz / 2) for side in (1, -1))
        expected_db = db((above - below) / bin_hz)
        axes.plot((fine_hz + centre_hz) / size, expected_db, label="Theory", **THEORY)
        top_db = max(top_db, expected_db.max())
    # Filled from the lowest level, so that it stays right if the caller widens the axis.
    axes.fill_between((f_hz + centre_hz) / size, db(0), db(psd), label="Measured", **AREA)
    axes.set(xlim=(fine_hz[[0, -1]] + centre_hz) / size, ylim=(top_db - 28, top_db + 6))
    axes.locator_params(axis="x", nbins=6)
    names = "Doppler spectrum", f"Doppler shift ({unit})", "Power density (dB/Hz)"
    return finish(axes, *names, "upper center")


def draw_autocorrelation(
    axes: "Axes", gains: ComplexArray, rate_hz: float, theory: Blend | None, centre_hz: float = 0
) -> "Axes":
    lags = _MOST_POINTS
    if theory is not None and theory.spread_hz > 0:
        lags = math.ceil(_FADES_SHOWN * rate_hz / (math.sqrt(2) * theory.spread_hz)) + 1
    tau_s, acf = _estimators.autocorrelation(gains, rate_hz, max(min(lags, gains.size // 2), 2))
    size, unit = axis_unit(tau_s[-1], "s")
    shown = slice(None, None, math.ceil(tau_s.size / _MOST_POINTS))
    axes.plot(tau_s[shown] / size, acf.real[shown], "o", ms=4.5, c=BLUE, label="Measured, real")
    axes.plot(
        tau_s[shown] / size, acf.imag[shown], "s", ms=4, c=ORANGE, label="Measured, imaginary"
    )
    if theory is not None:
        fine_s = np.linspace(0, tau_s[-1], 600)
        expected = theory.acf(fine_s)
        axes.plot(fine_s / size, expected.real, label="Theory", **THEORY)
        axes.plot(fine_s / size, expected.imag, **THEORY)
    axes.margins(x=0.02)
    about = f", about {quantity(centre_hz, 'Hz')}" if centre_hz else ""
    return finish(axes, "Autocorrelation" + about, f"Lag ({unit})", "Correlation", "upper right")


def draw_envelope(axes: "Axes", gains: ComplexArray, theory: Rice) -> "Axes":
    sigma = math.sqrt(theory.fading_power)
    edges = np.linspace(max(theory.direct - 3 * sigma, 0), theory.direct + 3 * sigma, 41)
    density = _estimators.envelope_density(gains, edges)
    centres = (edges[:-1] + edges[1:]) / 2
    axes.bar(centres, density, 0.88 * np.diff(edges), label="Measured", **AREA)
    fine = np.linspace(edges[0], edges[-1], 300)
    axes.plot(fine, theory.envelope.pdf(fine), label=f"Theory ({theory.name})", **THEORY)
    axes.set(xlim=(edges[0], edges[-1]), ylim=(0, 1.15 * axes.get_ylim()[1]))
    return finish(axes, "Envelope", "Magnitude of the gain", "Probability density", "upper right")


def draw_crossings(axes: "Axes", gains: ComplexArray, rate_hz: float, theory: Rice) -> "Axes":
    """A theory with no spread and no beat only sets the range of levels."""
    low_db, high_db = 2 * db(theory.envelope.ppf([0.003, 0.997]))
    level_db = np.linspace(low_db, high_db, 24)
    rates_hz = _estimators.crossing_rate_hz(gains, rate_hz, level_db)
    seen = rates_hz > 0
    axes.plot(level_db[seen], rates_hz[seen], "o", ms=4.5, c=BLUE, label="Measured")
    if theory.spread_hz or theory.beat_hz:
        fine_db = np.linspace(low_db, high_db, 100)
        axes.plot(fine_db, theory.crossing_rate_hz(10 ** (fine_db / 20)), label="Theory", **THEORY)
    axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
    return finish(axes, "Crossing rate", "Level (dB)", "Downward crossings a second", "upper left")


def draw_delays(
    axes: "Axes",
    delays_s: FloatArray,
    powers: FloatArray,
    paths: tuple[FloatArray, FloatArray] | None,
    expected: FloatArray | None = None,
) -> "Axes":
    """`paths` is their delays and powers, and `expected` what the taps should measure."""
    size, unit = axis_unit(np.abs(delays_s).max(), "s")
    top_db = float(db(powers if expected is None else np.append(powers, expected)).max())
    floor_db = top_db - 40
    if paths is not None:
        path_db = db(paths[1])
        top_db, floor_db = max(top_db, path_db.max()), max(path_db.min() - 12, top_db - 60)
        axes.vlines(paths[0] / size, floor_db, path_db, color=ORANGE, lw=1.4)
        axes.plot(paths[0] / size, path_db, "D", ms=4, c=ORANGE, label="Paths")
    axes.plot(delays_s / size, db(powers), "o", ms=3.5, c=BLUE, label="Measured")
    if expected is not None:
        axes.plot(delays_s / size, db(expected), label="Theory, with the pulse", c=INK, lw=0.9)
    if delays_s.min() > np.ptp(delays_s):  # A long common delay makes the labels wide.
        axes.locator_params(axis="x", nbins=3)
    axes.set_ylim(floor_db, top_db + 0.3 * (top_db - floor_db))
    return finish(axes, "Delay profile", f"Delay ({unit})", "Power (dB)", "upper right")


def draw_matrix(axes: "Axes", measured: ComplexArray, expected: ComplexArray | None) -> "Axes":
    """The entries above the diagonal, row by row; or the first row, if there are many."""
    count = len(measured)
    in_full = count <= 8
    entries = np.triu_indices(count) if in_full else (np.zeros(count, int), np.arange(count))
    places = np.arange(entries[0].size)
    axes.plot(places, measured[entries].real, "o", ms=5, c=BLUE, label="Measured, real")
    axes.plot(places, measured[entries].imag, "s", ms=4.5, c=ORANGE, label="Measured, imaginary")
    if expected is not None:
        parts = np.append(expected[entries].real, expected[entries].imag)
        axes.hlines(
            parts,
            np.tile(places - 0.4, 2),
            np.tile(places + 0.4, 2),
            zorder=3,
            label="Theory",
            **THEORY,
        )
    ticks = places[:: math.ceil(places.size / 10)]
    axes.set_xticks(ticks, [f"{entries[0][i]},{entries[1][i]}" for i in ticks])
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.4 * (high - low))
    return finish(axes, "Spatial correlation", "Row and column of R", "Correlation", "upper right")
