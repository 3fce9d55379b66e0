# SPDX-License-Identifier: GPL-3.0-or-later
"""The demo's channel, and the two experiments made on it."""

import time

import numpy as np
from matplotlib.figure import Figure

from ... import angles, doppler
from ..._runtime.blocks import tdl_channel
from ..._runtime.channel import Channel
from ...analysis.internal import record_stream, steady_tone
from . import picture
from .link import OfdmLink

_PROFILE = "Vehicular-A"
_SAMP_RATE = 3.84e6
_PASSBAND_FRACTION = 0.9
_CARRIER_HZ = 3.5e9
_KAPPA, _MEAN_DEG = 2, 60
_SEED = 0

_SPEEDS_KMH = (30, 60, 120, 250, 500)
_SNR_DB = 30
_PACKETS, _PACKET_BYTES = 1000, 96

_PICTURE_KMH = 120
_TONE_S = 30
_GAINS_PER_DOPPLER_PERIOD = 16
# Well past the channel's latency and its longest delay, and under 3 % of a Doppler period.
_ECHO_SAMPLES = 256
_RESPONSE_S = 0.04


def _motion(speed_kmh: float) -> doppler.Scattering:
    doppler_hz = doppler.from_speed(speed_kmh, _CARRIER_HZ)
    return doppler.Scattering(doppler_hz, angles.VonMises(_KAPPA, _MEAN_DEG))


def send_packets() -> None:
    """Prints how many packets arrive with no fading, and at each speed."""
    print(
        f"Modem:   GNU Radio's OFDM, uncoded QPSK, {_PACKET_BYTES}-byte packets, "
        f"{_SAMP_RATE / 1e6:g} MS/s\n"
        f"Channel: ITU {_PROFILE} at {_CARRIER_HZ / 1e9:g} GHz, von Mises Doppler, "
        f"{_SNR_DB} dB mean SNR\n\n"
        f"{'Speed':>11}{'Doppler':>10}    Packets delivered",
        flush=True,
    )
    link = OfdmLink(_PACKETS, _PACKET_BYTES)
    still = tdl_channel(_SAMP_RATE, "flat", doppler.Static(), noise_db=-_SNR_DB, seed=_SEED)
    _print_row("no fading", "", link.delivered(still))
    for speed_kmh in _SPEEDS_KMH:
        motion = _motion(speed_kmh)
        channel = tdl_channel(_SAMP_RATE, _PROFILE, motion, noise_db=-_SNR_DB, seed=_SEED)
        _print_row(f"{speed_kmh} km/h", f"{motion.doppler_hz:.0f} Hz", link.delivered(channel))


def _print_row(speed: str, shift: str, delivered: int) -> None:
    share = delivered / _PACKETS
    bar = "#" * round(25 * share)
    print(f"{speed:>11}{shift:>10}{delivered:8} of {_PACKETS} {share:7.1%}  {bar}", flush=True)


def measure_channel() -> Figure:
    """Prints how fast the channel runs, and draws what it does."""
    motion = _motion(_PICTURE_KMH)
    channel = Channel(
        _SAMP_RATE, _PROFILE, motion, passband_fraction=_PASSBAND_FRACTION, seed=_SEED
    )
    impulses = np.zeros((round(_RESPONSE_S * _SAMP_RATE / _ECHO_SAMPLES), _ECHO_SAMPLES))
    impulses[:, 0] = 1
    echoes = channel(impulses.ravel()).reshape(impulses.shape)

    step = round(_SAMP_RATE / (_GAINS_PER_DOPPLER_PERIOD * motion.doppler_hz))
    tone = steady_tone(1, step, round(_TONE_S * _SAMP_RATE / step), _ECHO_SAMPLES)
    start_s = time.perf_counter()
    gains = record_stream(channel, tone).ravel()
    samples_per_s = tone.total_samples / (time.perf_counter() - start_s)
    print(
        f"\nThe channel alone runs at {samples_per_s / 1e6:.1f} MS/s on one core, "
        f"{samples_per_s / _SAMP_RATE:.1f} times real time.",
        flush=True,
    )
    title = f"ITU {_PROFILE} at {_PICTURE_KMH} km/h and {_CARRIER_HZ / 1e9:g} GHz"
    caption = (
        f"Von Mises scattering (\N{GREEK SMALL LETTER KAPPA} = {_KAPPA}, {_MEAN_DEG}° from the "
        f"heading), {motion.doppler_hz:.0f} Hz Doppler. Measured on the output at "
        f"{_SAMP_RATE / 1e6:g} MS/s: impulses above, {_TONE_S} s of a tone below."
    )
    figure, top, bottom = picture.layout(title, caption)
    picture.draw_response(top, echoes, _SAMP_RATE, _PASSBAND_FRACTION)
    picture.draw_statistics(bottom, gains, _SAMP_RATE / step, motion)
    return figure
