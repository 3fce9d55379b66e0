# SPDX-License-Identifier: GPL-3.0-or-later
"""Spectra as distributions of x = f / doppler_hz, which is all that a model's shape comes to."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import special

from .._base.checks import ComplexArray, FloatArray
from .._base.quadrature import Function, Panels, mean_phasor

# The power left out on each side of a band. Two moving ends add four of these.
_TAIL = 2e-13
_INSIDE_ONE = 1 - 2.0**-53


class Spectrum(Protocol):
    @property
    def band(self) -> tuple[float, float]:
        """The range of x that holds all but 1e-12 of the power."""

    @property
    def moments(self) -> tuple[float, float]:
        """The mean and standard deviation of x."""

    def pdf(self, x: FloatArray) -> FloatArray: ...

    def cdf(self, x: FloatArray) -> FloatArray: ...

    def transform(self, phase: FloatArray) -> ComplexArray:
        """E[exp(j phase x)]."""


class ArcSpectrum:
    """A spectrum integrated over an angle a from 0 to 180 degrees, with x = centre - radius cos a.

    Scattering spectra are infinite at their edges, but smooth as functions of that angle.
    """

    def __init__(self, panels: Panels, pdf: Function, low: float = -1, high: float = 1) -> None:
        self._panels = panels
        self._pdf = pdf
        self._low, self._high = low, high
        self._centre, self._radius = (high + low) / 2, (high - low) / 2

    @cached_property
    def band(self) -> tuple[float, float]:
        low, high = self._x(self._panels.quantile(np.array([_TAIL, 1 - _TAIL])))
        # Rounding must not cut off an infinite edge, where the last bit of x holds 1e-8 of power.
        margin = 1e-15 * max(abs(self._low), abs(self._high))
        return max(float(low) - margin, self._low), min(float(high) + margin, self._high)

    @cached_property
    def moments(self) -> tuple[float, float]:
        angles_deg, weights = self._panels.rule()
        x = self._x(angles_deg)
        mean = float(weights @ x)
        spread = math.sqrt(weights @ (x - mean) ** 2)
        return (mean if abs(mean) > 1e-13 * spread else 0.0), spread

    def pdf(self, x: FloatArray) -> FloatArray:
        inside = (x > self._low) & (x < self._high)
        values = np.zeros(x.shape)
        values[inside] = self._pdf(x[inside])
        return values

    def cdf(self, x: FloatArray) -> FloatArray:
        shares = self._panels.share_below(_arc_deg(x, self._low, self._high))
        return np.where(x <= self._low, 0, np.where(x >= self._high, 1, shares))

    def transform(self, phase: FloatArray) -> ComplexArray:
        starts, widths = self._panels.starts, self._panels.widths
        steepest = special.sindg(np.clip(90, starts, starts + widths))
        spans = self._radius * steepest * np.radians(widths)
        angles_deg, weights = self._panels.rule(spans * np.abs(phase).max(initial=0))
        return mean_phasor(self._x(angles_deg), weights, phase)

    def _x(self, angle_deg: FloatArray) -> FloatArray:
        return self._centre - self._radius * special.cosdg(angle_deg)


def shaped_spectrum(
    name: str, shape: Callable[[FloatArray], FloatArray], kinks: FloatArray
) -> ArcSpectrum:
    """The spectrum proportional to `shape` from the first to the last of `kinks`."""
    low, high = float(kinks[0]), float(kinks[-1])
    centre, radius = (high + low) / 2, (high - low) / 2

    def per_degree(angle_deg: FloatArray) -> FloatArray:
        cosine = np.clip(special.cosdg(angle_deg), -_INSIDE_ONE, _INSIDE_ONE)
        # The sine comes from the rounded cosine, so that it cancels an infinite edge exactly.
        slope = math.radians(radius) * np.sqrt((1 - cosine) * (1 + cosine))
        return shape(centre - radius * cosine) * slope

    panels = Panels(name, per_degree, np.append(_arc_deg(kinks, low, high), np.arange(0, 181, 3)))
    return ArcSpectrum(panels, lambda x: shape(x) / panels.area, low, high)


def _arc_deg(x: FloatArray, low: float, high: float) -> FloatArray:
    inside = np.clip(x, low, high)
    return np.degrees(2 * np.arctan2(np.sqrt(inside - low), np.sqrt(high - inside)))


class GaussianLobes:
    """A sum of normal densities, each given as (height, mean, standard deviation)."""

    def __init__(self, *lobes: tuple[float, float, float]) -> None:
        heights, self._means, self._sigmas = np.array(lobes).T
        self._shares = heights * self._sigmas / (heights @ self._sigmas)
        reach = -special.ndtri(_TAIL) * self._sigmas
        self.band = float(np.min(self._means - reach)), float(np.max(self._means + reach))
        mean = float(self._shares @ self._means)
        self.moments = mean, math.sqrt(self._shares @ (self._sigmas**2 + (self._means - mean) ** 2))

    def pdf(self, x: FloatArray) -> FloatArray:
        heights = self._shares / (math.sqrt(2 * math.pi) * self._sigmas)
        return np.exp(-0.5 * self._scores(x) ** 2) @ heights

    def cdf(self, x: FloatArray) -> FloatArray:
        return special.ndtr(self._scores(x)) @ self._shares

    def transform(self, phase: FloatArray) -> ComplexArray:
        rates = phase[..., None]
        return np.exp(1j * rates * self._means - 0.5 * (rates * self._sigmas) ** 2) @ self._shares

    def _scores(self, x: FloatArray) -> FloatArray:
        return np.clip((x[..., None] - self._means) / self._sigmas, -50, 50)
