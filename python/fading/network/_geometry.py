# SPDX-License-Identifier: GPL-3.0-or-later
"""How two nodes move about each other, and the tracks that carry that to the engine."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._base.checks import FloatArray, ParameterError
from ..pathloss.internal import LIGHT_M_S, Span
from ..profiles.internal import Tracks, hermite
from ._node import Node
from ._route import speeds_m_s

Indices = NDArray[np.intp]

# A track is within this share of the true gain, and this many radians of the true phase.
_TOLERANCE = 1e-4
# A receiver can sum links whose knots fall together, as they do if their grids start on multiples
# of this many samples.
_ALIGNMENT = 4096
_CHECKED_AT = np.array([[0.23], [0.5], [0.81]])
_MAX_ROWS = 2**21


@dataclass(frozen=True, eq=False)
class Motion:
    """Two placed nodes. A leg lasts while both keep their velocities; the last has no end."""

    ends: tuple[Node, Node]
    carrier_hz: float

    @cached_property
    def times_s(self) -> FloatArray:
        """The start of each leg."""
        moving = [rows[:, 0] for rows in self._waypoints if speeds_m_s(rows).any()]
        return np.unique(np.concatenate([[0.0], *moving]))

    @property
    def moves(self) -> bool:
        return len(self.times_s) > 1

    @cached_property
    def speeds_m_s(self) -> FloatArray:
        """The sum of both ends' speeds on each leg."""
        return np.linalg.norm(self._velocities, axis=2).sum(axis=0)

    @property
    def mean_speeds_m_s(self) -> list[float]:
        """Of each end, over its own route."""
        return [
            float(np.average(speeds_m_s(rows), weights=np.diff(rows[:, 0]))) if len(rows) > 1 else 0
            for rows in self._waypoints
        ]

    @cached_property
    def turning_times_s(self) -> FloatArray:
        """The start of each leg, and its moment of closest approach."""
        apart, closing = np.diff(self._places, axis=0)[0], np.diff(self._velocities, axis=0)[0]
        after_s = -(apart * closing).sum(1) / np.maximum((closing**2).sum(1), 1e-300)
        nearest_s = self.times_s[:-1] + after_s[:-1].clip(0, np.diff(self.times_s))
        return np.union1d(self.times_s, nearest_s)

    def legs_at(self, times_s: FloatArray) -> Indices:
        return np.searchsorted(self.times_s, times_s, "right") - 1

    def span(self, times_s: FloatArray, legs: Indices | None = None) -> Span:
        first, second = self._places_at(times_s, legs)
        apart, heights = second - first, (first[..., 2], second[..., 2])
        ground_m = np.hypot(apart[..., 0], apart[..., 1])
        return Span(ground_m, np.maximum(*heights), np.minimum(*heights), self.carrier_hz)

    def flight(self, times_s: FloatArray, legs: Indices | None = None) -> FloatArray:
        """The time of flight, and its slope."""
        legs = self.legs_at(times_s) if legs is None else legs
        apart = np.diff(self._places_at(times_s, legs), axis=0)[0]
        closing = np.diff(self._velocities[:, legs], axis=0)[0]
        range_m = np.linalg.norm(apart, axis=-1)
        return (
            np.stack([range_m, (apart * closing).sum(-1) / np.maximum(range_m, 1e-30)]) / LIGHT_M_S
        )

    def travelled(self, times_s: FloatArray, legs: Indices) -> FloatArray:
        """The distance that both ends have covered, and its slope."""
        before_m = np.append(0, np.cumsum(self.speeds_m_s[:-1] * np.diff(self.times_s)))
        speeds = self.speeds_m_s[legs]
        return np.stack([before_m[legs] + speeds * (times_s - self.times_s[legs]), speeds])

    @property
    def _waypoints(self) -> list[FloatArray]:
        return [end.waypoints for end in self.ends if end.waypoints is not None]

    @cached_property
    def _places(self) -> FloatArray:
        """(end, leg, axis), at the start of each leg."""
        return np.stack([end.position_at(self.times_s) for end in self.ends])

    @cached_property
    def _velocities(self) -> FloatArray:
        moved = np.diff(self._places, axis=1) / np.diff(self.times_s)[:, None]
        return np.pad(moved, ((0, 0), (0, 1), (0, 0)))

    def _places_at(self, times_s: FloatArray, legs: Indices | None) -> FloatArray:
        """A leg that is given goes straight on, beyond its own times."""
        legs = self.legs_at(times_s) if legs is None else legs
        since_s = (times_s - self.times_s[legs])[..., None]
        return self._places[:, legs] + self._velocities[:, legs] * since_s


