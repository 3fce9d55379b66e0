# SPDX-License-Identifier: GPL-3.0-or-later
"""The array fader of Han, Kim and Park, whose deterministic rays every element shares."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.checks import FloatArray, flag, integer, real, refusal
from .._base.draws import uniform
from ..doppler import Doppler, DoubleRayleigh, Jakes, Rays
from ..profiles import Clusters, Profile
from ..profiles.internal import Moving
from ..spatial import Array, Panel
from ..spatial.internal import steering
from . import limits
from .ends import End, flattened
from .link import Link
from .model import ChannelModel
from .options import MAX_RAYS
from .paths import checked_profile
from .spectra import stratified_rays
from .tapped import Tapped, share_frequencies
from .terms import Lines, Term


@dataclass(frozen=True, eq=False)
class ArrayLink(Link):
    """One antenna to an array, which is `rx`. The Doppler is in Hz."""

    angles: Any = None
    rays: Any = 64
    as_published: Any = False
    heading_deg: Any = None

    def _model(self) -> ChannelModel:
        return _ArrayRays(self)


class _ArrayRays(Tapped):
    """One ray for each equal share of a path's angle density, each with a shift of its own."""

    def __init__(self, link: ArrayLink) -> None:
        if isinstance(link.profile, tuple):
            raise refusal("profile", link.profile, "one profile and no list, in array_fader")
        profile = checked_profile(link.profile, (Profile, Moving), link.options.delay_spread_s)
        if isinstance(profile, Moving):
            raise refusal("profile", link.profile, "one whose paths do not move, in array_fader")
        if link.doppler is not None:
            real("doppler_hz", link.doppler, 0)
        if isinstance(profile, Clusters):
            valid = "one without clusters, whose own rays need the MIMO channel and a panel"
            raise refusal("profile", link.profile, valid)
        given = flattened("array", link.rx) if isinstance(link.rx, Panel) else link.rx
        given = given if isinstance(given, Array) else Array(given)
        self._array = given if link.angles is None else Array(given.positions, link.angles)
        self._rays = integer("rays", link.rays, 1, MAX_RAYS)
        self._as_published = flag("as_published", link.as_published)
        heading_deg = link.heading_deg
        self._heading_deg = None if heading_deg is None else real("heading_deg", heading_deg)
        if self._as_published and heading_deg is not None:
            valid = "left out with <as_published>, whose shifts do not depend on the angles"
            raise refusal("heading_deg", heading_deg, valid)
        super().__init__(replace(link, profile=profile))

    def _end(self, name: str, end: object) -> End:
        if self._array.angles is None and self.profile.rx_angles is None:
            raise refusal("angles", None, "a density, as neither the array nor the profile has any")
        return super()._end(name, self._array if name == "rx" else end)

    def _diffuse(self, dopplers: dict[int, Doppler]) -> dict[int, list[Term]]:
        assert self.rx.angles is not None
        counts = {path: self._rays + path * self._as_published for path in dopplers}
        rays = self.rx.count * sum(counts.values())
        limits.check_memory(rays * limits.RAY_BYTES, self._options.threads)
        terms, shifts_hz = {}, []
        for path, doppler in dopplers.items():
            angles_deg = self.rx.angles[path].equal_power_angles(counts[path])
            # Rounded, because the last bits of a cosine vary with the CPU and add up over time.
            ratios = np.round(self._shift_ratios(path, doppler, angles_deg) * 2.0**36) / 2.0**36
            shifts_hz.append(doppler.doppler_hz * ratios)
            cycles = np.angle(steering(self._array, angles_deg)) / (2 * np.pi)
            cycles += uniform(self._options.seed, "phases", path, angles_deg.shape)
            terms[path] = [Term(Lines(shifts_hz[-1], cycles[:, np.newaxis, :], is_coherent=True))]
        self._warn_if_degenerate(shifts_hz)
        return terms

    def _shift_ratios(self, path: int, doppler: Doppler, angles_deg: FloatArray) -> FloatArray:
        count = len(angles_deg)
        if self._as_published:
            return np.sin(np.arange(1, count + 1) * np.pi / (2 * count))
        if self._heading_deg is not None:
            return np.cos(np.radians(angles_deg - self._heading_deg))
        draws = uniform(self._options.seed, "frequencies", path, (count + 1,))
        # Each path has its own offset, in its own part of (0, 1/2). An offset of 1/2, or two that
        # add to 1, would give rays at both +f and -f.
        offset = (path + 0.25 + 0.5 * draws[-1]) / (2 * len(self.paths))
        shares = np.argsort(draws[:-1])
        if isinstance(doppler, Jakes):
            return np.cos(np.pi * (shares + offset) / count)
        if isinstance(doppler, Rays | DoubleRayleigh):
            raise refusal(
                "the doppler of the <profile>",
                doppler,
                "a continuous spectrum of Rayleigh fading in array_fader",
            )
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
