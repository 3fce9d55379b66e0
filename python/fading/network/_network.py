# SPDX-License-Identifier: GPL-3.0-or-later
"""A network on numpy arrays."""

import dataclasses
import os
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import integer, refusal
from .._runtime.channel import checked_samples
from .._runtime.response import Samples
from .._text import yaml_text
from .._text.output import whole_file
from .._text.place import Origin
from .._text.text import checked_path
from ._block import NetworkBlock
from ._file import read, to_dict
from ._node import Node
from ._parts import OpenLink, OpenReceiver
from ._running import Described, Running
from ._timeline import NetworkTimeline
from ._topology import Topology
from ._wiring import Pair, Wiring, known_name

_PICKLE_VERSION = 1


class Network(Described):
    """Many radios. Each receiver gets the sum of its links, then its noise, then its gain.

    It can be pickled or copied, and the copy goes on from the same sample.

    Args:
        samp_rate: Of every node.
        nodes: Maps names to nodes.
        links: Maps pairs of names to the arguments of `Channel`, with `path_loss`, `direction` and
            `shadowing_distance_m`. The first name is the `tx` end. None is every pair, sorted.
        carrier_hz: Nodes with places need it.
        seed: With a link's two names, it gives that link's fading. None draws a fresh one.
        threads: Spreads the receivers over cores, with the same samples.
        latency: Of every link, in samples. By default it follows from `passband_fraction`.
        start_sample: The time of the first output.
        timeline: Changes such as {"at_s": 2, "between": ["a", "b"], "path_loss_db": 30}.
        receivers: Runs only these, which get the samples that they get in the whole network.
        every_link: The arguments of each link that does not state its own.
    """

    def __init__(
        self,
        samp_rate: float,
        nodes: Mapping[str, Node],
        links: Mapping[Pair, Mapping[str, Any]] | None = None,
        *,
        carrier_hz: float | None = None,
        seed: int | None = 0,
        threads: int = 1,
        latency: int | None = None,
        start_sample: int = 0,
        timeline: Iterable[Mapping[str, Any]] = (),
        receivers: Collection[str] | None = None,
        **every_link: Any,
    ) -> None:
        settings = (carrier_hz, seed, threads, latency, start_sample, NetworkTimeline.of(timeline))
        super().__init__(Topology(samp_rate, nodes, links, every_link, *settings), receivers)

    def __call__(self, x: Mapping[str, ArrayLike], count: int | None = None) -> dict[str, Samples]:
        """The next samples of each receiver, from those of each transmitter, by name.

        Samples are (n,) for a node with one antenna, and (antennas, n) otherwise. A node that is
        left out is silent. If all are, `count` gives the length.
        """
        if not isinstance(x, Mapping):
            raise refusal("x", x, 'a mapping of names to samples, such as {"a": samples}')
        antennas, rows = self._wiring.transmitters, {}
        for name, given in x.items():
            known_name("each name in <x>", name, antennas, "a node that transmits")
            samples = checked_samples(given, antennas[name], f"{name} in <x>")
            with np.errstate(over="ignore"):
                rows[name] = np.ascontiguousarray(np.atleast_2d(samples), np.complex64)
        lengths = {name: each.shape[1] for name, each in rows.items()}
        if count is not None or not rows:
            lengths["count"] = integer("count", count, 0, 2**40)
        if len(set(lengths.values())) > 1:
            raise refusal("the lengths in <x>", lengths, "equal, as all nodes share one clock")

        before, count = self.sample_index(), max(lengths.values())
        results, bad = self._process(rows, count)
        if bad:
            message = f"{bad} NaN or infinite input samples, or too large ones, counted as zero"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        for last, (source, sink) in self._wiring.trace_ends:
            if before <= last + 1 < before + count:
                message = "has ended, and holds its last snapshot; loop=True repeats it"
                warnings.warn(f"the trace from {source} to {sink} {message}", stacklevel=2)
        return {name: each[0] if len(each) == 1 else each for name, each in results.items()}

    def block(self, *, move_tags: bool = False) -> NetworkBlock:
        """A new GNU Radio block that runs this description from its start, with its own controls.

        Tags follow each link. With `move_tags` they are delayed by the latency.
        """
        return NetworkBlock(self._topology, self._receivers, move_tags)

    def flush(self) -> dict[str, Samples]:
        """The tail of what has gone in: the outputs for enough silence to empty every link."""
        return self({}, max((spec.memory for spec in self._specs.values()), default=0))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the whole description, without live changes, as a file that needs no other."""
        content = yaml_text.dump(to_dict(self._topology)).encode()
        with whole_file(checked_path(path)) as file:
            file.write(content)

    def __repr__(self) -> str:
        return (
            f"<Network of {len(self.nodes)} nodes and {len(self._specs)} directions, "
            f"{self.samp_rate:g} samples a second, at sample {self.sample_index()}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        first = dataclasses.replace(self._first_topology, origin=Origin())
        running = (first, self.seed, self._receivers, self._engine.save())
        return {"version": _PICKLE_VERSION, "running": running}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _PICKLE_VERSION:
            raise ValueError("this Network was pickled by another release of gr-fading")
        first, seed, receivers, saved = state["running"]
        super().__init__(first if seed == first.seed else first.replace(seed=seed), receivers)
        self._first_topology = first
        self._engine.restore(*saved)


def load(
    path_or_name: str | os.PathLike[str],
    *,
    receivers: Collection[str] | None = None,
    **overrides: Any,
) -> Network:
    """Reads a file, or a network from `names()`. A mistake raises ValueError with its line.

    `overrides` replace its samp_rate, carrier_hz, seed, threads, latency or start_sample.
    Nothing in the file is evaluated as code.
    """
    made = Network.__new__(Network)
    Described.__init__(made, read(path_or_name, **overrides), receivers)
    return made


class OpenNetwork(Running):
    """A network for our own tools, which wire it themselves."""

    @property
    def wiring(self) -> Wiring:
        return self._wiring

    def link(self, source: str, sink: str) -> OpenLink:
        return OpenLink(*self._link_part(source, sink))

    def receiver(self, name: str) -> OpenReceiver:
        return OpenReceiver(self._receiver_part(name), self.samp_rate)

    def process(self, rows: Mapping[str, Samples], count: int) -> tuple[dict[str, Samples], int]:
        """Takes and gives (antennas, count), unchecked, with how many inputs were not finite."""
        return self._process(rows, count)

    def reset(self) -> None:
        self._restart(self._wiring)
