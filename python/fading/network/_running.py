# SPDX-License-Identifier: GPL-3.0-or-later
"""The methods that a `Network` and its block share."""

from collections.abc import Callable, Collection, Mapping
from types import MappingProxyType
from typing import Any

from .. import _native
from .._base.checks import ParameterError
from .._link.changes import checked_time
from .._runtime.response import Samples
from ._directions import latency_of, wiring_of
from ._parts import LinkControls, ReceiverControls
from ._topology import Topology
from ._wiring import Pair, Wiring, known_name


class Running:
    """The engine of a wiring, and the controls of its parts. All are safe while it runs."""

    def __init__(self, wiring: Wiring) -> None:
        spec, self._specs = wiring.build()
        self._wiring, self._engine = wiring, _native.NetworkEngine(spec)
        self._places = {pair: place for place, pair in enumerate(wiring.links)}

    @property
    def samp_rate(self) -> float:
        """Samples a second, at every node."""
        return self._wiring.samp_rate

    @property
    def inputs(self) -> list[tuple[str, int]]:
        """The node and the antenna of each input, in the order of a block's ports."""
        return [
            (name, i) for name, count in self._wiring.transmitters.items() for i in range(count)
        ]

    @property
    def outputs(self) -> list[tuple[str, int]]:
        """The node and the antenna of each output, in the order of a block's ports."""
        receivers = self._wiring.receivers
        return [(name, i) for name, each in receivers.items() for i in range(each.antennas)]

    @property
    def directions(self) -> list[Pair]:
        """The names that `link` takes, as (from, to)."""
        return list(self._wiring.links)

    def link(self, source: str, sink: str) -> LinkControls:
        """The direction from one node to another, with a `Channel`'s setters and true channel."""
        return LinkControls(*self._link_part(source, sink))

    def receiver(self, name: str) -> ReceiverControls:
        """A node's noise, which is live."""
        return ReceiverControls(self._receiver_part(name), self.samp_rate)

    def sample_index(self) -> int:
        """The time of the next output."""
        return self._engine.now()

    def skip(self, samples: int) -> None:
        """Lets time pass as if every node were silent, at no cost."""
        self._engine.skip(checked_time("samples", samples))

    def _link_part(self, source: str, sink: str) -> tuple[_native.PartEngine, Callable[[], Any]]:
        known_name("source", source, self._wiring.transmitters, "a node that transmits")
        known_name("sink", sink, self._wiring.receivers, "a node that receives here")
        if (pair := (source, sink)) not in self._places:
            raise ParameterError("sink", f"no link runs from {source} to {sink}")
        part = _native.PartEngine(self._engine, self._places[pair])
        return part, lambda: (self._wiring.resolve(pair), self._specs[pair])

    def _receiver_part(self, name: str) -> _native.PartEngine:
        names = list(self._wiring.receivers)
        place = names.index(known_name("name", name, names, "a node that receives here"))
        return _native.PartEngine(self._engine, len(self._places) + place)

    def _process(self, rows: Mapping[str, Samples], count: int) -> tuple[dict[str, Samples], int]:
        given = [rows.get(name) for name in self._wiring.transmitters]
        outputs, bad = self._engine.process(given, count)
        heard = {}
        for name, receiver in self._wiring.receivers.items():
            heard[name], outputs = outputs[: receiver.antennas], outputs[receiver.antennas :]
        return heard, bad

    def _restart(self, wiring: Wiring) -> None:
        spec, specs = wiring.build()
        self._engine.restart(spec)
        self._wiring, self._specs = wiring, specs


class Described(Running):
    """One that runs a description, or the part of it that some receivers hear."""

    def __init__(self, topology: Topology, receivers: Collection[str] | None = None) -> None:
        super().__init__(wiring_of(topology, receivers))
        self._first_topology = self._topology = topology
        self._receivers = None if receivers is None else list(self._wiring.receivers)

    @property
    def nodes(self) -> Any:
        """Each `Node`, by its name."""
        return MappingProxyType(self._topology.nodes)

    @property
    def carrier_hz(self) -> float | None:
        """The carrier frequency, or None if none was given."""
        return self._topology.carrier_hz

    @property
    def seed(self) -> int:
        """The seed in use, which repeats the run. For `seed=None` it is the one that was drawn."""
        return int(self._topology.seed)

    def latency(self) -> int:
        """The samples by which a path of zero delay lags its input, on every link."""
        return latency_of(self._topology)

    def reset(self, seed: int | None = None) -> None:
        """Starts again with the constructor's values, or with those and another seed."""
        first = self._first_topology
        topology = first if seed is None else first.replace(seed=seed)
        is_same = topology is self._topology
        self._restart(self._wiring if is_same else wiring_of(topology, self._receivers))
        self._topology = topology
