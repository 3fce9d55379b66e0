# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads timelines, and turns them into changes at a sample rate."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import real
from .._base.records import Records
from .._base.si_numbers import exact_number
from .._link.changes import Change, Changes, Script, checked_time
from .._link.options import LAST_TIME, LIVE
from .._plain.decode import hertz, read_model
from .._text.place import Keys, Origin, Place
from .link import option_reader, read_choice
from .trajectories import TRAJECTORIES, Trajectory

MAX_CHANGES = 2_000_000

_AT = ("at_s", "at_sample")
_RAMP = ("ramp_s", "ramp_samples")
_EVERY = ("every_s", "every_samples")
_READERS = {name: option_reader(row) for name, row in LIVE.items()} | {
    "doppler_hz": hertz,
    "profile": read_choice,
}
_TIMES = {key: (int, float) if key.endswith("_s") else (int,) for key in (*_AT, *_RAMP)}
_NUMBERS = {*_TIMES, *(name for name, row in LIVE.items() if row.kind is float)}


@dataclass(frozen=True, eq=False)
class Timeline:
    """`written` is the entries as plain data. In `entries`, each speed has become a Doppler."""

    origin: Origin
    keys: Keys
    written: Records
    entries: Records
    trajectories: dict[int, Trajectory]

    @classmethod
    def read(cls, place: Place) -> "Timeline":
        """Takes the entries out of the data, as they need far less memory here."""
        if place.value in (None, ""):
            place.store([])
        if not isinstance(place.value, list):
            place.items()
        shapes: set[tuple[str, ...]] = set()
        trajectories, speeds = {}, {}
        for index, entry in enumerate(place.value):
            if type(entry) is dict and tuple(entry) in shapes and _read_numbers(entry):
                continue
            if isinstance(meant := _read_entry(place[index]), Trajectory):
                trajectories[index] = meant
            elif isinstance(entry.get("doppler_hz"), dict):
                speeds[index] = meant
            elif entry.keys() <= _NUMBERS:
                shapes.add(tuple(entry))
        entries = written = Records.of(place.value)
        if speeds:
            entries = Records.of(e | speeds.get(i, {}) for i, e in enumerate(place.value))
        place.value.clear()
        return cls(place.origin, place.keys, written, entries, trajectories)

    def place(self, index: int) -> Place:
        return Place.of(self.entries.between(index, index + 1)[0], self.origin, (*self.keys, index))

    def settings(self, link: Place) -> Iterator[tuple[Place, dict[str, Any]]]:
        """What a channel must accept if it is to accept every entry."""
        for index, entry in self.entries.extremes():
            if index not in self.trajectories:
                yield self.place(index), _values(entry)
        for index, trajectory in self.trajectories.items():
            for name, ends in trajectory.ranges().items():
                yield from ((self.place(index), _added(link, {name: end})) for end in ends)

    def first_settings(self) -> Iterator[tuple[Place, dict[str, Any]]]:
        """For each live option, an entry that steps it at time 0."""
        is_later = np.any([self.entries.dense(key, bool) for key in _TIMES], axis=0)
        for name, (indices, _) in self.entries.columns.items():
            if name in LIVE and (early := indices[~is_later[indices]]).size:
                yield (place := self.place(int(early[0]))), {name: place.value[name]}

    @property
    def counts_samples(self) -> bool:
        return any(self.entries.dense(keys[1], np.int64).any() for keys in (_AT, _RAMP))

    def spans(self, samp_rate: float) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The sample on which each entry starts, and the length of its ramp or trajectory."""
        seconds = np.array([self.entries.dense(keys[0], float) for keys in (_AT, _RAMP)])
        seconds[1, list(self.trajectories)] = [t.duration_s for t in self.trajectories.values()]
        samples = np.array([self.entries.dense(keys[1], np.int64) for keys in (_AT, _RAMP)])
        for index in np.flatnonzero((samples + seconds * samp_rate).sum(axis=0) >= LAST_TIME):
            with self.place(int(index)).blamed():
                ends = [_in_samples(each, samp_rate) for each in seconds[:, index]]
                checked_time(
                    "the sample on which this ends", sum(ends) + int(samples[:, index].sum())
                )
        starts, lengths = samples + np.rint(seconds * samp_rate).astype(np.int64)
        return starts, lengths

    def changes(self, link: Place, samp_rate: float) -> tuple[Changes, NDArray[np.intp]]:
        """In order of time, each with its entry. On one sample, the last in the file wins."""
        starts, lengths = self.spans(samp_rate)
        every = np.arange(self.entries.count)
        ramps_s = self.entries.dense("ramp_s", float)
        columns = {name: column for name, column in self.entries.columns.items() if name in LIVE}
        columns["at_sample"] = every, starts
        columns["ramp_s"] = every, np.where(ramps_s > 0, ramps_s, lengths / samp_rate)
        parts, causes = [Records(count=len(every), columns=columns)], [every]
        count = len(every) - len(self.trajectories)
        for index, trajectory in self.trajectories.items():
            with self.place(index).blamed():
                ramps = list(
                    trajectory.changes(int(starts[index]), max(int(lengths[index]), 1), samp_rate)
                )
            base = _added(link, dict.fromkeys(trajectory.curves, 0))
            parts.append(Changes.of(_raised(change, base) for change in ramps).records)
            causes.append(np.full(len(ramps), index))
            if (count := count + len(ramps)) > MAX_CHANGES:
                break
        if count > MAX_CHANGES:
            place = self.place(int(causes[-1][-1]))
            raise place.error(f"a timeline must come to at most {MAX_CHANGES} changes")
        entries = np.concatenate(causes)
        order = np.lexsort(
            (entries, np.concatenate([p.dense("at_sample", np.int64) for p in parts]))
        )
        order = order[~np.isin(order, list(self.trajectories))]
        return Changes(Records.joined(parts, order)), entries[order]


@dataclass(frozen=True, eq=False)
class Repeat:
    """A timeline that starts again. With no `every_`, it does so when its last entry ends."""

    place: Place
    timeline: Timeline

    @classmethod
    def read(cls, place: Place) -> "Repeat":
        fields = place.fields([*_EVERY, "timeline"], required=["timeline"])
        timeline, every = Timeline.read(fields["timeline"]), _time(fields, _EVERY)
        if every is None and not timeline.trajectories:
            raise place.error("repeat needs every_s or every_samples, unless it holds a trajectory")
        if every == 0:
            raise fields.get("every_s", place).error("repeat must last longer than 0")
        return cls(place, timeline)

    def script(self, link: Place, samp_rate: float) -> Script:
        changes, entries = self.timeline.changes(link, samp_rate)
        if "every_s" in self.place.value:
            with self.place.blamed():
                period = _in_samples(self.place.value["every_s"], samp_rate)
        else:
            period = int(
                self.place.value.get("every_samples") or np.max(sum(self.timeline.spans(samp_rate)))
            )
        if period == 0:
            raise self.place.error(f"repeat must last a sample or more, at {samp_rate:g} a second")
        if (changes.records.dense("at_sample", np.int64) >= period).any():
            raise self.timeline.place(int(entries[-1])).error(
                f"this must come before the repeat starts again, after {period / samp_rate:g} s "
                f"({period} samples); give a longer every_s"
            )
        return Script(changes, period)


def _read_numbers(entry: dict[str, Any]) -> bool:
    """The quick way with keys that are known to be right. False leaves the entry to the slow."""
    for key, text in entry.items():
        if type(text) is not str or (value := exact_number(text)) is None:
            return False
        if key in _TIMES and not (0 <= value <= LAST_TIME and type(value) in _TIMES[key]):
            return False
        entry[key] = value
    return True


def _read_entry(place: Place) -> dict[str, Any] | Trajectory:
    fields = place.fields([*_AT, *_RAMP, *LIVE, "trajectory"])
    at = _time(fields, _AT)
    if "trajectory" in fields:
        for key in sorted(fields.keys() - {*_AT, "trajectory"}):
            raise fields[key].error(f"{key} cannot go with a trajectory; give it its own entry")
        path: Trajectory = read_model(fields["trajectory"], TRAJECTORIES, {"max_doppler_hz": hertz})
        return path
    values = {key: _READERS[key](each) for key, each in _values(fields).items()}
    if at is None:
        raise place.error("a change needs its time, as at_s or at_sample")
    if not values:
        raise place.error(f"a change needs a trajectory, or any of {', '.join(LIVE)}")
    _time(fields, _RAMP)
    return values


def _time(fields: dict[str, Place], keys: tuple[str, str]) -> float | None:
    seconds, samples = map(fields.get, keys)
    if seconds and samples:
        raise samples.error(f"give {keys[0]} or {keys[1]}, not both")
    if not (given := seconds or samples):
        return None
    value = given.number()
    with given.blamed():
        checked: float = (
            real(keys[0], value, 0) if seconds else given.store(checked_time(keys[1], value))
        )
    return checked


def _in_samples(seconds: float, samp_rate: float) -> int:
    return round(real("a time", seconds, 0, LAST_TIME / samp_rate) * samp_rate)


def _values(entry: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if key in LIVE}


def _added(link: Place, values: Mapping[str, float]) -> dict[str, float]:
    """A trajectory adds to the link's own values."""
    with link.blamed():
        return {name: real(name, link.value.get(name, 0)) + value for name, value in values.items()}


def _raised(change: Change, base: Mapping[str, float]) -> Change:
    return dataclasses.replace(change, values={n: base[n] + v for n, v in change.values.items()})
