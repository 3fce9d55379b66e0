# SPDX-License-Identifier: GPL-3.0-or-later
"""What the Channel View plots, read from a running block's true channel."""

import math
import time
from dataclasses import dataclass

import numpy as np
from scipy import signal

from ..._base.checks import FloatArray, ParameterError
from ..._runtime.controls import Controls

_FREQUENCIES = 512
_ENVELOPE_TIMES = 384
_ENVELOPE_TIMES_A_CYCLE = 32
_SPECTRUM_TIMES = 512
_SPECTRUM_BINS = 128
_SLOWEST_HZ = 0.05
_STILL_HZ = 10.0
"""Sets the axes of a channel that does not move."""
_GAINS_AT_ONCE = 2**20


@dataclass(frozen=True)
class Curve:
    x: FloatArray
    power: FloatArray

    @property
    def power_db(self) -> FloatArray:
        return 10 * np.log10(np.maximum(self.power, 1e-100))


@dataclass(frozen=True)
class Snapshot:
    """One pair of antennas at one sample. Every x is in seconds or Hz.

    Attributes:
        band_hz: The Doppler shift for which the times are spaced.
        envelope: The gain at the band's centre, from `history_s` ago at most up to this sample.
        spectrum: The power in each bin of Doppler shift, over all paths. It adds up to their mean.
    """

    band_hz: float
    history_s: float
    paths: Curve
    response: Curve
    envelope: Curve
    spectrum: Curve
    cpu_s: float


def _shift_hz(channel: Controls, now: int) -> float:
    """About the largest Doppler shift. A trace states none, so the gains are measured too."""
    settings = channel.settings()
    stated_hz = (settings["doppler_hz"] or 0) + abs(settings["frequency_offset_hz"] or 0)
    largest_hz = max(stated_hz, _rms_shift_hz(channel, now, stated_hz))
    return max(largest_hz, _SLOWEST_HZ) if largest_hz else _STILL_HZ


def _rms_shift_hz(channel: Controls, now: int, stated_hz: float) -> float:
    """Lengthens the step until the gains move clearly in one, so that no shift is aliased."""
    longest = channel.samp_rate / (16 * _SLOWEST_HZ)
    step = 1
    while True:
        gains = channel.path_gains(now, 32, step).reshape(32, -1).astype(complex)
        level = np.median(np.linalg.norm(gains, axis=1))
        # The median passes over a step in the path loss, or a path that is born.
        moved = np.median(np.linalg.norm(np.diff(gains, axis=0), axis=1))
        turn = float(moved / level) if level else 0.0
        if turn > 0.1 or step >= longest or step * stated_hz > channel.samp_rate / 16:
            return turn * channel.samp_rate / (2 * math.pi * step)
        step = math.ceil(min(step * 0.3 / max(turn, 1e-3), longest))


def take(channel: Controls, now: int, pair: tuple[int, int], band_hz: float = 0) -> Snapshot:
    """`pair` is (input, output). The last `band_hz` is kept while it suits, for steady axes."""
    started_s, shift_hz = time.thread_time(), _shift_hz(channel, now)
    if not 0.4 * band_hz < shift_hz < 1.3 * band_hz:
        band_hz = shift_hz
    envelope_step = _step(channel, _ENVELOPE_TIMES_A_CYCLE * band_hz)
    frequencies_hz = np.linspace(-0.5, 0.5, _FREQUENCIES) * channel.samp_rate
    response = channel.frequency_response(now, 1, frequencies_hz)[0, :, pair[1], pair[0]]
    delays_s = channel.path_delays(now, 1)[0]
    gains = channel.path_gains(now, 1)[0]
    present = ~np.isnan(delays_s) & (gains[:, pair[1], pair[0]] != 0)
    return Snapshot(
        band_hz,
        _ENVELOPE_TIMES * envelope_step / channel.samp_rate,
        Curve(delays_s[present], _power(gains[present, pair[1], pair[0]])),
        Curve(frequencies_hz, _power(response)),
        _envelope(channel, now, pair, envelope_step),
        _spectrum(channel, now, pair, band_hz, max(_GAINS_AT_ONCE // gains.size, 1)),
        time.thread_time() - started_s,
    )


def _envelope(channel: Controls, now: int, pair: tuple[int, int], step: int) -> Curve:
    past = min(_ENVELOPE_TIMES - 1, max(now - channel.link.options.start_sample, 0) // step)
    while True:
        try:
            gains = channel.frequency_response(now - past * step, past + 1, [0], step)
        except ParameterError:
            # After thousands of changes, the oldest are forgotten.
            if not past:
                raise
            past //= 2
        else:
            times_s = np.arange(-past, 1) * (step / channel.samp_rate)
            return Curve(times_s, _power(gains[:, 0, pair[1], pair[0]]))


def _spectrum(
    channel: Controls, now: int, pair: tuple[int, int], band_hz: float, at_once: int
) -> Curve:
    # It looks ahead. The past would be aliased for many seconds after a slider lowers the Doppler.
    step = _step(channel, 4 * band_hz)
    pieces = [
        channel.path_gains(now + first * step, min(at_once, _SPECTRUM_TIMES - first), step)[
            :, :, pair[1], pair[0]
        ].astype(complex)
        for first in range(0, _SPECTRUM_TIMES, at_once)
    ]
    rate_hz = channel.samp_rate / step
    shifts_hz, density = signal.welch(
        np.concatenate(pieces).T,
        rate_hz,
        nperseg=_SPECTRUM_BINS,
        detrend=False,
        return_onesided=False,
    )
    power = density.sum(axis=0) * (rate_hz / _SPECTRUM_BINS)
    return Curve(np.fft.fftshift(shifts_hz), np.fft.fftshift(power))


def _step(channel: Controls, rate_hz: float) -> int:
    return max(int(channel.samp_rate / rate_hz), 1)


def _power(gains: np.ndarray) -> FloatArray:
    return np.abs(gains).astype(float) ** 2
