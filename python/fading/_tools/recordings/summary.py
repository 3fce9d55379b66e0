# SPDX-License-Identifier: GPL-3.0-or-later
"""What `apply` says of its work, with what a slip in the flags would change unnoticed."""

import math

from ..._runtime.channel import OpenChannel
from ...doppler import Static
from ...profiles.internal import Moving
from .fade import Tally
from .level import Level
from .recording import Recording, Shape, Warn
from .sample_types import Encoder


def described(channel: OpenChannel) -> str:
    """The channel before it has run."""
    if all(isinstance(path.doppler, Static) for path in channel.resolved.model.paths):
        facts = ["moving paths" if isinstance(channel.link.profile, Moving) else "no fading"]
    else:
        facts = [f"Doppler {channel.settings()['doppler_hz']:g} Hz"]
    options = channel.link.options
    if options.bypass:
        facts = ["bypassed"]
    if channel.link.timeline:
        facts[0] += ", and a timeline of changes"
    inputs, outputs = channel.num_inputs, channel.num_outputs
    if inputs > 1:
        facts.append(f"{inputs} inputs x {outputs} output{'s' * (outputs > 1)}")
        facts[-1] += ", cross-mixed" * (not options.bypass)
    elif outputs > 1:
        facts.append(f"1 input x {outputs} outputs")
    if options.correlation is not None:
        is_named = isinstance(options.correlation, str)
        facts.append(f"correlation {options.correlation if is_named else 'from a matrix'}")
    return f"{channel.profile.name} ({'; '.join(facts)})"


def layout(samples: Recording | Shape) -> str:
    return f"{samples.channels} channel{'s' * (samples.channels > 1)} of {samples.type}"


def report(warn: Warn, source: Recording, shape: Shape, tally: Tally, encoder: Encoder) -> None:
    if tally.not_finite:
        warn(
            f"{tally.not_finite:,} NaN or infinite samples in {source.name}, or ones too large to "
            "fade, were counted as zero"
        )
    if encoder.clipped:
        share = encoder.clipped / (tally.length * shape.channels)
        over_db = 20 * math.log10(max(encoder.peak, 1))
        floats = "cf32" if shape.type.is_complex else "rf32"
        warn(
            f"{encoder.clipped:,} samples ({100 * share:.3g}%) clipped, by up to {over_db:.1f} dB; "
            f"lower the level with --path-loss-db, or use --out-type {floats}"
        )


def levels(source: Recording, shape: Shape, tally: Tally) -> str:
    def level(energy: float, channels: int) -> str:
        power = energy / (tally.length * channels)
        return _decibels(10 * math.log10(power)) if power else "silence"

    level_in, level_out = (
        level(tally.energy_in, source.channels),
        level(tally.energy_out, shape.channels),
    )
    return f"mean level {level_in} in, {level_out} out"


def snr(source: Recording, channel: OpenChannel, level: Level | None, tally: Tally) -> str:
    """The SNR at the start, and the signal to which it refers."""
    options, said = channel.link.options, []
    if level:
        share = f"{100 * level.share:.3g}% of the time"
        said.append(f"signal {_decibels(level.power_db)} while on, which is {share}")
    band = ""
    # What the band and the channel add to an SNR. A bypass has none of the channel's share.
    band_db = 10 * math.log10(channel.samp_rate / (options.snr_bandwidth_hz or channel.samp_rate))
    gain_db = channel.resolved.limits.zero_snr_noise_db - options.signal_db
    lost_db = gain_db - band_db if options.bypass else 0
    if options.snr_bandwidth_hz:
        band = f" in {options.snr_bandwidth_hz / (1 if source.type.is_complex else 2):.12g} Hz"
    if options.snr_db is not None:
        said.append(f"SNR {options.snr_db:g} dB{band}")
        if abs(lost_db) >= 0.05:
            said[-1] += f", which is {_decibels(options.snr_db - lost_db)} under the bypass"
    elif options.noise_db is not None and tally.energy_in:
        gain_db -= lost_db + options.path_loss_db
        in_db = 10 * math.log10(tally.energy_in / (tally.length * source.channels))
        said.append(
            f"SNR {_decibels(in_db + gain_db - options.noise_db)}{band}, for the mean level"
        )
    return "; ".join(said)


def stated(source: Recording, samp_rate: float, carrier_hz: float | None) -> list[str]:
    """What the input says of itself, unless the channel's own values override it."""
    facts: dict[str, list[str]] = {"name": [], "metadata" if source.documents else "header": []}
    name, content = facts.values()
    if source.samp_rate == samp_rate:
        (name if "samp_rate" in source.named else content).append(
            f"the rate as {samp_rate:.12g} S/s"
        )
    if source.carrier_hz and carrier_hz in (None, source.carrier_hz):
        (name if "carrier_hz" in source.named else content).append(
            f"the carrier as {source.carrier_hz / 1e6:.12g} MHz"
        )
    return [f"its {where} gives {' and '.join(said)}" for where, said in facts.items() if said]


def _decibels(level_db: float) -> str:
    """Adding zero takes the sign off -0.0."""
    return f"{round(level_db, 1) + 0.0:.1f} dB"
