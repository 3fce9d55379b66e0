# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks a tone's envelope, and how often it crosses a level."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from ..doppler import DoubleRayleigh, Rays
from . import _drawing, _estimators
from ._check_doppler import POWER_ALLOWANCE, ray_error, spread_tolerance_hz, why_no_fading
from ._findings import Findings, Plots, none_apply
from ._rays import AMPLITUDE_ALLOWANCE
from ._rice import Product, Rice
from ._rows import Row, judged, unsure
from ._scatter import SIGMAS, Scatter
from ._theory import Theory
from ._tone import Tone

_NAMES = ("Envelope", "Crossing rate")
_SHARES = np.array([0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 0.99])
_CROSSED_SHARES = np.array([0.1, 0.3, 0.5, 0.63, 0.8])
_FEWEST_SINUSOIDS = 64
_FEWEST_INDEPENDENT = 100

# That is 64 to a fade for Jakes, which misses under 0.5 % of the crossings at -10 dB.
_POINTS_PER_BANDWIDTH = 32
_MISSED_CROSSINGS = 0.005


def check_envelope(tone: Tone, theory: Theory) -> Findings:
    if why := why_no_fading(theory) or _why_no_formula(theory):
        return none_apply(_NAMES, why)
    blend, scatter = tone.blend, tone.scatter
    assert blend is not None and scatter is not None
    if scatter.variance > 1 / _FEWEST_INDEPENDENT:
        why = "part of the fading is too slow for this run"
        return Findings([unsure(name, why) for name in _NAMES])
    if len(theory.rays) == 1 and not theory.rays[0].is_frozen:
        gains, prefix = tone.fading + tone.rays, ""
        beat_hz = abs(tone.ray_shifts_hz[0] - blend.mean_hz)
        rice = Rice(math.sqrt(theory.rays[0].power), theory.fading_power, blend.spread_hz, beat_hz)
        direct_error = ray_error(tone, theory) + AMPLITUDE_ALLOWANCE
    else:
        gains = tone.fading / math.sqrt(theory.fading_power)
        prefix = "rays taken out; " if theory.rays else ""
        rice, direct_error = Rice(0, 1, blend.spread_hz), 0
        if isinstance(model := theory.fading[0].doppler, DoubleRayleigh):
            rice = Product(0, 1, blend.spread_hz, model=model)

    def moved(curve: Callable[[Rice], FloatArray], **errors: float) -> FloatArray:
        """How far the curve goes when a parameter is off, either way."""
        ((name, error),) = errors.items()
        value = getattr(rice, name)
        ends = (replace(rice, **{name: max(value + e, value / 10)}) for e in (error, -error))
        return np.max([np.abs(curve(end) - curve(rice)) for end in ends], axis=0)

    levels = rice.envelope.ppf(_SHARES)
    # No function of a Gaussian envelope is more correlated than its square, but for the part that
    # follows the ray's amplitude.
    room = np.hypot(
        SIGMAS * np.sqrt(_SHARES * (1 - _SHARES) * scatter.variance),
        moved(lambda r: r.envelope.cdf(levels), direct=direct_error),
    )
    room += POWER_ALLOWANCE * np.sqrt(_SHARES) + 1 / (theory.sinusoids or math.inf)
    below = np.searchsorted(np.sort(np.abs(gains)), levels) / gains.size
    note = _worst_level(prefix + f"{rice.name}; time below", levels)
    findings = Findings(
        [judged("Envelope", below, _SHARES, room, 0.3, note)],
        {"Envelope": lambda axes: _drawing.draw_envelope(axes, gains, rice)},
    )
    if tone.width_hz > tone.rate_hz:
        return findings + none_apply(_NAMES[1:], "the fading is wider than the sample rate")

    crossed = rice.envelope.ppf(_CROSSED_SHARES)
    errors = {
        "direct": direct_error,
        "fading_power": rice.fading_power * scatter.tolerance(),
        "spread_hz": spread_tolerance_hz(scatter),
    }
    drifts = [moved(lambda r: r.crossing_rate_hz(crossed), **{n: e}) for n, e in errors.items()]
    fine, fine_hz = _interpolated(gains, tone)
    row = _crossings(fine, fine_hz, rice, crossed, np.linalg.norm(drifts, axis=0), scatter, prefix)
    plot: Plots = {"Crossing rate": lambda axes: _drawing.draw_crossings(axes, fine, fine_hz, rice)}
    return findings + Findings([row], plot)


def _why_no_formula(theory: Theory) -> str | None:
    has_rays = any(isinstance(path.doppler, Rays) for path in theory.fading)
    if has_rays or (theory.sinusoids or math.inf) < _FEWEST_SINUSOIDS:
        return "a sum of so few rays, or of fixed ones, is only roughly Gaussian"
    is_sum = len(theory.fading) > 1 or theory.rays or theory.mixes_faders
    if is_sum and any(isinstance(path.doppler, DoubleRayleigh) for path in theory.fading):
        return "a sum of double Rayleigh paths, antennas or rays has no formula"
    return None


def _interpolated(gains: ComplexArray, tone: Tone) -> tuple[ComplexArray, float]:
    from scipy import fft, signal

    size = fft.next_fast_len(
        math.ceil(gains.size * _POINTS_PER_BANDWIDTH * tone.width_hz / tone.rate_hz)
    )
    return signal.resample(gains, size), tone.rate_hz * size / gains.size


def _crossings(
    gains: ComplexArray,
    rate_hz: float,
    rice: Rice,
    levels: FloatArray,
    drift_hz: FloatArray,
    scatter: Scatter,
    prefix: str,
) -> Row:
    """Crossings are counted as if at random, or in bunches where slow fading nears the level."""
    expected = rice.crossing_rate_hz(levels)
    measured = _estimators.crossing_rate_hz(gains, rate_hz, 20 * np.log10(levels))
    variance = rate_hz / (expected * gains.size) + scatter.variance
    room = np.hypot(SIGMAS * np.sqrt(variance) * expected, drift_hz) + _MISSED_CROSSINGS * expected
    note = _worst_level(prefix + "down through", levels)
    return judged("Crossing rate", measured, expected, room, expected.max(), note, "Hz")


def _worst_level(what: str, levels: FloatArray) -> Callable[[int], str]:
    return lambda i: f"{what} {20 * math.log10(levels[i]):+.1f} dB; worst of {levels.size} levels"
