# SPDX-License-Identifier: GPL-3.0-or-later
"""A channel as snapshots of its paths, from a ray tracer, a sounder or another simulator."""

import hashlib
import os
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._base.checks import FloatArray, flag, real, refusal
from ..._text.output import whole_file
from ..._text.text import checked_path
from .._profile import MAX_PATHS
from . import layouts, slots
from .matching import matched
from .moving import Moving
from .snapshots import checked_paths, checked_times, numbers, warn_of_turns
from .splines import joined
from .tracks import Gains, Tracks, mean_powers

VERSION_KEY, VERSION = "gr_fading_trace", 1

_MAX_CARRIER_HZ = 1e15
_STATE = ("times_s", "gains", "delays_s", "carrier_hz", "loop", "name")


class Trace(Moving):
    """Snapshots of each path's gain and delay, which a channel joins with cubic splines.

    Args:
        times_s: The snapshots' times, which rise, evenly or not. The first is time zero.
        gains: Complex, as (time, path) or (time, path, rx, tx).
        delays_s: (path,) or (time, path). NaN or a negative delay means that the path is absent.
            A path that appears or ends fades over one interval.
        carrier_hz: Give it if the gains hold exp(-j 2 pi carrier delay). That term then follows
            the joined delay, so snapshots may be many wavelengths apart.
        match: Follow each path by its delay and gain, because their order means nothing.
        loop: Join the first snapshot one mean interval after the last. Otherwise the last holds.
        normalize: Scale the mean power to 0 dB.

    The attributes hold the trace as it is played. With `match`, or with over 256 paths, a column
    holds one path after another.
    """

    takes_doppler = True
    source = None

    times_s: FloatArray
    gains: Gains
    delays_s: FloatArray
    carrier_hz: float | None
    loop: bool

    def __init__(
        self,
        times_s: ArrayLike,
        gains: ArrayLike,
        delays_s: ArrayLike,
        *,
        carrier_hz: float | None = None,
        match: bool = False,
        loop: bool = False,
        normalize: bool = False,
    ) -> None:
        if carrier_hz is not None:
            carrier_hz = real("carrier_hz", carrier_hz, high=_MAX_CARRIER_HZ, above=0)
        match, loop = flag("match", match), flag("loop", loop)
        normalize = flag("normalize", normalize)
        times = checked_times(times_s)
        kept, delays = checked_paths(times.size, gains, delays_s)
        antennas = kept.shape[2:]
        # Fixed delays leave nothing to match.
        if match and delays.ndim == 2:
            kept, delays = matched(times, *_in_full(kept, delays), carrier_hz or 0)
        elif kept.shape[1] > MAX_PATHS:
            kept, delays = _in_full(kept, delays)
            kept, delays = slots.in_slots(slots.runs(*np.nonzero(delays >= 0)), kept, delays)
        kept = kept.reshape(kept.shape[:2] + antennas)
        if normalize:
            power = mean_powers(times, _in_full(kept, delays)[0]).sum()
            if power < 1e-60:
                raise refusal("normalize", True, "False for a trace whose gains are all zero")
            kept *= power**-0.5
        warn_of_turns(*_in_full(kept, delays), carrier_hz)
        state = (times, kept, delays, carrier_hz, loop, "trace")
        self.__setstate__(dict(zip(_STATE, state, strict=True)))

    @classmethod
    def from_sionna(
        cls,
        a: object,
        tau: object,
        times_s: ArrayLike,
        carrier_hz: float | None,
        *,
        link: tuple[int, int] | None = None,
        loop: bool = False,
        normalize: bool = False,
    ) -> "Trace":
        """From the results of Sionna's `cir(normalize_delays=False)`, whose paths are matched.

        They are stacked or listed by snapshot, or are one result with its own time axis.
        `link=(tx, rx)` picks one of several transmitters and receivers.
        """
        gains, delays_s = layouts.sionna(a, tau, link)
        return cls(
            times_s, gains, delays_s, carrier_hz=carrier_hz, loop=loop, normalize=normalize,
            match=layouts.is_retraced(delays_s),
        )  # fmt: skip

    @classmethod
    def from_matlab(
        cls, path_gains: ArrayLike, delays_s: ArrayLike, times_s: ArrayLike, **options: Any
    ) -> "Trace":
        """From MATLAB's path gains, (time, path, tx, rx). The options are those of `Trace`."""
        times = numbers("times_s", times_s).squeeze()
        return cls(times, *layouts.matlab(path_gains, delays_s), **options)

    @property
    def antennas(self) -> tuple[int, int] | None:
        return (self.gains.shape[2], self.gains.shape[3]) if self.gains.ndim == 4 else None

    @property
    def duration_s(self) -> float:
        """The time of the last snapshot, or the period of a loop."""
        intervals = self.times_s.size - 1
        return float(self.times_s[-1]) * (1 + 1 / intervals if self.loop and intervals else 1)

    def tracks(self, seed: int = 0) -> Tracks:
        return self._tracks

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .npz file for `profiles.load_trace`. It appears whole or not at all."""
        file = checked_path(path)
        if file.suffix.lower() != ".npz":
            raise refusal("a trace's file", str(file), "named .npz", name="path")
        arrays = {key: getattr(self, key) for key in _STATE if key != "name"}
        arrays = {key: value for key, value in arrays.items() if value is not None}
        arrays[VERSION_KEY] = VERSION
        with whole_file(file) as output:
            np.savez(output, **arrays)

    def named(self, name: str) -> "Trace":
        """The same trace under another name, for reports and pictures."""
        renamed = object.__new__(Trace)
        renamed.__setstate__(self.__getstate__() | {"name": str(name)})
        return renamed

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of all that decides the channel, in hexadecimal. Equal traces share it."""
        delays_s = _in_full(self.gains, self.delays_s)[1]
        found = hashlib.sha256(repr((self.gains.shape, self.carrier_hz, self.loop)).encode())
        for array in (self.times_s, self.gains, delays_s):
            found.update(np.ascontiguousarray(array).data)
        return found.hexdigest()

    @cached_property
    def _tracks(self) -> Tracks:
        gains, delays_s = _in_full(self.gains, self.delays_s)
        return joined(self.times_s, gains, delays_s, self.carrier_hz or 0.0, self.loop)

    def __getstate__(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in _STATE}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        vars(self).update(state)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Trace is immutable, so {name} cannot be set")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a Trace is immutable, so {name} cannot be deleted")

    def __eq__(self, other: object) -> bool:
        return self.digest == other.digest if isinstance(other, Trace) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        count, paths = self.gains.shape[:2]
        antennas = ", {1} tx, {0} rx".format(*self.antennas) if self.antennas else ""
        size = f"{count} snapshot{'s' * (count > 1)} of {paths} path{'s' * (paths > 1)}"
        return f"<Trace {self.name}: {size}{antennas}, {self.duration_s:.4g} s>"


def _in_full(gains: Gains, delays_s: FloatArray) -> tuple[Gains, FloatArray]:
    """Views as (time, path, rx, tx) and (time, path)."""
    wide = gains if gains.ndim == 4 else gains[..., None, None]
    return wide, delays_s if delays_s.ndim == 2 else np.broadcast_to(delays_s, gains.shape[:2])
