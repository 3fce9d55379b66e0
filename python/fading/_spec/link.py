# SPDX-License-Identifier: GPL-3.0-or-later
"""A link, as its constructor's arguments describe it, and the spec that it comes to."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _native
from .._base.checks import FloatArray, real
from .._link import ends as _ends
from .._link import paths as _paths
from ..profiles import Profile
from . import limits
from .faders import Faders, KroneckerFaders
from .options import Options
from .pulses import Pulses, delay_pulses, live_delay_filters
from .terms import Terms


@dataclass(frozen=True)
class Built:
    """A spec, with what users may ask of it afterwards."""

    spec: _native.Spec
    profile: Profile
    tx: _ends.End
    rx: _ends.End
    pulses: Pulses


@dataclass(frozen=True)
class Link:
    """A tapped delay line between two ends. Subclasses have other faders, or other pulses."""

    samp_rate: float
    profile: Any
    doppler: Any
    tx: Any
    rx: Any
    options: Options

    def build(self) -> Built:
        """Checks every argument, the cheap ones first."""
        options = self.options
        samp_rate = checked_rate("samp_rate", self.samp_rate)
        profile, paths = _paths.resolve(
            self.profile, self.doppler, options.k_db, options.los_doppler_hz
        )
        limits.check_delays(paths, options.max_delay_s, samp_rate)
        for path in paths:
            limits.check_shift("doppler", path.doppler.doppler_hz, samp_rate)
            limits.check_shift("the mean shift of doppler", path.doppler.mean_hz, samp_rate)
            limits.check_shift("los_doppler_hz", path.los_doppler_hz, samp_rate)
        faders = self._faders(profile)
        limits.check_faders(len(paths), faders.tx.count, faders.rx.count)

        spec = self._empty_spec(samp_rate, faders)
        pulses = self._pulses(profile.delays_s * samp_rate)
        spec.latency += pulses.latency
        Terms(spec, profile, paths, faders, options).add_paths(pulses)
        return Built(spec, profile, faders.tx, faders.rx, pulses)

    def with_seed(self, seed: int) -> "Link":
        return replace(self, options=replace(self.options, seed=seed))

    def detached(self) -> "Link":
        """A copy that later edits to the caller's lists and arrays cannot reach."""
        return _detached(self)

    def _faders(self, profile: Profile) -> Faders:
        return KroneckerFaders(
            self._end("tx", self.tx, profile), self._end("rx", self.rx, profile), self.options
        )

    def _pulses(self, delays: FloatArray) -> Pulses:
        return delay_pulses(delays, self.options.passband_fraction)

    def _interpolation(self) -> int:
        return 1

    def _end(self, name: str, end: object, profile: Profile) -> _ends.End:
        angles, los_deg = (
            getattr(profile, f"{name}_angles"),
            getattr(self.options, f"{name}_los_deg"),
        )
        return _ends.resolve(name, end, angles, len(profile.delays_s), self.options.seed, los_deg)

    def _empty_spec(self, samp_rate: float, faders: Faders) -> _native.Spec:
        options = self.options
        spec = _native.Spec()
        spec.limits.samp_rate = samp_rate
        spec.limits.max_delay_s = options.max_delay_s
        spec.num_tx, spec.num_rx = faders.tx.count, faders.rx.count
        spec.reverse, spec.interpolation = options.reverse, self._interpolation()
        spec.seed, spec.start_sample = options.seed, options.start_sample
        spec.threads, spec.kernel = options.threads, getattr(_native.Kernel, options._kernel)
        for script in options._scripts:
            changes = [change.native() for change in script.changes]
            spec.add_script(changes, script.origin, script.period)
        if options.max_delay_s > 0:
            filters, spec.latency = live_delay_filters(options.passband_fraction)
            spec.delay_filters = filters.tolist()
        return spec


def checked_rate(name: str, rate: object) -> float:
    return real(name, rate, high=1e15, above=1e-9)


def _detached(value: Any) -> Any:
    if isinstance(value, Link | Options):
        return replace(value, **{name: _detached(each) for name, each in vars(value).items()})
    if isinstance(value, list | tuple):
        return [_detached(each) for each in value]
    return value.copy() if isinstance(value, np.ndarray) else value
