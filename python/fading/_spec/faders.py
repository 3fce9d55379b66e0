# SPDX-License-Identifier: GPL-3.0-or-later
"""The bank of faders behind each path's diffuse part."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from .. import _native
from .._base.checks import ComplexArray, FloatArray
from .._base.draws import uniform
from .._link.ends import End
from ..doppler import Doppler, Rays
from .options import Options
from .shaping import shaping_for, stratified_rays

# A ray's frequency and phase stand in Python, in two specs, and in its bank.
RAY_BYTES = 80
_NOISE_BYTES_PER_TAP = 10


def ray_term(frequencies_hz: FloatArray, cycles: FloatArray) -> _native.Term:
    """Faders from the rays' phases at time zero, whose shape is (rows, columns, rays)."""
    term = _native.Term()
    term.rows, term.columns, _ = cycles.shape
    term.ray_hz = np.broadcast_to(frequencies_hz, cycles.shape)
    term.ray_cycles = cycles
    term.fastest_hz = np.abs(frequencies_hz).max()
    return term


def mixed(
    term: _native.Term, left: ComplexArray | None, right: ComplexArray | None
) -> _native.Term:
    """Makes the term's gains left @ faders @ right.T; None is an identity."""
    if left is not None:
        term.left = _native.Matrix(left)
    if right is not None:
        term.right = _native.Matrix(right)
    return term


def share_frequencies(faders_hz: Sequence[FloatArray]) -> bool:
    """Whether any two of these faders have a ray in common. Frozen rays do not count."""
    every = np.sort(np.concatenate([np.unique(rays) for rays in faders_hz]))
    every = every[every != 0]
    return bool(np.any(np.diff(every) <= 1e-12 * np.abs(every[1:])))


class Faders(ABC):
    """A way to make the diffuse part of paths, and the two ends that it is made for."""

    tx: End
    rx: End

    @abstractmethod
    def bytes_needed(self, doppler: Doppler) -> float:
        """An estimate for one path, made without any large allocation."""

    @abstractmethod
    def terms(self, dopplers: dict[int, Doppler]) -> dict[int, _native.Term]:
        """A term of unit power for each of these paths, by its index."""


class KroneckerFaders(Faders):
    """An independent fader for each antenna pair, coloured by each end's correlation."""

    def __init__(self, tx: End, rx: End, options: Options) -> None:
        self.tx, self.rx, self._options = tx, rx, options

    def bytes_needed(self, doppler: Doppler) -> float:
        if isinstance(doppler, Rays):
            each = len(doppler.frequencies_hz) * RAY_BYTES
        elif self._options.rays is not None:
            each = self._options.rays * RAY_BYTES
        else:
            each = len(shaping_for(doppler.scaled_to(1)).taps) * _NOISE_BYTES_PER_TAP
        return self.tx.count * self.rx.count * each

    def terms(self, dopplers: dict[int, Doppler]) -> dict[int, _native.Term]:
        given = [each.frequencies_hz for each in dopplers.values() if isinstance(each, Rays)]
        if given and share_frequencies(given * min(self.tx.count * self.rx.count, 2)):
            warnings.warn(
                "several faders share the frequencies of their Rays, so within one run they stay "
                "correlated by about 1 / sqrt(rays); give each path its own Rays, or use a "
                "continuous Doppler spectrum",
                stacklevel=2,
            )
        return {
            path: mixed(self._term(path, doppler), self.rx.roots[path], self.tx.roots[path])
            for path, doppler in dopplers.items()
        }

    def _term(self, path: int, doppler: Doppler) -> _native.Term:
        def draws(purpose: str, count: int) -> FloatArray:
            shape = (self.rx.count, self.tx.count, count)
            return uniform(self._options.seed, purpose, path, shape)

        if isinstance(doppler, Rays):
            return ray_term(doppler.frequencies_hz, draws("phases", len(doppler.frequencies_hz)))
        if (count := self._options.rays) is not None:
            rays = stratified_rays(doppler.scaled_to(1), draws("frequencies", count))
            return ray_term(doppler.doppler_hz * rays, draws("phases", count))
        shaping = shaping_for(doppler.scaled_to(1))
        term = _native.Term()
        term.rows, term.columns = self.rx.count, self.tx.count
        term.filter = shaping.filter
        term.rate_hz = shaping.rate * doppler.doppler_hz
        term.centre_hz = shaping.centre * doppler.doppler_hz
        term.fastest_hz = shaping.fastest * doppler.doppler_hz
        return term
