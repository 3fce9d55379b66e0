# SPDX-License-Identifier: GPL-3.0-or-later
"""The work of `gr_fading apply`, from the names of two files to a summary."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..._base.checks import ParameterError, refusal
from ..._link.link import Link
from ..._link.options import LAST_TIME, NOISE
from ..._runtime.channel import OpenChannel
from ...scenarios import Scenario
from ..progress import progress_bar
from . import formats, summary
from .fade import block_length, fade, is_set
from .files import STANDARD, Files
from .level import Level, while_on
from .recording import Gap, Hints, Json, Recording, Shape, Warn, ignore, overridden
from .sample_types import Block, SampleType


@dataclass(frozen=True)
class Request:
    """What the user asks for, apart from the channel."""

    input: Path
    hints: Hints
    output: Path
    out_format: str | None
    out_type: SampleType | None
    carrier_hz: float | None
    follow_time: bool
    quiet: bool


def run(request: Request, describe: Callable[[Recording], Scenario], warn: Warn) -> str:
    """Fades the input through the channel that `describe` gives for it, and says what was done."""
    with Files() as files:
        source = formats.read(request.input, request.hints, files, warn)
        return _run(source, describe(source), request, files, warn)


def _run(source: Recording, scenario: Scenario, request: Request, files: Files, warn: Warn) -> str:
    form = formats.output_format(request.output, request.out_format, source)
    kind = formats.output_type(request.output, form, request.out_type, source)
    channel = _channel_for_file(scenario, source)
    _check_inputs(source, channel)
    level = None
    if is_set(channel.link, "snr_db") and "signal_db" not in scenario.to_dict()["link"]:
        level = _measured(request, files)
        scenario = scenario.replace(signal_db=round(level.power_db, 4))
        channel = _channel_for_file(scenario, source)
    _warn_of_overrides(source, channel.samp_rate, request.carrier_hz, warn)
    _warn_of_unused(channel.link, warn)
    gaps = _gaps(source, request.follow_time, warn)
    shape = Shape(kind, channel.num_outputs, channel.samp_rate)
    record, described = _record(scenario, channel, source, gaps), summary.described(channel)
    sink = formats.write(request.output, form, files, shape, source, record)
    with _bar("fading", source, request) as bar:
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
        summary.snr(source, channel, level, tally),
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


def _warn_of_unused(link: Link, warn: Warn) -> None:
    """Elsewhere these may be meant for a live command, but a file gets none."""
    if not is_set(link, "snr_db") and link.options.signal_db:
        warn("--signal-db has no effect without --snr-db; --output-gain-db changes the level")
    if not is_set(link, *NOISE) and link.options.snr_bandwidth_hz:
        warn("--snr-bandwidth-hz has no effect, as there is no noise: give --snr-db")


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


def _measured(request: Request, files: Files) -> Level:
    """Reads the input once more, before it is faded."""
    path = request.input
    if path == STANDARD or (path.exists() and not path.is_file()):
        raise ParameterError(
            "signal_db",
            "the signal in a pipe cannot be measured beforehand, so an SNR needs <signal_db>: "
            "the signal's power while it is on, where 0 dB is 1.0",
        )
    source = formats.read(path, request.hints, files, ignore)

    def blocks() -> Iterator[Block]:
        for block in source.blocks(block_length(source.channels)):
            yield block
            bar.update(block.shape[1])

    with _bar("measuring", source, request) as bar:
        level = while_on(blocks())
    if level is None:
        wording = f"{source.name} is silent, so an SNR needs <signal_db>; or give <noise_db>"
        raise ParameterError("signal_db", wording)
    return level


def _bar(work: str, source: Recording, request: Request) -> Any:
    return progress_bar(
        desc=work, total=source.length, unit="S", unit_scale=True, disable=request.quiet
    )


def _channel_for_file(scenario: Scenario, source: Recording) -> OpenChannel:
    """The latency is taken out of the file, so every change comes that much later."""
    link = scenario.link()
    if not source.type.is_complex and (bandwidth_hz := link.options.snr_bandwidth_hz):
        if bandwidth_hz > link.samp_rate / 2:
            valid = f"at most {link.samp_rate / 2:.12g}, half the rate, for real samples"
            raise refusal("snr_bandwidth_hz", bandwidth_hz, valid)
        # A real part has the noise of both sides of 0 Hz.
        link = link.replace(snr_bandwidth_hz=2 * bandwidth_hz)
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
