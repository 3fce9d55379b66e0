# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks a tone's power, spectrum and autocorrelation."""

import math

import numpy as np

from .._base.checks import FloatArray
from . import _drawing, _estimators
from ._findings import Findings, Plots, none_apply
from ._rays import power_range
from ._rows import Row, judged, skipped, unsure
from ._scatter import TAPER, Scatter
from ._theory import Theory
from ._tone import Tone
from ._units import quantity

_NAMES = ("Mean Doppler", "Doppler spread", "Doppler spectrum", "Autocorrelation error")
_BANDS = 9
_FADES_OF_LAG = 10
_MOST_LAGS = 1000
_MOST_TAKEN = 0.1

# What the engine's design may add to an estimator's scatter. Its filters hold the autocorrelation
# to 0.004 and the spread to 0.5 %, and its spurs are below -60 dB.
POWER_ALLOWANCE = 0.003
SPREAD_ALLOWANCE = 0.006
CORRELATION_ALLOWANCE = 0.005
SPUR_POWER = 1e-6


def why_no_fading(theory: Theory) -> str | None:
    if not theory.fading:
        return "nothing fades"
    if theory.fading_power < 100 * SPUR_POWER:
        return "the fading is over 40 dB below the direct rays"
    return None


def without_rays(theory: Theory, *names: str) -> dict[str, str]:
    """Captions for the plots from which the rays have been taken out."""
    caption = "The fading part alone, at unit power: direct rays and static paths are left out."
    return dict.fromkeys(names, caption) if theory.rays else {}


def check_power(tone: Tone, theory: Theory) -> Findings:
    share = theory.fading_power
    room = SPUR_POWER + (
        share * (tone.scatter.tolerance() + POWER_ALLOWANCE) if tone.scatter else 0
    )
    measured, power = np.mean(np.abs(tone.fading) ** 2), theory.power
    scale = power * max(share, 100 * SPUR_POWER)
    fading = judged(
        "Fading power", measured * power, share * power, room * power, scale, "linear, as a gain"
    )
    return Findings([fading, _direct_power(tone, theory)])


def ray_error(tone: Tone, theory: Theory) -> float:
    """How far the fading can move the fitted amplitude of the rays."""
    if tone.scatter is None:
        return 0
    return math.sqrt(theory.fading_power) * tone.scatter.amplitude_tolerance(tone.ray_shifts_hz)


def _direct_power(tone: Tone, theory: Theory) -> Row:
    name = "Direct power"
    if not theory.rays:
        return skipped(name, "no direct ray or static path")
    if any(ray.is_frozen for ray in theory.rays):
        return skipped(name, "a path at 0 Hz is one random draw")
    weights = np.ones((len(theory.rays), 1))
    expected, room = power_range(
        theory.rays, weights, tone.rate_hz, tone.rays.size, ray_error(tone, theory)
    )
    measured = np.mean(np.abs(tone.rays) ** 2)
    shift = quantity(theory.rays[0].shift_hz + theory.offset_hz, "Hz")
    note = f"at {shift}" if len(weights) == 1 else f"of {len(weights)} rays together"
    power = theory.power
    # A weak ray that is lost in the fading is still shown not to be a strong one.
    return judged(
        name, measured * power, expected * power, room * power, max(expected[0], 1) * power, note
    )


