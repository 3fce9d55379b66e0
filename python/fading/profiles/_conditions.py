# SPDX-License-Identifier: GPL-3.0-or-later
"""Names as conformance tests write them: a profile, its Doppler, and perhaps a correlation."""

import re
from dataclasses import dataclass
from typing import Any

from ..spatial.internal import level_named

_BASES = "EPA EVA ETU TDLA10 TDLA30 TDLB100 TDLC60 TDLC300 TDLD10 TDLD30 NTN-TDLA100 NTN-TDLC5"
_BY_LETTERS = {name.replace("-", ""): name for name in _BASES.split()}
_GAP = "[\\s_,\N{EN DASH}-]"
# Digits need a gap between them, or TDLC3000 would be TDLC300 at 0 Hz.
_NAME = re.compile(
    rf"([A-Z](?:[A-Z]|{_GAP})*?(?:\d+(?={_GAP}))?){_GAP}*(\d{{1,9}}(?:\.\d{{1,6}})?)(?!\d)"
    rf"(?:\s*HZ)?{_GAP}*([A-Z].*)?"
)
_LONGEST = 60


@dataclass(frozen=True)
class Condition:
    base: str
    doppler_hz: float
    level: str | None

    @property
    def name(self) -> str:
        gap = "-" * self.base[-1].isdigit()
        return f"{self.base}{gap}{self.doppler_hz:.15g}" + (f" {self.level}" if self.level else "")


def condition_named(name: str) -> Condition | None:
    """Whatever the case or punctuation, as in "EVA70", "EPA 5Hz" and "TDLA30-10-Low"."""
    if len(name) > _LONGEST or not (match := _NAME.fullmatch(name.strip().upper())):
        return None
    base = _BY_LETTERS.get(re.sub(_GAP, "", match[1]))
    level = level_named(match[3] or "")
    return Condition(base, float(match[2]), level) if base and (level or not match[3]) else None


def condition_starting(name: str) -> Condition | None:
    """The condition that the first words of a text name, as in "EVA70 2x2 Low"."""
    ends = [gap.start() for gap in re.finditer(_GAP, name[:_LONGEST])]
    return next(filter(None, (condition_named(name[:end]) for end in reversed(ends))), None)


def condition_of(profile: Any) -> Condition | None:
    """None for a user's own profile, even if it has such a name."""
    return condition_named(profile.name) if profile.source else None
