# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a scenario's timelines, and turns them into changes at a sample rate."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .._base.checks import real
from .._link.changes import Change, Script, checked_time
from .._link.options import LAST_TIME, LIVE
from .._plain.decode import hertz, read_model
from .._text.place import Place
from ._link import option_reader
from ._trajectories import TRAJECTORIES, Trajectory

MAX_CHANGES = 2_000_000

_AT = ("at_s", "at_sample")
_RAMP = ("ramp_s", "ramp_samples")
_EVERY = ("every_s", "every_samples")
_READERS = {name: option_reader(row) for name, row in LIVE.items()} | {"doppler_hz": hertz}


@dataclass(frozen=True)
class Time:
    """Seconds, or exact samples."""

    seconds: float = 0
    samples: int = 0

    def in_samples(self, samp_rate: float) -> int:
        most_s = LAST_TIME / samp_rate
        return self.samples + round(real("a time", self.seconds, 0, most_s) * samp_rate)


@dataclass(frozen=True)
class Entry:
    """New values and the ramp to them, or a trajectory and its duration."""

    place: Place
    at: Time
    length: Time
    values: dict[str, float | None] = field(default_factory=dict)
    trajectory: Trajectory | None = None
    base: dict[str, float] = field(default_factory=dict)
    """The link's own values, to which a trajectory adds."""

    def on_link(self, link: Place) -> "Entry":
        if self.trajectory is None:
            return self
        with link.blamed():
            base = {name: real(name, link.value.get(name, 0)) for name in self.trajectory.ranges()}
        return replace(self, base=base)

    def extremes(self) -> list[dict[str, float | None]]:
        """Settings that a channel must accept if it is to accept all of this entry's."""
        if self.trajectory is None:
            return [self.values]
        ranges = self.trajectory.ranges().items()
        return [self._added({name: end}) for name, ends in ranges for end in ends]

    def changes(self, samp_rate: float) -> Iterator[Change]:
        with self.place.blamed():
            start, length = self.at.in_samples(samp_rate), self.length.in_samples(samp_rate)
            checked_time("the sample on which this ends", start + length)
            if self.trajectory is None:
                yield Change(self.values, start, self.length.seconds or length / samp_rate)
            else:
                for change in self.trajectory.changes(start, max(length, 1), samp_rate):
                    yield replace(change, values=self._added(change.values))

    def _added(self, values: Mapping[str, Any]) -> dict[str, float | None]:
        return {name: self.base.get(name, 0) + value for name, value in values.items()}


@dataclass(frozen=True)
class Repeat:
    """A timeline that starts again. With no `every`, it does so when its last entry ends."""

    place: Place
    entries: tuple[Entry, ...]
    every: Time | None

    def script(self, link: Place, samp_rate: float) -> Script:
        changes = expanded(self.entries, link, samp_rate)
        with self.place.blamed():
            if self.every is None:
                spans = [(each.at, each.length) for each in self.entries]
                period = max(sum(time.in_samples(samp_rate) for time in span) for span in spans)
            else:
                period = self.every.in_samples(samp_rate)
        if period == 0:
            raise self.place.error(f"repeat must last a sample or more, at {samp_rate:g} a second")
        if changes and start_of(changes[-1]) >= period:
            late = max(self.entries, key=lambda each: max(map(start_of, each.changes(samp_rate))))
            raise late.place.error(
                f"this must come before the repeat starts again, after {period / samp_rate:g} s "
                f"({period} samples); give a longer every_s"
            )
        return Script(changes, period)


def start_of(change: Change) -> int:
    return change.at_sample or 0


def expanded(entries: Iterable[Entry], link: Place, samp_rate: float) -> tuple[Change, ...]:
    """In order of time. Changes on one sample keep the order of the file, so the last wins."""
    changes: list[Change] = []
    for entry in entries:
        changes += entry.on_link(link).changes(samp_rate)
        if len(changes) > MAX_CHANGES:
            raise entry.place.error(f"a timeline must come to at most {MAX_CHANGES} changes")
    return tuple(sorted(changes, key=start_of))


def read_timeline(place: Place) -> tuple[Entry, ...]:
    if place.value in (None, ""):
        place.store([])
    return tuple(map(read_entry, place.items()))


def read_repeat(place: Place) -> Repeat:
    fields = place.fields([*_EVERY, "timeline"], required=["timeline"])
    entries, every = read_timeline(fields["timeline"]), _time(fields, _EVERY)
    if every is None and not any(entry.trajectory for entry in entries):
        raise place.error("repeat needs every_s or every_samples, unless it holds a trajectory")
    if every == Time():
        raise fields.get("every_s", place).error("repeat must last longer than 0")
    return Repeat(place, entries, every)


def read_entry(place: Place) -> Entry:
    fields = place.fields([*_AT, *_RAMP, *LIVE, "trajectory"])
    at = _time(fields, _AT)
    if "trajectory" in fields:
        for key in sorted(fields.keys() - {*_AT, "trajectory"}):
            raise fields[key].error(f"{key} cannot go with a trajectory; give it its own entry")
        path = read_model(fields["trajectory"], TRAJECTORIES, {"max_doppler_hz": hertz})
        return Entry(place, at or Time(), Time(path.duration_s), trajectory=path)
    values = {key: _READERS[key](each) for key, each in fields.items() if key in LIVE}
    if at is None:
        raise place.error("a change needs its time, as at_s or at_sample")
    if not values:
        raise place.error(f"a change needs a trajectory, or any of {', '.join(LIVE)}")
    return Entry(place, at, _time(fields, _RAMP) or Time(), values)


def _time(fields: dict[str, Place], keys: tuple[str, str]) -> Time | None:
    seconds, samples = map(fields.get, keys)
    if seconds and samples:
        raise samples.error(f"give {keys[0]} or {keys[1]}, not both")
    if not (given := seconds or samples):
        return None
    value = given.number()
    with given.blamed():
        return Time(real(keys[0], value, 0)) if seconds else Time(0, checked_time(keys[1], value))
