# SPDX-License-Identifier: GPL-3.0-or-later
"""A network with nothing left to decide: a ready link for each direction, and its engine's spec."""

import dataclasses
import functools
import math
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from .. import _native
from .._base.checks import refusal, suggestion
from .._link.changes import LiveLimits, Script
from .._link.link import Link, Resolved
from .._spec.build import build_spec, constant_fields, script_fields

Pair = tuple[str, str]


@dataclass(frozen=True)
class Receiver:
    """What follows the sum of a node's links. They already include its gain."""

    antennas: int = 1
    noise_db: float | None = None
    gain_db: float = 0
    seed: int = 0
    timeline: tuple[Script, ...] = ()


@dataclass(frozen=True, eq=False)
class Wiring:
    """Each link, from its first name to its second, runs as its own `Channel` would.

    Attributes:
        transmitters: The antennas of each.
        resolved: Those of the links that are resolved already.
    """

    samp_rate: float
    transmitters: Mapping[str, int]
    receivers: Mapping[str, Receiver]
    links: Mapping[Pair, Link]
    threads: int = 1
    start_sample: int = 0
    resolved: dict[Pair, Resolved] = field(default_factory=dict, repr=False)

    def only(self, receivers: Collection[str]) -> "Wiring":
        """The part that these receivers hear, which gives them the same samples."""
        kept = chosen(receivers, self.receivers)
        return dataclasses.replace(
            self,
            receivers={name: self.receivers[name] for name in kept},
            links={pair: link for pair, link in self.links.items() if pair[1] in kept},
        )

    def resolve(self, pair: Pair) -> Resolved:
        if pair not in self.resolved:
            self.resolved[pair] = self.links[pair].resolve()
        return self.resolved[pair]

    @functools.cached_property
    def trace_ends(self) -> list[tuple[int, Pair]]:
        """The last sample before each link's trace starts to hold."""
        ends = ((self.resolve(pair).last_snapshot, pair) for pair in self.links)
        return [(last, pair) for last, pair in ends if last is not None]

    def build(self) -> tuple[_native.NetworkSpec, dict[Pair, _native.Spec]]:
        """The engine's spec, with that of each link."""
        specs = {pair: build_spec(self.resolve(pair)) for pair in self.links}
        for remark in dict.fromkeys(r for p in self.links for r in self.resolve(p).model.remarks):
            warnings.warn(remark, stacklevel=2)
        sources, sinks = list(self.transmitters), list(self.receivers)
        whole = _native.NetworkSpec(
            list(self.transmitters.items()),
            [(name, self._stage(each)) for name, each in self.receivers.items()],
            [(sources.index(a), sinks.index(b), spec) for (a, b), spec in specs.items()],
            self.start_sample,
            self.threads,
        )
        return whole, specs

    def _stage(self, receiver: Receiver) -> _native.Spec:
        own = {
            "limits": {"samp_rate": self.samp_rate},
            "level_db": receiver.gain_db,
            "initial": {"noise_db": -math.inf if receiver.noise_db is None else receiver.noise_db},
            "scripts": [
                script_fields(script, LiveLimits(self.samp_rate)) for script in receiver.timeline
            ],
        }
        return _native.Spec(constant_fields(np.ones((receiver.antennas, 1)), receiver.seed) | own)


def chosen(receivers: Collection[str], known: Collection[str]) -> list[str]:
    """The names that were asked for, in the network's own order."""
    asked = [receivers] if isinstance(receivers, str) else receivers
    if not isinstance(asked, Collection) or not asked:
        raise refusal("receivers", receivers, "the names of one or more nodes that receive")
    for name in asked:
        known_name("receivers", name, known, "a node that receives")
    return [name for name in known if name in asked]


def known_name(argument: str, name: object, known: Collection[str], kind: str = "a node") -> str:
    if not isinstance(name, str) or name not in known:
        raise refusal(argument, name, f"the name of {kind} ({suggestion(str(name), known)})")
    return name
