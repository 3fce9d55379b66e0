# SPDX-License-Identifier: GPL-3.0-or-later
"""Saves the commands of a run as scenarios that replay it."""

import shlex
import time
from collections.abc import Callable
from pathlib import Path

from ..._base.checks import refusal
from ..._text import yaml_text
from ..._text.inputs import refuse_input
from ..._text.output import whole_file
from ...scenarios import Scenario
from ...scenarios.internal import as_entry
from .links import Links, Way

_PAUSE_S = 1


class _Page:
    """A scenario's text, which only grows. So a save holds the link up by what is new alone."""

    def __init__(self, path: Path, text: bytes | bytearray) -> None:
        self.path, self.text = path, bytearray(text)
        self._saved = 0

    def save(self) -> None:
        # After a failure, or if the file was moved or edited, it is written afresh.
        saved, self._saved = self._saved, 0
        if saved and self.path.is_file() and self.path.stat().st_size == saved:
            with self.path.open("ab") as file:
                file.write(self.text[saved:])
        else:
            with whole_file(self.path) as file:
                file.write(self.text)
        self._saved = len(self.text)


class Logbook:
    """A scenario is one link. So a link that went its own way gets a file beside the main one."""

    def __init__(self, path: Path, links: Links, warn: Callable[[str, str], None]) -> None:
        self._links, self._warn = links, warn
        self._paths = {way: path.with_suffix(f".{way.name}{path.suffix}") for way in links.all}
        for each in (path, *self._paths.values()):
            refuse_input(each, each)
            if each.exists() and not each.is_file():
                raise refusal("log", str(each), "a plain file, as it is saved again and again")
        self._main = _Page(path, _opening(links.scenario))
        self._own = {
            way: _Page(self._paths[way], _opening(way.scenario))
            for way in links.all
            if way.scenario is not links.scenario
        }
        self._history = links.history = []
        self._is_stale = False
        self._next_save = 0.0

    def update(self) -> None:
        """Saves now and then, so that little is lost if the bridge is killed."""
        self._take_history()
        if self._is_stale and time.monotonic() >= self._next_save:
            self._next_save = time.monotonic() + _PAUSE_S
            try:
                self.save()
            except OSError as error:
                self._warn("log", f"cannot save {error.filename}: {error.strerror}; will try again")

    def save(self) -> str:
        """Returns the flags that give the same links again."""
        self._take_history()
        for page in (self._main, *self._own.values()):
            page.save()
        self._is_stale = False
        flags = ["--scenario", str(self._main.path)]
        if len(self._links.downlinks) > 1:
            flags += ["--ues", str(len(self._links.downlinks))]
        if self._links.is_independent:
            flags += ["--uplink", "independent"]
        for way, page in self._own.items():
            flags += ["--link-scenario", f"{way.name}={page.path}"]
        return shlex.join(flags)

    def _take_history(self) -> None:
        for change, takers in self._history:
            line = yaml_text.dump_item(dict(as_entry(change))).encode()
            is_shared = len(takers) == len(self._links.all)
            for page in [self._main, *self._own.values()] if is_shared else map(self._page, takers):
                page.text += line
            self._is_stale = True
        self._history.clear()

    def _page(self, way: Way) -> _Page:
        if way not in self._own:
            self._own[way] = _Page(self._paths[way], self._main.text)
        return self._own[way]


def _opening(scenario: Scenario) -> bytes:
    """The scenario with its timeline last, and open to more lines."""
    data = scenario.to_dict()
    lines = map(yaml_text.dump_item, data.pop("timeline", []))
    return "".join([yaml_text.dump(data), "timeline:\n", *lines]).encode()
