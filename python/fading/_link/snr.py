# SPDX-License-Identifier: GPL-3.0-or-later
"""The noise that an SNR stands for."""

import math
from dataclasses import replace

from .._base.checks import refusal
from ..profiles.internal import MAX_DB
from .changes import Change, LiveLimits
from .options import Options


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
