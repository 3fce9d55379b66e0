# SPDX-License-Identifier: GPL-3.0-or-later
"""Naguib's symbol channel, in which each path's pulse is the shape of a symbol."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.checks import FloatArray, integer, real, real_vector, refusal
from .link import Link, checked_rate
from .model import ChannelModel
from .pulses import Pulses, delay_pulses

DEFAULT_ROLLOFF = 0.22
_MAX_OVERSAMPLING = 256
_MAX_PULSE_TAPS = 2**16
_RAISED_COSINE_TAIL_POWER = 1e-7
_MAX_RAISED_COSINE_SYMBOLS = 256


@dataclass(frozen=True, eq=False)
class SymbolLink(Link):
    """A link whose inputs are symbols. `samp_rate` is the rate of its outputs."""

    rolloff: Any = DEFAULT_ROLLOFF
    pulse: Any = None
    oversampling: int = 1

    @classmethod
    def at(cls, symbol_rate: object, oversampling: object, **arguments: Any) -> "SymbolLink":
        factor = integer("oversampling", oversampling, 1, _MAX_OVERSAMPLING)
        samp_rate = checked_rate("symbol_rate", symbol_rate) * factor
        return cls.of(samp_rate=samp_rate, oversampling=factor, **arguments)

    def _mean_gain(self, model: ChannelModel, pulses: Pulses) -> float:
        """Of independent symbols, whose pulses add in power."""
        energies = [np.sum(taps**2) for taps in pulses.taps]
        return float(np.dot(model.mean_gains(), energies)) / self.oversampling

    def _pulses(self, delays: FloatArray) -> Pulses:
        if np.isnan(delays).any():
            valid = "one whose delays do not move, in symbol_channel; shape the pulses beforehand"
            raise refusal("profile", self.profile, valid)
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
            return _raised_cosine_pulses(delays, rolloff, self.oversampling)
        if rolloff != DEFAULT_ROLLOFF:
            raise refusal("rolloff", rolloff, "left out when a pulse is given")
        pulse = real_vector("pulse", self.pulse, -1e30, 1e30)
        if len(pulse) > _MAX_PULSE_TAPS or not pulse.any():
            raise refusal("pulse", pulse, f"at most {_MAX_PULSE_TAPS} real taps, not all zero")
        plain = delay_pulses(delays, self.options.passband_fraction)
        taps = [np.convolve(delay, pulse) for delay in plain.taps]
        return Pulses(plain.first_taps, taps, plain.latency + len(pulse) // 2)


def _raised_cosine_pulses(delays: FloatArray, rolloff: float, oversampling: int) -> Pulses:
    """A raised cosine of peak 1 at each delay, sampled from its formula."""
    # Beyond h symbols each way, its tails hold about 1 / (160 pi^2 rolloff^4 h^5) of the power.
    steepness = 160 * math.pi**2 * max(rolloff, 1e-9) ** 4 * _RAISED_COSINE_TAIL_POWER
    latency = oversampling * min(math.ceil(steepness**-0.2) + 1, _MAX_RAISED_COSINE_SYMBOLS)
    taps = []
    for delay in delays:
        t = (np.arange(2 * latency + 1) - latency - delay % 1) / oversampling
        # cos(pi r t) / (1 - (2 r t)^2), in a form with no 0 / 0.
        taper = np.pi / 4 * (np.sinc(rolloff * t + 0.5) + np.sinc(rolloff * t - 0.5))
        taps.append(np.sinc(t) * taper)
    return Pulses([math.floor(delay) for delay in delays], taps, latency)
