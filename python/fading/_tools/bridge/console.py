# SPDX-License-Identifier: GPL-3.0-or-later
"""What the bridge prints: status on stdout, and events and warnings on stderr."""

import contextlib
import io
import select
import shutil
import sys
import time
from typing import TextIO

_REPEAT_S = 10
# A pipe that can take anything can take PIPE_BUF bytes, and a character has four at the most.
_PIECE_CHARACTERS = select.PIPE_BUF // 4


class Console:
    """On a terminal, each status takes the place of the last. What nobody reads is dropped."""

    def __init__(self) -> None:
        self._is_terminal = sys.stdout.isatty()
        self._status_rows = 0
        self._warned_at: dict[str, float] = {}

    def status(self, line: str) -> None:
        self._erase_status()
        if _write(sys.stdout, line + "\n") and self._is_terminal:
            self._status_rows = -(-len(line) // shutil.get_terminal_size().columns)

    def say(self, text: str) -> None:
        self._erase_status()
        _write(sys.stderr, text + "\n")

    def warn(self, topic: str, text: str) -> None:
        """Keeps quiet if there was a warning on the same topic a moment ago."""
        now = time.monotonic()
        if topic not in self._warned_at or now - self._warned_at[topic] >= _REPEAT_S:
            self._warned_at[topic] = now
            self.say(f"warning: {text}")

    def _erase_status(self) -> None:
        if self._status_rows:
            _write(sys.stdout, f"\x1b[{self._status_rows}F\x1b[J")
            self._status_rows = 0


def _write(stream: TextIO, text: str) -> bool:
    """Never waits, since no sample would move meanwhile. Returns whether all of it went."""
    for start in range(0, len(text), _PIECE_CHARACTERS):
        with contextlib.suppress(io.UnsupportedOperation):
            if not select.select([], [stream], [], 0)[1]:
                return False
        print(text[start : start + _PIECE_CHARACTERS], end="", file=stream, flush=True)
    return True
