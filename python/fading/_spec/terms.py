# SPDX-License-Identifier: GPL-3.0-or-later
"""The terms of each path: its diffuse part and its direct ray."""

import math

import numpy as np

from .. import _native
from .._base.draws import uniform
from .._link.paths import PathModel
from ..doppler import Doppler, Rays, Static
from ..profiles import Profile
from ..profiles.internal import earliest_path
from . import limits
from .faders import Faders, mixed, ray_term
from .options import Options, live_value
from .pulses import Pulses

# The engine follows a spectrum's tails to this many times the sample rate, and no further.
_MAX_TAIL_RATIO = 2


class Terms:
    """Fills a spec with each path's diffuse part and direct ray, and with their live values.

    `set_doppler_hz` scales the frequencies in the spec. So a channel that starts at 0 Hz is
    described as it would be at 1 Hz, and starts with that scaled to nothing.
    """

    def __init__(
        self,
        spec: _native.Spec,
        profile: Profile,
        paths: tuple[PathModel, ...],
        faders: Faders,
        options: Options,
    ) -> None:
        self._spec, self._profile, self._paths = spec, profile, paths
        self._faders, self._options = faders, options
        self._earliest = earliest_path(profile.delays_s)
        self._doppler_hz = max(path.doppler.doppler_hz for path in paths)
        self._dopplers = [self._at_reference(path.doppler) for path in paths]

    def add_paths(self, pulses: Pulses) -> None:
        spec = self._spec
        fading = {i: d for i, d in enumerate(self._dopplers) if not isinstance(d, Static)}
        limits.check_memory(
            sum(map(self._faders.bytes_needed, fading.values())),
            len(self._paths) * spec.num_tx * spec.num_rx,
            spec.num_inputs,
            max(pulses.first_taps) + spec.limits.max_delay_s * spec.limits.samp_rate,
            spec.threads,
        )
        diffuse = self._faders.terms(fading)
        every_term = []
        for index in range(len(self._paths)):
            terms = self._path_terms(index, diffuse.get(index))
            spec.add_path(pulses.first_taps[index], pulses.taps[index], terms)
            every_term += terms
        self._set_doppler_range(every_term, list(diffuse.values()))
        spec.limits.has_k = self._earliest in fading
        starts = {"doppler_hz": self._doppler_hz, "k_db": self._paths[self._earliest].k_db}
        spec.initial = [
            live_value(name, starts[name] if name in starts else getattr(self._options, name))
            for name in _native.PARAMETERS
        ]

    def _at_reference(self, doppler: Doppler) -> Doppler:
        moves_later = self._doppler_hz == 0 and not isinstance(doppler, Static | Rays)
        return doppler.scaled_to(1) if moves_later else doppler

    def _path_terms(self, index: int, diffuse: _native.Term | None) -> list[_native.Term]:
        path, doppler = self._paths[index], self._dopplers[index]
        amplitude = math.sqrt(path.power)
        if diffuse is None:
            assert isinstance(doppler, Static)
            static = self._ray(index, doppler.shift_hz, 0)
            static.weight = amplitude
            return [static]
        diffuse.weight = amplitude
        if index == self._earliest:
            # Its K is live, so it has a ray even while that has no power.
            direct = self._direct_ray(index)
            direct.weight = amplitude
            diffuse.role, direct.role = _native.RicianRole.diffuse, _native.RicianRole.direct
            return [diffuse, direct]
        if path.k_db is None:
            return [diffuse]
        k = 10 ** (path.k_db / 10)
        direct = self._direct_ray(index)
        diffuse.weight = amplitude * math.sqrt(1 / (1 + k))
        direct.weight = amplitude * math.sqrt(k / (1 + k))
        return [diffuse, direct]

    def _direct_ray(self, index: int) -> _native.Term:
        path = self._paths[index]
        cycles = float(uniform(self._options.seed, "direct ray", index, (1,))[0])
        if path.k_db is not None and path.los_doppler_ratio is None:
            term = self._ray(index, path.los_doppler_hz, cycles)
            term.follows_doppler = self._doppler_hz > 0
            return term
        ratio = self._profile.los_doppler_ratio[index]
        return self._ray(index, ratio * self._dopplers[index].doppler_hz, cycles)

    def _ray(self, index: int, shift_hz: float, cycles: float) -> _native.Term:
        """One ray across both arrays: the product of their steering vectors."""
        rx, tx = (end.steering[index][:, np.newaxis] for end in (self._faders.rx, self._faders.tx))
        term = ray_term(np.array([shift_hz]), np.full((1, 1, 1), cycles))
        return mixed(term, rx, tx)

    def _set_doppler_range(self, terms: list[_native.Term], diffuse: list[_native.Term]) -> None:
        reference_hz = max(doppler.doppler_hz for doppler in self._dopplers)
        if reference_hz == 0:
            return
        samp_rate = self._spec.limits.samp_rate
        # No direct ray may pass half the sample rate, though the tails of a spectrum may.
        fastest_hz = max(
            term.fastest_hz / (2 * _MAX_TAIL_RATIO if term in diffuse else 1)
            for term in terms
            if term.follows_doppler
        )
        self._spec.reference_doppler_hz = reference_hz
        self._spec.limits.max_doppler_hz = (
            samp_rate / 2 * (reference_hz / max(reference_hz, fastest_hz))
        )
