# SPDX-License-Identifier: GPL-3.0-or-later
"""A channel as snapshots of its paths, from a ray tracer, a sounder or another simulator."""

import hashlib
import os
import weakref
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._base.checks import FloatArray, flag, real, refusal
from ..._base.model import Model
from ..._text.output import whole_file
from ..._text.text import checked_path
from .._profile import MAX_PATHS
from . import layouts, slots
from .matching import matched
from .moving import Moving, tracks_of
from .snapshots import checked_paths, checked_times, numbers, warn_of_turns
from .splines import joined
from .tracks import Gains, Tracks, mean_powers

VERSION_KEY, VERSION = "gr_fading_trace", 1

MAX_CARRIER_HZ = 1e15
_SAVED = ("times_s", "gains", "delays_s", "carrier_hz", "loop")


class Trace(Moving, Model):
    """Snapshots of each path's gain and delay, which a channel joins with cubic splines.

    Args:
        times_s: The snapshots' times, which rise, evenly or not. The first is time zero.
        gains: Complex, as (time, path) or (time, path, rx, tx).
        delays_s: (path,) or (time, path). NaN or a negative delay means that the path is absent.
            A path that appears or ends fades over one interval.
        carrier_hz: Give it if the gains hold exp(-j 2 pi carrier delay). That term then follows
            the joined delay, so snapshots may be many wavelengths apart. 0 is none.
        match: Follow each path by its delay and gain, because their order means nothing.
        loop: Join the first snapshot one mean interval after the last. Otherwise the last holds.
        normalize: Scale the mean power to 0 dB.

    The attributes hold the trace as it is played. With `match`, or with over 256 paths, a column
    holds one path after another.
    """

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
            carrier_hz = real("carrier_hz", carrier_hz, 0, MAX_CARRIER_HZ) or None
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
        super().__init__(
            times_s=times, gains=kept, delays_s=delays, carrier_hz=carrier_hz, loop=loop,
            name="trace",
        )  # fmt: skip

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

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .npz file for `profiles.load_trace`. It appears whole or not at all."""
        file = checked_path(path)
        if file.suffix.lower() != ".npz":
            raise refusal("a trace's file", str(file), "named .npz", name="path")
        arrays = {key: value for key in _SAVED if (value := getattr(self, key)) is not None}
        arrays[VERSION_KEY] = VERSION
        with whole_file(file) as output:
            np.savez(output, **arrays)

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of all that decides the channel, in hexadecimal. Equal traces share it."""
        delays_s = _in_full(self.gains, self.delays_s)[1]
        found = hashlib.sha256(repr((self.gains.shape, self.carrier_hz, self.loop)).encode())
        for array in (self.times_s, self.gains, delays_s):
            found.update(np.ascontiguousarray(array).data)
        return found.hexdigest()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Keeps the arrays themselves, which are its own already and may be huge."""
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        vars(self).update(state)

    def __eq__(self, other: object) -> bool:
        return self.digest == other.digest if isinstance(other, Trace) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        count, paths = self.gains.shape[:2]
        antennas = ", {1} tx, {0} rx".format(*self.antennas) if self.antennas else ""
        size = f"{count} snapshot{'s' * (count > 1)} of {paths} path{'s' * (paths > 1)}"
        return f"<Trace {self.name}: {size}{antennas}, {self.duration_s:.4g} s>"


_joined: weakref.WeakKeyDictionary[Trace, Tracks] = weakref.WeakKeyDictionary()


@tracks_of.register
def _tracks(trace: Trace, seed: int = 0) -> Tracks:
    """Equal traces share their tables, for as long as the first of them lives."""
    if (tracks := _joined.get(trace)) is None:
        paths = _in_full(trace.gains, trace.delays_s)
        tracks = _joined[trace] = joined(trace.times_s, *paths, trace.carrier_hz or 0.0, trace.loop)
    return tracks


def _in_full(gains: Gains, delays_s: FloatArray) -> tuple[Gains, FloatArray]:
    """Views as (time, path, rx, tx) and (time, path)."""
    wide = gains if gains.ndim == 4 else gains[..., None, None]
    return wide, delays_s if delays_s.ndim == 2 else np.broadcast_to(delays_s, gains.shape[:2])
