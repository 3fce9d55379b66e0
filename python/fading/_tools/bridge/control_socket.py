# SPDX-License-Identifier: GPL-3.0-or-later
"""Both ends of the control connection: a line of JSON is answered by a line of JSON.

This is plain TCP. ZeroMQ either holds a whole oversized message or hangs up with no answer.
"""

import contextlib
import json
import os
import re
import socket
from collections.abc import Callable, Iterator
from typing import Any

from .addresses import Address

MAX_REQUEST_BYTES = 4096
MAX_CLIENTS = 64
_MAX_ANSWER_BYTES = 2**20

# A web page can make a browser post to a local port, with a command as the body.
_HTTP = re.compile(rb"[A-Z]+ /")

Answer = dict[str, Any]


def failure(error: object) -> Answer:
    return {"ok": False, "error": str(error)}


class _Connection:
    """Never blocks. It reads no more from a client that leaves its answers unread."""

    def __init__(self, connection: socket.socket, handle: Callable[[bytes], Answer]) -> None:
        connection.setblocking(False)
        self.socket = connection
        self.unsent = b""
        self._handle = handle
        self._line = b""
        self._is_skipping = False
        self._is_ending = False

    def serve(self) -> bool:
        """Does what can be done now, and returns whether the connection goes on."""
        try:
            if not self.unsent:
                self._take(self.socket.recv(MAX_REQUEST_BYTES))
            if self.unsent:
                self.unsent = self.unsent[self.socket.send(self.unsent) :]
        except BlockingIOError:
            pass
        except OSError:
            return False
        return bool(self.unsent) or not self._is_ending

    def _take(self, data: bytes) -> None:
        *lines, self._line = (self._line + (data or b"\n")).split(b"\n")
        for line in lines:
            if not self._is_skipping and line.strip():
                self._answer(line)
            self._is_skipping = False
        if len(self._line) > MAX_REQUEST_BYTES:
            if not self._is_skipping:
                self._answer(self._line)
            self._line, self._is_skipping = b"", True
        self._is_ending |= not data

    def _answer(self, line: bytes) -> None:
        if self._is_ending:
            return
        if _HTTP.match(line):
            answer = failure("this is not an HTTP server: send a line of JSON")
            self._is_ending = True
        elif len(line) > MAX_REQUEST_BYTES:
            answer = failure(f"a request must be at most {MAX_REQUEST_BYTES} bytes, got more")
        else:
            answer = self._handle(line)
        self.unsent += _encoded(answer)


class ControlSocket:
    def __init__(self, address: Address, handle: Callable[[bytes], Answer]) -> None:
        self._handle = handle
        self._clients: dict[int, _Connection] = {}
        family = socket.AF_INET6 if address.is_ipv6 else socket.AF_INET
        try:
            self._listener = socket.create_server((address.host, address.port), family=family)
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
            raise OSError(f"cannot bind {address} for --control: {reason}") from None
        self._listener.setblocking(False)
        self.address = Address(*self._listener.getsockname()[:2])

    def descriptors(self) -> Iterator[tuple[int, bool]]:
        """Each descriptor to watch, and whether it waits to write rather than to read."""
        for descriptor, client in self._clients.items():
            yield descriptor, bool(client.unsent)
        yield self._listener.fileno(), False

    def serve(self, descriptor: int) -> None:
        if descriptor == self._listener.fileno():
            with contextlib.suppress(OSError):
                self._accept()
        elif not self._clients[descriptor].serve():
            self._clients.pop(descriptor).socket.close()

    def close(self) -> None:
        for client in self._clients.values():
            client.socket.close()
        self._listener.close()

    def _accept(self) -> None:
        connection, _ = self._listener.accept()
        if len(self._clients) < MAX_CLIENTS:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._clients[connection.fileno()] = _Connection(connection, self._handle)
            return
        with connection:
            connection.send(_encoded(failure(f"at most {MAX_CLIENTS} clients can be connected")))


@contextlib.contextmanager
def client(address: Address, timeout_s: float) -> Iterator[Callable[[bytes], Answer]]:
    """Connects, and gives a function that sends one request and returns its answer."""

    @contextlib.contextmanager
    def explained() -> Iterator[None]:
        try:
            yield
        except OSError as error:
            reason = error.strerror or error
            raise OSError(f"no answer from a bridge at {address}: {reason}") from None

    def ask(request: bytes) -> Answer:
        with explained():
            connection.sendall(request + b"\n")
            line = answers.readline(_MAX_ANSWER_BYTES)
            if not line:
                raise OSError("it closed the connection")
            with contextlib.suppress(ValueError):
                answer = json.loads(line)
                if isinstance(answer, dict) and "ok" in answer:
                    return answer
            raise OSError("that is another program's port")

    with explained():
        connection = socket.create_connection((address.host, address.port), timeout_s)
    with connection, connection.makefile("rb") as answers:
        yield ask


def _encoded(answer: Answer) -> bytes:
    return json.dumps(answer).encode() + b"\n"
