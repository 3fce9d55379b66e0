# SPDX-License-Identifier: GPL-3.0-or-later
"""The channels that are measured, and the stock blocks that they are measured against."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from gnuradio import blocks, channels, fading, filter
from harness import LARGE_BUFFER

LTE_RATE, NR_RATE = 30.72e6, 122.88e6


def eva(kind: type = fading.mimo_channel, antennas: int = 1, **options: Any) -> Any:
    tx, rx = fading.spatial.correlation_3gpp("medium", antennas, antennas)
    return kind(LTE_RATE, "EVA", 70, tx=tx, rx=rx, **options)


def nr_4x4(kind: type = fading.mimo_channel, **options: Any) -> Any:
    tx, rx = fading.spatial.correlation_3gpp("medium", 4, 4)
    return kind(NR_RATE, fading.profiles.get("TDL-C", 300e-9), 100, tx=tx, rx=rx, **options)


def cdl(kind: type = fading.mimo_channel, rows: int = 1, columns: int = 2) -> Any:
    tx = fading.spatial.Panel(rows, columns, (45, -45), element="38.901")
    rx = fading.spatial.Panel(1, 2, (0, 90))
    return kind(NR_RATE, fading.profiles.get("CDL-C", 300e-9), 100, tx=tx, rx=rx)


def cdl_32x4() -> Any:
    return cdl(rows=2, columns=8)


def von_mises(doppler_hz: float) -> Any:
    return fading.doppler.Scattering(doppler_hz, fading.angles.VonMises(3, 30))


def stock_eva(kind: Callable[..., Any], *drift: float) -> Any:
    profile = fading.profiles.get("EVA")
    delays, amplitudes = profile.delays_s * LTE_RATE, 10 ** (profile.powers_db / 20)
    drifts = [[value] * len(delays) for value in drift]
    return kind(8, 70 / LTE_RATE, False, 0, 0, list(delays), *drifts, list(amplitudes), 96)


BASELINES: dict[str, Callable[[], Any]] = {
    "F": lambda: filter.fft_filter_ccc(1, np.exp(1j * np.arange(128.0) ** 2) / 11),
    "multiply_const_cc": lambda: blocks.multiply_const_cc(0.6 + 0.8j),
    "fading_model": lambda: channels.fading_model(8, 0.01, False, 0, 0),
    "channel_model": lambda: channels.channel_model(noise_voltage=0.1),
    "selective_fading_model": lambda: stock_eva(channels.selective_fading_model),
    "selective_fading_model2": lambda: stock_eva(channels.selective_fading_model2, 1e-6, 0.1),
}


@dataclass(frozen=True)
class Case:
    name: str
    make: Callable[[], Any]
    baseline: str
    must_reach: float | None = None
    buffer_samples: int | None = LARGE_BUFFER


def _eva_1x1() -> Any:
    return fading.tdl_channel(LTE_RATE, "EVA", 70)


TARGETS = (
    Case("EVA 1x1", _eva_1x1, "F", 1.0),
    Case("EVA 1x1, default buffers", _eva_1x1, "F", 1.0, None),
    Case("EVA 2x2", lambda: eva(antennas=2), "F", 0.5),
    Case("TDL-C 4x4", nr_4x4, "F", 0.2),
    Case(
        "flat, 100 Hz",
        lambda: fading.flat_fader(LTE_RATE, von_mises(100)),
        "multiply_const_cc",
        0.8,
    ),
    Case(
        "flat, 0.01 of the rate", lambda: fading.flat_fader(1e6, von_mises(1e4)), "fading_model", 5
    ),
    Case("awgn", lambda: fading.awgn(-20), "channel_model", 4),
)
UNTUNED = tuple(case for case in TARGETS if case.baseline == "F" and case.buffer_samples)
PEERS = (
    Case("EVA 1x1", _eva_1x1, "selective_fading_model"),
    Case("EVA 1x1", _eva_1x1, "selective_fading_model2"),
    Case("EVA 1x1 with noise", lambda: eva(noise_db=-20), "F"),
    Case("EVA 1x1 with a live delay", lambda: eva(delay_s=1e-6, max_delay_s=1e-5), "F"),
)
