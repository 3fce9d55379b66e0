# SPDX-License-Identifier: GPL-3.0-or-later
"""The layout of the demo's picture."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from ... import analysis
from ...analysis.internal import db, label
from ...doppler import Doppler


def layout(title: str, caption: str) -> tuple[Figure, Axes, list[Axes]]:
    """A figure with one plot across the top, and three in a row below it."""
    # A bare Figure, unlike pyplot, never looks for a display.
    figure = Figure(
        figsize=(12.8, 8), dpi=125, layout=ConstrainedLayoutEngine(w_pad=0.13, h_pad=0.08)
    )
    rows = figure.add_gridspec(3, 1, height_ratios=(0.2, 1, 1.05))
    heading, top, bottom = (figure.add_subfigure(rows[i]) for i in range(3))
    heading.text(0.058, 0.45, title, fontsize=17, fontweight="bold")
    heading.text(0.058, 0.08, caption, fontsize=10.5, color="#555e6c")
    return figure, top.subplots(), list(bottom.subplots(1, 3))


def draw_response(
    axes: Axes, echoes: np.ndarray, samp_rate: float, passband_fraction: float
) -> None:
    """The gain over time and frequency, from the echoes of a train of impulses, a row for each."""
    count, period = echoes.shape
    cycles = np.fft.fftshift(np.fft.fftfreq(period))
    shown = np.abs(cycles) <= passband_fraction / 2
    gains = np.fft.fftshift(np.fft.fft(echoes), axes=1)[:, shown]
    low_mhz, high_mhz = cycles[shown][[0, -1]] * samp_rate / 1e6
    image = axes.imshow(
        db(np.abs(gains.T) ** 2),
        extent=(0, 1e3 * count * period / samp_rate, low_mhz, high_mhz),
        origin="lower",
        aspect="auto",
        interpolation="bilinear",
        cmap="magma",
        vmin=-25,
        vmax=8,
    )
    axes.figure.colorbar(image, ax=axes, label="Gain (dB)", pad=0.01, aspect=16, extend="min")
    label(axes, "The channel over time and frequency", "Time (ms)", "Frequency (MHz)")


def draw_statistics(row: list[Axes], gains: np.ndarray, rate_hz: float, theory: Doppler) -> None:
    analysis.plot_doppler_spectrum(gains, rate_hz, theory, axes=row[0])
    analysis.plot_autocorrelation(gains, rate_hz, theory, axes=row[1])
    analysis.plot_envelope(gains, axes=row[2])
