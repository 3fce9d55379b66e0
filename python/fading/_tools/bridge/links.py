# SPDX-License-Identifier: GPL-3.0-or-later
"""The channels of a bridge: one each way for each UE, all from scenarios."""

import heapq
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.checks import refusal
from ..._link.changes import Change, Changes, checked_time
from ..._link.link import Link
from ..._link.options import NOISE
from ..._runtime.channel import OpenChannel
from ..._runtime.controls import Samples
from ...scenarios import Scenario

MAX_WAITING = 4096

# Far apart, so that no link of one run is a link of the run with the next seed.
UE_SEED_STEP = 2**32
UPLINK_SEED_STEP = 2**48


class Way:
    """One way between the base station and one UE.

    Changes wait here and not in the engine, so that no link can run out of room for a command
    that the others have taken.
    """

    def __init__(self, ue: int, is_uplink: bool, is_independent: bool, scenario: Scenario) -> None:
        self.ue, self.is_uplink = ue, is_uplink
        self.name = _name(ue, is_uplink)
        self.scenario = scenario
        self._has_noise = ue == 1 or not is_uplink
        self._waiting: list[tuple[int, int, Change]] = []
        self._serials = itertools.count()
        link = scenario.link()
        self.noise = _noise_of(link)
        offset = (ue - 1) * UE_SEED_STEP + (is_uplink and is_independent) * UPLINK_SEED_STEP
        link = link.replace(
            seed=(link.options.seed + offset) % 2**64, reverse=link.options.reverse != is_uplink
        )
        self.channel = OpenChannel.from_link(link if self._has_noise else _without_noise(link))

    def __call__(self, samples: Samples) -> Samples:
        parts = []
        while self._waiting:
            count = self._waiting[0][0] - self.channel.sample_index()
            if count >= samples.shape[1]:
                break
            parts.append(self._faded(samples[:, :count]))
            samples = samples[:, count:]
        last = self._faded(samples)
        return np.concatenate([*parts, last], axis=1) if parts else last

    @property
    def antennas(self) -> tuple[int, int]:
        """At the base station, and at the UE."""
        counts = self.channel.num_inputs, self.channel.num_outputs
        return counts[::-1] if self.is_uplink else counts

    def check(self, change: Change) -> None:
        if len(self._waiting) >= MAX_WAITING:
            raise ValueError(f"the queue of {self.name} is full: {MAX_WAITING} commands can wait")
        self.channel.resolved.limits.checked(change)

    def add(self, at_sample: int, change: Change) -> None:
        change = replace(change if self._has_noise else _silenced(change), at_sample=None)
        entry = (at_sample, next(self._serials), change)
        heapq.heappush(self._waiting, entry)
        self._apply_due()

    def _faded(self, samples: Samples) -> Samples:
        # The samples are known to be fit, and checking them again would add a fifth to the time.
        faded = self.channel.process(samples)[0]
        self._apply_due()
        return faded

    def _apply_due(self) -> None:
        while self._waiting and self._waiting[0][0] <= self.channel.sample_index():
            self.channel.apply(heapq.heappop(self._waiting)[2])


