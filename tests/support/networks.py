# SPDX-License-Identifier: GPL-3.0-or-later
"""Networks of every kind, and what their receivers should hear."""

import itertools

import numpy as np
from gnuradio.fading import profiles, spatial
from gnuradio.fading.network import Network, Node

from . import drives
from .slow_channel import Tones, white

RATE, CARRIER_HZ = 7.68e6, 2e9


def placed(**more):
    return {
        "a": Node((0, 0, 25), tx_gain_db=30, rx_gain_db=4, **more),
        "b": Node((900, 40, 1.5), tx_gain_db=-3, **more),
        "c": Node((-2500, 700, 10), tx_gain_db=12, rx_gain_db=50),
    }


def moving():
    """The turns fall between knots, and the fast node outruns the window of its delay."""
    return placed() | {
        "b": Node(route=[(0, 300, 0, 2), (0.0007, 300.02, 0, 2), (0.0019, 300.02, 0.03, 2)]),
        "d": Node(route=[(0, 0, 20, 2), (1, -40, 20, 2)], tx_gain_db=-9),
    }


def mixed(**more):
    times_s = np.arange(4) * 0.01
    trace = profiles.Trace(times_s, *drives.drive(times_s, rx=1), carrier_hz=drives.CARRIER_HZ)
    nodes = {name: Node(tx_gain_db=gain) for gain, name in enumerate("abcd")}
    nodes["e"] = Node(antennas=spatial.Panel(1, 1, (45, -45)), rx_gain_db=-7)
    links = {
        ("a", "b"): {"profile": trace},
        ("c", "a"): {"profile": ["EPA", "ETU"], "doppler": 40, "direction": "independent"},
        ("a", "d"): {"profile": "EPA", "doppler": 3e4, "method": "sinusoids", "rays": 8},
        ("b", "c"): {"profile": "EVA70", "delay_s": 3e-6, "max_delay_s": 2e-5},
        ("b", "d"): {"frequency_offset_hz": 900, "direction": "one-way"},
        ("c", "d"): {"profile": profiles.Profile([0, 1.03e-4], [0, -3]), "doppler": 5},
        ("e", "a"): {"profile": "CDL-D", "delay_spread_s": 3e-8, "doppler": 30},
        ("e", "b"): {"profile": "birth-death", "shadowing_db": 3},
    }
    return Network(RATE, nodes, links, **more)


def changing(**more):
    timeline = [
        {"at_sample": 1500, "between": ["a", "b"], "doppler_hz": 300},
        {"at_sample": 2000, "from": "c", "to": "a", "path_loss_db": 9, "ramp_samples": 3000},
        {"at_sample": 4096, "from": "b", "to": "c", "k_db": 3},
        {"at_sample": 7001, "from": "a", "to": "c", "output_gain_db": -6},
        {"at_sample": 8000, "from": "b", "to": "a", "delay_s": 1e-6, "ramp_samples": 2500},
        {"at_sample": 9000, "from": "c", "to": "b", "frequency_offset_hz": 700},
    ]
    nodes = {name: Node() for name in "abc"}
    return Network(RATE, nodes, profile="EVA", doppler=20, timeline=timeline, **more)


KINDS = {
    "rays": lambda **more: Network(RATE, placed(), carrier_hz=CARRIER_HZ, **more),
    "unplaced": lambda **more: Network(RATE, {n: Node() for n in "abc"}, path_loss_db=3, **more),
    "mesh": lambda **more: Network(30.72e6, {n: Node() for n in "abcdef"}, profile="EVA70", **more),
    "antennas": lambda **more: Network(
        RATE, placed(antennas=2), carrier_hz=CARRIER_HZ, profile="ETU", doppler=9, k_db=2, **more
    ),
    "moving rays": lambda **more: Network(
        RATE, moving(), carrier_hz=CARRIER_HZ, path_loss="two-ray", **more
    ),
    "moving": lambda **more: Network(
        RATE, moving(), carrier_hz=CARRIER_HZ, profile="EPA", k_db=0, shadowing_db=6, **more
    ),
    "mixed": mixed,
    "changing": changing,
}


def antennas_of(ports):
    return {name: antenna + 1 for name, antenna in ports}


def noise_for(net, count):
    ports = antennas_of(net.inputs).items()
    return {name: white(rows, count, seed=seed) for seed, (name, rows) in enumerate(ports)}


def tones_for(net):
    ports = antennas_of(net.inputs).items()
    return {name: Tones(rows, count=5, seed=seed) for seed, (name, rows) in enumerate(ports)}


def true_output(link, tones, count):
    """Each tone, times the link's true response to it."""
    response = link.frequency_response(0, count, tones.cycles * link.samp_rate)
    turns = np.exp(2j * np.pi * np.outer(np.arange(count) - link.latency(), tones.cycles))
    return np.einsum("nfrt,tf,nf->rn", response, tones.amplitudes, turns, optimize=True)


def in_calls(net, x, sizes):
    count, pieces, done = next(iter(x.values())).shape[-1], [], 0
    for size in itertools.cycle(sizes):
        if done >= count:
            return {name: np.concatenate([y[name] for y in pieces], -1) for name in pieces[0]}
        pieces.append(net({name: rows[..., done : done + size] for name, rows in x.items()}))
        done += size
