# SPDX-License-Identifier: GPL-3.0-or-later
"""The tapped delay line: each path has a diffuse part, and perhaps a direct ray."""

import functools
import math
import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._base.checks import FloatArray, refusal
from .._base.draws import uniform
from .._base.model import altered
from ..doppler import Doppler, DoubleRayleigh, Rays, Static
from ..profiles.internal import earliest_path, phase_cycles
from ..spatial import RandomAngles
from . import ends, limits, pairs, paths, remarks
from .model import Arguments, ChannelModel
from .options import DEFAULT_RAYS
from .spectra import stratified_rays
from .terms import Lines, Noise, Term


class Tapped(ChannelModel):
    """Each antenna pair has its own fader, coloured by the correlation at each end.

    `set_doppler_hz` scales the terms' frequencies. So a channel that starts at 0 Hz is described as
    it would be at 1 Hz, and starts with that scaled to nothing.
    """

    max_path_samples = limits.MAX_PATH_SAMPLES

    def __init__(self, link: Arguments) -> None:
        self._options = options = link.options
        self.profile, self.paths = paths.resolve(
            link.profile, link.doppler, options.k_db, options.los_doppler_hz
        )
        if options.antenna_gain:
            valid = "left out unless the profile has clusters, as each pair has a mean gain of 1"
            raise refusal("antenna_gain", True, valid)
        limits.check_paths(self.paths, link.samp_rate, self.max_path_samples)
        tx, rx, self.pairs_root = pairs.correlated(
            self.profile, options.correlation, link.tx, link.rx
        )
        self._draws_angles = any(
            isinstance(getattr(e, "angles", None), RandomAngles) for e in (tx, rx)
        )
        self.tx, self.rx = self._end("tx", tx), self._end("rx", rx)
        self.los_matrix = pairs.los_matrix(options, self.tx.count, self.rx.count)
        self.remarks = (
            *remarks.in_phase(self.profile, self.paths),
            *remarks.unused(self.paths, options),
        )
        limits.check_faders(len(self.paths), self.tx.count, self.rx.count)
        phases = zip(self.paths, self.profile.phases_deg, strict=True)
        phased = [path for path, phase in phases if isinstance(phase, float)]
        if phased and all(p.k_db is None and not isinstance(p.doppler, Static) for p in phased):
            warnings.warn(
                "the profile's phases are not used, as only a static path or a direct ray has one",
                stacklevel=2,
            )

        dopplers = [path.doppler for path in self.paths]
        self._is_moving = any(each.doppler_hz for each in dopplers)
        if not self._is_moving:
            dopplers = [d if isinstance(d, Static | Rays) else d.scaled_to(1) for d in dopplers]
        self.reference_doppler_hz = max(each.doppler_hz for each in dopplers)
        diffuse = self._diffuse({i: d for i, d in enumerate(dopplers) if not isinstance(d, Static)})
        self.terms = [self._terms(i, each, diffuse.get(i, [])) for i, each in enumerate(dopplers)]

    def mean_gains(self) -> list[float]:
        steady = 1 if self.los_matrix is None else float(np.mean(np.abs(self.los_matrix) ** 2))
        return [path.power * (1 + path.steady_share * (steady - 1)) for path in self.paths]

    def redrawn(self, seed: int) -> "Tapped | None":
        if not self._paths_with_rays:
            return None if self._paths_with_rays is None else self
        terms = list(self.terms)
        for index in self._paths_with_rays:
            is_static = isinstance(self.paths[index].doppler, Static)
            cycles = phase_cycles(self.profile, index, seed, is_static=is_static)
            *others, last = terms[index]
            line = altered(last.source, cycles=np.array([[[cycles]]]))
            terms[index] = [*others, altered(last, source=line)]
        return altered(self, terms=terms)

    @functools.cached_property
    def _paths_with_rays(self) -> list[int] | None:
        """Those with a lone ray, or None if a seed draws more than their phases and the noise."""
        # A subclass may draw more.
        if type(self) is not Tapped or self._draws_angles or self._options.method != "gaussian":
            return None
        if any(isinstance(path.doppler, Rays) for path in self.paths):
            return None
        return [i for i, terms in enumerate(self.terms) if isinstance(terms[-1].source, Lines)]

    def _end(self, name: str, end: object) -> ends.End:
        angles = getattr(self.profile, f"{name}_angles")
        los_deg = getattr(self._options, f"{name}_los_deg")
        return ends.resolve(name, end, angles, len(self.paths), self._options.seed, los_deg)

    def _diffuse(self, dopplers: dict[int, Doppler]) -> dict[int, list[Term]]:
        """For each fading path, by its index, terms of unit power in all."""
        shape = self.rx.count, self.tx.count
        if self.pairs_root is not None:
            shape = math.prod(shape), 1
        given = [each.frequencies_hz for each in dopplers.values() if isinstance(each, Rays)]
        count = (self._options.rays or DEFAULT_RAYS) * (self._options.method == "sinusoids")
        doubles = sum(isinstance(each, DoubleRayleigh) for each in dopplers.values())
        rays = sum(map(len, given)) + count * (len(dopplers) + doubles - len(given))
        limits.check_memory(math.prod(shape) * rays * limits.RAY_BYTES, self._options.threads)
        if given and share_frequencies(given * min(math.prod(shape), 2)):
            warnings.warn(
                "several faders share the frequencies of their Rays, so within one run they stay "
                "correlated by about 1 / sqrt(rays); give each path its own Rays, or use a "
                "continuous Doppler spectrum",
                stacklevel=2,
            )

        def source(path: int, doppler: Doppler, end: str = "") -> Noise | Lines:
            def draws(purpose: str, count: int) -> FloatArray:
                return uniform(self._options.seed, end + purpose, path, (*shape, count))

            if isinstance(doppler, Rays):
                return Lines(doppler.frequencies_hz, draws("phases", len(doppler.frequencies_hz)))
            if not count:
                return Noise(doppler, shape)
            ratios = stratified_rays(doppler.scaled_to(1), draws("frequencies", count))
            return Lines(doppler.doppler_hz * ratios, draws("phases", count), doppler)

        def term(path: int, doppler: Doppler) -> Term:
            roots = self.rx.roots[path], self.tx.roots[path]
            if self.pairs_root is not None:
                roots = self.pairs_root, None
            if not isinstance(doppler, DoubleRayleigh):
                return Term(source(path, doppler), *roots)
            return Term(
                source(path, doppler.tx), *roots, factors=(source(path, doppler.rx, "rx "),)
            )

        return {path: [term(path, doppler)] for path, doppler in dopplers.items()}

    def _ray(self, index: int, line: Lines) -> Term:
        """A path's ray across both arrays: the product of their steering vectors."""
        if self.los_matrix is not None:
            return Term(line, self.los_matrix.reshape(-1, 1))
        rx, tx = (end.steering[index][:, np.newaxis] for end in (self.rx, self.tx))
        return Term(line, rx, tx)

    def _terms(self, index: int, doppler: Doppler, diffuse: list[Term]) -> list[Term]:
        path = self.paths[index]
        if isinstance(doppler, Static):
            cycles = phase_cycles(self.profile, index, self._options.seed, is_static=True)
            return _weighted([self._ray(index, Lines.one(doppler.shift_hz, cycles))], path.power)
        diffuse = [replace(term, has_tails=True) for term in diffuse]
        if index == earliest_path(self.profile.delays_s):
            # Its K is live, so it has a ray even while that has no power.
            direct = replace(self._direct_ray(index, doppler), role="direct")
            return _weighted([*(replace(t, role="diffuse") for t in diffuse), direct], path.power)
        if path.k_db is None:
            return _weighted(diffuse, path.power)
        k = 10 ** (path.k_db / 10)
        direct = self._direct_ray(index, doppler)
        return _weighted(diffuse, path.power / (1 + k)) + _weighted(
            [direct], path.power / (1 + 1 / k)
        )

    def _direct_ray(self, index: int, doppler: Doppler) -> Term:
        path = self.paths[index]
        cycles = phase_cycles(self.profile, index, self._options.seed, is_static=False)
        if path.k_db is not None and path.los_doppler_ratio is None:
            ray = self._ray(index, Lines.one(path.los_doppler_hz, cycles))
            return replace(ray, follows_doppler=self._is_moving)
        shift_hz = self.profile.los_doppler_ratio[index] * doppler.doppler_hz
        return self._ray(index, Lines.one(shift_hz, cycles))


def _weighted(terms: list[Term], power: float) -> list[Term]:
    return [replace(term, weight=term.weight * math.sqrt(power)) for term in terms]


def share_frequencies(faders_hz: Sequence[FloatArray]) -> bool:
    """Whether any two of these faders have a ray in common. Frozen rays do not count."""
    every = np.sort(np.concatenate([np.unique(rays) for rays in faders_hz]))
    every = every[every != 0]
    return bool(np.any(np.diff(every) <= 1e-12 * np.abs(every[1:])))
