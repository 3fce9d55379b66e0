# SPDX-License-Identifier: GPL-3.0-or-later
"""What a channel's arguments promise. Nothing here comes from the engine."""

import cmath
import functools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, refusal
from .._link.ends import End
from .._link.options import DEFAULT_RAYS
from .._runtime.channel import OpenChannel
from ..doppler import Doppler, Rays, Static
from ..profiles.internal import phase_cycles
from ._comb import Comb
from ._live import Live, changed_paths

_TAIL_POWER = 1e-6
_LEAST_FIRST_ENTRY = 0.01

Spectrum = Doppler | Comb


@dataclass(frozen=True)
class Fading:
    """The diffuse part of one path, and its correlation across inputs and across outputs."""

    power: float
    delay_s: float
    doppler: Spectrum
    inputs: ComplexArray
    outputs: ComplexArray


@dataclass(frozen=True)
class Ray:
    """A direct ray or a static path. A frozen one is a random draw, with this mean power.

    A static path has a known `phase`, of size 1, between the first antennas. A ray's may be any.
    """

    power: float
    delay_s: float
    shift_hz: float
    is_frozen: bool = False
    phase: complex | None = None


class Blend:
    """The spectrum of a sum of independent faders, at unit power, moved up by `shift_hz`."""

    def __init__(self, powers: Mapping[Spectrum, float], shift_hz: float = 0) -> None:
        self.shares = {model: power / sum(powers.values()) for model, power in powers.items()}
        self.shift_hz = shift_hz
        mean_hz = sum(share * model.mean_hz for model, share in self.shares.items())
        self.mean_hz = mean_hz + shift_hz
        self.spread_hz = math.sqrt(
            sum(s * (m.spread_hz**2 + (m.mean_hz - mean_hz) ** 2) for m, s in self.shares.items())
        )

    @classmethod
    def of(cls, paths: Iterable[Fading], shift_hz: float = 0) -> "Blend":
        powers: dict[Spectrum, float] = {}
        for path in paths:
            powers[path.doppler] = powers.get(path.doppler, 0) + path.power
        return cls(powers, shift_hz)

    @property
    def band_hz(self) -> tuple[float, float]:
        """Leaves out the far tails, which need not be sampled."""
        ends = [end for model in self.shares for end in _band_hz(model)]
        return min(ends) + self.shift_hz, max(ends) + self.shift_hz

    def acf(self, tau_s: ArrayLike) -> ComplexArray:
        turn = np.exp(2j * np.pi * self.shift_hz * np.asarray(tau_s))
        return turn * sum(share * model.acf(tau_s) for model, share in self.shares.items())

    def power_below(self, f_hz: ArrayLike) -> FloatArray:
        own_hz = np.asarray(f_hz) - self.shift_hz
        return np.sum([s * _power_below(m, own_hz) for m, s in self.shares.items()], axis=0)


