# SPDX-License-Identifier: GPL-3.0-or-later
"""Reading and writing on threads of their own, while the caller fades.

Either may block for ever on a pipe. So they are daemon threads, which an interrupted caller can
leave behind, and not a pool's, which Python waits for as it exits.
"""

import contextlib
import queue
import threading
from collections.abc import Callable, Iterator

from .sample_types import Block

_DEPTH = 4
_PATIENCE_S = 0.5


class _Worker:
    """A thread, with a bounded queue of blocks between it and the caller. None ends the queue."""

    def __init__(self, work: Callable[["_Worker"], None]) -> None:
        self.blocks: queue.Queue[Block | None] = queue.Queue(_DEPTH)
        self.abandoned = False
        self.error: Exception | None = None
        self.thread = threading.Thread(target=work, args=(self,), daemon=True)
        self.thread.start()

    def check(self) -> None:
        if self.error:
            raise self.error

    def empty(self) -> None:
        with contextlib.suppress(queue.Empty):
            while True:
                self.blocks.get_nowait()


@contextlib.contextmanager
def read_ahead(blocks: Iterator[Block]) -> Iterator[Iterator[Block]]:
    """The same blocks, and the same error if they end in one."""

    def work(worker: _Worker) -> None:
        try:
            for block in blocks:
                worker.blocks.put(block)
                if worker.abandoned:
                    return
        except Exception as error:
            worker.error = error
        worker.blocks.put(None)

    def received() -> Iterator[Block]:
        while (block := worker.blocks.get()) is not None:
            yield block
        worker.check()

    worker = _Worker(work)
    try:
        yield received()
    finally:
        worker.abandoned = True
        worker.empty()
        worker.thread.join(_PATIENCE_S)


@contextlib.contextmanager
def write_behind(write: Callable[[Block], None]) -> Iterator[Callable[[Block], None]]:
    """A `write` that returns at once. Its error comes from a later call, or at the end."""

    def work(worker: _Worker) -> None:
        while (block := worker.blocks.get()) is not None:
            try:
                if not worker.error:
                    write(block)
            except Exception as error:
                worker.error = error

    def send(block: Block) -> None:
        worker.check()
        worker.blocks.put(block)

    worker = _Worker(work)
    try:
        yield send
        worker.blocks.put(None)
        worker.thread.join()
        worker.check()
    finally:
        worker.empty()
        worker.blocks.put(None)
        worker.thread.join(_PATIENCE_S)
