# SPDX-License-Identifier: GPL-3.0-or-later
"""Least-squares fits of von Mises clusters to any density."""

import math

import numpy as np
from scipy import special

from .._base.checks import FloatArray, integer
from .._base.quadrature import gauss_rule
from ._density import Density, checked_density, panels, wrapped
from ._mixture import Mixture
from ._shapes import MAX_KAPPA, VonMises, von_mises_power


def fit_von_mises(density: Density, components: int = 1) -> VonMises | Mixture:
    """The von Mises density, or mixture of several, with the least squared error in `pdf`.

    A mixture lists its strongest component first. The search is local, from several starts.
    """
    fit = _Fit(checked_density("density", density))
    count = integer("components", components, 1, 8)
    rows = np.empty((0, 3))
    for _ in range(count):
        rows = min(map(fit.refined, fit.starts(rows)), key=fit.error)
    rows = rows[np.argsort(-rows[:, 0])]
    parts = [
        VonMises(min(math.sinh(size), MAX_KAPPA), wrapped(math.degrees(mean)))
        for _, size, mean in rows
    ]
    return parts[0] if count == 1 else Mixture(parts, special.softmax(rows[:, 0]))


class _Fit:
    """The error of a trial: rows of log weight, asinh(kappa) and mean angle in radians."""

    def __init__(self, density: Density) -> None:
        edges = np.union1d(panels(density, 0.0).starts, np.linspace(-180, 180, 25))
        angles_deg, widths_deg = gauss_rule(edges[:-1], np.diff(edges))
        self._angles = np.radians(angles_deg)
        self._target = density.pdf(angles_deg)
        self._scale = np.sqrt(widths_deg / np.sum(widths_deg * self._target**2))
        self._mean = math.radians(wrapped(density.mean_deg))

    def error(self, rows: FloatArray) -> float:
        return float(np.sum(self._residuals(rows) ** 2))

    def starts(self, rows: FloatArray) -> list[FloatArray]:
        """Trials with one more cluster: where most is missing, as a floor, or by a split."""
        missing = self._target - (self._model(rows)[0] if rows.size else 0)
        peak = int(np.argmax(missing))
        # A narrow von Mises density peaks at sqrt(kappa / 2 pi) per radian.
        size = math.asinh(2 * math.pi * math.degrees(self._target[peak]) ** 2)
        weight = rows[:, 0].max() - 1 if rows.size else 0
        trials = [
            np.vstack([rows, [weight, size, self._angles[peak]]]),
            np.vstack([rows, [weight, 0.5, self._mean]]),
        ]
        for index, row in enumerate(rows):
            others = np.delete(rows, index, axis=0)
            halved = row - np.array([math.log(2), 0, 0])
            for step in np.array([[0, 0.7, 0], [0, 0, 0.5 / math.sqrt(math.cosh(row[1]))]]):
                trials.append(np.vstack([others, halved + step, halved - step]))
        return trials

    def refined(self, rows: FloatArray) -> FloatArray:
        from scipy.optimize import least_squares  # Slow to import, and seldom needed.

        low = np.tile([-np.inf, 0, -np.inf], len(rows))
        high = np.tile([np.inf, math.asinh(MAX_KAPPA), np.inf], len(rows))
        start = np.clip(rows.ravel(), low + 1e-3, high - 1e-3)
        tolerances = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-14)
        result = least_squares(
            self._residuals, start, self._jacobian, (low, high), max_nfev=100, **tolerances
        )
        return result.x.reshape(-1, 3)

    def _model(self, rows: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The mixture's pdf, and its derivative by each parameter."""
        log_weights, sizes, means = rows.reshape(-1, 3).T[:, :, None]
        weights, kappas = special.softmax(log_weights), np.sinh(sizes)
        offsets = self._angles - means
        parts = weights * von_mises_power(kappas, offsets) / (360 * special.i0e(kappas))
        pdf = parts.sum(axis=0)
        slopes = [
            parts - weights * pdf,
            parts * (np.cos(offsets) - special.i1e(kappas) / special.i0e(kappas)) * np.cosh(sizes),
            parts * kappas * np.sin(offsets),
        ]
        return pdf, np.stack(slopes, axis=1).reshape(-1, pdf.size)

    def _residuals(self, rows: FloatArray) -> FloatArray:
        return (self._model(rows)[0] - self._target) * self._scale

    def _jacobian(self, rows: FloatArray) -> FloatArray:
        return (self._model(rows)[1] * self._scale).T
