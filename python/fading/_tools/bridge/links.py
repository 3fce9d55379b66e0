# SPDX-License-Identifier: GPL-3.0-or-later
"""The running links of a plan, as commands and the status see them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..._base.checks import refusal, suggestion
from ..._link.changes import Change, LiveLimits, checked_time
from ..._link.options import NOISE
from ...network.internal import Pair, Target
from .edits import OFFSET, mirrored, only, without
from .mixer import Mixer, Wires
from .plan import Plan

MAX_WAITING = 4096
SELECTORS = ("link", "from", "to", "between", "node")
"""The keys by which a command says which links it is for."""


@dataclass(frozen=True)
class Budget:
    """What a link does to the mean level of its transmitter, in dB."""

    gain_db: float
    noise_db: float | None
    """At the receiver, within the SNR's bandwidth."""
    signal_db: float | None
    """The level that an SNR in force takes the transmitter to have."""


class Links:
    """`on_command` is told of each command that is taken, with its sample and its links.

    `on_noise` is told of a link, a sample, and the `noise_db` that an SNR has come to there.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.on_command: Callable[[Change, Sequence[Pair]], None] = lambda *_: None
        self.on_noise: Callable[[Pair, int, float], None] = lambda *_: None
        self.mixers = {
            name: Mixer(plan, pairs, self._landed)
            if pairs[0] in plan.wiring.links
            else Wires(plan, pairs)
            for name, pairs in plan.directions.items()
        }
        fading = [mixer for mixer in self.mixers.values() if isinstance(mixer, Mixer)]
        self._mixer_of = {target: mixer for mixer in fading for target in mixer.targets}
        self._running = {target: each for m in fading for target, each in m.targets.items()}
        self.samp_rate = plan.wiring.samp_rate
        self.start_sample = plan.wiring.start_sample

    def apply(self, change: Change, where: Mapping[str, object]) -> int:
        """Changes all the links that `where` names, or none. Returns the one sample it lands on."""
        pairs = self._chosen(where)
        if not change.values:
            raise ValueError("a command must set at least one parameter")
        if "node" in where and not NOISE.issuperset(change.values):
            raise ValueError("node goes only with the noise; name links with from, to or between")
        asked = 0 if change.at_sample is None else checked_time("at_sample", change.at_sample)
        orders = [
            (target, self._checked(target, own)) for target, own in self._orders(change, pairs)
        ]
        checked_time("the sample on which this ends", asked + round(change.ramp_s * self.samp_rate))
        targets = [*pairs, *(target for target, _ in orders)]
        at_sample = max(asked, *(self._mixer_of[t].sample_index() for t in targets))
        self.on_command(replace(change, at_sample=at_sample), pairs)
        for target, own in orders:
            self._mixer_of[target].add(target, own, at_sample)
        return at_sample

    def settings(self) -> dict[str, Any]:
        """By link, and by radio for those that add their own noise."""
        own_noise = [
            sink for _, sink in self.plan.wiring.links if sink not in self.plan.noise_links
        ]
        targets: list[Target] = [*self.plan.wiring.links, *dict.fromkeys(own_noise)]
        return {self._name(target): self._running[target].settings() for target in targets}

    def budget(self, pair: Pair) -> Budget:
        if pair not in self._running:
            return Budget(0, None, None)
        source, sink = pair
        link, options = self._running[pair], self.plan.wiring.links[pair].options
        noise = self._running[self.plan.noise_links.get(sink, sink)].settings()
        if (noise_db := noise["noise_db"]) is not None:
            noise_db += self.plan.wiring.receivers[sink].gain_db + noise.get("output_gain_db", 0)
            noise_db += 10 * math.log10(
                (options.snr_bandwidth_hz or self.samp_rate) / self.samp_rate
            )
        return Budget(
            link.mean_gain_db() - self.plan.wired_gains_db.get(source, 0),
            noise_db,
            None if link.settings()["snr_db"] is None else options.signal_db,
        )

    def ended_traces(self) -> list[str]:
        """The links whose trace has come to its last snapshot."""
        ends = self.plan.wiring.trace_ends
        return [self._name(p) for last, p in ends if self._mixer_of[p].sample_index() - 1 > last]

    def _name(self, target: Target) -> str:
        return target if isinstance(target, str) else self.plan.names[target]

    def _chosen(self, where: Mapping[str, object]) -> list[Pair]:
        if not self.plan.wiring.links:
            raise ValueError("there is nothing to change: all is clean, as with --no-channel")
        if len(where) > 1 and where.keys() != {"from", "to"}:
            raise ValueError(f"{' and '.join(where)} cannot go together; only from and to can")
        pairs = list(self.plan.names)
        for key, value in where.items():
            pairs = [pair for pair in self._selected(key, value) if pair in pairs]
        said = " and ".join(f"{key}={value}" for key, value in where.items())
        if not pairs:
            raise ValueError(f"there is no link with {said}")
        if not (pairs := [pair for pair in pairs if pair in self._running]):
            raise ValueError(f"there is nothing to change with {said}: that direction is clean")
        return pairs

    def _selected(self, key: str, value: object) -> Sequence[Pair]:
        pairs = list(self.plan.names)
        if key == "link":
            choices: dict[str, Sequence[Pair]] = {}
            choices |= {name: [p for p in pairs if name in p] for name in self.plan.antennas}
            choices |= {name: [pair] for pair, name in self.plan.names.items()}
            choices |= {"all": pairs, **self.plan.groups}
            if not (isinstance(value, str) and value in choices):
                raise refusal(key, value, f"a name of links; {suggestion(str(value), choices)}")
            return choices[value]
        if key == "between":
            ends = [end.strip() for end in value.split(",")] if isinstance(value, str) else value
            if not (isinstance(ends, list) and len(ends) == 2):
                raise refusal(key, value, "the names of two radios, as in between=a,b")
            radios = {self._radio(key, each) for each in ends}
            return [pair for pair in pairs if set(pair) == radios]
        radio = self._radio(key, value)
        return [pair for pair in pairs if pair[key != "from"] == radio]

    def _radio(self, key: str, name: object) -> str:
        if not (isinstance(name, str) and name in self.plan.antennas):
            raise refusal(key, name, f"a radio's name; {suggestion(str(name), self.plan.antennas)}")
        return name

    def _orders(self, change: Change, pairs: Sequence[Pair]) -> Iterator[tuple[Target, Change]]:
        """What each link and each radio must do for a command to these links."""
        plan = self.plan
        images = {image: source for source, image in plan.mirrors.items()}
        if OFFSET in change.values:
            for image in (each for each in pairs if each in images and images[each] not in pairs):
                raise ValueError(
                    f"with --mirror-offset, {plan.names[image]} follows its downlink: "
                    f"give {OFFSET} to {plan.names[images[image]]}"
                )
        for pair in pairs:
            own = change if plan.noise_links.get(pair[1]) == pair else without(change, NOISE)
            own = without(own, [OFFSET] if pair in images else [])
            if own.values:
                yield pair, own
            if OFFSET in change.values and pair in plan.mirrors:
                image = plan.mirrors[pair]
                yield image, mirrored(self._checked(image, only(change, [OFFSET])))
        if (noise := only(change, NOISE)).values:
            for sink in dict.fromkeys(sink for _, sink in pairs):
                if any(pair[1] == sink and pair not in pairs for pair in plan.names):
                    raise ValueError(
                        f"the links to {sink} share its noise, so noise_db or snr_db must go to "
                        f"all of them, as with node={sink}"
                    )
                if sink not in plan.noise_links:
                    yield sink, noise

    def _checked(self, target: Target, change: Change) -> Change:
        if self._mixer_of[target].num_waiting[target] >= MAX_WAITING:
            full = f"the queue of {self._name(target)} is full"
            raise ValueError(f"{full}: {MAX_WAITING} commands can wait")
        if not isinstance(target, str):
            checked: Change = self._running[target].resolved.limits.checked(change)
            return checked
        if "snr_db" in change.values:
            raise ValueError(
                "a network takes no snr_db, as a node's links differ: set its noise_db"
            )
        return LiveLimits(self.samp_rate).checked(change)

    def _landed(self, target: Target, change: Change) -> None:
        if not isinstance(target, str) and (snr_db := change.values.get("snr_db")) is not None:
            link = self._running[target]
            signal_db = link.resolved.limits.zero_snr_noise_db - link.settings()["path_loss_db"]
            self.on_noise(target, link.sample_index(), signal_db - snr_db)
