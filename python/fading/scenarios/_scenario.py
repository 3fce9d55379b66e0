# SPDX-License-Identifier: GPL-3.0-or-later
"""A link and its timeline."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from .._base.checks import refusal
from .._plain.encode import plain
from .._runtime.blocks import mimo_channel
from .._runtime.channel import Channel
from .._runtime.controls import log
from .._spec.limits import MAX_DELAY_SAMPLES
from .._spec.link import checked_rate
from .._spec.options import Change, Script
from .._text import yaml_text
from .._text.output import whole_file
from .._text.place import Origin, Place
from ..profiles import Profile
from ._link import read_link
from ._timeline import Entry, Time, expanded, read_entry, read_repeat, read_timeline

MAX_FILE_BYTES = 64 * 2**20
"""The size of the largest scenario file, which holds about a million changes."""

VERSION = 1

_SECTIONS = ("version", "description", "link", "repeat", "timeline")
_HIGHEST_TRIAL_RATE = 1e9


class Scenario:
    """A link and its timeline of changes. It is immutable, and compares and pickles by value.

    `data` is a mapping laid out as a scenario file is. It may hold profiles, models and numpy
    arrays as well as plain data. To read a file, use `scenarios.load`.
    """

    def __init__(self, data: Mapping[str, Any]) -> None:
        self._read(plain(data, "data"), Origin())
        self._check()

    @classmethod
    def _unchecked(cls, data: Any, origin: Origin) -> "Scenario":
        scenario = cls.__new__(cls)
        scenario._read(data, origin)
        return scenario

    @classmethod
    def _unchecked_link(cls, link: Mapping[str, Any]) -> "Scenario":
        return cls._unchecked(plain({"version": VERSION, "link": link}, "link"), Origin())

    def _read(self, data: Any, origin: Origin) -> None:
        root = Place.of(data, origin)
        # A later version may have other keys, so this comes before any complaint about those.
        if isinstance(data, dict) and "version" in data and root["version"].number() != VERSION:
            raise root["version"].refusal(f"{VERSION}, the newest that this gr-fading reads")
        if isinstance(data, dict) and "version" not in data:
            raise root.error(f"a scenario needs its format version, as `version: {VERSION}`")
        fields = root.fields(_SECTIONS, required=["link"])
        self._data: dict[str, Any] = data
        self._origin = origin
        self._description = fields["description"].text() if "description" in fields else ""
        self._arguments = read_link(fields["link"])
        self._repeat = read_repeat(fields["repeat"]) if "repeat" in fields else None
        self._once = read_timeline(fields["timeline"]) if "timeline" in fields else ()

    @property
    def samp_rate(self) -> float | None:
        """Samples a second, or None if the scenario leaves that to whoever runs it."""
        rate = self._arguments.get("samp_rate")
        return None if rate is None else float(rate)

    @property
    def description(self) -> str:
        return self._description

    @property
    def profile(self) -> Profile:
        profile: Profile = self._arguments["profile"]
        return profile

    def channel(self, **overrides: Any) -> Channel:
        """A new `Channel` that follows the timeline. `overrides` are arguments of `Channel`."""
        channel: Channel = self._start(Channel, overrides)
        return channel

    def block(self, **overrides: Any) -> mimo_channel:
        """A new block that follows the timeline. `overrides` are arguments of `mimo_channel`."""
        block: mimo_channel = self._start(mimo_channel, overrides)
        return block

    def replace(self, **link_values: Any) -> "Scenario":
        """A copy with other values in its link, each as a file or as `Channel` takes it."""
        self._check_heeded(link_values)
        data = self.to_dict()
        data["link"] |= plain(link_values, "link_values")
        changed = self._unchecked(data, self._origin.replacing(link_values))
        self._check_same_rate(changed.samp_rate)
        changed._check()
        return changed

    def with_changes(self, changes: Iterable[Change | Mapping[str, Any]]) -> "Scenario":
        """A copy with more entries in its timeline, such as {"at_sample": 9, "k_db": 3}.

        They happen once, even if the scenario has a repeat. On a sample that already has a change
        they come last, as a live command does.
        """
        added = [plain(_as_entry(change), "changes") for change in changes]
        earlier = self._data.get("timeline", [])
        entries = tuple(
            read_entry(Place.of(entry, Origin(), ("timeline", index)))
            for index, entry in enumerate(added, len(earlier))
        )
        longer = object.__new__(type(self))
        vars(longer).update(vars(self))
        if added:
            longer._data = self._data | {"timeline": earlier + added}
            longer._once = self._once + entries
        return longer

    def to_dict(self) -> dict[str, Any]:
        """The scenario as in a file, fit for JSON, with the contents of any files it named."""
        return {key: plain(self._data[key], key) for key in _SECTIONS if key in self._data}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file that needs no other. It appears whole or not at all."""
        content = yaml_text.dump(self.to_dict()).encode()
        with whole_file(Path(path)) as file:
            file.write(content)
        if len(content) > MAX_FILE_BYTES:
            log.warning("%s is too large to load; cut its timeline short", path)

    def __eq__(self, other: object) -> bool:
        return self._data == other._data if isinstance(other, Scenario) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.profile, self.samp_rate, len(self._once)))

    def __getstate__(self) -> dict[str, Any]:
        return self.to_dict()

    def __setstate__(self, data: dict[str, Any]) -> None:
        self._read(data, Origin())

    def __repr__(self) -> str:
        rate = "any rate" if self.samp_rate is None else f"{self.samp_rate:g} samples a second"
        return f"<Scenario {self.profile.name} at {rate}, timeline entries: {len(self._entries)}>"

    @property
    def _entries(self) -> tuple[Entry, ...]:
        return (self._repeat.entries if self._repeat else ()) + self._once

    def _completed(self, overrides: dict[str, Any]) -> tuple[dict[str, Any], Place]:
        """A constructor's arguments, and the place to blame for a bad one."""
        arguments = {"tx": 1, "rx": 1} | self._arguments | overrides
        link = Place.of(arguments, self._origin.replacing(overrides), ("link",))
        if "max_delay_s" in arguments:
            return arguments, link
        longest_s = max(0, *(delay_s for delay_s, _ in self._live_delays_s(link)))
        return arguments | {"max_delay_s": longest_s}, link

    def _scripts(self, link: Place) -> list[Script]:
        """The repeat comes first, so that at equal times the timeline wins."""
        with link.blamed():
            rate = checked_rate("samp_rate", link.value["samp_rate"])
        repeat = self._repeat.script(link, rate) if self._repeat else Script()
        once = Script(expanded(self._once, link, rate))
        return [each for each in (repeat, once) if each.changes]

    def _start(self, kind: type, overrides: dict[str, Any]) -> Any:
        self._check_heeded(overrides)
        arguments, link = self._completed(overrides)
        if arguments.get("samp_rate") is None:
            raise ValueError("this scenario has no sample rate, so give one, as samp_rate=7.68e6")
        self._check_same_rate(arguments["samp_rate"])
        scripts = self._scripts(link)
        try:
            return kind(**arguments, _scripts=scripts)
        except ValueError as error:
            refused = error
        self._find_mistake(kind, arguments, link)
        raise refused

    def _check(self) -> None:
        """Tries every value on the engine, which alone knows their ranges."""
        arguments, link = self._completed({})
        if self.samp_rate is None:
            # The highest rate that has room for the delays also has the most room for shifts.
            longest_s = float(self.profile.delays_s.max()) + max(arguments["max_delay_s"], 0)
            fitting = MAX_DELAY_SAMPLES / 2 / max(longest_s, 1e-12)
            arguments = arguments | {"samp_rate": min(max(fitting, 1), _HIGHEST_TRIAL_RATE)}
        else:
            self._scripts(link)
        self._find_mistake(Channel, arguments, link)

    def _find_mistake(self, kind: type, arguments: dict[str, Any], link: Place) -> None:
        """Raises the first refusal, with its line."""
        try:
            trial = kind(**arguments)
        except ValueError as error:
            raise self._placed(error, link) from None
        for entry in self._entries:
            with entry.place.blamed():
                for values in entry.on_link(link).extremes():
                    trial._apply(Change(values))

    def _placed(self, error: ValueError, link: Place) -> ValueError:
        """Delays that are too long in sum are blamed on the longest."""
        if not str(error).startswith("the longest of delays_s"):
            return link.blame(error)
        suspects = [(float(self.profile.delays_s.max()), link["profile"])]
        if "max_delay_s" in link.value:
            suspects.append((link.value["max_delay_s"], link["max_delay_s"]))
        else:
            suspects += self._live_delays_s(link)
        return max(suspects, key=lambda suspect: suspect[0])[1].error(error)

    def _live_delays_s(self, link: Place) -> list[tuple[float, Place]]:
        found = [(link["delay_s"].number() if "delay_s" in link.value else 0, link["delay_s"])]
        for entry in self._entries:
            extremes = entry.on_link(link).extremes()
            found += [(each.get("delay_s") or 0, entry.place) for each in extremes]
        return found

    def _check_heeded(self, overrides: Mapping[str, Any]) -> None:
        """A value that the timeline replaces on the first sample would silently do nothing."""
        for entry in self._entries:
            if entry.at == entry.length == Time():
                for name in sorted(entry.values.keys() & overrides.keys()):
                    raise entry.place.error(
                        f"this sets {name} at time 0, so the {overrides[name]} given for it would "
                        "have no effect; change this entry instead"
                    )

    def _check_same_rate(self, samp_rate: object) -> None:
        """Times in samples would mean other moments at another rate."""
        if self.samp_rate is None or samp_rate == self.samp_rate:
            return
        times = [time for entry in self._entries for time in (entry.at, entry.length)]
        if self._repeat and self._repeat.every:
            times.append(self._repeat.every)
        if any(time.samples for time in times):
            valid = f"{self.samp_rate:.12g}, the rate at which this scenario counts its samples"
            raise refusal("samp_rate", samp_rate, valid)


def _as_entry(change: Change | Mapping[str, Any]) -> Mapping[str, Any]:
    if not isinstance(change, Change):
        return change
    ramp = {"ramp_s": change.ramp_s} if change.ramp_s else {}
    return {"at_sample": change.at_sample, **change.values, **ramp}
