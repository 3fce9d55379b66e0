# SPDX-License-Identifier: GPL-3.0-or-later
"""Mock radios, and the real bridge process between them, all on free loopback ports."""

import contextlib
import itertools
import json
import re
import signal
import socket
import subprocess
import threading
import time
from pathlib import Path

import numpy as np
import zmq
from gnuradio import fading

COMMAND = Path(fading.__path__[0]).parents[2] / "bin" / "gr_fading"
RATE = 23.04e6
EVA = ("--profile", "EVA", "--doppler-hz", "300", "--seed", "5")
PATIENCE_S = 60


def eva(**options):
    """What the flags in EVA describe."""
    return fading.Channel(RATE, "EVA", 300, **{"seed": 5} | options)


def noise(seed, count, antennas=1, level=0.05):
    parts = np.random.default_rng(seed).standard_normal((antennas, 2 * count), np.float32)
    return level * parts.view(np.complex64)


def error_db(got, wanted):
    """The worst sample's error, so that one lost or stray sample cannot hide in a mean."""
    assert got.shape == wanted.shape
    return 10 * np.log10(np.max(abs(got - wanted) ** 2) / np.mean(abs(wanted) ** 2) + 1e-30)


def wait_until(condition, describe):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.003)
    return result


class MockRadio:
    """srsRAN's lock step: it sends up to the end of each receive, then waits for all of that.

    It sends only in reply to a request, on one antenna after another, and in `pieces` messages
    on each. As in srsRAN, its receivers fetch ahead whatever there is, unless `fetch_ahead` is off.
    With no transmitters, the samples that it plays only say how many it waits for.
    """

    def __init__(self, tx_ports, rx_ports, fetch_ahead=True):
        self._context = zmq.Context()
        self.transmitters = [self._context.socket(zmq.REP) for _ in tx_ports]
        self._receivers = [self._context.socket(zmq.REQ) for _ in rx_ports]
        self._fetch_ahead = fetch_ahead
        self._asking = set()
        self._heard = {each: bytearray() for each in self._receivers}
        self._count = 0
        self._thread = self._error = None
        self._is_closing = False
        for each, port in zip(self.transmitters, tx_ports, strict=True):
            each.bind(f"tcp://127.0.0.1:{port}")
        for each, port in zip(self._receivers, rx_ports, strict=True):
            each.linger, each.reconnect_ivl = 0, 10
            each.connect(f"tcp://127.0.0.1:{port}")

    def play(self, samples, sizes=(1920,), pieces=1, listen=True):
        """Starts to send a row on each antenna, in steps that cycle through `sizes`."""
        return self.follow(
            samples, ((size, size) for size in itertools.cycle(sizes)), pieces, listen
        )

    def follow(self, samples, steps, pieces=1, listen=True):
        """Each step is a number of samples to send, and then a number to wait for."""

        def run():
            try:
                self._play(samples, steps, pieces, listen)
            except Exception as error:
                self._error = error

        self._thread = threading.Thread(target=run)
        self._thread.start()
        return self

    def heard(self):
        """Waits for `play` to end, and returns all that the radio has received in its life."""
        self._thread.join(PATIENCE_S)
        counts = [len(each) // 8 for each in self._heard.values()]
        assert not self._thread.is_alive(), f"stuck with {counts} of {self._count} samples"
        assert self._error is None, self._error
        return self._rows()

    def listen(self, count):
        """Sends nothing, and waits for `count` more samples and for any that it is owed."""
        self._count += count
        deadline = time.monotonic() + PATIENCE_S
        while any(map(self._lacks, self._receivers)):
            assert time.monotonic() < deadline
            self._serve()
        return self._rows()

    def _rows(self):
        rows = [np.frombuffer(bytes(each), np.complex64) for each in self._heard.values()]
        return np.array([row[: min(self._count, *map(len, rows))] for row in rows])

    def close(self):
        self._is_closing = True
        if self._thread:
            self._thread.join()
        self._context.destroy(linger=None)

    def _play(self, samples, steps, pieces, listen):
        for size, wanted in steps:
            step, samples = samples[:, :size], samples[:, size:]
            if not step.size:
                return
            for transmitter, row in zip(self.transmitters, step, strict=False):
                for piece in np.array_split(row, min(pieces, len(row))):
                    while not self._serve(transmitter):
                        pass
                    assert transmitter.recv() == b"\xff"
                    transmitter.send(piece.tobytes())
            self._count += min(wanted, step.shape[1])
            while listen and any(map(self._lacks, self._receivers)):
                self._serve()

    def _lacks(self, receiver):
        return len(self._heard[receiver]) < 8 * self._count

    def _serve(self, transmitter=None):
        """Fetches for the receivers, and returns whether `transmitter` has a request."""
        if self._is_closing:
            raise ConnectionAbortedError
        for receiver in set(self._receivers) - self._asking:
            if self._fetch_ahead or self._lacks(receiver):
                receiver.send(b"\xff")
                self._asking.add(receiver)
        watched = [*self._asking, *([transmitter] if transmitter else [])]
        ready = zmq.select(watched, [], [], 0.05)[0]
        for receiver in self._asking & set(ready):
            self._heard[receiver] += receiver.recv()
            self._asking.remove(receiver)
        return transmitter in ready


class Bridge:
    """The command, with what it has printed so far in `out` and `err`."""

    def __init__(self, flags):
        self.process = subprocess.Popen(
            [COMMAND, "bridge", *map(str, flags)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.out, self.err = [], []
        self._readers = [
            threading.Thread(target=lambda *to: [to[1].append(line) for line in to[0]], args=pair)
            for pair in ((self.process.stdout, self.out), (self.process.stderr, self.err))
        ]
        for reader in self._readers:
            reader.start()

    def expect(self, pattern, lines=None, count=1):
        """Waits until the pattern has been printed `count` times, and returns the last match."""
        lines = self.err if lines is None else lines

        def found():
            is_running = any(reader.is_alive() for reader in self._readers)
            matches = list(re.finditer(pattern, "".join(lines), re.MULTILINE))
            assert is_running or matches[count - 1 :], "".join(self.err)
            return matches[count - 1 :]

        return wait_until(found, lambda: f"no {pattern!r} in {self.err} or {self.out[-3:]}")[0]

    @property
    def control_port(self):
        return int(self.expect(r"^control: tcp://127.0.0.1:(\d+)$")[1])

    @contextlib.contextmanager
    def connection(self):
        address = ("127.0.0.1", self.control_port)
        with socket.create_connection(address, PATIENCE_S) as own, own.makefile("rb") as lines:
            yield own, (json.loads(line) for line in lines)

    def ask(self, **request):
        with self.connection() as (own, answers):
            own.sendall(json.dumps(request).encode() + b"\n")
            return next(answers)

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        status = self.process.wait(PATIENCE_S)
        for reader in self._readers:
            reader.join()
        self.process.stdout.close()
        self.process.stderr.close()
        return status


class Rig(contextlib.ExitStack):
    """Chooses the ports, and ends whatever it has started."""

    def __init__(self, ues=1, antennas=1, names=()):
        super().__init__()
        self.names = list(names) or ["base", *(f"ue{ue + 1}" for ue in range(ues))]
        self._antennas = antennas
        self.tx, self.rx = (
            {name: [self._reserve() for _ in range(antennas)] for name in self.names}
            for _ in range(2)
        )

    def _reserve(self):
        """A port that Linux gives to nobody who asks for any, but that can be bound by number.

        One that was only found free could be taken while its radio is not running.
        """
        holder = self.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]

    def flags(self):
        flags = ["--control", "0", "--tx", self._antennas, "--rx", self._antennas]
        for name in self.names:
            for side, ports in (("tx", self.tx[name]), ("rx", self.rx[name])):
                if not ports:
                    continue
                flags += [f"--{name.rstrip('0123456789')}-{side}", ",".join(map(str, ports))]
        return list(map(str, flags))

    def bridge(self, *flags):
        sockets = ["--control", "0"] if "--network" in flags else self.flags()
        bridge = Bridge([*sockets, *flags])
        self.callback(bridge.stop, signal.SIGKILL)
        bridge.expect("^ready")
        return bridge

    def radio(self, name, **options):
        ports = ([port for port in side[name] if port != "none"] for side in (self.tx, self.rx))
        radio = MockRadio(*ports, **options)
        self.callback(radio.close)
        return radio


def fed(links, direction, **inputs):
    """What each radio gets from the running links of one direction, with no sockets."""
    return links.mixers[direction](inputs, next(iter(inputs.values())).shape[1])[0]


def exchange(radios, samples, sizes=(1920,)):
    """Plays a signal on each radio at once, and returns what each has heard."""
    for radio, own in zip(radios, samples, strict=True):
        radio.play(own, sizes)
    return [radio.heard() for radio in radios]
