# SPDX-License-Identifier: GPL-3.0-or-later
"""Integrals of a non-negative function that may have kinks, steps and very narrow peaks."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import ArrayLike

from .checks import ComplexArray, FloatArray, ParameterError

Function = Callable[[FloatArray], FloatArray]

_TERMS = 16
_NODES = chebyshev.chebpts1(_TERMS)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _TERMS - 1))
# A step could hide between the outermost node and the end of its panel, so look there too.
_PROBES = np.array([-1, 1]) * (1 - 1e-7)
_AT_PROBES = chebyshev.chebvander(_PROBES, _TERMS - 1)
_END_GAP = 1 - _NODES.max()
_TOLERANCE = 1e-13
_MAX_SPLITS = 48
_MAX_PANELS = 2**15

_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(24)
# The phase that those nodes can follow to 1e-13, on top of a panel's own polynomial.
_PHASE_PER_PIECE = 16.0
_MAX_PIECES = 2**18


class NoPowerError(ParameterError):
    """A function is zero everywhere, so it cannot be scaled to a density."""


def gauss_rule(starts: FloatArray, widths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Gauss-Legendre nodes and weights over a set of intervals."""
    halves = widths[:, None] / 2
    nodes = starts[:, None] + halves * (1 + _GAUSS_NODES)
    return nodes.ravel(), (halves * _GAUSS_WEIGHTS).ravel()


def bisect(is_past: Callable[[Any], Any], low: ArrayLike, high: ArrayLike) -> FloatArray:
    """Where `is_past` turns true between `low` and `high`, element by element.

    scipy.optimize has no vectorised bracketing, and costs more to import than a block to build.
    """
    below, above = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(54):
        middle = (below + above) / 2
        past = is_past(middle)
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return (below + above) / 2


