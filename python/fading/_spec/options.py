# SPDX-License-Identifier: GPL-3.0-or-later
"""The keyword options that the fading blocks and `Channel` share."""

import dataclasses
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .. import _native
from .._base.checks import flag, integer, real, refusal, suggestion
from .._base.draws import checked_seed

MAX_RAYS = 4096
_DEFAULT_RAYS = 256
_MAX_THREADS = 64


@dataclass(frozen=True)
class Change:
    """New values for live parameters, by name. None is no direct ray, or no noise."""

    values: Mapping[str, float | None]
    at_sample: int | None = None
    ramp_s: float = 0

    def native(self) -> _native.Command:
        """Checks the types; the engine checks the ranges, which depend on the channel."""
        at_sample = None if self.at_sample is None else checked_time("at_sample", self.at_sample)
        values = {name: live_value(name, value) for name, value in self.values.items()}
        return _native.Command(values, at_sample, real("ramp_s", self.ramp_s, 0))


@dataclass(frozen=True)
class Script:
    """Changes in order of time, counted from `origin`. They start again every `period` samples."""

    changes: tuple[Change, ...] = ()
    period: int = 0
    origin: int = 0


@dataclass(frozen=True)
class Options:
    """Those that are not checked here are checked where they are used."""

    seed: int = 0
    start_sample: int = 0
    path_loss_db: float = 0
    k_db: float | None = None
    los_doppler_hz: float | None = None
    noise_db: float | None = None
    frequency_offset_hz: float = 0
    delay_s: float = 0
    max_delay_s: float = 0
    method: str = "gaussian"
    rays: int | None = None
    passband_fraction: float = 0.9
    tx_los_deg: Any = None
    rx_los_deg: Any = None
    reverse: bool = False
    threads: int = 1
    _scripts: Sequence[Script] = ()
    _kernel: str = "cheapest"

    def __post_init__(self) -> None:
        checked = {
            "seed": checked_seed(self.seed),
            "start_sample": checked_time("start_sample", self.start_sample),
            "max_delay_s": real("max_delay_s", self.max_delay_s, 0),
            "passband_fraction": real("passband_fraction", self.passband_fraction, 0.05, 0.99),
            "reverse": flag("reverse", self.reverse),
            "threads": integer("threads", self.threads, 1, _MAX_THREADS),
            "rays": self._checked_rays(),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def _checked_rays(self) -> int | None:
        if not isinstance(self.method, str) or self.method not in ("gaussian", "sinusoids"):
            raise refusal("method", self.method, '"gaussian" or "sinusoids"')
        if self.method == "sinusoids":
            return integer("rays", _DEFAULT_RAYS if self.rays is None else self.rays, 1, MAX_RAYS)
        if self.rays is not None:
            raise refusal("rays", self.rays, 'left out unless method is "sinusoids"')
        return None

    @classmethod
    def of(cls, owner: str, given: Mapping[str, Any], without: Collection[str] = ()) -> "Options":
        """Takes a constructor's keywords, and refuses any that `owner` does not have."""
        names = [field.name for field in dataclasses.fields(cls) if field.name not in without]
        for name in given.keys() - set(names):
            public = [each for each in names if not each.startswith("_")]
            hint = suggestion(name, ["doppler", *public] if "doppler" in name else public)
            raise TypeError(f"{owner} has no option {name!r}; {hint}")
        return cls(**given)


def checked_time(name: str, value: object) -> int:
    return integer(name, value, 0, _native.LAST_TIME)


def live_value(name: str, value: object) -> float:
    """The value as the engine takes it, with minus infinity for none."""
    return -math.inf if value is None and name in ("k_db", "noise_db") else real(name, value)
