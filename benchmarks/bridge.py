# SPDX-License-Identifier: GPL-3.0-or-later
"""The speed of `gr_fading bridge` with EVA, beside the same bridge with no channel.

Mock radios in lock step swap 1 ms messages through each bridge in turn. They do nothing else, so
the channel's share of the time is as large as it can be. Turns are short and each ratio is of two
neighbours, so that other work on the machine slows both alike. Both bridges are started several
times, so that no one process decides the result.
"""

import argparse
import contextlib
import os
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import zmq

MESSAGE_SAMPLES = 23_040
TURN_S = 0.05
EVA = ("--profile", "EVA", "--doppler-hz", "70")
BUILD_DIR = Path(os.environ.get("GR_FADING_BUILD_DIR", Path(__file__).parents[1] / "build"))


class Radios:
    """A base station and a UE. Neither sends a message before both have heard the last."""

    def __init__(self, context: zmq.Context, antennas: int) -> None:
        self.flags = ["--tx", str(antennas), "--rx", str(antennas)]
        self._transmitters: list[zmq.Socket] = []
        self._receivers: list[zmq.Socket] = []
        self._rx_ports: list[int] = []
        self._context = context
        with contextlib.ExitStack() as held:
            for radio in ("base", "ue"):
                own = [context.socket(zmq.REP) for _ in range(antennas)]
                tx = [each.bind_to_random_port("tcp://127.0.0.1") for each in own]
                spare = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in own]
                rx = [each.getsockname()[1] for each in spare]
                self._transmitters += own
                self._rx_ports += rx
                for side, ports in (("tx", tx), ("rx", rx)):
                    self.flags += [f"--{radio}-{side}", ",".join(map(str, ports))]
        noise = np.random.default_rng(0).standard_normal(2 * MESSAGE_SAMPLES, np.float32)
        self._message = (0.03 * noise).tobytes()

    def connect(self) -> None:
        for port in self._rx_ports:
            self._receivers.append(self._context.socket(zmq.REQ))
            self._receivers[-1].connect(f"tcp://127.0.0.1:{port}")

    def samples_per_s(self, duration_s: float) -> float:
        """On each antenna, each way."""
        # The first swap wakes the bridge and refills the caches.
        self._swap()
        start, count, elapsed_s = time.perf_counter(), 0, 0.0
        while elapsed_s < duration_s:
            self._swap()
            count += MESSAGE_SAMPLES
            elapsed_s = time.perf_counter() - start
        return count / elapsed_s

    def _swap(self) -> None:
        for receiver in self._receivers:
            receiver.send(b"\xff")
        for transmitter in self._transmitters:
            transmitter.recv()
            transmitter.send(self._message)
        for receiver in self._receivers:
            if len(receiver.recv(copy=False)) != len(self._message):
                raise RuntimeError("the bridge changed the length of a message")


@contextlib.contextmanager
def bridged(channel: Sequence[str], antennas: int) -> Iterator[Radios]:
    context = zmq.Context()
    context.rcvtimeo = 30_000
    radios = Radios(context, antennas)
    command = [str(BUILD_DIR / "bin" / "gr_fading"), "bridge", "--control", "0", *radios.flags]
    with subprocess.Popen(
        [*command, *channel], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as bridge:
        try:
            said = [""]
            while not said[-1].startswith("ready"):
                said.append(bridge.stderr.readline())
                if not said[-1]:
                    raise RuntimeError(f"the bridge ended with {bridge.wait()}: {''.join(said)}")
            radios.connect()
            radios.samples_per_s(0.3)
            yield radios
        finally:
            bridge.terminate()
            bridge.communicate()
            context.destroy(linger=0)


def paired_speeds(antennas: int, pairs: int) -> Iterator[tuple[float, float]]:
    """With no channel, and with EVA. They take turns to go first."""
    with bridged(["--no-channel"], antennas) as bare, bridged(EVA, antennas) as faded:
        for index in range(pairs):
            order = (bare, faded) if index % 2 else (faded, bare)
            speeds = {radios: radios.samples_per_s(TURN_S) for radios in order}
            yield speeds[bare], speeds[faded]


def spread(values: Sequence[float]) -> str:
    low, median, high = statistics.quantiles(values, method="inclusive")
    return f"{median:6.2f}  (quartiles {low:.2f} to {high:.2f})"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=5, help="of each bridge (default 5)")
    parser.add_argument("--pairs", type=int, default=30, help="of turns a start (default 30)")
    parser.add_argument("--antennas", type=int, default=1, help="at each end (default 1)")
    args = parser.parse_args()
    if min(args.starts, args.antennas) < 1 or args.pairs < 2:
        parser.error("--starts and --antennas must be at least 1, and --pairs at least 2")

    pairs = [pair for _ in range(args.starts) for pair in paired_speeds(args.antennas, args.pairs)]
    ratios = [faded / bare for bare, faded in pairs]
    print(
        f"{args.antennas}x{args.antennas}, medians of {len(pairs)} turns; MS/s an antenna each way"
    )
    print(f"no channel {spread([bare / 1e6 for bare, _ in pairs])}")
    print(f"EVA, 70 Hz {spread([faded / 1e6 for _, faded in pairs])}")
    print(f"ratio      {spread(ratios)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
