# SPDX-License-Identifier: GPL-3.0-or-later
"""Saves the commands of a run as scenarios that replay it."""

import shlex
import time
from collections.abc import Callable
from pathlib import Path

from .links import Links

_LEAST_PAUSE_S = 1
# A save holds the link up, and grows with the log. This keeps it to a small share of the time.
_PAUSE_PER_SAVE = 50


class Logbook:
    """A scenario is one link. So a link that went its own way gets a file beside the main one."""

    def __init__(self, path: Path, links: Links, warn: Callable[[str, str], None]) -> None:
        self._path = path
        self._links = links
        self._warn = warn
        self._history = links.history = []
        self._saved_count = 0
        self._next_save = 0.0

    def update(self) -> None:
        """Saves now and then, so that little is lost if the bridge is killed."""
        started = time.monotonic()
        if len(self._history) > self._saved_count and started >= self._next_save:
            try:
                self.save()
            except OSError as error:
                self._warn("log", f"cannot save {self._path}: {error.strerror}; will try again")
            ended = time.monotonic()
            self._next_save = ended + max(_LEAST_PAUSE_S, _PAUSE_PER_SAVE * (ended - started))

    def save(self) -> str:
        """Returns the flags that give the same links again."""
        links = self._links
        shared = [change for change, takers in self._history if len(takers) == len(links.all)]
        links.scenario.with_changes(shared).save(self._path)
        flags = ["--scenario", str(self._path)]
        if len(links.downlinks) > 1:
            flags += ["--ues", str(len(links.downlinks))]
        if links.is_independent:
            flags += ["--uplink", "independent"]
        for link in links.all:
            own = [change for change, takers in self._history if link in takers]
            if len(own) > len(shared) or link.scenario is not links.scenario:
                path = self._path.with_suffix(f".{link.name}{self._path.suffix}")
                link.scenario.with_changes(own).save(path)
                flags += ["--link-scenario", f"{link.name}={path}"]
        self._saved_count = len(self._history)
        return shlex.join(flags)
