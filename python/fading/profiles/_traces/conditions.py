# SPDX-License-Identifier: GPL-3.0-or-later
"""The standards' conditions in which unfaded paths move. Each has a total power of 0 dB."""

import math
import os
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._base.checks import FloatArray, ParameterError, integer, real
from ..._base.constants import LIGHT_M_S
from ..._base.draws import uniform
from ..._base.model import replaced
from ...doppler import Static
from .._profile import Profile, Source
from .moving import Moving, tracks_of
from .tracks import Tracks

# Birth-death repeats after this many jumps, which take 104 minutes in the standard's case.
_JUMPS = 2**15
_MAX_DELAY_S = 0.1


class Condition(Moving, Profile):
    """A standard condition, as `birth_death`, `moving_path`, `hst_sfn` and `hst_dps` give it.

    It fixes its own motion, so a channel takes no Doppler. The attributes that it has as a
    `Profile` describe its paths at time zero, with seed 0.
    """

    _parameters: tuple[tuple[str, float], ...]

    def __init__(self) -> None:
        makers = ", ".join(make.__name__ for make in CONDITIONS.values())
        raise TypeError(f"a Condition comes from one of {makers}")

    @property
    def parameters(self) -> dict[str, float]:
        """The arguments of the function that made it."""
        return dict(self._parameters)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Refuses, because a profile's file has no room for motion. A scenario has."""
        cause = f"a profile's file cannot hold the motion of {self.name}: name it in a scenario"
        raise ParameterError("path", "", got=cause)

    def __repr__(self) -> str:
        listed = ", ".join(f"{key}={value:g}" for key, value in self._parameters)
        return f"{CONDITIONS[self.name].__name__}({listed})"


def _condition(name: str, **parameters: float) -> Condition:
    kind = _KINDS[name]
    tracks = kind.tracks(0, **parameters)
    shifts_hz = 0 - np.round(tracks.carrier_hz * tracks.delay_slopes[0], 2)
    start = Profile(
        tracks.delays_s[0] * tracks.delayed,
        20 * np.log10(abs(tracks.gains[0].ravel()), dtype=float),
        doppler=[Static(shift_hz) for shift_hz in shifts_hz],
    )
    own = {"name": name, "source": kind.source, "_parameters": tuple(parameters.items())}
    return replaced(object.__new__(Condition), **start.__getstate__() | own)


@tracks_of.register
def _tracks(condition: Condition, seed: int = 0) -> Tracks:
    return _KINDS[condition.name].tracks(seed, **condition.parameters)


def birth_death(interval_s: float = 0.191, step_s: float = 1e-6, positions: int = 11) -> Condition:
    """Two equal paths that take turns to jump, one every `interval_s` (TS 25.104, annex B.4).

    A path lands on one of `positions` delays, `step_s` apart from 0 on, but not on the other's.
    The jumps come from the channel's seed.
    """
    positions = integer("positions", positions, 3, 10_000)
    return _condition(
        "birth-death",
        interval_s=real("interval_s", interval_s, 1e-6, 1e6),
        step_s=real("step_s", step_s, high=_MAX_DELAY_S / positions, above=0),
        positions=positions,
    )


def moving_path(
    swing_s: float = 5e-6, least_s: float = 1e-6, rate_rad_s: float = 0.04
) -> Condition:
    """Two equal paths, of which one lags by least + swing (1 + sin(rate t)) / 2 (TS 25.141, D.3).

    Only the delay moves: the phases stay.
    """
    return _condition(
        "moving-path",
        swing_s=real("swing_s", swing_s, 0, _MAX_DELAY_S),
        least_s=real("least_s", least_s, 0, _MAX_DELAY_S),
        rate_rad_s=real("rate_rad_s", rate_rad_s, 1e-9, 1e6),
    )


def hst_sfn(
    doppler_hz: float = 870, speed_kmh: float = 500, spacing_m: float = 700, offset_m: float = 150
) -> Condition:
    """A train that hears the four nearest radio heads at once (TS 38.101-4, annex B.3.2).

    The heads are `spacing_m` apart (Ds) and `offset_m` off the track (Dmin). The train passes one
    at time zero. `doppler_hz` is the shift of a head that lies straight ahead.
    """
    return _train("HST-SFN", doppler_hz, speed_kmh, spacing_m, offset_m)


def hst_dps(
    doppler_hz: float = 870, speed_kmh: float = 500, spacing_m: float = 700, offset_m: float = 150
) -> Condition:
    """The train of `hst_sfn`, which hears only the nearest head, with no delay (annex B.3.3)."""
    return _train("HST-DPS", doppler_hz, speed_kmh, spacing_m, offset_m)


