# SPDX-License-Identifier: GPL-3.0-or-later
"""The work of `gr_fading apply`, from the names of two files to a summary."""

from dataclasses import dataclass, replace
from pathlib import Path

from ..._base.checks import ParameterError
from ..._link.options import LAST_TIME
from ..._runtime.channel import OpenChannel
from ...scenarios import Scenario
from ..progress import progress_bar
from . import formats, summary
from .fade import fade
from .files import Files
from .recording import Gap, Json, Recording, Shape, Warn, overridden
from .sample_types import SampleType


@dataclass(frozen=True)
class Request:
    """What the user asks for, apart from the input and the channel."""

    output: Path
    out_format: str | None
    out_type: SampleType | None
    carrier_hz: float | None
    follow_time: bool
    quiet: bool


def run(source: Recording, scenario: Scenario, request: Request, files: Files, warn: Warn) -> str:
    """Fades `source`, and says what was done."""
    form = formats.output_format(request.output, request.out_format, source)
    kind = formats.output_type(request.output, form, request.out_type, source)
    channel = _channel_for_file(scenario)
    _check_inputs(source, channel)
    _warn_of_overrides(source, channel.samp_rate, request.carrier_hz, warn)
    gaps = _gaps(source, request.follow_time, warn)
    shape = Shape(kind, channel.num_outputs, channel.samp_rate)
    record, described = _record(scenario, channel, source, gaps), summary.described(channel)
    sink = formats.write(request.output, form, files, shape, source, record)
    with progress_bar(total=source.length, unit="S", unit_scale=True, disable=request.quiet) as bar:
        tally = fade(source, channel, gaps, sink, bar.update)
    sink.finish()
    summary.report(warn, source, shape, tally, sink.encoder)
    facts = [
        f"faded {tally.length:,} samples ({tally.length / shape.samp_rate:.4g} s) through "
        f"{described} with seed {record['seed']}: {summary.layout(source)} in, "
        f"{summary.layout(shape)} out",
        *summary.stated(source, channel.samp_rate, request.carrier_hz),
        source.remark,
        f"the channel skipped {sum(count for _, count in gaps):,} lost samples" * bool(gaps),
        summary.levels(source, shape, tally),
    ]
    return "; ".join(filter(None, facts))


def _warn_of_overrides(
    source: Recording, samp_rate: float, carrier_hz: float | None, warn: Warn
) -> None:
    for name, words, given, stated in [
        ("samp_rate", "the sample rate", samp_rate, source.samp_rate),
        ("carrier_hz", "the carrier", carrier_hz, source.carrier_hz),
    ]:
        overridden(words, given, stated, "the name " * (name in source.named) + source.name, warn)


def _gaps(source: Recording, follow_time: bool, warn: Warn) -> list[Gap]:
    if source.gaps and not follow_time:
        warn(
            f"{source.name}: core:global_index shows lost samples; "
            "the channel does not skip their time, unless you give --follow-time"
        )
    if follow_time and not source.documents:
        warn(f"--follow-time follows SigMF's core:global_index, which {source.name} does not have")
    gaps = source.gaps if follow_time else []
    if sum(count for _, count in gaps) > LAST_TIME // 2:
        raise ParameterError("follow_time", f"{source.name} has gaps too long for <follow_time>")
    return gaps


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
            f"{summary.layout(source)}; give <tx> {source.channels}{other}",
        )


def _record(scenario: Scenario, channel: OpenChannel, source: Recording, gaps: list[Gap]) -> Json:
    """What SigMF output keeps of the channel: enough to fade the same input in the same way."""
    return {
        "seed": channel.link.options.seed,
        "scenario": scenario.to_dict(),
        "latency_samples": channel.latency(),
        "input": {"datatype": str(source.type), "num_channels": source.channels},
        **({"follow_time": True} if gaps else {}),
    }
