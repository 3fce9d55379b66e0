# SPDX-License-Identifier: GPL-3.0-or-later
"""One radio's ports, and its place in the channel's time."""

import contextlib
from collections.abc import Callable, Sequence

import numpy as np
import zmq

from ..._runtime.controls import Samples
from .addresses import Antennas, RadioAddresses
from .ports import Receiver, Transmitter


class Radio:
    """`is_up` is true from its first samples until one of its connections ends.

    A radio that only listens is up from its first request.
    """

    def __init__(
        self,
        context: zmq.Context,
        addresses: RadioAddresses,
        warn: Callable[[str, str], None],
        cleanup: contextlib.ExitStack,
    ) -> None:
        self.name = addresses.name
        self.is_up = False
        self.transmitters: list[Transmitter] = []
        self.receivers: list[Receiver] = []
        self._num_antennas = len(addresses.tx)
        self._tx_antennas, self._rx_antennas = _in_use(addresses.tx), _in_use(addresses.rx)
        for antenna, address in enumerate(addresses.rx):
            if address:
                label = f"{self.name} {addresses.key('rx', antenna)}"
                self.receivers.append(Receiver(context, label, address))
                cleanup.callback(self.receivers[-1].close)
        for antenna, address in enumerate(addresses.tx):
            if address:
                label = f"{self.name} {addresses.key('tx', antenna)}"
                self.transmitters.append(Transmitter(context, label, address, warn))
                cleanup.callback(self.transmitters[-1].close)
        self.ports: list[Transmitter | Receiver] = [*self.transmitters, *self.receivers]

    def available(self) -> int:
        """How many samples have come on every antenna."""
        return min(len(port.backlog) for port in self.transmitters)

    def take(self, count: int) -> Samples:
        rows = [port.backlog.take(count) for port in self.transmitters]
        if self._num_antennas == 1:
            return rows[0][None]
        if len(rows) == self._num_antennas:
            return np.stack(rows)
        samples = np.zeros((self._num_antennas, count), np.complex64)
        samples[self._tx_antennas] = rows
        return samples

    def give(self, samples: Samples) -> Sequence[Samples]:
        """Queues a row for each antenna, and returns the rows of those that receive."""
        rows = [samples[antenna] for antenna in self._rx_antennas]
        for port, row in zip(self.receivers, rows, strict=True):
            port.backlog.add(row)
        return rows

    def place(self) -> int:
        """The furthest that any of its streams has come."""
        sent = [port.backlog.added for port in self.transmitters]
        return max(sent + [port.backlog.taken for port in self.receivers])

    def resume_at(self, place: int) -> None:
        """Makes the next sample on every one of its ports the sample at `place`.

        A radio counts all of its streams from zero when it starts. Were they joined to the
        channel at different times, its antennas would be skewed, and the round trip would be too
        long for its timing advance, or too short, which deadlocks radios in lock step.
        """
        for transmitter in self.transmitters:
            transmitter.backlog.pad_to(place)
        for receiver in self.receivers:
            receiver.backlog.drop_to(place)


def _in_use(antennas: Antennas) -> list[int]:
    return [antenna for antenna, address in enumerate(antennas) if address]
