# SPDX-License-Identifier: GPL-3.0-or-later
"""What the bridge prints: status on stdout, and events and warnings on stderr."""

import shutil
import sys
import time

_REPEAT_S = 10


class Console:
    """On a terminal, each status takes the place of the last."""

    def __init__(self) -> None:
        self._is_terminal = sys.stdout.isatty()
        self._status_rows = 0
        self._warned_at: dict[str, float] = {}

    def status(self, line: str) -> None:
        self._erase_status()
        print(line, flush=True)
        if self._is_terminal:
            self._status_rows = -(-len(line) // shutil.get_terminal_size().columns)

    def say(self, text: str) -> None:
        self._erase_status()
        print(text, file=sys.stderr, flush=True)

    def warn(self, topic: str, text: str) -> None:
        """Keeps quiet if there was a warning on the same topic a moment ago."""
        now = time.monotonic()
        if topic not in self._warned_at or now - self._warned_at[topic] >= _REPEAT_S:
            self._warned_at[topic] = now
            self.say(f"warning: {text}")

    def _erase_status(self) -> None:
        if self._status_rows:
            print(f"\x1b[{self._status_rows}F\x1b[J", end="", flush=True)
            self._status_rows = 0
