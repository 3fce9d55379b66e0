# SPDX-License-Identifier: GPL-3.0-or-later
"""The named Doppler spectra of the standards' tables."""

from collections.abc import Callable

from .. import doppler

STATIC = "static"

SHAPES: dict[str, Callable[[float], doppler.Doppler]] = {
    "classic": doppler.Jakes,
    "flat": doppler.Flat,
    "gaussian": doppler.Gaussian,
    "gauss1": doppler.Cost207Gauss1,
    "gauss2": doppler.Cost207Gauss2,
    "rounded": doppler.Rounded,
    "bell": doppler.Bell,
    "wide_bell": lambda doppler_hz: doppler.Bell(doppler_hz, cut=5),
    "half_bathtub": doppler.HalfBathtub,
    STATIC: lambda _doppler_hz: doppler.Static(),
}