@dataclass(frozen=True)
class Theory:
    """Powers are shares of `power`, which has the loss and gain. Shifts leave out `offset_hz`."""

    samp_rate: float
    power: float
    offset_hz: float
    common_delay_s: float
    fading: tuple[Fading, ...]
    rays: tuple[Ray, ...]
    sinusoids: int | None
    """The rays that stand in for each spectrum, with method="sinusoids"."""
    pair_blends: tuple[Blend, ...] | None = None
    """The spectra of the pairs of ports, where those differ. The rest is then the first pair's."""

    has_los_matrix: bool = False
    """Whether the rays differ in size from pair to pair. They are then the first pair's."""
    has_full_correlation: bool = False
    """Whether the pairs correlate in ways that a path's `inputs` and `outputs` do not show."""

    @classmethod
    def of(cls, channel: OpenChannel, live: Live) -> "Theory":
        kind = channel.resolved.model
        paths = changed_paths(kind.profile, kind.paths, live)
        options = channel.link.replace(
            **{n: v for n, v in live.items() if n != "doppler_hz"}
        ).options
        ends = (kind.tx, kind.rx)
        inputs, outputs = ends[::-1] if options.reverse else ends
        first = _first_entry(kind.los_matrix)
        steady = abs(first) ** 2
        total = sum(path.power * (1 + path.steady_share * (steady - 1)) for path in paths)
        fading, rays = [], []
        for index, path in enumerate(paths):
            power, model = path.power / total, path.doppler
            delay_s = path.delay_s + options.delay_s
            if path.k_db is not None:
                k = 10 ** (path.k_db / 10)
                rays.append(Ray(steady * power * k / (1 + k), delay_s, path.los_doppler_hz))
                power /= 1 + k
            if model.spread_hz > 0:
                matrices = _correlation(inputs, index), _correlation(outputs, index)
                fading.append(Fading(power, delay_s, model, *matrices))
            elif isinstance(model, Static):
                phase = complex(inputs.steering[index][0] * outputs.steering[index][0])
                if kind.los_matrix is not None:
                    phase = first / abs(first)
                cycles = phase_cycles(kind.profile, index, options.seed, is_static=True)
                phase *= cmath.rect(1, 2 * math.pi * cycles)
                rays.append(Ray(steady * power, delay_s, model.shift_hz, phase=phase))
            else:
                rays.append(Ray(power, delay_s, model.mean_hz, is_frozen=True))
        return cls(
            channel.samp_rate,
            total * 10 ** ((options.output_gain_db - options.path_loss_db) / 10),
            float(options.frequency_offset_hz),
            float(options.delay_s),
            tuple(fading),
            tuple(rays),
            (options.rays or DEFAULT_RAYS) if options.method == "sinusoids" else None,
            has_los_matrix=kind.los_matrix is not None,
            has_full_correlation=kind.pairs_root is not None,
        )

    @property
    def fading_power(self) -> float:
        return sum(path.power for path in self.fading)

    @property
    def mixes_faders(self) -> bool:
        """Whether the first pair's gain adds up several faders, as correlated antennas do."""
        is_mixed = any(p.inputs[0, 1:].any() or p.outputs[0, 1:].any() for p in self.fading)
        return is_mixed or self.has_full_correlation

    @property
    def delays_s(self) -> FloatArray:
        return np.array([path.delay_s for path in self.fading] + [ray.delay_s for ray in self.rays])

    @property
    def stems(self) -> tuple[FloatArray, FloatArray]:
        """Each distinct delay, and all the power that arrives then."""
        delays_s, which = np.unique(self.delays_s, return_inverse=True)
        powers = [path.power for path in self.fading] + [ray.power for ray in self.rays]
        return delays_s, np.bincount(which, powers).astype(float)

    @functools.cached_property
    def band_hz(self) -> tuple[float, float]:
        """Of the fading and the rays together. A lone ray is given some room."""
        ends = [ray.shift_hz for ray in self.rays]
        if self.fading:
            ends += Blend.of(self.fading).band_hz
        low, high = min(ends), max(ends)
        room_hz = 0 if high > low else (abs(low) or self.samp_rate / 64)
        return low - room_hz, high + room_hz

    @property
    def fade_s(self) -> float:
        """The time scale, which is one Doppler period for a Jakes spectrum."""
        if self.fading:
            return 1 / (math.sqrt(2) * Blend.of(self.fading).spread_hz)
        return 2 / float(np.ptp(self.band_hz))


def _first_entry(los_matrix: ComplexArray | None) -> complex:
    if los_matrix is None:
        return 1
    if abs(los_matrix[0, 0]) < _LEAST_FIRST_ENTRY * np.abs(los_matrix).max():
        valid = (
            f"at least {_LEAST_FIRST_ENTRY} of the largest entry, as most checks sound that pair"
        )
        raise refusal("los_matrix[0][0]", los_matrix[0, 0], valid)
    return complex(los_matrix[0, 0])


def _correlation(end: End, path: int) -> ComplexArray:
    root = end.roots[path]
    return np.eye(end.count, dtype=complex) if root is None else root @ root.conj().T


def _is_lines(model: Spectrum) -> bool:
    """Or bands so narrow that a table would blur them."""
    return isinstance(model, Rays | Comb) or model.spread_hz == 0


def _band_hz(model: Spectrum) -> tuple[float, float]:
    if _is_lines(model):
        return model.band_hz
    f_hz, below = _table(model)
    return f_hz[below <= _TAIL_POWER].max(), f_hz[below >= 1 - _TAIL_POWER].min()


def _power_below(model: Spectrum, f_hz: FloatArray) -> FloatArray:
    return model.power_below(f_hz) if _is_lines(model) else np.interp(f_hz, *_table(model))


@functools.lru_cache(maxsize=256)
def _table(model: Spectrum) -> tuple[FloatArray, FloatArray]:
    """A long run has far more frequency bins than are worth integrating one by one."""
    coarse_hz = np.linspace(*model.band_hz, 1025)
    f_hz = coarse_hz
    for _ in range(2):  # Each pass gathers the points where the power is.
        gathered_hz = np.interp(np.linspace(0, 1, 1025), model.power_below(f_hz), f_hz)
        f_hz = np.union1d(coarse_hz, gathered_hz)
    below = model.power_below(f_hz)
    below[0], below[-1] = 0, 1
    return f_hz, below
