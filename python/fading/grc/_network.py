# SPDX-License-Identifier: GPL-3.0-or-later
"""The Network block's dialog, and its meaning."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from .. import network
from .._base.checks import refusal
from ..network.internal import NetworkBlock, Topology, read, wiring_of
from . import _options
from ._dialog import Block, Param, among, file_picker, in_editor, menu, only_if, optional
from ._settings import Settings

_OVERRIDES = ("seed", "latency", "start_sample", "threads")

Labels = tuple[list[str], list[str]]
"""Of the inputs, and of the outputs."""


@dataclass(frozen=True)
class Wanted:
    """A network that has no engine yet."""

    topology: Topology
    receivers: Any
    move_tags: Any

    def block(self) -> NetworkBlock:
        return NetworkBlock(self.topology, self.receivers, self.move_tags)

    @property
    def num_inputs(self) -> int:
        return len(self.labels[0])

    @property
    def num_outputs(self) -> int:
        return len(self.labels[1])

    @cached_property
    def labels(self) -> Labels:
        """Checks the network. A node with several antennas has their numbers after its name."""
        wiring = wiring_of(self.topology, self.receivers)
        if not (wiring.transmitters and wiring.receivers):
            valid = "some that transmit and some that receive"
            raise refusal("nodes", list(self.topology.nodes), valid)
        receivers = {name: each.antennas for name, each in wiring.receivers.items()}
        inputs, outputs = (
            [name + f" {i}" * (count > 1) for name, count in side.items() for i in range(count)]
            for side in (wiring.transmitters, receivers)
        )
        return inputs, outputs


def dialog(samp_rate: Param) -> Block:
    own = "The network's own"
    shipped = {name: name for name in network.names()}
    rows = [
        replace(samp_rate, dtype="raw", options={"None": own}),
        menu("network", "Network", {"file": "File (YAML)"} | shipped, "jammer"),
        *only_if(among("network", "file"), file_picker("network_file", "File")),
        optional("receivers", "Receivers", "All"),
        *(_options.override_row(name, own) for name in _OVERRIDES),
        _options.row("move_tags"),
        _options.COMMAND_PORT,
    ]
    ports = in_editor("ports('network', vars())", (1, 1))
    return Block("Network", rows, f"{ports}[0]", f"{ports}[1]", has_named_ports=True)


def meaning(settings: Settings) -> Wanted:
    given = {
        key: each
        for key, each in settings.pick("samp_rate", *_OVERRIDES).items()
        if each is not None
    }
    if "seed" in given:
        given["seed"] = _options.seed(settings)
    if settings["network"] == "file":
        topology = settings.read("network_file", read, **given)
    else:
        topology = read(str(settings["network"]), **given)
    return Wanted(topology, settings["receivers"], settings["move_tags"])
