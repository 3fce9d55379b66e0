# SPDX-License-Identifier: GPL-3.0-or-later
"""From a network's description to a link for each direction."""

import dataclasses
import hashlib
import json
import warnings
from collections.abc import Collection
from typing import Any

from .._base.checks import ParameterError, refusal
from .._link.changes import Change, LiveLimits
from .._link.link import Resolved
from .._link.options import OPTIONS
from .._link.pulses import delay_latency
from .._spec.build import fader_bytes
from ._limits import check_memory
from ._link_arguments import link_arguments
from ._parts import checked_for_receiver, refuse_noise
from ._placed import PlacedLink
from ._timeline import Share, Target
from ._topology import Topology
from ._wiring import Pair, Receiver, Wiring, chosen

# Measured with benchmarks/network.py.
_LINK_BYTES = 300e3
_BYTES_PER_GAIN = 8e3
_BYTES_PER_PAIR = 100e3
_BYTES_PER_ROW = 250
_SAMPLE_BYTES = 8


def wiring_of(topology: Topology, receivers: Collection[str] | None = None) -> Wiring:
    """Checks every link that these receivers hear. A mistake in a file has its line."""
    nodes = topology.nodes
    receiving = [name for name, node in nodes.items() if node.receives]
    kept = receiving if receivers is None else chosen(receivers, receiving)
    ways = {pair: topology.directions(pair) for pair in topology.pairs}
    targets: set[Target] = {*receiving, *(way for each in ways.values() for way in each)}
    shares = topology.timeline.shares(topology.samp_rate, nodes, targets)
    latency = latency_of(topology)

    resolved: dict[Pair, Resolved] = {}
    doubts: dict[object, str] = {}
    link_bytes, line_bytes = 0.0, dict.fromkeys(nodes, 0.0)
    for pair, each in ways.items():
        if not each and topology.links:
            cause = "carries nothing, as it runs from no transmitter to a receiver"
            doubts.setdefault("idle", f"the link between {pair[0]} and {pair[1]} {cause}")
        if not (heard := [way for way in each if way[1] in kept]):
            continue
        try:
            arguments, doubt = link_arguments(topology, pair)
            made = _both_ways(topology, pair, heard, arguments | {"latency": latency}, shares)
        except ParameterError as error:
            raise topology.link_error(pair, error) from None
        if doubt:
            doubts.setdefault(doubt[0], f"between {pair[0]} and {pair[1]}, {doubt[1]}")
        for way, own in made.items():
            resolved[way] = _with_share(own, shares[way]) if way in shares else own
            link_bytes += _link_bytes(own)
            line_bytes[way[0]] = max(line_bytes[way[0]], _line_bytes(own))
        check_memory(link_bytes + sum(line_bytes.values()))
    for message in doubts.values():
        warnings.warn(message, stacklevel=4)

    return Wiring(
        topology.samp_rate,
        {name: node.num_antennas for name, node in nodes.items() if node.transmits},
        {name: _receiver(topology, name, shares.get(name)) for name in kept},
        {way: resolved[way].link for way in sorted(resolved)},
        topology.threads,
        topology.start_sample,
        resolved,
    )


def latency_of(topology: Topology) -> int:
    """Room for a path's own filter and for that of a live delay, whether or not a link has them."""
    row = OPTIONS["passband_fraction"]
    fractions = [topology.every_link.get(row.name, row.default)]
    fractions += [own[row.name] for own in (topology.links or {}).values() if row.name in own]
    if topology.latency is not None:
        return topology.latency
    try:
        return 2 * delay_latency(max(map(row.checked, fractions)))
    except ParameterError as error:
        raise topology.placed(error, "every_link", row.name) from None


def _both_ways(
    topology: Topology,
    pair: Pair,
    heard: list[Pair],
    arguments: dict[str, Any],
    shares: dict[Target, Share],
) -> dict[Pair, Resolved]:
    seed = arguments.pop("seed", _seed(topology.seed, "link", *sorted(pair)))
    is_independent = topology.arguments(pair).get("direction") == "independent"
    if (
        pair[::-1] in (topology.links or ())
        and pair[0] > pair[1]
        and "seed" not in topology.own(pair)
    ):
        seed = _seed(seed, "back")
    if "max_delay_s" not in arguments:
        scripted = [shares[way].longest_delay_s for way in (pair, pair[::-1]) if way in shares]
        arguments["max_delay_s"] = max(
            [0, OPTIONS["delay_s"].checked(arguments.get("delay_s", 0)), *scripted]
        )
    forward = PlacedLink.of(**arguments, seed=seed, shadowing_seed=seed)

    made: dict[Pair, Resolved] = {}
    for way in heard:
        gains_db = topology.nodes[way[0]].tx_gain_db + topology.nodes[way[1]].rx_gain_db
        link = forward.replace(node_gains_db=gains_db, reverse=way != pair)
        if way != pair and is_independent:
            made[way] = link.replace(seed=_seed(seed, "back")).resolve()
        else:
            made[way] = link.settled(made[pair]) if pair in made else link.resolve()
        model = made[way].model
        for name, end, node in zip(("tx", "rx"), (model.tx, model.rx), pair, strict=True):
            if end.count != (count := topology.nodes[node].num_antennas):
                raise refusal(f"the antennas of <{name}>", end.count, f"{count}, as {node} has")
    return made


def _with_share(resolved: Resolved, share: Share) -> Resolved:
    def check(change: Change) -> None:
        refuse_noise(change.values)
        resolved.limits.checked(change)

    share.check(check)
    link = resolved.link.replace(timeline=(*resolved.link.timeline, share.script))
    return dataclasses.replace(resolved, link=link)


def _receiver(topology: Topology, name: str, share: Share | None) -> Receiver:
    node = topology.nodes[name]
    if share:
        share.check(lambda change: checked_for_receiver(change, LiveLimits(topology.samp_rate)))
    seed, timeline = _seed(topology.seed, "noise", name), (share.script,) if share else ()
    return Receiver(node.num_antennas, node.noise_db, node.rx_gain_db, seed, timeline)


def _seed(seed: int, *words: str) -> int:
    """Independent for each seed and words, and the same in every release."""
    digest = hashlib.sha256(json.dumps([seed, *words]).encode()).digest()
    return int.from_bytes(digest[:6], "big")


def _link_bytes(resolved: Resolved) -> float:
    model = resolved.model
    gains = model.tx.count * model.rx.count * (_BYTES_PER_PAIR + len(model.paths) * _BYTES_PER_GAIN)
    rows = len(model.route.tracks.times_s) if model.route else 0
    return _LINK_BYTES + gains + sum(fader_bytes(resolved)) + rows * _BYTES_PER_ROW


def _line_bytes(resolved: Resolved) -> float:
    link = resolved.link
    longest_s = max(delay.range_s[1] for delay in resolved.delays) + link.options.max_delay_s
    return float(resolved.num_inputs * longest_s * link.samp_rate * _SAMPLE_BYTES)
