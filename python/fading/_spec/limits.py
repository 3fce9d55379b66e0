# SPDX-License-Identifier: GPL-3.0-or-later
"""The largest channel that is accepted, checked before anything large is allocated."""

from collections.abc import Sequence

from .._base.checks import refusal
from .._link.paths import PathModel

MAX_FADERS = 16_384
MAX_DELAY_SAMPLES = 2**20
MAX_BYTES = 2e9

_SAMPLE_BYTES = 8
# What the engine may spend on frequency responses, and the most that one gain can need of it.
_RESPONSE_BUDGET_BYTES = 256e6
_RESPONSE_BYTES_PER_GAIN = 2 * 16_384 * _SAMPLE_BYTES
_LINE_SPARE_SAMPLES = 75_000


def check_faders(num_paths: int, num_tx: int, num_rx: int) -> None:
    if (faders := num_paths * num_tx * num_rx) > MAX_FADERS:
        raise ValueError(
            f"a channel can have at most {MAX_FADERS} faders, got {faders} "
            f"({num_paths} paths, {num_tx} tx and {num_rx} rx antennas); use fewer of them"
        )


def check_delays(paths: Sequence[PathModel], max_delay_s: float, samp_rate: float) -> None:
    longest_s = max(path.delay_s for path in paths)
    if (longest_s + max_delay_s) * samp_rate > MAX_DELAY_SAMPLES:
        name = "the longest of delays_s" + (", plus max_delay_s," if max_delay_s else "")
        error = refusal(
            name,
            longest_s + max_delay_s,
            f"at most {MAX_DELAY_SAMPLES / samp_rate:.4g} s "
            f"({MAX_DELAY_SAMPLES} samples at {samp_rate:g} a second)",
        )
        raise ValueError(f"{error}; were nanoseconds, or samples, given as seconds?")


def check_shift(name: str, shift_hz: float, samp_rate: float) -> None:
    if abs(shift_hz) > samp_rate / 2:
        raise refusal(name, shift_hz, f"within half the sample rate, {samp_rate / 2:g} Hz")


def check_memory(
    fader_bytes: float, num_gains: int, num_inputs: int, longest_delay: float, threads: int
) -> None:
    """Each thread has faders and responses of its own; they share the inputs' history."""
    responses = min(num_gains * _RESPONSE_BYTES_PER_GAIN, _RESPONSE_BUDGET_BYTES)
    history = num_inputs * (longest_delay + _LINE_SPARE_SAMPLES) * _SAMPLE_BYTES
    if (total := threads * (fader_bytes + responses) + history) > MAX_BYTES:
        raise ValueError(
            f"a channel can take at most {MAX_BYTES / 1e9:g} GB, got an estimated "
            f"{total / 1e9:.1f} GB ({fader_bytes / 1e9:.2f} GB of faders for each of {threads} "
            f"threads, {history / 1e9:.2f} GB of delay line); use fewer antennas, paths, rays "
            "or threads, or a Doppler spectrum with no narrow peak on a wide floor"
        )
