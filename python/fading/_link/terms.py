# SPDX-License-Identifier: GPL-3.0-or-later
"""The plain data in which every kind of channel gives its paths' gains."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from ..doppler import Doppler
from .spectra import band


@dataclass(frozen=True, eq=False)
class Noise:
    """Independent Gaussian faders of one spectrum, as a matrix of this shape."""

    doppler: Doppler
    shape: tuple[int, int]

    @property
    def fastest_hz(self) -> float:
        centre, half_width = band(self.doppler.scaled_to(1))
        return (abs(centre) + half_width) * self.doppler.doppler_hz


@dataclass(frozen=True, eq=False)
class Lines:
    """Sums of equal rays. `cycles`, the rays' phases at time zero, is (rows, columns, rays)."""

    frequencies_hz: FloatArray
    cycles: FloatArray

    @classmethod
    def one(cls, shift_hz: float = 0, cycles: float = 0) -> "Lines":
        return cls(np.array([shift_hz]), np.full((1, 1, 1), cycles))

    @property
    def fastest_hz(self) -> float:
        return float(np.abs(self.frequencies_hz).max())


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
