# SPDX-License-Identifier: GPL-3.0-or-later
"""A network in a flowgraph."""

from collections.abc import Collection

from .. import _native
from .._base.checks import flag, refusal
from ._running import Described
from ._topology import Topology


class NetworkBlock(Described, _native.NetworkBlock):
    """It has an input for each transmitting antenna, and an output for each receiving one.

    `inputs` and `outputs` list them. The port `cmd`, and tags with the key `fading_cmd`, take a
    channel's commands with an address: `from` and `to`, `between`, or `node`.
    """

    def __init__(
        self, topology: Topology, receivers: Collection[str] | None, move_tags: bool
    ) -> None:
        Described.__init__(self, topology, receivers)
        if not (self.inputs and self.outputs):
            raise refusal("nodes", list(self.nodes), "some that transmit and some that receive")
        tag_delay = self.latency() if flag("move_tags", move_tags) else 0
        _native.NetworkBlock.__init__(self, self._engine, tag_delay)

    @property
    def num_inputs(self) -> int:
        """How many input ports it has."""
        return len(self.inputs)

    @property
    def num_outputs(self) -> int:
        """How many output ports it has."""
        return len(self.outputs)

    def input_port(self, name: str, antenna: int = 0) -> int:
        """The number of the port on which a node sends."""
        return _port(self.inputs, name, antenna)

    def output_port(self, name: str, antenna: int = 0) -> int:
        """The number of the port on which a node receives."""
        return _port(self.outputs, name, antenna)


def _port(ports: list[tuple[str, int]], name: str, antenna: int) -> int:
    if (name, antenna) not in ports:
        listed = ", ".join(f"{each} {index}" for each, index in ports)
        raise refusal("<name> and <antenna>", (name, antenna), f"those of a port: {listed}")
    return ports.index((name, antenna))
