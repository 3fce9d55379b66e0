#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs each receiver of a network as a task of its own, and prints the level that it hears.

A task loads the network for one receiver, so it builds only that receiver's links. It gets the
samples that the whole network would give it, so the table is the same wherever the tasks run.
Only --workers needs Dask (on Debian: apt install python3-distributed).

  network_dask.py
  network_dask.py handover --workers 3 --seconds 20
"""

import argparse
import importlib.util
import logging

import numpy as np
from gnuradio.fading import network

CHUNK = 2**16
SLICES = 5


def levels_db(file: str, receiver: str, seconds: float) -> list[float]:
    """The mean power in each slice of time, while every node sends QPSK."""
    net = network.load(file, receivers=[receiver])
    antennas = {name: antenna + 1 for name, antenna in net.inputs}
    # Every task makes the same transmissions from one seed, so none need to be sent to it.
    random, count = np.random.default_rng(0), max(round(seconds * net.samp_rate / SLICES), 1)
    symbols, powers = np.array([1, 1j, -1, -1j], np.complex64), np.zeros(SLICES)
    for index in range(SLICES):
        for start in range(0, count, CHUNK):
            length = min(CHUNK, count - start)
            sent = {name: random.choice(symbols, (rows, length)) for name, rows in antennas.items()}
            powers[index] += np.mean(abs(net(sent)[receiver]) ** 2) * length / count
    return list(10 * np.log10(powers + 1e-30))


def on_cluster(tasks: list[tuple[str, str, float]], workers: int) -> list[list[float]]:
    """For several machines, give `Client` your own scheduler's address, and each one the file."""
    from distributed import Client, Nanny, Scheduler, SpecCluster

    # LocalCluster's workers would serve their status on every interface.
    local = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": local | {"nthreads": 1, "silence_logs": logging.WARNING}}
    scheduler = {"cls": Scheduler, "options": local}
    with (
        SpecCluster(
            dict.fromkeys(range(workers), worker), scheduler, silence_logs=logging.WARNING
        ) as cluster,
        Client(cluster) as client,
    ):
        return client.gather([client.submit(levels_db, *task) for task in tasks])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", nargs="?", default="mesh", help="a network (default: mesh)")
    parser.add_argument("--seconds", type=float, default=1, help="to run (default 1)")
    parser.add_argument("--workers", type=int, default=0, help="Dask processes (default 0: none)")
    args = parser.parse_args()
    if not 0 < args.seconds < 1e6 or args.workers < 0:
        parser.error("--seconds must be above 0, and --workers at least 0")
    if args.workers and importlib.util.find_spec("distributed") is None:
        parser.error("--workers needs Dask (on Debian: apt install python3-distributed)")
    try:
        nodes = network.load(args.file).nodes
    except (ValueError, OSError) as error:
        parser.error(str(error))

    tasks = [(args.file, name, args.seconds) for name, node in nodes.items() if node.receives]
    rows = on_cluster(tasks, args.workers) if args.workers else [levels_db(*task) for task in tasks]
    ends_s = np.linspace(0, args.seconds, SLICES + 1)[1:]
    print(f"{'Level (dB) up to':18}" + "".join(f"{end:8.3g} s" for end in ends_s))
    for (_, name, _), row in zip(tasks, rows, strict=True):
        print(f"{name:18}" + "".join(f"{level:10.2f}" for level in row))


if __name__ == "__main__":
    main()
