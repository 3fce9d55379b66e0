# SPDX-License-Identifier: GPL-3.0-or-later
"""The loop that serves the radios and the control socket."""

import contextlib
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import zmq

from .addresses import Address, RadioAddresses
from .advice import Advice
from .commands import Commands
from .console import Console
from .control_socket import ControlSocket
from .direction import Direction
from .links import Links
from .radio import Radio
from .status import Status

_TICK_S = 0.05
_KEPT_HEAP_BYTES = 2**24


@dataclass(frozen=True)
class Setup:
    radios: Sequence[RadioAddresses]
    control: Address | None
    skip_absent_ues: bool
    status_s: float
    full_scale: float | None


class Server:
    """Its sockets stay open until `cleanup` ends."""

    def __init__(
        self, setup: Setup, links: Links, console: Console, cleanup: contextlib.ExitStack
    ) -> None:
        context = cleanup.enter_context(zmq.Context())
        self._console = console
        radios = {each.name: Radio(context, each, console.warn, cleanup) for each in setup.radios}
        self._radios = list(radios.values())
        plan = links.plan
        # Only a radio with others on its clock can be gone on without.
        self._peers = {
            radio: [radios[peer] for peer in plan.peers(name)] if setup.skip_absent_ues else []
            for name, radio in radios.items()
        }
        self.directions = [
            Direction(name, plan, radios, mixer, console.warn)
            for name, mixer in links.mixers.items()
        ]
        self._advice = Advice(self.directions, links, console.warn, setup.full_scale)
        self._status = Status(
            self.directions, links, console, setup.status_s, self._advice.check_interval
        )
        self.control = None
        if setup.control:
            commands = Commands(links, self._status.report, console.warn)
            self.control = ControlSocket(setup.control, commands.answer)
            cleanup.callback(self.control.close)

    def run(self, should_stop: Callable[[], bool], on_tick: Callable[[], None]) -> None:
        # Once glibc has seen a block this large freed, it keeps that much heap. Otherwise it may
        # return each message's memory to the kernel, which can double the time with two antennas.
        np.empty(_KEPT_HEAP_BYTES, np.uint8)
        next_tick = 0.0
        is_busy = False
        # Samples too large for a float are reported as peaks past full scale.
        with np.errstate(over="ignore", invalid="ignore"):
            while not should_stop():
                self._read(timeout_s=0 if is_busy else _TICK_S)
                is_busy = self._move()
                if time.monotonic() >= next_tick:
                    self._advice.check_peaks()
                    self._status.update()
                    on_tick()
                    next_tick = time.monotonic() + _TICK_S
        self._advice.check_peaks()

    def _read(self, timeout_s: float) -> None:
        ready = dict(self._poller().poll(timeout_s * 1000))
        for descriptor in ready:
            if self.control and isinstance(descriptor, int):
                self.control.serve(descriptor)
        for radio in self._radios:
            if not self._note_departure(radio, ready):
                self._read_radio(radio, ready)

    def _poller(self) -> zmq.Poller:
        poller = zmq.Poller()
        for radio in self._radios:
            for transmitter in radio.transmitters:
                transmitter.ask()
                if transmitter.has_asked:
                    poller.register(transmitter.socket, zmq.POLLIN)
            for receiver in radio.receivers:
                if not (receiver.request or (radio.transmitters and self._is_left_out(radio))):
                    poller.register(receiver.socket, zmq.POLLIN)
            # Sockets are looked at in order. So whenever a message from a radio's new life is
            # seen, the end of its old one is seen too.
            for port in radio.ports:
                poller.register(port.monitor, zmq.POLLIN)
        for descriptor, is_writing in self.control.descriptors() if self.control else ():
            poller.register(descriptor, zmq.POLLOUT if is_writing else zmq.POLLIN)
        return poller

    def _note_departure(self, radio: Radio, ready: dict) -> bool:
        """Returns whether there was news of the radio's connections, which makes `ready` stale."""
        departures = [port.on_disconnect() for port in radio.ports if port.monitor in ready]
        if any(departures):
            radio.resume_at(radio.place())
            if radio.is_up:
                self._console.say(f"{radio.name} has gone; the channel keeps its time and settings")
            radio.is_up = False
        return bool(departures)

    def _read_radio(self, radio: Radio, ready: dict) -> None:
        for transmitter in radio.transmitters:
            if transmitter.socket in ready and transmitter.read():
                self._note_arrival(radio)
            # The next message can then travel while this one is faded.
            transmitter.ask()
        for receiver in radio.receivers:
            if receiver.socket in ready:
                receiver.read()
                if receiver.request and not radio.transmitters:
                    self._note_arrival(radio)
                receiver.answer()

    def _note_arrival(self, radio: Radio) -> None:
        if not radio.is_up:
            radio.is_up = True
            self._console.say(f"{radio.name} is up")

    def _move(self) -> bool:
        """Returns whether there may be more to do without news from any socket."""
        for radio, peers in self._peers.items():
            if self._is_left_out(radio):
                radio.resume_at(max(each.place() for each in (radio, *peers)))
        for direction in self.directions:
            direction.step()
        return any(direction.movable() for direction in self.directions)

    def _is_left_out(self, radio: Radio) -> bool:
        return not radio.is_up and bool(self._peers[radio])
