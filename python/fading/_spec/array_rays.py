# SPDX-License-Identifier: GPL-3.0-or-later
"""The deterministic rays of Han, Kim and Park, which every element of an array shares."""

import warnings

import numpy as np

from .. import _native
from .._base.checks import FloatArray, refusal
from .._base.draws import uniform
from .._link.ends import End
from ..doppler import Doppler, Jakes, Rays
from ..spatial import Array
from ..spatial.internal import steering
from .faders import RAY_BYTES, Faders, ray_term, share_frequencies
from .shaping import stratified_rays


class ArrayRays(Faders):
    """One ray for each equal share of a path's angle density, each with a shift of its own."""

    def __init__(
        self,
        tx: End,
        rx: End,
        array: Array,
        rays: int,
        as_published: bool,
        heading_deg: float | None,
        seed: int,
    ) -> None:
        self.tx, self.rx, self._array, self._rays = tx, rx, array, rays
        self._as_published, self._heading_deg, self._seed = as_published, heading_deg, seed

    def bytes_needed(self, doppler: Doppler) -> float:
        return self.rx.count * self._count(len(self.rx.roots)) * RAY_BYTES

    def terms(self, dopplers: dict[int, Doppler]) -> dict[int, _native.Term]:
        assert self.rx.angles is not None
        terms, shifts_hz = {}, []
        for path, doppler in dopplers.items():
            angles_deg = self.rx.angles[path].equal_power_angles(self._count(path))
            # Rounded, because the last bits of a cosine vary with the CPU and add up over time.
            ratios = np.round(self._shift_ratios(path, doppler, angles_deg) * 2.0**36) / 2.0**36
            shifts_hz.append(doppler.doppler_hz * ratios)
            cycles = np.angle(steering(self._array, angles_deg)) / (2 * np.pi)
            cycles += uniform(self._seed, "phases", path, angles_deg.shape)
            terms[path] = ray_term(shifts_hz[-1], cycles[:, np.newaxis, :])
        self._warn_if_degenerate(shifts_hz)
        return terms

    def _count(self, path: int) -> int:
        return self._rays + (path if self._as_published else 0)

    def _shift_ratios(self, path: int, doppler: Doppler, angles_deg: FloatArray) -> FloatArray:
        count = len(angles_deg)
        if self._as_published:
            return np.sin(np.arange(1, count + 1) * np.pi / (2 * count))
        if self._heading_deg is not None:
            return np.cos(np.radians(angles_deg - self._heading_deg))
        draws = uniform(self._seed, "frequencies", path, (count + 1,))
        # Each path has its own offset, in its own part of (0, 1/2). An offset of 1/2, or two that
        # add to 1, would give rays at both +f and -f.
        offset = (path + 0.25 + 0.5 * draws[-1]) / (2 * len(self.rx.roots))
        shares = np.argsort(draws[:-1])
        if isinstance(doppler, Jakes):
            return np.cos(np.pi * (shares + offset) / count)
        if isinstance(doppler, Rays):
            raise refusal("the profile's doppler", doppler, "a continuous spectrum in array_fader")
        return stratified_rays(doppler.scaled_to(1), np.full(count, offset))[shares]

    def _warn_if_degenerate(self, shifts_hz: list[FloatArray]) -> None:
        if any(len(np.unique(shifts)) < len(shifts) for shifts in shifts_hz):
            warnings.warn(
                "rays on either side of heading_deg have the same shift, so the mean power differs "
                "from seed to seed; turn the heading away from the mean angle",
                stacklevel=2,
            )
        if shifts_hz and share_frequencies(shifts_hz):
            advice = "give each path its own angles"
            warnings.warn(
                "several paths share ray frequencies, so within one run they stay correlated; "
                + ("leave out as_published" if self._as_published else advice),
                stacklevel=2,
            )
