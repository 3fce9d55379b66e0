# SPDX-License-Identifier: GPL-3.0-or-later
"""The plain data in which every kind of channel gives its paths' gains."""

import functools
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from ..doppler import Doppler
from ..profiles.internal import Tracks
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
class Track:
    """One slot of a table: its gains with their carrier term, or its delay."""

    tracks: Tracks
    slot: int = 0

    fastest_hz = 0.0
    """The live Doppler does not scale it, and its table knows its own pace."""

    @property
    def shape(self) -> tuple[int, ...]:
        return self.tracks.gains.shape[2:]

    @property
    def range_s(self) -> FloatArray:
        """Bounds on its least and greatest delay."""
        return self.tracks.delay_range_s[:, self.slot]


@dataclass(frozen=True, eq=False)
class Shadow(Noise):
    """A level in dB that is Gaussian, with this deviation.

    Its time is the delay of `clock`, if there is one. That must rise no faster than real time, as
    the distance travelled does when it is divided by the greatest speed.
    """

    deviation_db: float = 0
    clock: Track | None = None

    def mean_product(self, lag_s: float) -> float:
        """Of its amplitudes this far apart. At no lag it is the mean power, which is above 1."""
        nepers = self.deviation_db * math.log(10) / 20
        return math.exp(nepers**2 * (1 + _acf(self.doppler, lag_s).real))


Source = Noise | Lines | Track


@dataclass(frozen=True, eq=False)
class Term:
    """One part of a path's gains: weight * left @ source @ right.T, read by rows as (rx, tx).

    Attributes:
        left: None is an identity, as for `right`.
        role: How the live K weights it, on the earliest path.
        follows_doppler: Whether the live Doppler scales its frequencies.
        has_tails: Whether it stands for a spectrum, whose tails may pass half the sample rate.
        factors: Each multiplies the source: entry by entry, or all of it by one number.
    """

    source: Source
    left: ComplexArray | None = None
    right: ComplexArray | None = None
    weight: float = 1
    role: Literal["none", "diffuse", "direct"] = "none"
    follows_doppler: bool = True
    has_tails: bool = False
    factors: tuple[Source, ...] = ()

    @property
    def sources(self) -> tuple[Source, ...]:
        return (self.source, *self.factors)

    @property
    def has_spread(self) -> bool:
        return any(each.has_spread for each in self._faders)

    @property
    def _faders(self) -> list[Noise | Lines]:
        return [each for each in self.sources if not isinstance(each, Track)]

    def share(self, k_db: float | None) -> float:
        """The part of its power that the live K leaves it."""
        k = 0 if k_db is None else 10 ** (k_db / 10)
        return {"none": 1, "diffuse": 1 / (1 + k), "direct": k / (1 + k)}[self.role]

    def covariance(self, lag_s: float, gains: np.ndarray) -> ComplexArray:
        """Of these of its gains, counted by rows, with the same ones `lag_s` before."""
        rows = np.prod([each.covariance(lag_s) for each in self._faders], axis=0)
        columns = np.eye(self.source.shape[1], dtype=complex)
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
