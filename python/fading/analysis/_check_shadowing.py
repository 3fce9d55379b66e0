# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks shadowing, as what a channel gives over what it gives without."""

import math
import warnings

import numpy as np

from .._base.checks import ComplexArray
from .._link.link import Link
from .._link.options import LAST_TIME
from .._runtime.channel import OpenChannel
from ._findings import Findings
from ._rows import judged, unsure
from ._scatter import SIGMAS
from ._sounding import Bursts, record_skipping, record_stream, steady_tone
from ._units import duration

_NAMES = ("Shadowing median", "Shadowing deviation", "Shadowing correlation")
_POINTS_PER_TIME = 4
_USUAL_TIMES, _FEWEST_TIMES = 5000, 100
_MOST_SAMPLES = 5e7
# What a call costs, in samples.
_CALL = 1000
# The two channels may have different knots, which leaves -60 dB between them.
_ALLOWANCE_DB = 0.02
_CORRELATION_ALLOWANCE = 0.01


def check_shadowing(link: Link, fades: int | None) -> Findings:
    """`fades` counts correlation times here. A channel with no shadowing gets no rows."""
    deviation_db, time_s = link.options.shadowing_db, link.options.shadowing_time_s
    if not deviation_db:
        return Findings([])
    step = round(time_s * link.samp_rate / _POINTS_PER_TIME)
    shadowed, plain = (
        _tone(link.replace(shadowing_db=each), step, fades or _USUAL_TIMES)
        for each in (deviation_db, 0)
    )
    lag = step * _POINTS_PER_TIME / (time_s * link.samp_rate)
    times = plain.size * lag / _POINTS_PER_TIME
    if times < _FEWEST_TIMES or not plain.all():
        why = "too slow to measure" if plain.all() else "the channel is silent at times"
        return Findings([unsure(name, why) for name in _NAMES])

    levels_db = 20 * np.log10(np.abs(shadowed / plain) + 1e-30)
    centred = levels_db - levels_db.mean()
    power = max(float(np.mean(centred**2)), 1e-30)
    correlation = np.mean(centred[_POINTS_PER_TIME:] * centred[:-_POINTS_PER_TIME]) / power
    # With an exponential correlation, the variances of these three estimates are about 2.3, 0.5
    # and 0.6, each over the number of correlation times.
    rooms = SIGMAS * np.sqrt(np.array([2.3, 0.5, 0.6]) / times)
    median_db, spread_db = rooms[:2] * deviation_db + _ALLOWANCE_DB
    room = rooms[2] + _CORRELATION_ALLOWANCE + (_ALLOWANCE_DB / deviation_db) ** 2
    rows = [
        judged(_NAMES[0], np.median(levels_db), 0, median_db, deviation_db, "of the level", "dB"),
        judged(_NAMES[1], math.sqrt(power), deviation_db, spread_db, deviation_db, "rms", "dB"),
        judged(_NAMES[2], correlation, math.exp(-lag), room, 1, f"at {duration(lag * time_s)}"),
    ]
    note = f"Shadowing: measured over {times:,.0f} correlation times; it is off for the other rows."
    return Findings(rows, notes=[note])


def _tone(link: Link, step: int, times: int) -> ComplexArray:
    """The gain between the first antennas every `step` samples, with the faders held still."""
    quiet = link.replace(timeline=(), noise_db=None, snr_db=None, delay_s=0, max_delay_s=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # The user has had them, and a trace may end.
        channel = OpenChannel.from_link(quiet.replace(bypass=False))
        channel.set_doppler_hz(0)
        length, inputs = channel.memory + 1, channel.num_inputs
        most = _MOST_SAMPLES / min(step, length + _CALL) / (inputs * channel.num_outputs) ** 0.5
        left = (LAST_TIME - channel.sample_index()) // step - 1
        count = max(int(min(_POINTS_PER_TIME * times, most, left)), 0)
        if count < _FEWEST_TIMES:
            return np.ones(0, complex)
        if step <= length + _CALL:
            values = record_stream(channel, steady_tone(inputs, step, count, length))
        else:
            pattern = steady_tone(inputs, length, 1, 0).pattern
            bursts = Bursts(pattern, step, count, np.array([length - 1]))
            values = record_skipping(channel, bursts, lambda _: None)
    return values.ravel().astype(complex)
