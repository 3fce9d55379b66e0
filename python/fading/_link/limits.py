# SPDX-License-Identifier: GPL-3.0-or-later
"""The largest channel that is accepted, checked before anything large is allocated."""

from collections.abc import Sequence

from .._base.checks import ParameterError, refusal
from ..profiles.internal import Tracks
from .paths import PathModel

MAX_FADERS = 16_384
MAX_PATH_SAMPLES = 2**20
MAX_DELAY_SAMPLES = 2**25
"""For the added delay, and for a trace, which holds the whole time of flight."""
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


def check_delay(longest_s: float, samp_rate: float, most_samples: int) -> None:
    if longest_s * samp_rate > most_samples:
        raise ParameterError(
            "profile",
            f"the longest of delays_s must be at most {most_samples / samp_rate:.4g} s "
            f"({most_samples} samples at {samp_rate:g} a second), got {longest_s}; were "
            "nanoseconds, or samples, given as seconds?",
        )


def check_max_delay(max_delay_s: float, samp_rate: float) -> None:
    if max_delay_s > MAX_DELAY_SAMPLES / samp_rate:
        valid = (
            f"at most {MAX_DELAY_SAMPLES / samp_rate:.4g} s ({MAX_DELAY_SAMPLES} samples at "
            f"{samp_rate:g} a second)"
        )
        hint = "were nanoseconds, or samples, given as seconds?"
        raise ParameterError(
            "max_delay_s", f"<max_delay_s> must be {valid}, got {max_delay_s}; {hint}"
        )


def check_tracks(tracks: Tracks, samp_rate: float) -> None:
    check_delay(float(tracks.delay_range_s.max()), samp_rate, MAX_DELAY_SAMPLES)
    if tracks.loop and 0 < tracks.duration_s * samp_rate < 1:
        valid = f"a loop of a sample or more, which is {1 / samp_rate:.4g} s"
        raise refusal("profile", tracks.duration_s, valid)


def check_paths(
    paths: Sequence[PathModel], samp_rate: float, most_samples: int = MAX_PATH_SAMPLES
) -> None:
    check_delay(max(path.delay_s for path in paths), samp_rate, most_samples)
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
    """Each thread has faders and responses of its own; they share the history and the tracks."""
    if (total := threads * thread_bytes + shared_bytes) > MAX_BYTES:
        raise ParameterError(
            "threads" if thread_bytes + shared_bytes <= MAX_BYTES else "profile",
            f"a channel can take at most {MAX_BYTES / 1e9:g} GB, got an estimated "
            f"{total / 1e9:.1f} GB ({thread_bytes / 1e9:.2f} GB of faders for each of {threads} "
            f"threads, {shared_bytes / 1e9:.2f} GB of delay line and tracks); use fewer "
            "antennas, paths, rays or threads, less delay, or a "
            "Doppler spectrum with no narrow peak on a wide floor",
        )
