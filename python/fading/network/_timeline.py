# SPDX-License-Identifier: GPL-3.0-or-later
"""A network's timeline: a scenario's entries, each addressed to a link or to a node."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.records import Records
from .._link.changes import Change, Changes, Script
from .._plain.encode import plain
from .._readers.timeline import Timeline
from .._text.place import Origin, Place
from ._wiring import Pair, known_name

Target = Pair | str
"""One direction of a link, or a receiver."""

_ADDRESSES = ({"from", "to"}, {"between"}, {"node"})
_KEYS = ("from", "to", "between", "node")


@dataclass(frozen=True, eq=False)
class Share:
    """The changes of one target, with the entry that each came from."""

    timeline: Timeline
    changes: Changes
    entries: NDArray[np.intp]

    @property
    def script(self) -> Script:
        return Script(self.changes)

    @property
    def longest_delay_s(self) -> float:
        return float(self.changes.records.dense("delay_s", float).max(initial=0))

    def check(self, check: Callable[[Change], object]) -> None:
        """Puts the line of its entry on any change that `check` refuses."""
        for index, values in self.changes.records.extremes():
            with self.timeline.place(int(self.entries[index])).blamed():
                check(Change(values, values.pop("at_sample"), values.pop("ramp_s")))


@dataclass(frozen=True, eq=False)
class NetworkTimeline:
    timeline: Timeline
    addresses: tuple[dict[str, Any], ...]

    @classmethod
    def of(cls, entries: object = ()) -> "NetworkTimeline":
        return cls.read(Place.of(plain(entries, "timeline"), Origin(), ("timeline",)))

    @classmethod
    def read(cls, place: Place) -> "NetworkTimeline":
        entries = [] if place.value in (None, "") else place.items()
        addresses = tuple(map(_take_address, entries))
        return cls(Timeline.read(place), addresses)

    def to_list(self) -> list[dict[str, Any]]:
        entries = zip(self.addresses, self.timeline.written, strict=True)
        return [{k: v for k, v in e.items() if k[:3] == "at_"} | to | e for to, e in entries]

    def shares(
        self, samp_rate: float, nodes: Collection[str], targets: Collection[Target]
    ) -> dict[Target, Share]:
        """Refuses an entry that is for none of `targets`."""
        if not self.addresses:
            return {}
        changes, entries = self.timeline.changes(Place.of({}, Origin()), samp_rate)
        orders: defaultdict[Target, list[int]] = defaultdict(list)
        for index, entry in enumerate(entries.tolist()):
            address = self.addresses[entry]
            if not (found := [each for each in _targets(address) if each in targets]):
                self._refuse(entry, nodes)
            for target in found:
                orders[target].append(index)
        return {
            target: Share(self.timeline, _some(changes, np.array(order)), entries[order])
            for target, order in orders.items()
        }

    def _refuse(self, entry: int, nodes: Collection[str]) -> None:
        place, target = self.timeline.place(entry), next(_targets(self.addresses[entry]))
        with place.blamed():
            for name in [target] if isinstance(target, str) else target:
                known_name("each name in the <timeline>", name, nodes)
        if isinstance(target, str):
            raise place.error(f"{target} does not receive, so it has no noise")
        raise place.error(f"no link runs from {target[0]} to {target[1]}")


def _take_address(entry: Place) -> dict[str, Any]:
    given = entry.value.keys() & set(_KEYS) if isinstance(entry.value, dict) else set()
    if given not in _ADDRESSES:
        raise entry.error(
            "a change is for one direction, as `from: a, to: b`, for both, as `between: [a, b]`, "
            "or for a receiver, as `node: a`"
        )
    if "trajectory" in entry.value:
        raise entry["trajectory"].error("a network has no trajectory; give its nodes routes")
    address = {k: read_pair(entry[k]) if k == "between" else entry[k].text() for k in sorted(given)}
    for key in given:
        del entry.value[key]
    return address


def read_pair(place: Place) -> Pair:
    if not isinstance(place.value, list) or len(place.value) != 2:
        raise place.refusal("the names of two nodes, as [a, b]")
    return place[0].text(), place[1].text()


def _targets(address: dict[str, Any]) -> Iterator[Target]:
    if "node" in address:
        yield address["node"]
    elif "between" in address:
        yield from (address["between"], address["between"][::-1])
    else:
        yield address["from"], address["to"]


def _some(changes: Changes, order: NDArray[np.intp]) -> Changes:
    chosen = Records.joined([changes.records], order)
    columns = {name: column for name, column in chosen.columns.items() if column[0].size}
    return Changes(Records(count=chosen.count, columns=columns))
