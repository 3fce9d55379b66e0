# SPDX-License-Identifier: GPL-3.0-or-later
"""The noise that an SNR stands for."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from .._base.checks import refusal
from ..profiles.internal import MAX_DB
from .changes import Change, Changes, LiveLimits, Script
from .options import NOISE, Options


def zero_snr_noise_db(options: Options, samp_rate: float, gain: float) -> float:
    """`gain` is the mean power at an output when every input has unit power."""
    bandwidth_hz = samp_rate if options.snr_bandwidth_hz is None else options.snr_bandwidth_hz
    if not 0 < bandwidth_hz <= samp_rate:
        valid = f"above 0 and at most the sample rate, {samp_rate:.10g}"
        raise refusal("snr_bandwidth_hz", bandwidth_hz, valid)
    gain_db = 10 * math.log10(gain) if gain > 0 else -MAX_DB
    return float(options.signal_db + gain_db + 10 * math.log10(samp_rate / bandwidth_hz))


def with_noise(start: Change, limits: LiveLimits) -> Change:
    """A channel's first values, with the `noise_db` of any SNR among them."""
    if (snr_db := start.values["snr_db"]) is None:
        return start
    noise_db = limits.zero_snr_noise_db - start.values["path_loss_db"] - snr_db
    if abs(noise_db) > MAX_DB:
        raise refusal("the noise of <snr_db>", noise_db, f"from {-MAX_DB:g} to {MAX_DB:g} dB")
    return replace(start, values={**start.values, "noise_db": noise_db})


def first_snr(options: Options, timeline: Sequence[Script]) -> Change | None:
    """A link's own SNR as the last change at time 0, unless the timeline has other noise there."""
    own, changes = Change({"snr_db": options.snr_db}, 0), _at_time_zero(timeline)
    is_replaced = any(NOISE & each.values.keys() for each in changes) and changes[-1] != own
    return None if options.snr_db is None or is_replaced else own


def with_first_snr(options: Options, timeline: list[Script]) -> list[Script]:
    """An SNR goes by the loss on its own sample, so a link's follows any loss at time 0."""
    own = first_snr(options, timeline)
    if own and any("path_loss_db" in each.values for each in _at_time_zero(timeline)):
        return [*timeline, Script(Changes.of([own]))]
    return timeline


def _at_time_zero(timeline: Sequence[Script]) -> list[Change]:
    early = (itertools.takewhile(lambda c: not c.at_sample, each.changes) for each in timeline)
    return list(itertools.chain.from_iterable(early))
