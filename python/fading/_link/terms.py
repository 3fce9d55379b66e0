# SPDX-License-Identifier: GPL-3.0-or-later
"""The plain data in which every kind of channel gives its paths' gains."""

import functools
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from ..doppler import Doppler
from .spectra import band


@dataclass(frozen=True, eq=False)
class Noise:
    """Independent Gaussian faders of one spectrum, moved by `shift_hz`, as a matrix."""

    doppler: Doppler
    shape: tuple[int, int]
    shift_hz: float = 0

    @property
    def fastest_hz(self) -> float:
        centre, half_width = band(self.doppler.scaled_to(1))
        return (abs(centre) + half_width) * self.doppler.doppler_hz + abs(self.shift_hz)

    @property
    def has_spread(self) -> bool:
        return self.doppler.spread_hz > 0

    def covariance(self, lag_s: float) -> ComplexArray:
        """That of each column. The columns of any source are independent."""
        turn = np.exp(2j * np.pi * self.shift_hz * lag_s)
        return np.eye(self.shape[0]) * _acf(self.doppler, lag_s) * turn


@dataclass(frozen=True, eq=False)
class Lines:
    """Sums of equal rays. `cycles`, the rays' phases at time zero, is (rows, columns, rays).

    Attributes:
        spectrum: What the frequencies were drawn from, if they stand in for one.
        is_coherent: Whether the rows share each ray's random phase, as an array's elements do.
    """

    frequencies_hz: FloatArray
    cycles: FloatArray
    spectrum: Doppler | None = None
    is_coherent: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        return self.cycles.shape[:2]

    @classmethod
    def one(cls, shift_hz: float = 0, cycles: float = 0) -> "Lines":
        return cls(np.array([shift_hz]), np.full((1, 1, 1), cycles))

    @property
    def fastest_hz(self) -> float:
        return float(np.abs(self.frequencies_hz).max())

    @property
    def has_spread(self) -> bool:
        return bool(self.spectrum.spread_hz if self.spectrum else np.ptp(self.frequencies_hz))

    def covariance(self, lag_s: float) -> ComplexArray:
        if self.spectrum is not None:
            return np.diag(np.full(self.shape[0], _acf(self.spectrum, lag_s)))
        turns = np.exp(2j * np.pi * self.frequencies_hz * lag_s)
        turns = np.broadcast_to(turns, self.cycles.shape)[:, 0] / self.cycles.shape[2]
        if not self.is_coherent:
            return np.diag(turns.sum(axis=1))
        phasors = np.exp(2j * np.pi * self.cycles[:, 0])
        return (phasors * turns) @ phasors.conj().T


@dataclass(frozen=True, eq=False)
class Term:
    """One part of a path's gains: weight * left @ source @ right.T, read by rows as (rx, tx).

    Attributes:
        left: None is an identity, as for `right`.
        role: How the live K weights it, on the earliest path.
        follows_doppler: Whether the live Doppler scales its frequencies.
        has_tails: Whether it stands for a spectrum, whose tails may pass half the sample rate.
    """

    source: Noise | Lines
    left: ComplexArray | None = None
    right: ComplexArray | None = None
    weight: float = 1
    role: Literal["none", "diffuse", "direct"] = "none"
    follows_doppler: bool = True
    has_tails: bool = False

    def covariance(self, lag_s: float, gains: np.ndarray) -> ComplexArray:
        """Of these of its gains, counted by rows, with the same ones `lag_s` before."""
        rows, columns = self.source.covariance(lag_s), np.eye(self.source.shape[1], dtype=complex)
        if self.left is not None:
            rows = self.left @ rows @ self.left.conj().T
        if self.right is not None:
            columns = self.right @ self.right.conj().T
        row, column = np.divmod(gains, len(columns))
        return rows[np.ix_(row, row)] * (self.weight**2 * columns)[np.ix_(column, column)]


@functools.lru_cache(maxsize=16)
def _acf(doppler: Doppler, lag_s: float) -> complex:
    """Hundreds of terms may share a spectrum, whose autocorrelation is an integral."""
    return complex(doppler.acf(lag_s))
