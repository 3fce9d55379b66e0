# SPDX-License-Identifier: GPL-3.0-or-later
"""A scenario's data as it was read, and the link that it writes."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from .._base.checks import ParameterError, refusal
from .._link.changes import Change, Script
from .._link.limits import MAX_PATH_SAMPLES
from .._link.link import Link, Resolved, checked_rate
from .._link.options import NOISE
from .._link.snr import with_first_snr
from .._plain.encode import plain
from .._readers.link import read_link
from .._readers.timeline import Repeat, Timeline
from .._spec.build import build_spec
from .._text.place import Origin, Place
from ..profiles import Profile
from ..profiles.internal import Moving, tracks_of

VERSION = 1
_SECTIONS = ("version", "description", "link", "repeat", "timeline")
_HIGHEST_TRIAL_RATE = 1e9


@dataclass(frozen=True, eq=False)
class Draft:
    """Its keys are known and its values have their types, but they may not make a channel."""

    data: dict[str, Any]
    origin: Origin
    description: str
    arguments: dict[str, Any]
    repeat: Repeat | None
    once: Timeline

    @classmethod
    def read(cls, data: Any, origin: Origin) -> "Draft":
        root = Place.of(data, origin)
        # A later version may have other keys, so this comes before any complaint about those.
        if isinstance(data, dict) and "version" not in data:
            raise root.error(f"a scenario needs its format version, as `version: {VERSION}`")
        if isinstance(data, dict) and root["version"].number() != VERSION:
            raise root["version"].refusal(f"{VERSION}, the newest that this gr-fading reads")
        fields = root.fields(_SECTIONS, required=["link"])
        return cls(
            data,
            origin,
            fields["description"].text() if "description" in fields else "",
            read_link(fields["link"]),
            Repeat.read(fields["repeat"]) if "repeat" in fields else None,
            Timeline.read(fields.get("timeline") or Place.of([], origin)),
        )

    @classmethod
    def of_link(cls, link: Mapping[str, Any]) -> "Draft":
        return cls.read(plain({"version": VERSION, "link": link}, "link"), Origin().replacing(link))

    @property
    def samp_rate(self) -> float | None:
        rate = self.arguments.get("samp_rate")
        return None if rate is None else float(rate)

    @property
    def profiles(self) -> tuple[Profile | Moving, ...]:
        given = self.arguments["profile"]
        return given if isinstance(given, tuple) else (given,)

    @property
    def timelines(self) -> list[Timeline]:
        return [self.repeat.timeline, self.once] if self.repeat else [self.once]

    def to_dict(self) -> dict[str, Any]:
        data = dict(self.data)
        if self.repeat:
            data["repeat"] = data["repeat"] | {"timeline": list(self.repeat.timeline.written)}
        if "timeline" in data:
            data["timeline"] = list(self.once.written)
        return {key: plain(data[key], key) for key in _SECTIONS if key in data}

    def replace(self, link_values: Mapping[str, Any]) -> "Draft":
        self._check_heeded(link_values)
        link = _overridden(plain(self.data["link"], "link"), plain(link_values, "link_values"))
        if (
            "delay_spread_s" in link
            and "profile" not in link_values
            and isinstance(link["profile"], dict)
        ):
            link["profile"].pop("delay_spread_s", None)
        data, origin = self.data | {"link": link}, self.origin.replacing(link_values)
        arguments = read_link(Place.of(data, origin)["link"])
        changed = dataclasses.replace(self, data=data, origin=origin, arguments=arguments)
        self._check_same_rate(changed.samp_rate)
        return changed

    def with_entries(self, entries: Iterable[Mapping[str, Any]]) -> "Draft":
        if not (added := [plain(entry, "changes") for entry in entries]):
            return self
        once = Timeline.read(Place.of([*self.once.written, *added], Origin(), ("timeline",)))
        return dataclasses.replace(self, data=self.data | {"timeline": []}, once=once)

    def link(self, overrides: Mapping[str, Any]) -> Link:
        """A checked link with its timeline. A refusal has the line that is at fault."""
        if overrides.get("delay_spread_s") is not None and "profile" not in overrides:
            scaled = self.replace({"delay_spread_s": overrides["delay_spread_s"]})
            return scaled.link({**overrides, "delay_spread_s": None})
        self._check_heeded(overrides)
        place = self._link_place(overrides)
        if place.value.get("samp_rate") is None:
            message = "this scenario has no sample rate, so give <samp_rate>, such as 7.68e6"
            raise ParameterError("samp_rate", message)
        self._check_same_rate(place.value["samp_rate"])
        with place.blamed():
            rate = checked_rate("samp_rate", place.value["samp_rate"])
        # The repeat comes first, so that at equal times the timeline wins.
        scripts = [self.repeat.script(place, rate)] if self.repeat else []
        scripts.append(Script(self.once.changes(place, rate)[0]))
        timeline = [each for each in scripts if each.changes]
        link = self._resolved(place, rate).link
        return link.replace(timeline=with_first_snr(link.options, timeline))

    def check(self) -> None:
        """Refuses what would fail at every sample rate, or at its own."""
        if self.samp_rate is not None:
            self.link({})
            return
        # The highest rate that has room for the delays also has the most room for shifts.
        place = self._link_place({})
        room_s = place.value.get("max_delay_s", self._longest_delay(place)[0])
        longest_s = max(map(_longest_path_s, self.profiles)) + max(room_s, 0)
        fitting = MAX_PATH_SAMPLES / 2 / max(longest_s, 1e-12)
        self._resolved(place, min(max(fitting, 1), _HIGHEST_TRIAL_RATE))

    def _link_place(self, overrides: Mapping[str, Any]) -> Place:
        return Place.of(
            _overridden(self.arguments, overrides), self.origin.replacing(overrides), ("link",)
        )

    def _resolved(self, place: Place, samp_rate: float) -> Resolved:
        """The link without its timeline, once that is known to fit it."""
        room_s, longest = self._longest_delay(place)
        try:
            link = Link.of(
                **{"max_delay_s": max(room_s, 0)} | place.value | {"samp_rate": samp_rate}
            )
            build_spec(resolved := link.resolve())
        except ParameterError as error:
            needed_by = {"max_delay_s": longest, "doppler": place["profile"]}
            if error.name in needed_by.keys() - place.value.keys():
                raise needed_by[error.name].error(error) from None
            raise place.blame(error) from None
        for timeline in self.timelines:
            for entry, values in timeline.settings(place):
                with entry.blamed():
                    resolved.limits.checked(Change(values))
        return resolved

    def _longest_delay(self, link: Place) -> tuple[float, Place]:
        """The room that `delay_s` needs, and where it is asked for."""
        found = [(link["delay_s"].number() if "delay_s" in link.value else 0, link["delay_s"])]
        for timeline in self.timelines:
            found += [
                (v["delay_s"], entry) for entry, v in timeline.settings(link) if "delay_s" in v
            ]
        return max(found, key=lambda each: each[0])

    def _check_heeded(self, overrides: Mapping[str, Any]) -> None:
        """A value that the timeline replaces on the first sample would silently do nothing."""
        for timeline in self.timelines:
            for entry, values in timeline.first_settings():
                for name in sorted(_displaced(values) & overrides.keys()):
                    raise entry.error(
                        f"this sets {name} at time 0, so the {overrides[name]} given for it would "
                        "have no effect; change this entry instead"
                    )

    def _check_same_rate(self, samp_rate: object) -> None:
        """Times in samples would mean other moments at another rate."""
        if self.samp_rate is None or samp_rate == self.samp_rate:
            return
        is_counted = self.repeat and "every_samples" in self.repeat.place.value
        if is_counted or any(each.counts_samples for each in self.timelines):
            valid = f"{self.samp_rate:.12g}, the rate at which this scenario counts its samples"
            raise refusal("samp_rate", samp_rate, valid)


def _longest_path_s(profile: Profile | Moving) -> float:
    delays_s = tracks_of(profile).delay_range_s if isinstance(profile, Moving) else profile.delays_s
    return float(delays_s.max())


def _displaced(values: Mapping[str, Any]) -> set[str]:
    """The options whose earlier values these replace."""
    return {*values, *(NOISE if NOISE & values.keys() else ())}


def _overridden(link: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    dropped = _displaced(values) - values.keys()
    return {key: value for key, value in {**link, **values}.items() if key not in dropped}
