# SPDX-License-Identifier: GPL-3.0-or-later
"""A network file as the bridge runs it: each node is a radio, with addresses under `bridge`."""

from collections.abc import Collection

from ..._text.place import Place
from ...network.internal import Pair, Topology, wiring_of
from .addresses import Antennas, RadioAddresses, for_antennas, parse_antennas
from .plan import Plan

_SIDES = {"tx": "nobody hears it", "rx": "it hears nobody"}


def plan_of(topology: Topology) -> Plan:
    wiring = wiring_of(topology)
    if not wiring.links:
        raise topology.origin.error(
            ("nodes",), "no node hears another, so there is nothing to bridge"
        )
    antennas = dict(wiring.transmitters) | {n: r.antennas for n, r in wiring.receivers.items()}
    linked = [name for name in topology.nodes if any(name in pair for pair in wiring.links)]
    directions = {
        "to " + ",".join(name for name in linked if any(name == sink for _, sink in pairs)): pairs
        for pairs in _on_one_clock(wiring.links)
    }
    return Plan(
        wiring,
        {name: antennas[name] for name in linked},
        directions,
        {pair: "->".join(pair) for pair in wiring.links},
        wired_gains_db={name: topology.nodes[name].tx_gain_db for name in linked},
        warnings=[
            f"{name} has no link, and is left out" for name in topology.nodes if name not in linked
        ],
    )


def addresses_of(topology: Topology, plan: Plan) -> list[RadioAddresses]:
    radios = []
    for name, count in plan.antennas.items():
        place = topology.bridge_place(name)
        needed = {"tx": name in plan.transmitters, "rx": name in plan.receivers}
        given = {} if place.value is None else place.fields(_SIDES)
        for side, reason in _SIDES.items():
            if needed[side] and side not in given:
                example = ", ".join(f"{each}: PORT" for each in _SIDES if needed[each])
                raise place.error(f"{name} needs its {side} address, as `bridge: {{{example}}}`")
            if side in given and not needed[side]:
                raise given[side].error(f"{name} has no use for its {side} address, as {reason}")
        tx, rx = (_read(given[s], count) if s in given else (None,) * count for s in _SIDES)
        radios.append(RadioAddresses(name, tx, rx))
    return radios


def _read(place: Place, count: int) -> Antennas:
    """As the flags take them, or as a list."""
    items = place.value if isinstance(place.value, list) else [place.value]
    text = ",".join("none" if item is None else str(item) for item in items)
    with place.blamed():
        return for_antennas(place.name, parse_antennas(text), count)


def _on_one_clock(pairs: Collection[Pair]) -> list[list[Pair]]:
    """Links must move together if they share a transmitter or a receiver, and no others need."""
    sets: list[list[Pair]] = []
    for source, sink in pairs:
        joined = [each for each in sets if any(a == source or b == sink for a, b in each)]
        sets = [each for each in sets if each not in joined]
        sets.append([*(pair for each in joined for pair in each), (source, sink)])
    return sets
