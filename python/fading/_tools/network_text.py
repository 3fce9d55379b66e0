# SPDX-License-Identifier: GPL-3.0-or-later
"""A network's nodes and links as tables."""

import numpy as np

from .._base.checks import FloatArray
from ..network import Node
from .network_survey import Survey, Way
from .profile_text import aligned, quantity


def report(survey: Survey, name: str) -> str:
    topology = survey.topology
    carrier = f", carrier {quantity(topology.carrier_hz, 'Hz')}" if topology.carrier_hz else ""
    lines = [
        f"{name}: {len(topology.nodes)} nodes and {len(survey.ways)} directions",
        *filter(None, [topology.description]),
        f"{quantity(topology.samp_rate, 'S/s')}{carrier}, seed {topology.seed}, latency "
        f"{survey.latency} samples; from {survey.times_s[0]:g} to {survey.times_s[-1]:.4g} s",
    ]
    nodes = [("Node", "Place (m)", "Antennas", "Tx gain (dB)", "Rx gain (dB)", "Noise (dB)")]
    nodes += [_node_row(*each) for each in topology.nodes.items()]
    ways: list[tuple[str, ...]] = [
        (
            "From",
            "To",
            "Profile",
            "Distance (m)",
            "Loss (dB)",
            "Level (dB)",
            "Delay (us)",
            "Doppler (Hz)",
            "Ray's shift (Hz)",
        )
    ]
    ways += map(_way_row, survey.ways)
    return "\n".join([*lines, "", *aligned(nodes, "<<>>>>"), "", *aligned(ways, "<<<>>>>>>")])


def _node_row(name: str, node: Node) -> tuple[str, str, str, str, str, str]:
    place = "none"
    if (rows := node.waypoints) is not None:
        ends = dict.fromkeys("({:g}, {:g}, {:g})".format(*rows[row, 1:]) for row in (0, -1))
        place = " to ".join(ends) + f", {len(rows)} points in {rows[-1, 0]:g} s" * (len(rows) > 1)
    noise = "none" if node.noise_db is None else f"{node.noise_db:g}"
    return (
        name,
        place,
        str(node.num_antennas),
        f"{node.tx_gain_db:g}" if node.transmits else "-",
        f"{node.rx_gain_db:g}" if node.receives else "-",
        noise if node.receives else "-",
    )


def _way_row(way: Way) -> tuple[str, ...]:
    return (
        way.source,
        way.sink,
        way.profile,
        _extent(way.range_m, 1),
        _extent(way.loss_db, 1),
        _extent(way.level_db, 1),
        _extent(way.delay_s * 1e6, 3),
        _extent(way.doppler_hz, 1),
        _extent(way.shift_hz, 1),
    )


def _extent(values: FloatArray | None, decimals: int) -> str:
    if values is None:
        return "-"
    # Adding zero turns a negative zero into a plain one.
    ends = np.round([values.min(), values.max()], decimals) + 0.0
    return " to ".join(dict.fromkeys(f"{end:.{decimals}f}" for end in ends))
