# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks the delay profile, on snapshots a fade apart."""

import math

import numpy as np

from . import _drawing, _estimators
from ._check_doppler import POWER_ALLOWANCE
from ._findings import Findings, none_apply
from ._probes import Pulse, ray_shifts_hz, snapshots
from ._rays import AMPLITUDE_ALLOWANCE, power_range
from ._rows import judged
from ._scatter import Scatter
from ._sounder import Sounder
from ._theory import Blend
from ._units import quantity

_MOST_TAPS_IN_FULL = 512


def check_delays(sounder: Sounder) -> Findings:
    """The pulse is shaped before it is sent, so its echoes keep their shape at any Doppler."""
    name, theory = "Delay profile", sounder.theory
    if theory.delays_s.max() == 0:
        return none_apply((name,), "no path is delayed")
    if not theory.fading and any(ray.is_frozen for ray in theory.rays):
        return none_apply((name,), "a path at 0 Hz is one random draw")
    pulse = Pulse(sounder)
    reach, pulses = pulse.reach, pulse.echoes
    taps = np.arange(math.ceil(theory.delays_s.max() * theory.samp_rate) + 2 * reach + 1)
    if taps.size > _MOST_TAPS_IN_FULL:
        starts = np.round(theory.delays_s * theory.samp_rate).astype(int)
        taps = np.unique(np.add.outer(starts, np.arange(2 * reach + 1)))
    pattern = np.zeros((sounder.inputs, taps[-1] + 1 + sounder.latency), np.complex64)
    pattern[0, : 2 * reach + 1] = pulse.samples
    kept = taps + sounder.latency
    rays, fading, rate_hz = snapshots(sounder, "pulses", pattern, kept, 1, sounder.memory)

    expected, room, ray_error = np.zeros((3, taps.size))
    shifts_hz = ray_shifts_hz(theory)
    for model in Blend.of(theory.fading).shares:
        paths = [path for path in theory.fading if path.doppler == model]
        powers = [p.power for p in paths] @ pulses([p.delay_s for p in paths], taps) ** 2
        scatter = Scatter(Blend.of(paths, theory.offset_hz), rate_hz, len(fading), theory.sinusoids)
        expected += powers
        room += powers * (scatter.tolerance() + POWER_ALLOWANCE)
        ray_error += powers * scatter.amplitude_tolerance(shifts_hz) ** 2
    room += (np.sqrt(expected) + AMPLITUDE_ALLOWANCE) ** 2 - expected
    measured = _estimators.delay_profile(fading, theory.samp_rate)[1]
    parts = [(measured, expected, room)]
    if theory.rays and not any(ray.is_frozen for ray in theory.rays):
        weights = pulses([ray.delay_s for ray in theory.rays], taps)
        bounds = power_range(theory.rays, weights, rate_hz, len(rays), np.sqrt(ray_error))
        parts.append((_estimators.delay_profile(rays, theory.samp_rate)[1], *bounds))
    delays_s = (taps - reach) / theory.samp_rate

    def note(index: int) -> str:
        what, delay = ("fading", "direct")[index // taps.size], delays_s[index % taps.size]
        return f"{what} power at {quantity(delay, 's')}; worst of {taps.size} taps"

    curves, totals = np.concatenate(parts, axis=1), np.sum(parts, axis=0)
    row = judged(name, curves[0], curves[1], curves[2], curves[1].max(), note)
    width_s = 2 * math.sqrt(math.log(2)) * pulse.sigma / theory.samp_rate
    width, captions = quantity(width_s, "s"), {}
    if np.any(np.diff(theory.stems[0]) < width_s):
        captions[name] = (
            f"Paths less than {width} apart are not resolved at this sample rate: "
            "their echoes merge into one hump."
        )
    return Findings(
        [row],
        {
            name: lambda axes: _drawing.draw_delays(
                axes, delays_s, totals[0], theory.stems, totals[1]
            )
        },
        [f"Delays: the echoes of {len(fading):,} pulses, each {width} wide."],
        captions,
    )
