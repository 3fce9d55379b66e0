# SPDX-License-Identifier: GPL-3.0-or-later
"""Changes of the live options, and the values that one channel can be set to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from .._base.checks import integer, real, refusal
from .._base.records import Records
from .option import within
from .options import LAST_TIME, LIVE, NOISE


@dataclass(frozen=True)
class Change:
    """New values for live options, by name. None is no direct ray, or no noise."""

    values: Mapping[str, Any]
    at_sample: int | None = None
    ramp_s: float = 0


@dataclass(frozen=True)
class Changes:
    """Any number of changes, in little memory."""

    records: Records

    @classmethod
    def of(cls, changes: Iterable[Change]) -> "Changes":
        times = ({**c.values, "at_sample": c.at_sample, "ramp_s": c.ramp_s} for c in changes)
        return cls(Records.of(times))

    def __len__(self) -> int:
        return self.records.count

    def __iter__(self) -> Iterator[Change]:
        return map(_change, self.records)

    def extremes(self) -> Iterator[Change]:
        """A few that are valid only if all are."""
        return (_change(record) for _, record in self.records.extremes())


def _change(record: dict[str, Any]) -> Change:
    return Change(record, record.pop("at_sample"), record.pop("ramp_s"))


@dataclass(frozen=True)
class Script:
    """Changes in order of time, counted from `origin`. They start again every `period` samples."""

    changes: Changes
    period: int = 0
    origin: int = 0


@dataclass(frozen=True)
class LiveLimits:
    """What narrows the table's ranges. The engine checks messages and tags against the same."""

    samp_rate: float
    max_doppler_hz: float = 0
    max_delay_s: float = 0
    has_k: bool = False
    zero_snr_noise_db: float = 0
    """The `noise_db` that an SNR of 0 dB means, with no path loss."""
    profile_names: tuple[str, ...] = ()

    def checked(self, change: Change) -> Change:
        """The change as plain numbers."""
        if all(change.values.get(name) is not None for name in NOISE):
            valid = "left out when <noise_db> is given, as both set the noise"
            raise refusal("snr_db", change.values["snr_db"], valid)
        return Change(
            {name: self._value(name, value) for name, value in change.values.items()},
            None if change.at_sample is None else checked_time("at_sample", change.at_sample),
            real("ramp_s", change.ramp_s, 0, LAST_TIME / self.samp_rate),
        )

    def _value(self, name: str, value: object) -> Any:
        if name == "doppler_hz":
            remark = " (no shift may pass half the sample rate)"
            if self.max_doppler_hz == 0:
                remark = " (this channel has no fading and no shift to scale)"
            return within(name, value, 0, self.max_doppler_hz, remark)
        if name == "frequency_offset_hz":
            most_hz = self.samp_rate / 2
            return within(name, value, -most_hz, most_hz, " (half the sample rate)")
        if name == "delay_s":
            remark = " (<max_delay_s>, which reserves room for it)"
            return within(name, value, 0, self.max_delay_s, remark)
        if name == "k_db" and value is not None and not self.has_k:
            valid = "none, because the earliest path does not fade"
            if len(self.profile_names) > 1:
                valid += (
                    " or the list's profiles differ in K; a <k_db> from the start sets them all"
                )
            raise refusal(name, value, valid)
        return self._place(value) if name == "profile" else LIVE[name].checked(value)

    def _place(self, value: object) -> int:
        names = list(map(name_key, self.profile_names))
        if isinstance(value, str) and name_key(value) in names:
            return names.index(name_key(value))
        if (
            isinstance(value, Real)
            and not isinstance(value, bool)
            and value in range(len(names) or 1)
        ):
            return int(float(value))
        valid = (
            f"one of the channel's own, by name or place from 0: {', '.join(self.profile_names)}"
        )
        if len(names) < 2:
            valid += ' (to switch, build it with a list such as ["EPA", "ETU"])'
        raise refusal("profile", value, valid)


def name_key(name: str) -> str:
    """What tells profiles' names apart, here and in messages: neither case nor punctuation."""
    return "".join(c.lower() if c.isascii() else c for c in name if c.isalnum() or not c.isascii())


def checked_time(name: str, value: object) -> int:
    return integer(name, value, 0, LAST_TIME)
