# SPDX-License-Identifier: GPL-3.0-or-later
"""A link and its timeline."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from .._link.changes import Change
from .._link.link import Link
from .._link.options import check_names
from .._plain.encode import plain
from .._runtime.blocks import mimo_channel
from .._runtime.channel import Channel
from .._runtime.controls import log
from .._text import yaml_text
from .._text.output import whole_file
from .._text.place import Origin
from .._text.text import checked_path
from ..profiles import Trace
from ..profiles.internal import traces_as_data
from ._draft import Draft

MAX_FILE_BYTES = 64 * 2**20
"""The size of the largest scenario file, which holds about two million changes."""


class Scenario:
    """A link and its timeline of changes. It is immutable, and compares and pickles by value.

    `data` is a mapping laid out as a scenario file is. It may hold profiles, models and numpy
    arrays as well as plain data. To read a file, use `scenarios.load`.
    """

    def __init__(self, data: Mapping[str, Any] | Draft) -> None:
        self._draft = data if isinstance(data, Draft) else Draft.read(plain(data, "data"), Origin())
        self._draft.check()

    @property
    def samp_rate(self) -> float | None:
        """Samples a second, or None if the scenario leaves that to whoever runs it."""
        return self._draft.samp_rate

    @property
    def description(self) -> str:
        """The text that the file gives about itself."""
        return self._draft.description

    @property
    def profile(self) -> Any:
        """The link's profile, or a tuple of them if it has a list."""
        return self._draft.arguments["profile"]

    def link(self, **overrides: Any) -> Link:
        """The description that `channel` and `block` run, for `Channel.from_link`."""
        return self._draft.link(overrides)

    def channel(self, **overrides: Any) -> Channel:
        """A new `Channel` that follows the timeline. `overrides` are arguments of `Channel`."""
        check_names("Channel", overrides, [*inspect.signature(Channel).parameters])
        return Channel.from_link(self.link(**overrides))

    def block(self, **overrides: Any) -> mimo_channel:
        """A new block that follows the timeline. `overrides` are arguments of `mimo_channel`."""
        return mimo_channel.from_link(self.link(**overrides))

    def replace(self, **link_values: Any) -> "Scenario":
        """A copy with other values in its link, each as a file or as `Channel` takes it."""
        return Scenario(self._draft.replace(link_values))

    def with_changes(self, changes: Iterable[Change | Mapping[str, Any]]) -> "Scenario":
        """A copy with more entries in its timeline, such as {"at_sample": 9, "k_db": 3}.

        They happen once, even if the scenario has a repeat. On a sample that already has a change
        they come last, as a live command does.
        """
        longer = Scenario.__new__(Scenario)
        longer.__setstate__(self._draft.with_entries(map(as_entry, changes)))
        return longer

    def to_dict(self) -> dict[str, Any]:
        """The scenario as in a file, fit for JSON, with the contents of any files it named.

        A large trace stays a reference, with its file and its digest.
        """
        return self._draft.to_dict()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file that needs no other, but for a copy of any large trace beside it.

        It appears whole or not at all.
        """
        with whole_file(place := checked_path(path)) as file:
            data = self._with_traces(partial(traces_as_data.saved_beside, place))
            content = yaml_text.dump(data).encode()
            file.write(content)
        if len(content) > MAX_FILE_BYTES:
            log.warning("%s is too large to load; cut its timeline short", path)

    def _with_traces(self, change: Callable[[Trace], Any]) -> dict[str, Any]:
        data = self.to_dict()
        return data | {"link": traces_as_data.with_references(data["link"], change)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        return self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash((self.profile, self.samp_rate, self._draft.once.entries.count))

    def __getstate__(self) -> dict[str, Any]:
        return self._with_traces(lambda trace: trace)

    def __setstate__(self, data: dict[str, Any] | Draft) -> None:
        if not isinstance(data, Draft):
            self._draft = Draft.read(data | {"link": plain(data["link"], "link")}, Origin())
        else:
            self._draft = data

    def __repr__(self) -> str:
        rate = "any rate" if self.samp_rate is None else f"{self.samp_rate:g} samples a second"
        count = sum(each.entries.count for each in self._draft.timelines)
        names = ", ".join(each.name for each in self._draft.profiles)
        return f"<Scenario {names} at {rate}, timeline entries: {count}>"


def as_entry(change: Change | Mapping[str, Any]) -> Mapping[str, Any]:
    if not isinstance(change, Change):
        return change
    ramp = {"ramp_s": change.ramp_s} if change.ramp_s else {}
    return {"at_sample": change.at_sample, **change.values, **ramp}
