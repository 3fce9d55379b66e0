# SPDX-License-Identifier: GPL-3.0-or-later
"""The bridge's end of each of a radio's ZeroMQ sockets.

A transmitter binds REP and a receiver connects REQ. A request is a dummy byte, and a reply is any
number of raw complex float32 samples. GNU Radio's blocks for this are not used, because they
cannot tell when a radio has gone, and its REQ Source then never asks again.
"""

import contextlib
import itertools
from collections.abc import Callable, Iterator

import numpy as np
import zmq
from zmq.utils.monitor import recv_monitor_message

from .addresses import Address
from .backlog import Backlog

MAX_REPLY_SAMPLES = 2**16

_SAMPLE_BYTES = np.dtype(np.complex64).itemsize
_MAX_MESSAGE_BYTES = 2**28
_MAX_REQUEST_BYTES = 2**12
# Shorter messages lie at any offset in a buffer that ZeroMQ shares between them.
_OWN_BUFFER_BYTES = 2**14
_KEEPALIVE_S = 2
# pyzmq's flags are enums, which are slow to combine, and its *_multipart methods do so every time.
_NOBLOCK, _NOBLOCK_MORE = int(zmq.NOBLOCK), int(zmq.NOBLOCK | zmq.SNDMORE)

_monitor_numbers = itertools.count()


class _Port:
    """A socket, and a monitor that becomes readable when one of its connections ends."""

    def __init__(self, context: zmq.Context, label: str, address: Address) -> None:
        self.label = label
        self.address = address
        self.backlog = Backlog()
        self._context = context

    @contextlib.contextmanager
    def _opening(self, kind: int, max_bytes: int, verb: str) -> Iterator[None]:
        self.socket = self._context.socket(kind)
        self.socket.linger = 0
        self.socket.maxmsgsize = max_bytes
        self.socket.ipv6 = self.address.is_ipv6
        # A machine that loses its power or its cable closes no connection.
        self.socket.tcp_keepalive = 1
        self.socket.tcp_keepalive_idle = self.socket.tcp_keepalive_intvl = _KEEPALIVE_S
        self.monitor = self.socket.get_monitor_socket(
            zmq.EVENT_DISCONNECTED, f"inproc://monitor-{next(_monitor_numbers)}"
        )
        try:
            yield
        except zmq.ZMQError as error:
            self.close()
            reason = zmq.strerror(error.errno)
            raise OSError(f"cannot {verb} {self.address} for {self.label}: {reason}") from None

    def _frames(self) -> list[zmq.Frame]:
        frames = [self.socket.recv(_NOBLOCK, copy=False)]
        while frames[-1].more:
            frames.append(self.socket.recv(copy=False))
        return frames

    def close(self) -> None:
        if not self.socket.closed:
            self.socket.disable_monitor()
            self.monitor.close(linger=0)
            self.socket.close()


class Transmitter(_Port):
    """Fetches what one antenna of a radio sends."""

    def __init__(
        self, context: zmq.Context, label: str, address: Address, warn: Callable[[str, str], None]
    ) -> None:
        super().__init__(context, label, address)
        self._warn = warn
        self._connect()

    def _connect(self) -> None:
        self.has_asked = False
        with self._opening(zmq.REQ, _MAX_MESSAGE_BYTES, "connect to"):
            self.socket.connect(str(self.address))

    def ask(self) -> None:
        if not self.has_asked and not self.backlog.is_full:
            with contextlib.suppress(zmq.Again):
                self.socket.send(b"\xff", _NOBLOCK)
                self.has_asked = True

    def read(self) -> bool:
        """Takes in the reply, if there is one."""
        try:
            frames = self._frames()
        except zmq.Again:
            return False
        self.has_asked = False
        for frame in frames:
            count, spare = divmod(len(frame), _SAMPLE_BYTES)
            if spare:
                self._warn(
                    f"format {self.label}",
                    f"{self.label} sent {len(frame)} bytes, which is not a whole number of "
                    f"complex float32 samples; the last {spare} were dropped",
                )
            data = frame.buffer if len(frame) >= _OWN_BUFFER_BYTES else frame.bytes
            self.backlog.add(np.frombuffer(data, np.complex64, count))
        return True

    def on_disconnect(self) -> bool:
        """Starts afresh: the request that the radio took with it will never be answered."""
        if self.has_asked:
            self.read()
        self.close()
        self._connect()
        return True


class Receiver(_Port):
    """Hands one antenna of a radio its samples.

    To the radio a ROUTER is a REP, but it says when a reply has nobody to go to.
    """

    def __init__(self, context: zmq.Context, label: str, address: Address) -> None:
        super().__init__(context, label, address)
        self.request: list[bytes] | None = None
        self._peer = self._last_peer = b""
        self._descriptor: int | None = None
        with self._opening(zmq.ROUTER, _MAX_REQUEST_BYTES, "bind"):
            self.socket.router_mandatory = True
            self.socket.bind(str(address))

    def read(self) -> None:
        *envelope, body = self._frames()
        # A request can outlive its sender.
        if envelope[0].bytes != self._last_peer:
            self.request = [frame.bytes for frame in envelope]
            self._peer, self._descriptor = self.request[0], body.get(zmq.SRCFD)

    def answer(self) -> None:
        if self.request and self.backlog:
            samples = self.backlog.peek(min(len(self.backlog), MAX_REPLY_SAMPLES))
            try:
                for part in self.request:
                    self.socket.send(part, _NOBLOCK_MORE)
                self.socket.send(samples, _NOBLOCK)
                self.backlog.drop_to(self.backlog.taken + len(samples))
            except zmq.ZMQError as error:
                if error.errno not in (zmq.EHOSTUNREACH, zmq.EAGAIN):
                    raise
            self.request = None

    def on_disconnect(self) -> bool:
        """Whether it was the radio that left, and not some program that only tried the port."""
        if recv_monitor_message(self.monitor)["value"] != self._descriptor:
            return False
        # Identities that ZeroMQ makes up start with a zero. One that a radio chose may come back.
        self._last_peer = self._peer if self._peer.startswith(b"\0") else b""
        self.request = self._descriptor = None
        return True
