# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs every check on a channel."""

import math
import os
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.checks import integer, refusal
from .._link.changes import Change
from .._link.link import Link
from .._runtime.channel import OpenChannel
from .._runtime.controls import Controls
from .._text.output import whole_file
from .._text.text import checked_path
from ..profiles import Clusters
from . import _report, _rows
from ._check_antennas import check_antennas
from ._check_doppler import POWER_ALLOWANCE, check_doppler, check_power
from ._check_draws import check_draws
from ._check_echoes import check_echoes
from ._check_envelope import check_envelope
from ._check_linearity import check_linearity
from ._check_moving import check_moving
from ._check_paths import check_delays
from ._check_shadowing import check_shadowing
from ._cluster_theory import first_pair
from ._describe import describe
from ._findings import Findings, none_apply
from ._live import Live
from ._playing import playing
from ._rows import Row
from ._scatter import SIGMAS
from ._sounder import BlockSounder, ChannelSounder, Sounder
from ._theory import Theory
from ._tone import measure_tone
from ._units import duration, quantity

_NOISE_SAMPLES = 2**16
_SETTLING_S = 0.002  # A new K takes 1 ms.


class Verification:
    """What `verify` found. Printing it gives the table."""

    def __init__(self, settings: dict[str, str], findings: Findings) -> None:
        self._settings, self._findings = settings, findings

    @property
    def rows(self) -> dict[str, Row]:
        """By name, in the table's order."""
        return {row.name: row for row in self._findings.rows}

    @property
    def passed(self) -> bool:
        """True if no row failed, and more passed than were unsure."""
        return _rows.overall(self._findings.rows) == "pass"

    def html(self) -> str:
        """A page with the table and the plots, which needs no other file."""
        return _report.page(self._settings, self._findings)

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Writes `html()` to a file, which appears whole or not at all."""
        _report.check_name(target := checked_path(path))
        with whole_file(target) as file:
            file.write(self.html().encode())

    def __bool__(self) -> bool:
        # Otherwise `assert verify(channel)` could never fail.
        return self.passed

    def __repr__(self) -> str:
        return f"<Verification {_rows.summary(self._findings.rows)}>"

    def __str__(self) -> str:
        rows = self._findings.rows
        settings = "\n".join(f"{name + ':':<13}{text}" for name, text in self._settings.items())
        notes = "\n".join(self._findings.notes)
        return "\n\n".join((settings, _rows.table(rows), notes, _rows.summary(rows)))


def verify(
    channel: Controls, block: Any = None, *, latency: int = 0, fades: int | None = None
) -> Verification:
    """Sounds a channel, and compares its output samples with the theory of its arguments.

    Args:
        channel: A `Channel`, `flat_fader`, `tdl_channel` or `mimo_channel`. A new copy is run,
            with its seed and held at its present `settings()`, so this one is left as it is.
        block: Something else to measure against the theory of `channel`: an unconnected GNU Radio
            block, or a function that is called like a `Channel`. It must add no noise.
        latency: The samples by which a path of no delay lags in `block`.
        fades: How long to measure. The default is 20,000, or fewer if those would take more than
            a few seconds. The tolerances follow.
    """
    return run(channel, block, latency, fades, {}, None)


def run(
    channel: Controls,
    block: Any,
    latency: int,
    fades: int | None,
    source: dict[str, str],
    on_progress: Callable[[str, float], object] | None,
) -> Verification:
    """`source` says, under headings, where the channel came from."""
    if not isinstance(channel, Controls) or type(channel.link) is not Link:
        raise refusal("channel", channel, "a Channel, flat_fader, tdl_channel or mimo_channel")
    fades = None if fades is None else integer("fades", fades, 100, 250_000)
    latency = integer("latency", latency, 0, 2**20)
    settings = channel.settings()
    if settings["bypass"]:
        raise refusal("bypass", True, "off to verify a channel, as it takes the fading out")
    link = channel.link.replace(timeline=(), shadowing_db=0, shadowing_time_s=1)
    built, noise_db = _copy(link, {}).settings(), settings["noise_db"]
    # `noise_db` says all that an SNR does.
    live = {name: v for name, v in settings.items() if v != built[name] and name != "snr_db"}
    silence = {} if noise_db is None else {"noise_db": None}
    played = quiet = _copy(link, live | silence)
    own_link, own_live = playing(played.resolved, live) or (link, live)
    if own_link is not link:
        quiet = _copy(own_link.replace(snr_db=None, noise_db=None), {**own_live, **silence})
        quiet.skip(played.sample_index() - quiet.sample_index())
        source = source | {"Playing": f"{quiet.profile.name}; the others are not checked"}
    if not any(path.power for path in quiet.resolved.model.paths):
        raise refusal("profile", quiet.profile, "one with some power, to verify it")
    theory = Theory.of(quiet, own_live)
    if isinstance(quiet.profile, Clusters):
        theory = first_pair(quiet, theory)
    if block is None:
        if latency:
            raise refusal("latency", latency, "left out unless a block is given")
        sounder: Sounder = ChannelSounder(played, quiet, theory, fades)
    elif noise_db is not None:
        valid = "None when a block is measured, as its noise cannot be turned off from here"
        raise refusal("the channel's noise_db", noise_db, valid)
    elif deviation_db := channel.link.options.shadowing_db:
        valid = "0 when a block is measured, as its shadowing cannot be turned off from here"
        raise refusal("the channel's shadowing_db", deviation_db, valid)
    else:
        sounder = BlockSounder(block, latency, quiet, theory, fades)

    sounder.on_progress = on_progress
    tracks = quiet.resolved.model.sections[0].tracks
    findings = check_moving(quiet, tracks, sounder, fades) if tracks else _check_statistics(sounder)
    findings += check_shadowing(channel.link, fades) + _check_noise(link, live, settings)
    if isinstance(sounder, ChannelSounder) and sounder.has_skipped:
        findings.notes.append(
            "The channel ran at its own rate, and skipped the time between bursts."
        )
    if channel.link.timeline:
        moment = quantity(channel.sample_index() / channel.samp_rate, "s", 6)
        source = source | {"Timeline": f"held at {moment}; other moments are not checked"}
    if any(row.verdict == "unsure" for row in findings.rows):
        findings.notes.append("More fades may decide an unsure row, unless few rays are its cause.")
    if any(ray.is_frozen for ray in theory.rays):
        cure = "pick another moment" if channel.link.timeline else "give it a Doppler"
        findings.notes.append(f"A path at 0 Hz is one draw: {cure} to check its statistics.")
    return Verification(describe(channel, settings, theory, block, source), findings)


def _check_statistics(sounder: Sounder) -> Findings:
    theory = sounder.theory
    tone = measure_tone(sounder)
    seconds = tone.fading.size / tone.rate_hz
    span = f" ({seconds / theory.fade_s:,.0f} fades)" if theory.fading else ""
    note = f"Time: {tone.fading.size:,} output samples of a tone, over {duration(seconds)}{span}."
    findings = Findings([], notes=[note]) + check_power(tone, theory)
    findings += check_envelope(tone, theory) + check_doppler(tone, theory)
    findings += check_delays(sounder) + check_echoes(sounder) + check_antennas(sounder)
    return findings + check_draws(sounder) + check_linearity(sounder)


def _copy(link: Link, live: Live) -> OpenChannel:
    """The channel as it was built, and then with these live changes."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # They were given when it was first built.
        copy = OpenChannel.from_link(link)
    if live:
        copy.apply(Change(live))
        copy.skip(math.ceil(_SETTLING_S * copy.samp_rate))
    return copy


def _check_noise(link: Link, live: Live, settings: Live) -> Findings:
    name, noise_db = "Noise power", settings["noise_db"]
    if noise_db is None:
        return none_apply((name,), "no noise")
    channel = _copy(link, live)
    count = _NOISE_SAMPLES // channel.num_outputs
    noise = channel(np.zeros((channel.num_inputs, count), np.complex64))
    measured = np.mean(np.abs(noise.astype(complex)) ** 2)
    expected = 10 ** ((noise_db + (settings["output_gain_db"] or 0)) / 10)
    room = expected * (SIGMAS / np.sqrt(noise.size) + POWER_ALLOWANCE)
    note = "with no input; it is off for the other rows"
    return Findings([_rows.judged(name, measured, expected, room, expected, note)])
