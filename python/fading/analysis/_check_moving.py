# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks a trace or a moving condition, whose output is known sample by sample.

Tones are sent at moments all along it. What should come out follows from the slow evaluation of
the profile's tracks in double precision, and nothing in that comes from the engine.
"""

import math
import warnings
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import ComplexArray, FloatArray
from .._base.draws import uniform
from .._runtime.channel import OpenChannel
from ..profiles.internal import Tracks
from ._check_doppler import POWER_ALLOWANCE
from ._findings import Findings, none_apply
from ._rows import Row, judged, skipped
from ._scatter import SIGMAS
from ._sounder import ChannelSounder, Sounder
from ._sounding import Bursts
from ._style import BLUE, ORANGE, THEORY, axis_unit, db, finish
from ._theory import Theory
from ._units import duration

REPLAY, POWER = "Replay error", "Mean power"
_STATISTICS = ("Envelope", "Crossing rate", "Doppler spectrum", "Autocorrelation error")

_USUAL_MOMENTS, _FEWEST_MOMENTS = 1000, 8
_KEPT, _TONES = 8, 6
_MOST_SAMPLES, _MOST_GAINS = 2e7, 2e7
# The -60 dB that is promised for a delay, and as much again for the way between knots.
_REPLAY_ALLOWANCE = 2e-3
# Moments this close to a jump are left out, as the engine may cross-fade it.
_JUMP_S = 1e-3
_FADES_APART = 4.37
# An error is judged against at least this share of the mean power, as a path may be fading out.
_QUIET = 1e-4


@dataclass(frozen=True)
class _Run:
    """What was sent and kept. Samples are (moment, sample, output), without the known gains."""

    times_s: FloatArray
    measured: ComplexArray
    expected: ComplexArray
    powers: FloatArray
    """The sum of the powers that the paths bring to each sample."""
    peaks: FloatArray
    """For each moment, the sum of the paths' rms gains: the most to which their errors can add."""


def check_moving(
    channel: OpenChannel, tracks: Tracks, sounder: Sounder, moments: int | None
) -> Findings:
    """`channel` is a copy that has no noise. `moments` is how many places to sound."""
    link, paths = channel.link, channel.resolved.model.paths
    theory = sounder.theory
    is_faded = link.doppler is not None
    if is_faded and len(theory.fading) < len(paths):
        return none_apply((REPLAY, POWER, *_STATISTICS), "each path needs a Doppler above 0 Hz")
    fade_s = max((1 / (math.sqrt(2) * path.doppler.spread_hz) for path in theory.fading), default=0)
    run = _sounded(channel, tracks, theory, sounder, moments, _FADES_APART * fade_s)

    end = f"{'repeats' if tracks.loop else 'ends'} after {duration(tracks.duration_s)}"
    notes = [
        f"Time: tones at {len(run.times_s):,} moments, over {duration(np.ptp(run.times_s))}. "
        f"The profile {end}.",
        "The theory joins the profile's own snapshots: it cannot tell if they are close enough.",
    ]
    if not is_faded:
        exact = Findings(_exact_rows(run), {REPLAY: partial(_draw, run)}, notes)
        return exact + none_apply(_STATISTICS, "no fading")
    rows = [skipped(REPLAY, "the faders' gains are random"), _faded_power(run)]
    why = "the paths' levels move; verify this Doppler with a flat profile"
    return Findings(rows, notes=notes) + none_apply(_STATISTICS, why)


