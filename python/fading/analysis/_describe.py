# SPDX-License-Identifier: GPL-3.0-or-later
"""A channel's arguments, in words."""

import math

import numpy as np

from .._runtime.controls import Controls
from ..doppler import Doppler
from ..profiles.internal import Moving
from ._live import Live
from ._theory import Blend, Theory
from ._units import quantity

_LONGEST_TEXT = 160
_LIVE_OPTIONS = ("path_loss_db", "output_gain_db", "frequency_offset_hz", "delay_s")
_FIXED_OPTIONS = ("start_sample", "reverse")


def describe(
    channel: Controls, now: Live, theory: Theory, block: object, source: dict[str, str]
) -> dict[str, str]:
    options, profile = channel.link.options, channel.profile
    paths = _counted(profile.delays_s.shape[-1], "path")
    if isinstance(profile, Moving):
        paths += ", moving"
    elif profile.rms_delay_spread_s:
        paths += f", {quantity(profile.rms_delay_spread_s, 's')} rms delay spread"
    settings = source | {
        "Profile": f"{profile.name} ({paths})",
        "Sample rate": quantity(theory.samp_rate, "S/s", 6),
        "Doppler": _doppler(theory),
        "Antennas": f"{channel.num_inputs} in, {channel.num_outputs} out",
    }
    if correlation := _correlation(theory):
        settings["Correlation"] = correlation
    settings["Seed"] = str(options.seed)
    steady = sum(ray.power for ray in theory.rays if not ray.is_frozen)
    if steady and theory.fading:
        k_db = 10 * math.log10(steady / theory.fading_power)
        settings["Direct rays"] = f"{k_db:+.1f} dB over all the fading"
    given = [f"{name}={now[name]:g}" for name in _LIVE_OPTIONS if now[name]]
    given += [f"{name}={now[name]:g}" for name in ("noise_db", "snr_db") if now[name] is not None]
    given += [f"{name}={value}" for name in _FIXED_OPTIONS if (value := getattr(options, name))]
    if theory.sinusoids:
        given.append(f"{theory.sinusoids} sinusoids")
    if given:
        settings["Options"] = ", ".join(given)
    if block is not None:
        del settings["Seed"]
        settings["Measured"] = getattr(block, "__name__", type(block).__name__)
    return {name: _one_line(text) for name, text in settings.items()}


def _doppler(theory: Theory) -> str:
    models = list(Blend.of(theory.fading).shares)
    if theory.pair_blends:
        low, high = (quantity(end, "Hz", 4) for end in Blend.of(theory.fading).band_hz)
        return f"by the rays' angles, from {low} to {high}"
    if len(models) > 1:
        fastest = quantity(max(m.doppler_hz for m in models if isinstance(m, Doppler)), "Hz", 4)
        return f"{len(models)} different spectra, up to {fastest}"
    return repr(models[0]) if models else "no fading"


def _correlation(theory: Theory) -> str:
    """The largest magnitude between two antennas at each end, over the fading of all paths."""
    if theory.has_full_correlation and theory.fading:
        return "a full matrix over the antenna pairs"
    parts = []
    for end in ("inputs", "outputs") if theory.fading else ():
        matrix = np.asarray(sum(path.power * getattr(path, end) for path in theory.fading))
        if len(matrix) > 1:
            largest = np.abs(np.triu(matrix, 1)).max() / theory.fading_power
            parts.append(f"{'up to ' * (len(matrix) > 2)}{largest:.2f} between {end}")
    return ", ".join(parts)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _one_line(text: str) -> str:
    """Names come from users' files, and may hold a terminal's control codes or broken Unicode."""
    text = "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "..."