@dataclass(frozen=True, eq=False)
class Course:
    """A link's motion as tracks, with rows as close as its gain and its carrier's phase need.

    `gains` gives the amplitudes over a span.
    """

    motion: Motion
    gains: Callable[[Span], np.ndarray]
    samp_rate: float

    @cached_property
    def first_gain(self) -> float:
        """The amplitude at time zero, to which `route` is relative."""
        return max(float(abs(self.gains(self.motion.span(np.zeros(1)))[0])), 1e-15)

    @cached_property
    def route(self) -> Tracks:
        """The gain and the delay that all paths share."""
        gains = self._gains_at(*self._rows) / self.first_gain
        return self._tracks(gains, self.motion.flight(*self._rows), 0, delayed=True)

    @cached_property
    def ray(self) -> Tracks:
        """The carrier's phase along the straight path."""
        delays = self.motion.flight(*self._rows)
        return self._tracks(np.array([[1], [0]]), delays, self.motion.carrier_hz, delayed=False)

    @cached_property
    def travel(self) -> Tracks:
        """A clock that keeps real time while the nodes are at their fastest."""
        clock = self.motion.travelled(*self._rows) / (self.motion.speeds_m_s.max() or 1)
        return self._tracks(np.array([[1], [0]]), clock, 0, delayed=False)

    @property
    def num_rows(self) -> int:
        return len(self._rows[0])

    def _tracks(self, gains: np.ndarray, delays: FloatArray, hz: float, delayed: bool) -> Tracks:
        both = np.broadcast_to(gains, delays.shape).astype(np.complex64).reshape(2, -1, 1, 1, 1)
        delays_s, slopes = delays[..., None]
        return Tracks(self._rows[0], both[0], both[1], delays_s, slopes, hz, False, delayed)

    @property
    def _finest_m(self) -> float:
        return min(LIGHT_M_S / self.motion.carrier_hz / 64, 0.01)

    def _gains_at(self, times_s: FloatArray, legs: Indices) -> np.ndarray:
        """The gains, and their slopes."""
        step_s = self._finest_m / 4 / np.maximum(self.motion.speeds_m_s[legs], 1e-9)
        sides = np.array([-1, 0, 1]).reshape(3, *[1] * times_s.ndim)
        before, gains, after = self.gains(
            self.motion.span(times_s + sides * step_s, np.broadcast_to(legs, (3, *times_s.shape)))
        )
        return np.stack([gains, (after - before) / (2 * step_s)])

    @cached_property
    def _rows(self) -> tuple[FloatArray, Indices]:
        """Times, with their legs. One is given twice where a new grid of knots should start."""
        if not self.motion.moves:
            return np.zeros(1), np.zeros(1, np.intp)
        turns_s = self.motion.times_s
        aligned_s = (
            np.ceil(turns_s[:-1] * self.samp_rate / _ALIGNMENT) * _ALIGNMENT / self.samp_rate
        )
        restarts_s = np.union1d(turns_s, aligned_s[aligned_s < turns_s[1:]])
        # The last leg stands still. A piece of it realigns the grid that the table then holds.
        last_s = (math.floor(turns_s[-1] * self.samp_rate / _ALIGNMENT) + 1) * _ALIGNMENT
        restarts_s = np.append(restarts_s, last_s / self.samp_rate)

        found, pending = [restarts_s], np.stack([restarts_s[:-1], restarts_s[1:]])
        while (pending := pending[:, self._are_rough(pending)]).size:
            found.append(middles := self._middles(pending))
            pending = np.concatenate([[pending[0], middles], [middles, pending[1]]], axis=1)
            if sum(map(len, found)) > _MAX_ROWS:
                cause = f"the <path_loss> varies too often to follow in {_MAX_ROWS} steps"
                raise ParameterError("path_loss", f"{cause}; use a shorter <route>")
        times_s = np.sort(np.concatenate([*found, restarts_s[1:-1]]))
        ends_piece = np.append(np.diff(times_s) == 0, False)
        legs = self.motion.legs_at(times_s)
        return times_s, np.where(ends_piece, np.roll(legs, 1), legs)

    def _are_rough(self, ends_s: FloatArray) -> NDArray[np.bool_]:
        """Whether a cubic over each interval misses the truth, and could be cut in two."""
        step_s = ends_s[1] - ends_s[0]
        times_s = np.concatenate([ends_s, ends_s[0] + _CHECKED_AT * step_s])
        legs = np.broadcast_to(self.motion.legs_at(ends_s[0]), times_s.shape)

        def errors(values: np.ndarray, slopes: np.ndarray) -> FloatArray:
            return abs(hermite(values[:2], slopes[:2], step_s, _CHECKED_AT) - values[2:]).max(0)

        gains, flight = self._gains_at(times_s, legs), self.motion.flight(times_s, legs)
        turn_hz = max(2 * np.pi * self.motion.carrier_hz, self.samp_rate)
        misses = errors(*gains) > _TOLERANCE * abs(gains[0]).min(0)
        misses |= errors(*flight) * turn_hz > _TOLERANCE
        # The shift is the slope of the phase, which a short interval can miss unseen.
        speeds = self.motion.speeds_m_s[legs[0]]
        misses |= errors(*flight) * LIGHT_M_S > _TOLERANCE / 2 * speeds * step_s
        return misses & (speeds * step_s > self._finest_m) & (step_s * self.samp_rate > 4)

    def _middles(self, ends_s: FloatArray) -> FloatArray:
        """Near the middle of each interval, on as round a sample as there is."""
        samples = ends_s * self.samp_rate
        unit = 2 ** np.floor(np.log2((samples[1] - samples[0]) / 2))
        return np.round(samples.mean(0) / unit) * unit / self.samp_rate
