# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks paths at 0 Hz. Each is one Rayleigh draw, so only a gain that no draw gives is wrong."""

import math

import numpy as np

from .._base.checks import FloatArray
from ._findings import Findings, none_apply
from ._probes import Pulse, compared_ports, ray_shifts_hz, snapshots
from ._rays import AMPLITUDE_ALLOWANCE
from ._rows import judged
from ._scatter import Scatter
from ._sounder import Sounder
from ._style import db
from ._theory import Blend
from ._units import quantity

# That of a Gaussian error past five standard deviations, on one side.
_CHANCE = 3e-7


def check_draws(sounder: Sounder) -> Findings:
    """For each pair of antennas: the echo at each frozen path's delay, and all those together."""
    name, theory = "Frozen gain", sounder.theory
    frozen = np.array([ray.is_frozen for ray in theory.rays])
    if not frozen.any():
        return none_apply((name,), "no path is at 0 Hz")
    pulse, (inputs, outputs) = Pulse(sounder), compared_ports(sounder.inputs, sounder.outputs)
    if theory.pair_blends is not None or theory.has_los_matrix:
        # The theory's powers are then the first pair's alone.
        inputs = outputs = 1
    delays_s = np.array([ray.delay_s for ray in theory.rays])
    taps = np.unique(np.round(delays_s[frozen] * theory.samp_rate)).astype(int) + pulse.reach
    turn = sounder.memory + pulse.samples.size
    one = np.pad(pulse.samples, (0, sounder.memory))
    pattern = np.kron(np.eye(sounder.inputs, inputs), one).astype(np.complex64)
    kept = np.add.outer(turn * np.arange(inputs), taps + sounder.latency).ravel()
    rays, _, rate_hz = snapshots(sounder, "a pulse on each input", pattern, kept, outputs, 0)
    powers = np.mean(np.abs(rays) ** 2, axis=0).reshape(inputs, taps.size, outputs)

    sizes = np.sqrt([[ray.power] for ray in theory.rays]) * pulse.echoes(delays_s, taps)
    most = sizes[~frozen].sum(axis=0)
    least = np.maximum(2 * sizes[~frozen].max(axis=0, initial=0) - most, 0)
    error = AMPLITUDE_ALLOWANCE * most
    if theory.fading:
        blend = Blend.of(theory.fading, theory.offset_hz)
        scatter = Scatter(blend, rate_hz, len(rays), theory.sinusoids)
        error += theory.fading_power**0.5 * scatter.amplitude_tolerance(ray_shifts_hz(theory))

    groups = [list(range(taps.size)), *([tap] for tap in range(taps.size))]
    chance = _CHANCE / (len(groups) * inputs * outputs)
    columns = []
    for group in groups:
        low, high = _norm_range(sizes[frozen][:, group], chance, bool(theory.sinusoids))
        steady_low, steady_high, slack = (np.linalg.norm(x[group]) for x in (least, most, error))
        ends = max(low, steady_low - high - slack), steady_high + high + slack
        measured, mean = db(powers[:, group].sum(axis=1)).ravel(), db(np.sum(sizes[:, group] ** 2))
        room = np.abs(np.where(measured < mean, *db(np.square(ends))) - mean)
        columns.append((measured - mean, room))
    measured, room = np.concatenate(columns, axis=1)

    def note(index: int) -> str:
        group = groups[index // (inputs * outputs)]
        delay = quantity((taps[group[0]] - pulse.reach) / theory.samp_rate, "s")
        return f"one draw over its mean, at {delay if len(group) == 1 else 'all delays together'}"

    return Findings([judged(name, measured, 0, room, math.inf, note, "dB")])


def _norm_range(sizes: FloatArray, chance: float, few: bool) -> tuple[float, float]:
    """What the norm of (complex Gaussians @ sizes) falls below, and passes, with this chance.

    Its square is a sum of exponentials, whose means m are the squared singular values. The largest
    n are together under x with a chance of at most x^n / (n! prod m). The upper end is Bernstein's
    bound. If the draws are sums of a `few` phasors, they are small more often.
    """
    means = np.maximum(np.linalg.svd(sizes, compute_uv=False) ** 2, 1e-300)
    counts, rarity = np.arange(1, means.size + 1), -math.log(chance)
    low = np.exp(np.max((np.cumsum(np.log(counts * means)) - rarity * (1 + few)) / counts))
    high = means.sum() + math.sqrt(2 * rarity * means @ means) + rarity * means[0]
    return math.sqrt(low), math.sqrt(high)
