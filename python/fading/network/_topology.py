# SPDX-License-Identifier: GPL-3.0-or-later
"""The description of a network, as a frozen value. It makes no link and no engine."""

import dataclasses
import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._base.checks import ParameterError, real, refusal
from .._base.draws import checked_seed, fresh_seed
from .._link.link import checked_rate, frozen
from .._link.options import NOISE, OPTIONS, check_names, public
from .._plain.encode import plain
from .._text.place import Keys, Origin, Place
from ._limits import MAX_LINKS, check_count, check_nodes
from ._node import Node
from ._parts import refuse_noise
from ._timeline import NetworkTimeline
from ._wiring import Pair, known_name

DIRECTIONS = ("reciprocal", "independent", "one-way")
OWN_KEYS = ("path_loss", "direction", "shadowing_distance_m")
_NOT_A_LINKS = {
    **dict.fromkeys(
        ("signal_db", "snr_bandwidth_hz"), "as a receiver's noise has no SNR to follow"
    ),
    **dict.fromkeys(("latency", "start_sample", "threads"), "as the whole network has one"),
    "reverse": "as its <direction> says which ways it runs",
}
LINK_KEYS = (
    "profile",
    "doppler",
    "tx",
    "rx",
    *OWN_KEYS,
    *(key for key in public("antennas") if key not in {*NOISE, *_NOT_A_LINKS}),
)
_MAX_NAME_LETTERS = 64