def _train(
    name: str, doppler_hz: float, speed_kmh: float, spacing_m: float, offset_m: float
) -> Condition:
    spacing_m = real("spacing_m", spacing_m, 1, 1e6)
    return _condition(
        name,
        doppler_hz=real("doppler_hz", doppler_hz, 0, 1e6),
        speed_kmh=real("speed_kmh", speed_kmh, 1e-3, 1e5),
        spacing_m=spacing_m,
        offset_m=real("offset_m", offset_m, spacing_m / 1000, 1e6),
    )


def _birth_death_tracks(seed: int, interval_s: float, step_s: float, positions: int) -> Tracks:
    # Each landing is any place but the one before it, which the other path now holds.
    draws = uniform(seed, "birth-death", 0, (_JUMPS,))
    hops = 1 + (draws * (positions - 1)).astype(int)
    hops[0] = draws[0] * positions
    places = hops.cumsum() % positions
    if places[-1] == places[0]:
        places[-1] = min({0, 1, 2} - {places[0], places[-2]})
    held = np.stack([places, np.roll(places, -1)], 1)
    held[1::2] = held[1::2, ::-1]
    times_s = np.repeat(np.arange(_JUMPS + 1) * interval_s, 2)[1:-1]
    return _two_equal_paths(times_s, np.repeat(held * step_s, 2, 0), np.zeros((2 * _JUMPS, 2)))


def _moving_path_tracks(_seed: int, swing_s: float, least_s: float, rate_rad_s: float) -> Tracks:
    angles = np.linspace(0, 2 * np.pi, 513)
    lags_s = least_s + swing_s / 2 * (1 + np.sin(angles))
    slopes = swing_s / 2 * rate_rad_s * np.cos(angles)
    return _two_equal_paths(angles / rate_rad_s, np.outer(lags_s, [0, 1]), np.outer(slopes, [0, 1]))


def _two_equal_paths(times_s: FloatArray, delays_s: FloatArray, slopes: FloatArray) -> Tracks:
    gains = np.full((*delays_s.shape, 1, 1), math.sqrt(0.5), np.complex64)
    return Tracks(times_s, gains, np.zeros_like(gains), delays_s, slopes, loop=True)


def _train_tracks(
    heads: int, doppler_hz: float, speed_kmh: float, spacing_m: float, offset_m: float
) -> Tracks:
    """A slot follows a head until it is the farthest, and then takes the one as far ahead."""
    speed = speed_kmh / 3.6
    # Heads change at a multiple of half the spacing, where a doubled time lets the slopes jump.
    halves = np.arange(2 * heads)[:, None] / 2
    within = np.linspace(0, 0.5, 64 + math.ceil(32 * spacing_m / offset_m))
    first = np.arange(heads) - (heads - 1) // 2
    ahead = heads / 2 - (heads / 2 - first + halves) % heads
    along_m = spacing_m * (ahead[:, None] - within[:, None]).reshape(-1, heads)
    range_m = np.hypot(along_m, offset_m)
    range_rates = -speed * along_m / range_m

    powers = range_m**-2 / (range_m**-2).sum(1, keepdims=True)
    growth = -range_rates / range_m
    slopes = np.sqrt(powers) * (growth - (powers * growth).sum(1, keepdims=True))
    return Tracks(
        (halves + within).ravel() * spacing_m / speed,
        np.sqrt(powers).astype(np.complex64)[..., None, None],
        slopes.astype(np.complex64)[..., None, None],
        range_m / LIGHT_M_S,
        range_rates / LIGHT_M_S,
        carrier_hz=doppler_hz * LIGHT_M_S / speed,
        loop=True,
        delayed=heads > 1,
    )


class _Kind(NamedTuple):
    make: Callable[..., Condition]
    tracks: Callable[..., Tracks]
    """From the channel's seed, and the parameters by keyword."""
    source: Source


def _source(standard: str, annex: str, note: str) -> Source:
    checked = ("public programs and text copies of the standard",)
    return Source(f"3GPP TS {standard}", f"annex {annex}", "one source", checked, note)


_KINDS = {
    "birth-death": _Kind(
        birth_death,
        _birth_death_tracks,
        _source("25.104", "B.4", "The delays are the standard's plus 5 us."),
    ),
    "moving-path": _Kind(
        moving_path,
        _moving_path_tracks,
        _source("25.141", "D.3", "The formula of the lag is from memory."),
    ),
    "HST-SFN": _Kind(
        hst_sfn,
        lambda _seed, **layout: _train_tracks(4, **layout),
        _source("38.101-4", "B.3.2", "NR at 15 kHz."),
    ),
    "HST-DPS": _Kind(
        hst_dps,
        lambda _seed, **layout: _train_tracks(1, **layout),
        _source("38.101-4", "B.3.3", "NR at 15 kHz."),
    ),
}
FAMILY = "3GPP conditions with moving paths"
CONDITIONS = {name: kind.make for name, kind in _KINDS.items()}