def mean_phasor(values: FloatArray, weights: FloatArray, rates: FloatArray) -> ComplexArray:
    """The sum of weights * exp(j rate values), for each rate.

    Values within a radian of a cell's centre share one exponential and a Taylor series, so the
    cost follows the range of phase and not the number of values.
    """
    fastest = max(float(np.abs(rates).max(initial=0)), 1.0)
    cells, cell_of = np.unique(np.round(values * (fastest / 2)), return_inverse=True)
    centres = cells * (2 / fastest)
    offsets = (values - centres[cell_of]) * fastest
    orders = np.arange(17)
    moments = np.empty((cells.size, orders.size), dtype=complex)
    term = weights
    for order in orders:
        moments[:, order] = np.bincount(cell_of, term) * 1j**order / math.factorial(order)
        term = term * offsets
    flat = rates.ravel()
    sums = np.empty(flat.size, dtype=complex)
    rows = max(1, 2**17 // max(cells.size, orders.size))
    for start in range(0, flat.size, rows):
        part = flat[start : start + rows, None]
        series = np.exp(1j * part * centres) @ moments
        sums[start : start + rows] = np.sum(series * (part / fastest) ** orders, axis=1)
    return sums.reshape(rates.shape)


class Panels:
    """A function as a probability density: polynomials on panels, split until they fit.

    `breaks` holds the two ends, and any places where the function has a kink or a narrow peak.
    `name` is what an error calls the function. Shares are good to about 1e-13.
    """

    def __init__(self, name: str, function: Function, breaks: FloatArray) -> None:
        self._name, self._argument, self._function = name, name.rpartition(".")[2], function
        self.starts, self.widths, series = self._fitted(np.unique(breaks))
        integrals = chebyshev.chebint(series, lbnd=-1) * (self.widths / 2)
        areas = np.maximum(integrals.sum(axis=0), 0)
        self.area = float(areas.sum())
        if not self.area > 1e-250:
            raise NoPowerError(self._argument, f"{name} must have some power, got none")
        self._shares = areas / self.area
        self._before = np.concatenate([[0], np.cumsum(self._shares)[:-1]])
        self._integrals = integrals / self.area

    def share_below(self, x: FloatArray) -> FloatArray:
        """The cumulative distribution."""
        panel = np.maximum(np.searchsorted(self.starts, x, side="right") - 1, 0)
        twice = np.clip(4 * (x - self.starts[panel]) / self.widths[panel] - 2, -2, 2)
        # Clenshaw's recurrence. numpy's would first copy every coefficient for every point.
        last, previous = np.zeros_like(twice), np.zeros_like(twice)
        for coefficients in self._integrals[:0:-1]:
            last, previous = coefficients[panel] + twice * last - previous, last
        within = self._integrals[0][panel] + twice / 2 * last - previous
        return np.clip(self._before[panel] + within, 0, 1)

    def quantile(self, shares: FloatArray) -> FloatArray:
        """The inverse of `share_below`."""
        panel = np.maximum(np.searchsorted(self._before, shares) - 1, 0)
        low = self.starts[panel]
        return bisect(lambda x: self.share_below(x) >= shares, low, low + self.widths[panel])

    def rule(self, phases: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
        """Nodes, and weights that sum to 1, for the mean of a smooth function.

        If that function oscillates, `phases` is how many radians it can turn in each panel.
        """
        pieces = np.ones(self.starts.size)
        if phases is not None:
            # The empty tails of a narrow peak would take nearly all the nodes.
            order = np.argsort(self._shares)
            pieces = np.floor(phases / _PHASE_PER_PIECE) + 1
            pieces[order[np.cumsum(self._shares[order]) < _TOLERANCE]] = 0
            if pieces.sum() > _MAX_PIECES + pieces.size:
                raise OverflowError(f"too many oscillations to integrate over {self._name}")
        counts = pieces.astype(int)
        panel = np.repeat(np.arange(counts.size), counts)
        position = np.arange(panel.size) - (np.cumsum(counts) - counts)[panel]
        widths = self.widths[panel] / counts[panel]
        nodes, weights = gauss_rule(self.starts[panel] + position * widths, widths)
        weights = weights * self._sampled(nodes)
        return nodes, weights / weights.sum()

    def _sampled(self, x: FloatArray) -> FloatArray:
        values = np.broadcast_to(self._function(x.ravel()), x.size)
        good = np.isfinite(values) & np.isreal(values) & (values.real >= 0)
        if not good.all():
            cause = f"must be real, finite and not negative, got {values[~good][0]}"
            raise ParameterError(self._argument, f"{self._name} {cause}")
        return values.real.astype(float).reshape(x.shape)

    def _fitted(self, edges: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        starts, widths = edges[:-1], np.diff(edges)
        limit = max(_MAX_PANELS, 4 * starts.size)
        points = np.concatenate([_NODES, _PROBES])[:, None]
        kept = []
        area_kept = 0.0
        for splits in range(_MAX_SPLITS + 1):
            values = self._sampled(starts + widths * (1 + points) / 2)
            series = _TO_SERIES @ values[:_TERMS]
            missed = np.abs(_AT_PROBES @ series - values[_TERMS:]).sum(axis=0)
            errors = widths * (np.abs(series[-2:]).sum(axis=0) + _END_GAP * missed)
            areas = widths * series[0]
            fits = errors <= _TOLERANCE * (area_kept + areas.sum())
            fits |= (widths < 64 * np.spacing(np.abs(starts))) | (splits == _MAX_SPLITS)
            kept.append((starts[fits], widths[fits], series[:, fits]))
            area_kept += areas[fits].sum()
            if fits.all():
                break
            halves = widths[~fits] / 2
            starts = np.concatenate([starts[~fits], starts[~fits] + halves])
            widths = np.tile(halves, 2)
            if starts.size > limit:
                cause = f"{self._name} must be smooth between its steps, in double precision"
                raise ParameterError(self._argument, f"{cause}; got one too rough to integrate")
        starts, widths, series = (np.concatenate(part, axis=-1) for part in zip(*kept, strict=True))
        order = np.argsort(starts)
        return starts[order], widths[order], series[:, order]