@dataclass(frozen=True, eq=False)
class Topology:
    """The arguments of `Network`, checked as far as that needs no link.

    Attributes:
        bridge: What each node's `bridge:` holds in a file, for `gr_fading bridge`.
        origin: The file, if there is one, for the lines of its mistakes.
    """

    samp_rate: float
    nodes: Mapping[str, Node]
    links: Mapping[Pair, Mapping[str, Any]] | None = None
    every_link: Mapping[str, Any] = field(default_factory=dict)
    carrier_hz: float | None = None
    seed: Any = 0
    threads: int = 1
    latency: int | None = None
    start_sample: int = 0
    timeline: NetworkTimeline = field(default_factory=NetworkTimeline.of)
    description: str = ""
    bridge: Mapping[str, Any] = field(default_factory=dict)
    origin: Origin = field(default_factory=Origin)

    def __post_init__(self) -> None:
        checks = {
            "samp_rate": lambda rate: checked_rate("samp_rate", rate),
            "nodes": self._checked_nodes,
            "carrier_hz": lambda hz: None if hz is None else real("carrier_hz", hz, 1e3, 1e16),
            "seed": _drawn,
            **{name: OPTIONS[name].checked for name in ("threads", "latency", "start_sample")},
            "every_link": _checked_arguments,
            "links": self._checked_links,
        }
        for name, check in checks.items():
            try:
                vars(self)[name] = check(vars(self)[name])
            except ParameterError as error:
                raise self.placed(error, name, *_within(name, error)) from None
        count = sum(len(self.directions(pair)) for pair in self.pairs)
        cure = "list the <links> that matter, or let some nodes only transmit or only receive"
        try:
            check_count("links", count, MAX_LINKS, "links, counting each direction", cure)
        except ParameterError as error:
            raise self.placed(error, "nodes") from None

    @property
    def pairs(self) -> list[Pair]:
        if self.links is None:
            return list(itertools.combinations(sorted(self.nodes), 2))
        return list(self.links)

    def own(self, pair: Pair) -> Mapping[str, Any]:
        """What a link states for itself."""
        return self.links[pair] if self.links else {}

    def arguments(self, pair: Pair) -> dict[str, Any]:
        return {**self.every_link, **self.own(pair)}

    def directions(self, pair: Pair) -> list[Pair]:
        """Those in which a link carries anything."""
        ways = [pair] if self.arguments(pair).get("direction") == "one-way" else [pair, pair[::-1]]
        return [(a, b) for a, b in ways if self.nodes[a].transmits and self.nodes[b].receives]

    def replace(self, **values: Any) -> "Topology":
        replaced = self.origin.replaced | {(name,) for name in values}
        return dataclasses.replace(
            self, **values, origin=dataclasses.replace(self.origin, replaced=replaced)
        )

    def with_entries(self, entries: Iterable[Mapping[str, Any]]) -> "Topology":
        """A copy with more entries at the end of its timeline."""
        added = [plain(entry, "timeline") for entry in entries]
        return self.replace(timeline=NetworkTimeline.of([*self.timeline.to_list(), *added]))

    def bridge_place(self, name: str) -> Place:
        """Its value is None for a node that has no `bridge:`."""
        return Place.of(
            plain(self.bridge.get(name), "bridge"), self.origin, ("nodes", name, "bridge")
        )

    def placed(self, error: ParameterError, *keys: str | int) -> ParameterError:
        """The error with its line, if these keys were read from a file."""
        is_filed = self.origin.lines and keys[:1] not in self.origin.replaced
        return self.origin.error(keys, error) if is_filed else error

    def link_error(self, pair: Pair, error: ParameterError) -> ParameterError:
        keys: Keys = (
            ("links", self.pairs.index(pair), error.name) if self.links else ("every_link",)
        )
        if error.name in self.every_link.keys() - self.own(pair).keys():
            keys = ("every_link", error.name)
        elif vars(self).get(error.name) is not None:
            keys = (error.name,)
        return self.placed(error.at(f"the link between {pair[0]} and {pair[1]}"), *keys)

    def _checked_nodes(self, nodes: object) -> dict[str, Node]:
        if not isinstance(nodes, Mapping) or not nodes:
            raise refusal("nodes", nodes, 'a mapping of names to nodes, such as {"a": Node()}')
        check_nodes(len(nodes))
        for name, node in nodes.items():
            if not _is_name(name):
                valid = f"1 to {_MAX_NAME_LETTERS} letters, digits, spaces and signs, but no < or >"
                raise refusal("the name of each of <nodes>", name, valid)
            if not isinstance(node, Node):
                raise refusal(f"{name} in <nodes>", node, "a network.Node")
        return dict(nodes)

    def _checked_links(self, links: Any) -> dict[Pair, dict[str, Any]] | None:
        if links is None:
            return None
        if not isinstance(links, Mapping):
            valid = 'None for every pair, or a mapping such as {("a", "b"): {"profile": "EPA5"}}'
            raise refusal("links", links, valid)
        checked: dict[Pair, dict[str, Any]] = {}
        for index, (pair, own) in enumerate(links.items()):
            try:
                if not (isinstance(pair, tuple) and len(pair) == 2 and pair[0] != pair[1]):
                    raise refusal("each of <links>", pair, "between two different nodes")
                for name in pair:
                    known_name("each end of <links>", name, self.nodes)
                checked[pair] = _checked_arguments({} if own is None else own)
                both = [{**self.every_link, **checked.get(p, {})} for p in (pair, pair[::-1])]
                if pair[::-1] in checked and {each.get("direction") for each in both} != {
                    "one-way"
                }:
                    valid = 'given once, or once each way with a <direction> of "one-way"'
                    raise refusal("each of <links>", pair, valid)
            except ParameterError as error:
                raise ParameterError(error.name, error.wording, index, error.got) from None
        return checked


def _within(name: str, error: ParameterError) -> Keys:
    if name == "links" and error.index is not None:
        return error.index, error.name
    return (error.name,) if name == "every_link" else ()


def _is_name(name: object) -> bool:
    is_text = isinstance(name, str) and name.isprintable() and name == name.strip()
    return is_text and 0 < len(str(name)) <= _MAX_NAME_LETTERS and not {"<", ">"} & set(str(name))


def _drawn(seed: object) -> int:
    """A fresh seed is drawn here, so that what is saved repeats the run."""
    return fresh_seed() if seed is None else checked_seed(seed)


def refuse_others(given: Mapping[str, Any]) -> None:
    """Says why these options of a `Channel` are not a link's."""
    refuse_noise(given)
    for name, why in _NOT_A_LINKS.items():
        if name in given:
            raise refusal(name, given[name], f"left out of a link, {why}")


def _checked_arguments(given: object) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise refusal(
            "each of <links>", given, 'a mapping of arguments, such as {"profile": "EPA5"}'
        )
    refuse_others(given)
    check_names("a link", given, LINK_KEYS)
    if not isinstance(way := given.get("direction", DIRECTIONS[0]), str) or way not in DIRECTIONS:
        raise refusal("direction", way, '"reciprocal", "independent" or "one-way"')
    return {key: _drawn(each) if key == "seed" else frozen(each) for key, each in given.items()}