class Links:
    """`special` gives some links a scenario of their own. A later entry wins.

    If `history` is made a list, it gains each command that is taken, with the links that took it.
    """

    def __init__(
        self,
        scenario: Scenario,
        num_ues: int,
        is_independent: bool,
        special: Sequence[tuple[str, Scenario]] = (),
    ) -> None:
        self.scenario, self.is_independent = scenario, is_independent
        self.history: list[tuple[Change, Sequence[Way]]] | None = None
        self._ways = list(itertools.product(range(1, num_ues + 1), (False, True)))
        chosen = dict.fromkeys(self._ways, scenario)
        for name, own in special:
            chosen |= dict.fromkeys(self._ways_named(name), own)
        self.all = [Way(*way, is_independent, chosen[way]) for way in self._ways]
        self.downlinks, self.uplinks = self.all[::2], self.all[1::2]
        self.samp_rate = self.all[0].channel.samp_rate
        self.start_sample = self.all[0].channel.sample_index()
        self._check_agreement()

    @property
    def antennas(self) -> list[int]:
        """At the base station, and then at each UE."""
        return [self.all[0].antennas[0], *(link.antennas[1] for link in self.downlinks)]

    def apply(self, change: Change, name: object) -> int:
        """Changes all the links that `name` covers, or none. Returns the one sample it lands on."""
        ways = self._ways_named(name)
        links = [link for link in self.all if (link.ue, link.is_uplink) in ways]
        if NOISE & change.values.keys() and 0 < sum(up for _, up in ways) < len(self.uplinks):
            valid = (
                "all, uplink or a downlink for noise_db or snr_db: the UEs share the base's noise"
            )
            raise refusal("link", name, valid)
        asked = 0 if change.at_sample is None else checked_time("at_sample", change.at_sample)
        for link in links:
            link.check(change)
        checked_time("the sample on which this ends", asked + round(change.ramp_s * self.samp_rate))
        at_sample = max(asked, *(link.channel.sample_index() for link in links))
        for link in links:
            link.add(at_sample, change)
        if self.history is not None:
            self.history.append((replace(change, at_sample=at_sample), links))
        return at_sample

    def settings(self) -> dict[str, Any]:
        return {link.name: link.channel.settings() for link in self.all}

    def with_unheard_noise(self) -> list[Way]:
        """The uplinks whose scenario asks for other noise than the base station gets."""
        return [link for link in self.uplinks if link.noise not in (self.uplinks[0].noise, [])]

    def _ways_named(self, name: object) -> list[tuple[int, bool]]:
        ways = [way for way in self._ways if name in ("all", *_name(*way).split("-"), _name(*way))]
        if not ways:
            valid = "all, downlink, uplink, ueN, ueN-downlink or ueN-uplink"
            raise refusal("link", name, f"{valid}, with N from 1 to {len(self._ways) // 2}")
        return ways

    def _check_agreement(self) -> None:
        first = self.all[0]
        for link in self.all:
            twin = self.downlinks[link.ue - 1]
            for what, other, own, theirs in (
                ("samp_rate", first, link.channel.samp_rate, self.samp_rate),
                ("start_sample", first, link.channel.sample_index(), self.start_sample),
                ("tx antennas", first, link.antennas[0], first.antennas[0]),
                ("rx antennas", twin, link.antennas[1], twin.antennas[1]),
            ):
                if own != theirs:
                    raise refusal(f"the {what} of {link.name}", own, f"{theirs}, as {other.name}")


class Wires:
    """Stands in for `Links` when there is no channel: each antenna feeds its like, untouched."""

    def __init__(self, samp_rate: float, num_antennas: int, num_ues: int) -> None:
        self.samp_rate, self.start_sample = samp_rate, 0
        self.antennas = [num_antennas] * (1 + num_ues)
        self.downlinks = self.uplinks = [_untouched] * num_ues

    def apply(self, change: Change, name: object) -> int:
        raise ValueError("there is nothing to change: this bridge runs with --no-channel")

    def settings(self) -> dict[str, Any]:
        return {}


def _untouched(samples: Samples) -> Samples:
    return samples


def _name(ue: int, is_uplink: bool) -> str:
    return f"ue{ue}-{'uplink' if is_uplink else 'downlink'}"


def _silenced(change: Change) -> Change:
    values = {name: None if name in NOISE else v for name, v in change.values.items()}
    return replace(change, values=values)


def _without_noise(link: Link) -> Link:
    quiet = [
        replace(each, changes=Changes.of(map(_silenced, each.changes))) for each in link.timeline
    ]
    return link.replace(**dict.fromkeys(NOISE), timeline=quiet)


def _noise_of(link: Link) -> list[object]:
    changes = [Change(link.options.as_dict()), *(c for each in link.timeline for c in each.changes)]
    return [
        (name, each.values[name], each.at_sample, each.ramp_s)
        for each in changes
        for name in sorted(NOISE)
        if each.values.get(name) is not None
    ]
