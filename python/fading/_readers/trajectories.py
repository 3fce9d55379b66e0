# SPDX-License-Identifier: GPL-3.0-or-later
"""Motions that set live parameters by a formula, and the ramps that follow them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from .._base.checks import FloatArray, real
from .._base.constants import LIGHT_M_S
from .._link.changes import Change
from .._plain.catalog import Models
from ..doppler import from_speed

_EARTH_RADIUS_M = 6_371e3
_EARTH_GM = 3.986004418e14

# How far a ramp may be from its curve. The delay's bound is an error of -65 dB at the band's edge.
_DELAY_ERROR_SAMPLES = 2e-4
_SHIFT_ERROR_OF_PEAK = 1e-4
_LOSS_ERROR_DB = 1e-3
_FIRST_RAMPS = 64
_MAX_RAMPS = 250_000

Curve = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True)
class Trajectory:
    """A function of the seconds since its start for each parameter that it sets."""

    duration_s: float
    curves: dict[str, Curve]

    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest value of each parameter."""
        # Every curve here has its extremes at a whole number of quarters of the way.
        times_s = np.linspace(0, self.duration_s, 5)
        values = {name: curve(times_s) for name, curve in self.curves.items()}
        return {name: (float(v.min()), float(v.max())) for name, v in values.items()}

    def changes(self, start: int, length: int, samp_rate: float) -> Iterator[Change]:
        """For each parameter, a step to its first value and then ramps for `length` samples."""
        for name, (low, high) in self.ranges().items():
            error = {
                "delay_s": _DELAY_ERROR_SAMPLES / samp_rate,
                "frequency_offset_hz": _SHIFT_ERROR_OF_PEAK * max(-low, high),
                "path_loss_db": _LOSS_ERROR_DB,
            }[name]
            knots = _knots(self.curves[name], length, samp_rate, error)
            values = np.clip(self.curves[name](knots / samp_rate), low, high).tolist()
            times = knots.tolist()
            yield Change({name: values[0]}, start)
            for begin, end, value in zip(times, times[1:], values[1:], strict=False):
                yield Change({name: value}, start + begin, (end - begin) / samp_rate)


def _knots(curve: Curve, length: int, samp_rate: float, error: float) -> np.ndarray:
    """Samples between which straight lines stay within `error`, found by halving."""
    knots = np.unique([length * part // _FIRST_RAMPS for part in range(_FIRST_RAMPS + 1)])
    # The middle alone would pass a stretch that bends one way and then the other.
    parts = np.linspace(0, 1, 5)[:, np.newaxis]
    while len(knots) <= _MAX_RAMPS:
        lengths = np.diff(knots)
        values = curve((knots[:-1] + parts * lengths) / samp_rate)
        lines = values[0] + parts * (values[-1] - values[0])
        split = (np.abs(values - lines).max(axis=0) > error) & (lengths > 1)
        if not split.any():
            return knots
        knots = np.union1d(knots, (knots[:-1] + lengths // 2)[split])
    raise ValueError(f"this trajectory needs over {_MAX_RAMPS} ramps; check its units")


def _positive(name: str, value: object) -> float:
    return real(name, value, 1e-12, 1e12)


def _train(ds_m: float, dmin_m: float, speed_kmh: float, max_doppler_hz: float) -> Trajectory:
    """One period of 3GPP TS 36.101 B.3: masts `ds_m` apart stand `dmin_m` from the track."""
    spacing_m, aside_m = _positive("ds_m", ds_m), _positive("dmin_m", dmin_m)
    speed = _positive("speed_kmh", speed_kmh) / 3.6
    peak_hz = real("max_doppler_hz", max_doppler_hz, 0, 1e12)

    def shift_hz(time_s: FloatArray) -> FloatArray:
        ahead_m = np.abs(speed * time_s - spacing_m) - spacing_m / 2
        return peak_hz * ahead_m / np.hypot(aside_m, ahead_m)

    return Trajectory(2 * spacing_m / speed, {"frequency_offset_hz": shift_hz})


def _moving_delay(span_s: float, omega_rad_per_s: float) -> Trajectory:
    """One period of 3GPP TS 36.141 B.4, raised by half the span so as never to be negative."""
    half_s, omega = _positive("span_s", span_s) / 2, _positive("omega_rad_per_s", omega_rad_per_s)
    return Trajectory(2 * math.pi / omega, {"delay_s": lambda t: half_s * (1 + np.sin(omega * t))})


def _satellite_pass(
    altitude_km: float,
    carrier_hz: float,
    max_elevation_deg: float = 90,
    min_elevation_deg: float = 10,
) -> Trajectory:
    """A circular orbit over a still, round Earth. Delay and loss are 0 at the closest approach."""
    ground_m = _EARTH_RADIUS_M
    orbit_m = ground_m + 1e3 * real("altitude_km", altitude_km, 100, 50_000)
    cycles_per_m = from_speed(3.6, _positive("carrier_hz", carrier_hz))  # the Hz of 1 m/s
    lowest_deg = real("min_elevation_deg", min_elevation_deg, 0, 89)
    highest_deg = real("max_elevation_deg", max_elevation_deg, lowest_deg + 0.01, 90)

    def cos_at_centre(elevation_deg: float) -> float:
        """Of the angle between the terminal and the satellite, seen from the Earth's centre."""
        elevation = math.radians(elevation_deg)
        return math.cos(math.acos(ground_m / orbit_m * math.cos(elevation)) - elevation)

    rad_per_s = math.sqrt(_EARTH_GM / orbit_m**3)
    half_arc = math.acos(cos_at_centre(lowest_deg) / cos_at_centre(highest_deg))
    product = ground_m * orbit_m * cos_at_centre(highest_deg)
    closest_m = math.sqrt(ground_m**2 + orbit_m**2 - 2 * product)

    def range_m(time_s: FloatArray) -> FloatArray:
        return np.sqrt(
            closest_m**2 + 4 * product * np.sin((rad_per_s * time_s - half_arc) / 2) ** 2
        )

    def shift_hz(time_s: FloatArray) -> FloatArray:
        closing = product * rad_per_s * np.sin(half_arc - rad_per_s * time_s) / range_m(time_s)
        return cycles_per_m * closing

    curves: dict[str, Curve] = {
        "frequency_offset_hz": shift_hz,
        "delay_s": lambda t: np.maximum(range_m(t) - closest_m, 0) / LIGHT_M_S,
        "path_loss_db": lambda t: 20 * np.log10(range_m(t) / closest_m),
    }
    return Trajectory(2 * half_arc / rad_per_s, curves)


TRAJECTORIES: Models = {
    "train": _train,
    "moving_delay": _moving_delay,
    "satellite_pass": _satellite_pass,
}
