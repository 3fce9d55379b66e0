# SPDX-License-Identifier: GPL-3.0-or-later
"""The network that the flags describe: a base station and its UEs, with links from scenarios."""

import functools
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ..._base.checks import refusal
from ..._link.link import Link, Resolved
from ..._link.options import NOISE
from ...network.internal import Pair, Receiver, Wiring
from ...scenarios import Scenario
from .edits import OFFSET, course, edited, mirrored, without
from .plan import Plan

BASE = "base"
MAX_UES = 32

# Far apart, so that no link of one run is a link of the run with the next seed.
UE_SEED_STEP = 2**32
UPLINK_SEED_STEP = 2**48

_FADED = ("faded", "reverse", "independent")


@dataclass(frozen=True)
class Star:
    """Its fields are named as the flags are. A later entry of `link_scenarios` wins."""

    scenario: Scenario
    ues: int = 1
    uplink: str = "reverse"
    downlink: str = "faded"
    link_scenarios: Sequence[tuple[str, Scenario]] = ()
    mirror_offset: bool = False
    gains_db: Mapping[str, float] = field(default_factory=dict)
    signals_db: Mapping[str, float] = field(default_factory=dict)
    """This and the gains are by "base" and "ue"."""

    @functools.cached_property
    def names(self) -> dict[Pair, str]:
        names = {}
        for ue in self._ue_numbers:
            names[BASE, ue] = f"{ue}-downlink"
            if self.uplink != "none":
                names[ue, BASE] = f"{ue}-uplink"
        return names

    @functools.cached_property
    def main_scenario(self) -> Scenario:
        """That of the downlinks which have none of their own."""
        return self._with_signal(self.scenario, BASE)

    @functools.cached_property
    def scenarios(self) -> dict[Pair, Scenario]:
        """For each link. That of a clean one only counts its antennas."""
        of_ues = self._with_signal(self.scenario, "ue") if self.uplink in _FADED else self.scenario
        is_same = of_ues.link().options.signal_db == self.main_scenario.link().options.signal_db
        of_ues = self.main_scenario if is_same else of_ues
        chosen = {pair: self.main_scenario if pair[0] == BASE else of_ues for pair in self.names}
        for name, own in self.link_scenarios:
            chosen |= {pair: self._with_signal(own, _kind(pair[0])) for pair in self._named(name)}
        return chosen

    @property
    def faded(self) -> list[Pair]:
        """The links that have a channel."""
        modes = {True: self.downlink, False: self.uplink}
        return [pair for pair in self.names if modes[pair[0] == BASE] in _FADED]

    def plan(self) -> Plan:
        described = {pair: self._described(pair) for pair in self.names}
        resolved = {pair: link.resolve() for pair, link in described.items()}
        antennas, first = self._antennas(resolved), described[BASE, "ue1"]
        links = {pair: self._run(pair, described) for pair in self.faded}
        wiring = Wiring(
            first.samp_rate,
            transmitters={source: antennas[source] for source, _ in links},
            receivers={sink: Receiver(antennas[sink]) for _, sink in links},
            links=links,
            start_sample=first.options.start_sample,
            resolved={pair: resolved[pair] for pair in links if links[pair] is described[pair]},
        )
        directions = {name: self._covered(name) for name in ("downlink", "uplink")}
        directions = {name: pairs for name, pairs in directions.items() if pairs}
        return Plan(
            wiring,
            antennas,
            directions,
            self.names,
            groups=directions,
            noise_links={pair[1]: pair for pair in links if _has_noise(pair)},
            mirrors={pair[::-1]: pair for pair in links if self._is_mirrored(pair)},
            input_gains_db={name: self.gains_db.get(_kind(name), 0) for name in antennas},
            warnings=[*self._unused_flags(), *self._unheard(described, antennas)],
        )

    def flags(self) -> list[str]:
        """Those that give the same links again, with the scenarios."""
        flags = []
        for name, usual in ("ues", 1), ("uplink", "reverse"), ("downlink", "faded"):
            if (value := getattr(self, name)) != usual:
                flags += [f"--{name}", str(value)]
        flags += [f"--{kind}-gain-db={gain_db!r}" for kind, gain_db in self.gains_db.items()]
        return flags + ["--mirror-offset"] * self.mirror_offset

    @property
    def _ue_numbers(self) -> dict[str, int]:
        return {f"ue{index + 1}": index for index in range(self.ues)}

    def _with_signal(self, scenario: Scenario, kind: str) -> Scenario:
        if kind not in self.signals_db:
            return scenario
        return scenario.replace(signal_db=self.signals_db[kind])

    def _covered(self, name: str) -> list[Pair]:
        return [pair for pair, own in self.names.items() if name in ("all", own, *own.split("-"))]

    def _named(self, name: str) -> list[Pair]:
        if not (pairs := self._covered(name)):
            valid = "all, downlink, uplink, ueN, ueN-downlink or ueN-uplink"
            if self.uplink == "none":
                valid = "all, downlink, ueN or ueN-downlink, as there is no uplink"
            raise refusal("link", name, f"{valid}, with N from 1 to {self.ues}")
        if not set(pairs) & set(self.faded):
            raise refusal("link", name, "one that has a channel, and is not clean")
        return pairs

    def _described(self, pair: Pair) -> Link:
        link, is_uplink = self.scenarios[pair].link(), pair[1] == BASE
        offset = self._ue_numbers[pair[not is_uplink]] * UE_SEED_STEP
        offset += (is_uplink and self.uplink == "independent") * UPLINK_SEED_STEP
        return link.replace(
            seed=(link.options.seed + offset) % 2**64, reverse=link.options.reverse != is_uplink
        )

    def _run(self, pair: Pair, described: Mapping[Pair, Link]) -> Link:
        """The link, less what it takes from another."""
        link = described[pair]
        if not _has_noise(pair):
            quiet = edited(link, lambda change: without(change, NOISE))
            link = link.replace(**dict.fromkeys(NOISE), timeline=quiet)
        if self._is_mirrored(pair):
            downlink = described[pair[::-1]]
            own = edited(link, lambda change: without(change, [OFFSET]))
            link = link.replace(
                frequency_offset_hz=-downlink.options.frequency_offset_hz,
                timeline=own + edited(downlink, mirrored),
            )
        return link

    def _is_mirrored(self, pair: Pair) -> bool:
        return self.mirror_offset and pair[1] == BASE and self.downlink in _FADED

    def _antennas(self, links: Mapping[Pair, Resolved]) -> dict[str, int]:
        """Refuses links that disagree on these, or on time."""
        first: dict[str, tuple[float, Pair]] = {}
        for pair, resolved in links.items():
            link = resolved.link
            counts = dict(zip(pair, (resolved.num_inputs, resolved.num_outputs), strict=True))
            times = {"samp_rate": link.samp_rate, "start_sample": link.options.start_sample}
            for key, own in (times | counts).items():
                theirs, other = first.setdefault(key, (own, pair))
                if own != theirs:
                    what = key if key in times else f"{'tx' if key == BASE else 'rx'} antennas"
                    valid = f"{theirs}, as {self.names[other]}"
                    raise refusal(f"the {what} of {self.names[pair]}", own, valid)
        return {name: int(first[name][0]) for name in (BASE, *self._ue_numbers)}

    def _unused_flags(self) -> Iterator[str]:
        for flag, is_used in (
            ("--ue-gain-db", "ue" not in self.gains_db or self.uplink != "none"),
            ("--ue-signal-db", "ue" not in self.signals_db or self.uplink in _FADED),
            ("--mirror-offset", not self.mirror_offset or self.uplink in _FADED),
        ):
            if not is_used:
                yield f"{flag} does nothing with --uplink {self.uplink}"
        for flag, is_given in (
            ("--base-signal-db", BASE in self.signals_db),
            ("--mirror-offset", self.mirror_offset),
        ):
            if is_given and self.downlink not in _FADED:
                yield f"{flag} does nothing with --downlink clean"

    def _unheard(self, links: Mapping[Pair, Link], antennas: Mapping[str, int]) -> Iterator[str]:
        """What the scenarios ask for, or the radios send, and nobody gets."""

        def differs(pair: Pair, other: Pair, options: Collection[str]) -> bool:
            if self.scenarios[pair] is self.scenarios[other]:
                return False
            unsaid: list[list[object]] = [[], [(OFFSET, 0)]]
            return course(links[pair], options) not in (*unsaid, course(links[other], options))

        for pair, name in self.names.items():
            source, sink = pair
            if pair not in self.faded:
                if antennas[source] > antennas[sink]:
                    yield f"{name} is clean, so it passes only {antennas[sink]} of its antennas"
                continue
            if not _has_noise(pair) and differs(pair, ("ue1", BASE), NOISE):
                yield f"{name} adds no noise: ue1-uplink sets the base's"
            if self._is_mirrored(pair) and differs(pair, (sink, source), [OFFSET]):
                yield f"{name} mirrors the frequency offset of its downlink, in place of its own"


def _kind(radio: str) -> str:
    return radio if radio == BASE else "ue"


def _has_noise(pair: Pair) -> bool:
    """The uplinks are added up, and the base station's noise must come only once."""
    return pair[0] in (BASE, "ue1")
