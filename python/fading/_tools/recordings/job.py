# SPDX-License-Identifier: GPL-3.0-or-later
"""The work of `gr_fading apply`, from the names of two files to a summary."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from ..._base.checks import ParameterError
from ..._runtime.channel import OpenChannel
from ...doppler import Static
from ...scenarios import Scenario
from ..progress import progress_bar
from . import formats
from .fade import Tally, fade
from .files import Files
from .recording import Json, Recording, Shape, Warn
from .sample_types import Encoder, SampleType


@dataclass(frozen=True)
class Output:
    path: Path
    format: str | None
    type: SampleType | None


def run(
    source: Recording, scenario: Scenario, output: Output, files: Files, warn: Warn, quiet: bool
) -> str:
    """Fades `source` into `output`, and says what was done."""
    form = formats.output_format(output.path, output.format, source)
    kind = formats.output_type(output.path, form, output.type, source)
    channel = _channel_for_file(scenario)
    _check_inputs(source, channel)
    shape = Shape(kind, channel.num_outputs, channel.samp_rate)
    record, described = _record(scenario, channel, source), _described(channel)
    sink = formats.write(output.path, form, files, shape, source, record)
    with progress_bar(total=source.length, unit="S", unit_scale=True, disable=quiet) as bar:
        tally = fade(source, channel, sink, bar.update)
    sink.finish()
    _report(warn, source, shape, tally, sink.encoder)
    return (
        f"faded {tally.length:,} samples ({tally.length / shape.samp_rate:.4g} s) through "
        f"{described} with seed {record['seed']}: {_layout(source)} in, {_layout(shape)} out"
    )


def _channel_for_file(scenario: Scenario) -> OpenChannel:
    """The latency is taken out of the file, so every change comes that much later."""
    link = scenario.link()
    latency = link.resolve().latency
    later = [replace(script, origin=latency) for script in link.timeline]
    return OpenChannel.from_link(link.replace(timeline=later))


def _check_inputs(source: Recording, channel: OpenChannel) -> None:
    if source.channels != channel.num_inputs:
        other = f" or <in_channels> {channel.num_inputs}" if source.format == "raw" else ""
        raise ParameterError(
            "tx",
            f"the channel has {channel.num_inputs} inputs, but {source.name} has "
            f"{_layout(source)}; give <tx> {source.channels}{other}",
        )


def _record(scenario: Scenario, channel: OpenChannel, source: Recording) -> Json:
    """What SigMF output keeps of the channel: enough to fade the same input in the same way."""
    return {
        "seed": channel.link.options.seed,
        "scenario": scenario.to_dict(),
        "latency_samples": channel.latency(),
        "input": {"datatype": str(source.type), "num_channels": source.channels},
    }


def _described(channel: OpenChannel) -> str:
    """The channel before it has run, with what a slip in the flags would change unnoticed."""
    if all(isinstance(path.doppler, Static) for path in channel.resolved.model.paths):
        facts = ["no fading"]
    else:
        facts = [f"Doppler {channel.settings()['doppler_hz']:g} Hz"]
    if channel.link.timeline:
        facts[0] += ", and a timeline of changes"
    inputs, outputs = channel.num_inputs, channel.num_outputs
    if inputs > 1:
        facts.append(f"{inputs} inputs x {outputs} output{'s' * (outputs > 1)}, cross-mixed")
    elif outputs > 1:
        facts.append(f"1 input x {outputs} outputs")
    return f"{channel.profile.name} ({'; '.join(facts)})"


def _layout(samples: Recording | Shape) -> str:
    return f"{samples.channels} channel{'s' * (samples.channels > 1)} of {samples.type}"


def _report(warn: Warn, source: Recording, shape: Shape, tally: Tally, encoder: Encoder) -> None:
    if tally.not_finite:
        warn(f"{tally.not_finite:,} NaN or infinite samples in {source.name} were counted as zero")
    if encoder.clipped:
        share = encoder.clipped / (tally.length * shape.channels)
        over_db = 20 * math.log10(max(encoder.peak, 1))
        floats = "cf32" if shape.type.is_complex else "rf32"
        warn(
            f"{encoder.clipped:,} samples ({100 * share:.3g}%) clipped, by up to {over_db:.1f} dB; "
            f"lower the level with --path-loss-db, or use --out-type {floats}"
        )