def _sounded(
    channel: OpenChannel,
    tracks: Tracks,
    theory: Theory,
    sounder: Sounder,
    moments: int | None,
    apart_s: float,
) -> _Run:
    rate, start, options = theory.samp_rate, channel.sample_index(), channel.link.options
    longest_s = tracks.delay_range_s.max() + theory.common_delay_s
    length = max(sounder.memory, 2 * sounder.latency + math.ceil(longest_s * rate)) + 2 * _KEPT
    gains = _KEPT * tracks.gains.shape[1] * sounder.inputs * max(sounder.outputs, _TONES)
    most = min(_MOST_SAMPLES / length / sounder.inputs, _MOST_GAINS / gains)
    count = int(max(min(moments or _USUAL_MOMENTS, most), _FEWEST_MOMENTS))
    span = tracks.duration_s * rate - (0 if tracks.loop else start)
    if not isinstance(sounder, ChannelSounder):
        span = min(span, _MOST_SAMPLES / sounder.inputs)
    period = max(int(span / (count + 1 / math.pi)), math.ceil(apart_s * rate), length)

    draws = uniform(0, "verify tones", 0, (2, sounder.inputs, _TONES))
    cycles = (np.arange(_TONES) + draws[0]) / _TONES - 0.5
    cycles *= options.passband_fraction
    weights = np.exp(2j * np.pi * draws[1]) / math.sqrt(_TONES)
    # Faders may be correlated between antennas, which one input leaves out of the power.
    weights[1:] *= not apart_s

    def sent(samples: FloatArray) -> ComplexArray:
        """At any times, as (..., input)."""
        turns = np.exp(2j * np.pi * samples[..., None, None] * cycles)
        return np.sum(weights * turns, -1)

    kept = np.arange(length - _KEPT, length)
    pattern = sent(np.arange(length, dtype=float)).T.astype(np.complex64)
    with warnings.catch_warnings():
        # The moments may run past a short trace's end, and then check that it holds.
        warnings.simplefilter("ignore", UserWarning)
        measured = sounder.record("tones", Bursts(pattern, period, count, kept, sounder.outputs))
    # The sounder has divided by the whole gain, of which only the options' share should go.
    now: dict[str, Any] = channel.settings()
    measured *= math.sqrt(theory.power * 10 ** ((now["path_loss_db"] - now["output_gain_db"]) / 10))
    times_s = (start + np.add.outer(np.arange(count) * period, kept)) / rate

    expected, powers = np.empty(measured.shape, complex), np.empty(measured.shape)
    peaks = np.empty(count)
    spread = _antenna_gains(channel, tracks)
    for index, moment_s in enumerate(times_s):
        path_gains, delays_s = tracks.at(moment_s)
        matrices = (path_gains * spread).swapaxes(2, 3 if options.reverse else 2)
        lags = sounder.latency + rate * (np.nan_to_num(delays_s) + theory.common_delay_s)
        echoes = np.einsum("nprt,npt->npr", matrices, sent(kept[:, None] - lags))
        expected[index], powers[index] = echoes.sum(1), (abs(echoes) ** 2).sum(1)
        peaks[index] = np.sqrt((abs(matrices) ** 2).sum(3).mean((0, 2))).sum()
    if theory.offset_hz:
        # The offset's phase depends on when it was set.
        measured *= np.exp(-2j * np.pi * theory.offset_hz * (times_s - times_s[0, 0]))[..., None]
        measured *= np.exp(-1j * np.angle(np.vdot(expected, measured)))
    clear = _is_clear_of_jumps(tracks, times_s[:, 0])
    return _Run(times_s[clear, 0], measured[clear], expected[clear], powers[clear], peaks[clear])


def _antenna_gains(channel: OpenChannel, tracks: Tracks) -> ComplexArray:
    """(path, rx, tx): what takes a track that has no antennas to each pair."""
    model = channel.resolved.model
    if tracks.gains.shape[2:] != (1, 1):
        return np.ones((1, 1, 1), complex)
    if model.los_matrix is not None:
        return model.los_matrix[None]
    return np.einsum("pr,pt->prt", model.rx.steering, model.tx.steering)


def _is_clear_of_jumps(tracks: Tracks, times_s: FloatArray) -> NDArray[np.bool_]:
    if not tracks.jumps:
        return np.ones(times_s.size, bool)
    reach_s = min(_JUMP_S, np.diff(np.unique(tracks.times_s)).min() / 4)
    before, after = (tracks.at(times_s + each)[1] for each in (-reach_s, reach_s))
    return np.all(before == after, axis=1)


def _exact_rows(run: _Run) -> list[Row]:
    mean = run.powers.mean()
    if not mean:
        return [skipped(name, "no path is there") for name in (REPLAY, POWER)]
    errors = (abs(run.measured - run.expected) ** 2).mean((1, 2))
    errors = np.sqrt(errors / np.maximum(run.peaks**2, _QUIET * mean))
    measured, expected = (np.mean(abs(each) ** 2) for each in (run.measured, run.expected))

    def note(index: int) -> str:
        return f"over the sum of the paths' gains; worst at {duration(run.times_s[index])}"

    return [
        judged(REPLAY, errors, 0, _REPLAY_ALLOWANCE, 1, note),
        judged(POWER, measured / mean, expected / mean, POWER_ALLOWANCE, 1, "over the paths' sum"),
    ]


def _faded_power(run: _Run) -> Row:
    """The paths' faders are independent, so each moment's power is exponential."""
    powers = run.powers[:, 0, 0]
    there = powers > _QUIET * powers.mean()
    if not there.any():
        return skipped(POWER, "no path is there")
    ratios = abs(run.measured[there, 0, 0]) ** 2 / powers[there]
    room = SIGMAS / math.sqrt(ratios.size) + POWER_ALLOWANCE
    return judged(POWER, ratios.mean(), 1, room, 1, "over the trace's own, on one antenna pair")


def _draw(run: _Run, axes: Any) -> None:
    size, unit = axis_unit(run.times_s.max(), "s")
    measured, expected, error = (
        db((abs(each) ** 2).mean((1, 2)))
        for each in (run.measured, run.expected, run.measured - run.expected)
    )
    axes.plot(run.times_s / size, measured, ".", color=BLUE, ms=4, label="Measured")
    axes.plot(run.times_s / size, expected, **THEORY | {"lw": 0.3}, label="Theory")
    axes.plot(run.times_s / size, error, ".", color=ORANGE, ms=2, label="Error")
    axes.set_ylim(expected.max() - 130, expected.max() + 5)
    finish(axes, "Replay", f"Time ({unit})", "Power of the tones (dB)")