def check_doppler(tone: Tone, theory: Theory) -> Findings:
    from scipy.signal import windows

    if why := why_no_fading(theory):
        return none_apply(_NAMES, why)
    blend, scatter = tone.blend, tone.scatter
    assert blend is not None and scatter is not None
    gains = tone.fading / math.sqrt(theory.fading_power)
    window = windows.tukey(gains.size, TAPER)
    periodogram = np.abs(np.fft.fft(gains * window)) ** 2 / (gains.size * window @ window)

    lags = min(
        round(_FADES_OF_LAG * theory.fade_s * tone.rate_hz) + 1, gains.size // 10, _MOST_LAGS
    )
    tau_s, acf = _estimators.autocorrelation(gains, tone.rate_hz, lags)
    room = scatter.correlation_tolerance(len(tau_s) - 1) + CORRELATION_ALLOWANCE
    correlation = judged(
        "Autocorrelation error",
        np.abs(acf - blend.acf(tau_s)),
        0,
        room,
        1,
        f"largest complex error out to {quantity(tau_s[-1], 's')}",
    )
    rows = [*_moments(periodogram, scatter, tone), _bands(periodogram, scatter, tone), correlation]
    plots: Plots = {
        "Doppler spectrum": lambda axes: _drawing.draw_spectrum(
            axes, gains, tone.rate_hz, blend, tone.centre_hz
        ),
        "Autocorrelation error": lambda axes: _drawing.draw_autocorrelation(
            axes, gains, tone.rate_hz, blend, tone.centre_hz
        ),
    }
    return Findings(rows, plots, captions=without_rays(theory, *plots))


def spread_tolerance_hz(scatter: Scatter) -> float:
    mean_hz, spread_hz = _mean_and_spread(scatter.f_hz, scatter.powers)
    slopes = ((scatter.f_hz - mean_hz) ** 2 - spread_hz**2) / (2 * spread_hz)
    # The spread is taken about the measured mean, whose own error narrows it.
    narrowing = scatter.tolerance(scatter.f_hz - mean_hz) ** 2 / (2 * spread_hz)
    return scatter.tolerance(slopes) + narrowing + SPREAD_ALLOWANCE * spread_hz


def _mean_and_spread(f_hz: FloatArray, powers: FloatArray) -> tuple[float, float]:
    shares = powers / max(powers.sum(), 1e-300)
    mean_hz = float(shares @ f_hz)
    # No run can tell a spread of less than a bin from none.
    return mean_hz, max(math.sqrt(shares @ (f_hz - mean_hz) ** 2), f_hz[1] / 2)


def _moments(periodogram: FloatArray, scatter: Scatter, tone: Tone) -> tuple[Row, Row]:
    if (hidden := scatter.taken.sum() > _MOST_TAKEN) or scatter.tolerance() > 1:
        why = "it is divided by the power, which scatters too widely"
        why = "a line cannot be told from the direct ray at its shift" if hidden else why
        return unsure("Mean Doppler", why), unsure("Doppler spread", why)
    got_mean, got_spread = _mean_and_spread(scatter.f_hz, periodogram)
    mean, spread = _mean_and_spread(scatter.f_hz, scatter.powers)
    room = scatter.tolerance(scatter.f_hz - mean) + SPREAD_ALLOWANCE * spread + scatter.f_hz[1]
    means = got_mean + tone.centre_hz, mean + tone.centre_hz
    spreads = got_spread, spread, spread_tolerance_hz(scatter)
    return (
        judged("Mean Doppler", *means, room, spread, "of the fading", "Hz"),
        judged("Doppler spread", *spreads, spread, "rms, about the mean", "Hz"),
    )


def _bands(periodogram: FloatArray, scatter: Scatter, tone: Tone) -> Row:
    """The bands overlap and have soft edges, as a spectrum can be infinite at a point."""
    assert tone.blend is not None
    centres_hz, width_hz = np.linspace(*tone.blend.band_hz, _BANDS, retstep=True)
    width_hz = max(width_hz, 8 * scatter.f_hz[1])
    columns = []
    for centre_hz in centres_hz:
        weights = (
            np.cos(np.pi / 2 * np.minimum(np.abs(scatter.f_hz - centre_hz) / width_hz, 1)) ** 2
        )
        room = scatter.tolerance(weights) + CORRELATION_ALLOWANCE
        columns.append((weights @ periodogram, weights @ scatter.powers, room))
    measured, expected, rooms = np.transpose(columns)

    def note(band: int) -> str:
        near_hz = centres_hz[band] + tone.centre_hz
        near = quantity(0 if abs(near_hz) < width_hz / 100 else near_hz, "Hz", 4)
        return f"share of the power near {near}; worst of {_BANDS} bands"

    return judged("Doppler spectrum", measured, expected, rooms, 1, note)
