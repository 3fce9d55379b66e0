# SPDX-License-Identifier: GPL-3.0-or-later
"""Saves the commands of a run as files that replay it."""

import abc
import shlex
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ..._base.checks import refusal
from ..._link.changes import Change
from ..._link.options import NOISE
from ..._link.snr import first_snr
from ..._text import yaml_text
from ..._text.inputs import refuse_input
from ..._text.output import whole_file
from ...network.internal import Pair, Topology, to_dict
from ...scenarios import Scenario
from ...scenarios.internal import as_entry
from .edits import only, without
from .links import Links
from .star import Star

_PAUSE_S = 1


class _Page:
    """A file's text, which only grows. So a save holds the link up by what is new alone."""

    def __init__(self, path: Path, text: bytes | bytearray) -> None:
        self.path, self.text = path, bytearray(text)
        self._saved = 0

    @property
    def is_stale(self) -> bool:
        return self._saved != len(self.text)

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


class Logbook(abc.ABC):
    """Writes down the commands that `links` takes from now on."""

    def __init__(
        self, main: _Page, links: Links, warn: Callable[[str, str], None], *others: Path
    ) -> None:
        for each in (main.path, *others):
            refuse_input(each, each)
            if each.exists() and not each.is_file():
                raise refusal("log", str(each), "a plain file, as it is saved again and again")
        self._main, self._own = main, dict[Pair, _Page]()
        self._warn = warn
        self._next_save = 0.0
        links.on_command = self._write

    def update(self) -> None:
        """Saves now and then, so that little is lost if the bridge is killed."""
        if time.monotonic() >= self._next_save and any(page.is_stale for page in self._pages()):
            self._next_save = time.monotonic() + _PAUSE_S
            try:
                self.save()
            except OSError as error:
                self._warn("log", f"cannot save {error.filename}: {error.strerror}; will try again")

    def save(self) -> str:
        """Returns the flags that give the same links again."""
        for page in self._pages():
            page.save()
        return shlex.join(self._flags())

    def _pages(self) -> list[_Page]:
        return [self._main, *self._own.values()]

    @abc.abstractmethod
    def _write(self, change: Change, pairs: Sequence[Pair]) -> None: ...

    @abc.abstractmethod
    def _flags(self) -> list[str]: ...


class StarLog(Logbook):
    """A scenario is one link. So a link that went its own way gets a file beside the main one."""

    def __init__(
        self, path: Path, star: Star, links: Links, warn: Callable[[str, str], None]
    ) -> None:
        self._star = star
        self._paths = {p: path.with_suffix(f".{star.names[p]}{path.suffix}") for p in star.faded}
        self._first_snrs: dict[_Page, Change | None] = {}
        main = self._opened(path, star.main_scenario)
        super().__init__(main, links, warn, *self._paths.values())
        for pair in star.faded:
            if star.scenarios[pair] is not star.main_scenario:
                self._own[pair] = self._opened(self._paths[pair], star.scenarios[pair])
        links.on_noise = self._note_noise
        settings = links.settings()
        for pair in star.faded:
            if (own := settings[star.names[pair]])["snr_db"] is not None:
                self._note_noise(pair, links.start_sample, own["noise_db"])

    def _opened(self, path: Path, scenario: Scenario) -> _Page:
        page, link = _Page(path, _opening(scenario.to_dict())), scenario.link()
        self._first_snrs[page] = first_snr(link.options, link.timeline)
        return page

    def _write(self, change: Change, pairs: Sequence[Pair]) -> None:
        takers = [pair for pair in pairs if pair in self._paths]
        is_shared = len(takers) == len(self._paths)
        for page in self._pages() if is_shared else map(self._page, takers):
            # The link's SNR came before any command, but a replay sets it last at time 0.
            if change.at_sample == 0 and (snr := self._first_snrs.pop(page, None)):
                page.text += _line(snr)
            page.text += _line(change)

    def _note_noise(self, pair: Pair, sample: int, noise_db: float) -> None:
        """The SNR and the stated level give it again, so it is only a remark."""
        remark = f"# at_sample {sample}: the SNR of {self._star.names[pair]} is noise_db: "
        self._own.get(pair, self._main).text += f"{remark}{noise_db:.6g}\n".encode()

    def _flags(self) -> list[str]:
        flags = ["--scenario", str(self._main.path), *self._star.flags()]
        for pair, page in self._own.items():
            flags += ["--link-scenario", f"{self._star.names[pair]}={page.path}"]
        return flags

    def _page(self, pair: Pair) -> _Page:
        if pair not in self._own:
            self._own[pair] = _Page(self._paths[pair], self._main.text)
            self._first_snrs[self._own[pair]] = self._first_snrs.get(self._main)
        return self._own[pair]


class NetworkLog(Logbook):
    """The network's file, with a line for each link or receiver that a command has changed."""

    def __init__(
        self, path: Path, topology: Topology, links: Links, warn: Callable[[str, str], None]
    ) -> None:
        super().__init__(_Page(path, _opening(to_dict(topology))), links, warn)

    def _write(self, change: Change, pairs: Sequence[Pair]) -> None:
        if (rest := without(change, NOISE)).values:
            for source, sink in pairs:
                self._main.text += _line(rest, {"from": source, "to": sink})
        if (noise := only(change, NOISE)).values:
            for sink in dict.fromkeys(sink for _, sink in pairs):
                self._main.text += _line(noise, {"node": sink})

    def _flags(self) -> list[str]:
        return ["--network", str(self._main.path)]


def _line(change: Change, where: dict[str, str] | None = None) -> bytes:
    return yaml_text.dump_item({**as_entry(change), **(where or {})}).encode()


def _opening(data: dict[str, Any]) -> bytes:
    """The file with its timeline last, and open to more lines."""
    lines = map(yaml_text.dump_item, data.pop("timeline", []))
    return "".join([yaml_text.dump(data), "timeline:\n", *lines]).encode()
