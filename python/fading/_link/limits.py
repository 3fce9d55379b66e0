# SPDX-License-Identifier: GPL-3.0-or-later
"""The largest channel that is accepted, checked before anything large is allocated."""

from collections.abc import Sequence

from .._base.checks import ParameterError, refusal
from .paths import PathModel

MAX_FADERS = 16_384
MAX_DELAY_SAMPLES = 2**20
MAX_BYTES = 2e9
# A ray's frequency and phase stand in Python, in the spec, and in its bank.
RAY_BYTES = 80


def check_faders(num_paths: int, num_tx: int, num_rx: int) -> None:
    if (faders := num_paths * num_tx * num_rx) > MAX_FADERS:
        raise ParameterError(
            "tx" if num_tx > num_rx else "rx",
            f"a channel can have at most {MAX_FADERS} faders, got {faders} "
            f"({num_paths} paths, {num_tx} tx and {num_rx} rx antennas); use fewer of them",
        )


def check_paths(paths: Sequence[PathModel], max_delay_s: float, samp_rate: float) -> None:
    longest_s = max(path.delay_s for path in paths)
    if (longest_s + max_delay_s) * samp_rate > MAX_DELAY_SAMPLES:
        raise ParameterError(
            "max_delay_s" if max_delay_s > longest_s else "profile",
            f"the longest of delays_s{', plus <max_delay_s>,' if max_delay_s else ''} must be at "
            f"most {MAX_DELAY_SAMPLES / samp_rate:.4g} s ({MAX_DELAY_SAMPLES} samples at "
            f"{samp_rate:g} a second), got {longest_s + max_delay_s}; were nanoseconds, or "
            "samples, given as seconds?",
        )
    for path in paths:
        for subject, shift_hz in (
            ("doppler", path.doppler.doppler_hz),
            ("the mean shift of <doppler>", path.doppler.mean_hz),
            ("los_doppler_hz", path.los_doppler_hz),
        ):
            if abs(shift_hz) > samp_rate / 2:
                raise refusal(
                    subject, shift_hz, f"within half the sample rate, {samp_rate / 2:g} Hz"
                )


def check_memory(thread_bytes: float, threads: int, shared_bytes: float = 0) -> None:
    """Each thread has faders and responses of its own; they share the inputs' history."""
    if (total := threads * thread_bytes + shared_bytes) > MAX_BYTES:
        raise ParameterError(
            "threads" if thread_bytes + shared_bytes <= MAX_BYTES else "profile",
            f"a channel can take at most {MAX_BYTES / 1e9:g} GB, got an estimated "
            f"{total / 1e9:.1f} GB ({thread_bytes / 1e9:.2f} GB of faders for each of {threads} "
            f"threads, {shared_bytes / 1e9:.2f} GB of delay line); use fewer antennas, paths, rays "
            "or threads, or a Doppler spectrum with no narrow peak on a wide floor",
        )
