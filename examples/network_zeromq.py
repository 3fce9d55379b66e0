#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Shares a network's receivers between processes, over GNU Radio's ZeroMQ blocks.

Each process loads the same file, and runs the block for its own receivers. It is sent every
transmitter's samples, and sends back what its receivers hear. No state is shared, because a link's
fading follows from the seed, its two names and the count of samples. The result is compared with
that of the whole network in one process.

PUSH and PULL sockets lose no sample; PUB and SUB may, and would put the processes' clocks apart.
For several machines, bind to an address that the others can reach, and start each part over ssh.

  network_zeromq.py
  network_zeromq.py handover --parts 3
"""

import argparse
import json
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
from gnuradio import blocks, gr, zeromq
from gnuradio.fading import network

ANY_FREE_PORT = "tcp://127.0.0.1:*"


def sender():
    return zeromq.push_sink(gr.sizeof_gr_complex, 1, ANY_FREE_PORT)


def listener(address: str):
    return zeromq.pull_source(gr.sizeof_gr_complex, 1, address)


def run_part(file: str) -> None:
    """Reads its receivers and its inputs' addresses, and answers with those of its outputs."""
    receivers, addresses = json.loads(input())
    graph, block = gr.top_block(), network.load(file, receivers=receivers).block()
    sinks = [sender() for _ in block.outputs]
    for port, address in enumerate(addresses):
        graph.connect(listener(address), (block, port))
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    graph.start()
    print(
        json.dumps(
            [[*port, sink.last_endpoint()] for port, sink in zip(block.outputs, sinks, strict=True)]
        ),
        flush=True,
    )
    sys.stdin.read()
    graph.stop()
    graph.wait()


def over_parts(file: str, groups: list[list[str]], sent: np.ndarray) -> dict:
    """What each (node, antenna) hears, when each input sends its row."""
    graph, heard = gr.top_block(), {}
    sources = [blocks.vector_source_c(row.tolist()) for row in sent]
    with ExitStack() as parts:
        for receivers in groups:
            sinks = [sender() for _ in sources]
            for source, sink in zip(sources, sinks, strict=True):
                graph.connect(source, sink)
            command = [sys.executable, __file__, file, "--as-part"]
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            part = parts.enter_context(subprocess.Popen(command, text=True, **pipes))
            addresses = [sink.last_endpoint() for sink in sinks]
            print(json.dumps([receivers, addresses]), file=part.stdin, flush=True)
            for name, antenna, address in json.loads(part.stdout.readline()):
                heard[name, antenna] = blocks.vector_sink_c()
                graph.connect(listener(address), heard[name, antenna])
        # A ZeroMQ source cannot tell that its stream has ended.
        graph.start()
        while min(sink.nitems_read(0) for sink in heard.values()) < sent.shape[1]:
            time.sleep(0.05)
        graph.stop()
        graph.wait()
    return {port: np.array(sink.data()) for port, sink in heard.items()}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", nargs="?", default="mesh", help="a network (default: mesh)")
    parser.add_argument("--parts", type=int, default=2, help="processes (default 2)")
    parser.add_argument("--samples", type=int, default=200_000, help="(default 200000)")
    parser.add_argument("--as-part", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.as_part:
        run_part(args.file)
        return
    try:
        net = network.load(args.file)
    except (ValueError, OSError) as error:
        parser.error(str(error))
    receivers = list(dict.fromkeys(name for name, _ in net.outputs))
    if not 1 <= args.parts <= len(receivers) or args.samples < 1:
        parser.error(f"--parts must be from 1 to {len(receivers)}, and --samples at least 1")

    sent = np.exp(2j * np.pi * np.random.default_rng(0).random((len(net.inputs), args.samples)))
    groups = [receivers[first :: args.parts] for first in range(args.parts)]
    heard = over_parts(args.file, groups, sent)
    names = np.array([name for name, _ in net.inputs])
    whole = net({str(name): sent[names == name] for name in names})
    print(f"{'Receiver':12}{'Antenna':>8}{'Level (dB)':>12}{'Difference (dB)':>17}")
    for name, antenna in net.outputs:
        true = np.atleast_2d(whole[name])[antenna]
        powers = [np.mean(abs(each) ** 2) + 1e-30 for each in (true, heard[name, antenna] - true)]
        level_db, difference_db = 10 * np.log10(powers)
        print(f"{name:12}{antenna:8}{level_db:12.1f}{difference_db - level_db:17.0f}")


if __name__ == "__main__":
    main()
