# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that each path moves in its own way, and independently of the others."""

import numpy as np

from .._base.checks import ComplexArray
from ._check_doppler import CORRELATION_ALLOWANCE
from ._findings import Findings, none_apply
from ._probes import Pulse, train
from ._rays import AMPLITUDE_ALLOWANCE, fitted_rays
from ._rows import judged
from ._scatter import Scatter
from ._sounder import Sounder
from ._theory import Blend
from ._units import quantity

_FADES_APART = 0.19
_PULSES_PER_FADE = 2
_LAGS = 16


def check_echoes(sounder: Sounder) -> Findings:
    """Compares the covariance of every two taps, at each lag, with that of independent paths."""
    name, theory = "Path correlation error", sounder.theory
    if theory.stems[0].size == 1:
        return none_apply((name,), "all paths have one delay")
    pulse, samp_rate = Pulse(sounder), theory.samp_rate
    # A second pulse in quadrature makes the probe complex, and no wider in frequency.
    gap = round(2 * pulse.sigma)
    taps = pulse.peaks(gap)

    def echoes(delays_s: list[float], taps: np.ndarray = taps) -> ComplexArray:
        return pulse.echoes(delays_s, taps) + 1j * pulse.echoes(delays_s, taps - gap)

    sent = np.eye(sounder.inputs, 1) * echoes([0], np.arange(pulse.samples.size + gap))
    period = max(round(_FADES_APART * theory.fade_s * samp_rate), pulse.shortest_period() + gap)
    values = sounder.record("close pulses", train(sounder, sent, period, taps, 1, _PULSES_PER_FADE))
    count, rate_hz = len(values), samp_rate / period
    times_s = np.add.outer(period * np.arange(count), taps) / samp_rate
    fading = values[:, :, 0] * np.exp(-2j * np.pi * theory.offset_hz * times_s)

    # A ray is taken out only at its own delay, so one that is elsewhere stays and is found.
    shifts_hz = np.array([ray.shift_hz for ray in theory.rays])
    sizes = np.sqrt([ray.power for ray in theory.rays])
    shapes = echoes([ray.delay_s for ray in theory.rays])
    shapes *= np.exp(2j * np.pi * np.outer(shifts_hz, times_s[0]))
    fading -= fitted_rays(fading, rate_hz, shifts_hz, shapes)

    lags_s = np.add.outer(np.arange(_LAGS) * period, np.subtract.outer(taps, taps)) / samp_rate
    distinct_s, which = np.unique(lags_s, return_inverse=True)
    expected, scatters, ray_error = np.zeros(lags_s.shape, complex), np.zeros(taps.size), 0.0
    for model in Blend.of(theory.fading).shares:
        paths = [path for path in theory.fading if path.doppler == model]
        powers = np.array([path.power for path in paths])
        weights = echoes([path.delay_s for path in paths])
        covariance = (weights.T * powers) @ weights.conj()
        expected += covariance * model.acf(distinct_s)[which].reshape(lags_s.shape)
        scatter = Scatter(Blend.of(paths), rate_hz, count, theory.sinusoids)
        scatters += covariance.diagonal().real * scatter.correlation_tolerance(_LAGS)
        if theory.rays:
            ray_error += powers.sum() * scatter.amplitude_tolerance(shifts_hz) ** 2

    tap_powers = expected[0].diagonal().real
    slack = AMPLITUDE_ALLOWANCE * max(1, sizes.sum())
    room = scatters + CORRELATION_ALLOWANCE * tap_powers + 2 * ray_error
    room += (np.sqrt(tap_powers) + slack) ** 2 - tap_powers
    totals = tap_powers + sizes**2 @ np.abs(shapes) ** 2
    # One fader's conjugate on another path shows only in the products that have no conjugate.
    errors = np.maximum(
        np.abs(_lagged(fading, fading.conj()) - expected), np.abs(_lagged(fading, fading))
    ) / np.sqrt(np.outer(totals, totals))
    shares = np.sqrt(room / totals)
    # The surest tap comes first, as it says whether the row can be decided.
    order = np.argsort(shares)

    def note(index: int) -> str:
        first, second = (
            quantity((taps[order[i]] - pulse.reach) / samp_rate, "s")
            for i in divmod(index, taps.size)
        )
        between = f"at {first}" if first == second else f"between {first} and {second}"
        return f"{between}; worst of {taps.size} taps and {_LAGS} lags"

    worst = errors.max(axis=0)[np.ix_(order, order)]
    row = judged(name, worst, 0, np.outer(shares[order], shares[order]), 1, note)
    apart = quantity(1 / rate_hz, "s")
    return Findings([row], notes=[f"Paths: the echoes of {count:,} pulses, {apart} apart."])


def _lagged(later: ComplexArray, earlier: ComplexArray) -> ComplexArray:
    """The mean products of the columns, as (lag, later column, earlier column)."""
    count = len(later) - _LAGS
    return np.array([later[lag : lag + count].T @ earlier[:count] for lag in range(_LAGS)]) / count
