# SPDX-License-Identifier: GPL-3.0-or-later
"""Links that are not a plain delay line, and the two channels that do not fade."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _native
from .._base.checks import ComplexArray, FloatArray, flag, integer, real, real_vector, refusal
from ..profiles import Profile
from ..spatial import Array
from .array_rays import ArrayRays
from .faders import Faders, mixed, ray_term
from .link import Link
from .options import MAX_RAYS
from .pulses import Pulses, raised_cosine_pulses, shaped_pulses

DEFAULT_ROLLOFF = 0.22
_MAX_PULSE_TAPS = 2**16


@dataclass(frozen=True)
class ArrayLink(Link):
    """One antenna to an array, which is `rx`, through deterministic rays."""

    angles: Any
    rays: Any
    as_published: Any
    heading_deg: Any

    def _faders(self, profile: Profile) -> Faders:
        given = self.rx if isinstance(self.rx, Array) else Array(self.rx)
        array = given if self.angles is None else Array(given.positions, self.angles)
        if array.angles is None and profile.rx_angles is None:
            raise refusal("angles", None, "a density, as neither the array nor the profile has any")
        as_published = flag("as_published", self.as_published)
        heading_deg = None if self.heading_deg is None else real("heading_deg", self.heading_deg)
        if as_published and heading_deg is not None:
            valid = "left out with as_published, whose shifts do not depend on the angles"
            raise refusal("heading_deg", heading_deg, valid)
        rays = integer("rays", self.rays, 1, MAX_RAYS)
        tx, rx = self._end("tx", 1, profile), self._end("rx", array, profile)
        return ArrayRays(tx, rx, array, rays, as_published, heading_deg, self.options.seed)


@dataclass(frozen=True)
class SymbolLink(Link):
    """A link whose inputs are symbols. `samp_rate` is the rate of its outputs."""

    rolloff: Any
    pulse: Any
    oversampling: int

    def _interpolation(self) -> int:
        return self.oversampling

    def _pulses(self, delays: FloatArray) -> Pulses:
        rolloff = real("rolloff", self.rolloff, 0, 1)
        width = (1 + rolloff if self.pulse is None else 1) / self.oversampling
        if self.options.max_delay_s > 0 and width > self.options.passband_fraction:
            warnings.warn(
                "delay_s moves the sampled output, so it is exact only for a pulse within "
                f"passband_fraction of the band, and this one takes {width:.3g} of it; raise "
                "oversampling, or put a fixed delay in the profile",
                stacklevel=2,
            )
        if self.pulse is None:
            return raised_cosine_pulses(delays, rolloff, self.oversampling)
        if rolloff != DEFAULT_ROLLOFF:
            raise refusal("rolloff", rolloff, "left out when a pulse is given")
        pulse = real_vector("pulse", self.pulse, -1e30, 1e30)
        if len(pulse) > _MAX_PULSE_TAPS or not pulse.any():
            raise refusal("pulse", pulse, f"at most {_MAX_PULSE_TAPS} real taps, not all zero")
        return shaped_pulses(delays, self.options.passband_fraction, pulse)


def constant_spec(gains: ComplexArray) -> _native.Spec:
    """A channel that is one fixed matrix. It has no use for a sample rate."""
    spec = _native.Spec()
    spec.limits.samp_rate = 1
    spec.num_rx, spec.num_tx = gains.shape
    constant = ray_term(np.zeros(1), np.zeros((1, 1, 1)))
    spec.add_path(0, np.ones(1), [mixed(constant, gains.reshape(-1, 1), None)])
    return spec
