# SPDX-License-Identifier: GPL-3.0-or-later
"""How the link is doing: rates, levels, and what holds it up."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any

from .console import Console
from .direction import Direction
from .links import Links
from .ports import Receiver, Transmitter

_PATIENCE_S = 2


class Status:
    """Levels and rates are those of the last whole interval."""

    def __init__(
        self,
        directions: Sequence[Direction],
        links: Links,
        console: Console,
        interval_s: float,
        on_interval: Callable[[], None],
    ) -> None:
        self._directions, self._links, self._console = directions, links, console
        self._samp_rate = links.samp_rate
        self._is_shown = interval_s > 0
        self._interval_s = interval_s or 1
        self._on_interval = on_interval
        self._interval_start = time.monotonic()
        self._counts = dict.fromkeys(directions, 0)
        self._rates = dict.fromkeys(directions, 0.0)
        self._stalled: list[Direction] = []
        self._resumed_at = -math.inf
        self._waiting_for: list[str] = []

    def update(self) -> None:
        """Prints whatever is due."""
        now = time.monotonic()
        self._find_stalls(now)
        waiting_for = [f"{port.label} {port.address}" for port in _awaited(self._stalled)]
        if waiting_for and waiting_for != self._waiting_for:
            self._console.say(f"waiting for {', '.join(waiting_for)}")
        self._waiting_for = waiting_for
        if now - self._interval_start >= self._interval_s:
            self._end_interval(now)
            self._on_interval()
            if self._is_shown:
                self._console.status(self._line())

    def report(self) -> dict[str, Any]:
        directions = {each.name: self._report(each) for each in self._directions}
        return {"samp_rate": self._samp_rate, **directions, "waiting_for": self._waiting_for}

    def _report(self, direction: Direction) -> dict[str, Any]:
        sample_index = self._links.start_sample + direction.count
        sent = {radio.name: meter for radio, meter in direction.sent.items()}
        levels_db: dict[str, float | None] = {}
        snrs_db: dict[str, float | None] = {}
        for pair in self._links.plan.directions[direction.name]:
            name, budget = self._links.plan.names[pair], self._links.budget(pair)
            levels_db[name] = level_db = _sum(sent[pair[0]].on_db, budget.gain_db)
            snrs_db[name] = None if budget.noise_db is None else _sum(level_db, -budget.noise_db)
        return {
            "sample_index": sample_index,
            "time_s": sample_index / self._samp_rate,
            "samples_per_s": self._rates[direction],
            "in_db": {name: meter.power_db for name, meter in sent.items()},
            "on_db": {name: meter.on_db for name, meter in sent.items()},
            "strongest_db": {name: meter.strongest_db for name, meter in sent.items()},
            "out_db": {radio.name: meter.power_db for radio, meter in direction.received.items()},
            "peak_db": {radio.name: meter.peak_db for radio, meter in direction.received.items()},
            "link_db": levels_db,
            "snr_db": snrs_db,
        }

    def _line(self) -> str:
        reports = {each.name: self._report(each) for each in self._directions}
        ahead = max(reports.values(), key=lambda report: report["sample_index"])
        rate = ahead["samples_per_s"]
        parts = [f"{ahead['time_s']:.3f} s  {rate / 1e6:.2f} MS/s ({rate / self._samp_rate:.2f}x)"]
        for name, report in reports.items():
            if report["samples_per_s"]:
                label = {"downlink": "down", "uplink": "up"}.get(name, name)
                whole = _levels(report, "in", "out", "peak")
                keys = [
                    k
                    for k in ("on", "strongest", "snr")
                    if set(report[f"{k}_db"].values()) != {None}
                ]
                parts.append(f"{label}: {whole}" + f", {_levels(report, *keys)}" * bool(keys))
        if self._waiting_for:
            parts.append(f"waiting for {', '.join(self._waiting_for)}")
        return " | ".join(parts)

    def _end_interval(self, now: float) -> None:
        for direction in self._directions:
            moved = direction.count - self._counts[direction]
            self._rates[direction] = moved / (now - self._interval_start)
            self._counts[direction] = direction.count
            for meters in (direction.sent, direction.received):
                for meter in meters.values():
                    meter.end_interval()
        self._interval_start = now

    def _find_stalls(self, now: float) -> None:
        """When one direction resumes, the other gets time to follow: its radio was only waiting."""
        idle = [each for each in self._directions if now - each.moved_at >= _PATIENCE_S]
        if any(each not in idle for each in self._stalled):
            self._resumed_at = now
        self._stalled = idle if now - self._resumed_at >= _PATIENCE_S else []


def _awaited(stalled: Sequence[Direction]) -> list[Transmitter | Receiver]:
    """The ports that hold up these directions.

    When one radio in lock step stops, all fall silent. The one to name has sent the least.
    """
    dry = [port for each in stalled for port in each.transmitters if not port.backlog]
    least = min((port.backlog.added for port in dry), default=0)
    ports: list[Transmitter | Receiver] = [port for port in dry if port.backlog.added == least]
    for direction in stalled:
        if all(port.backlog for port in direction.transmitters):
            full = [port for port in direction.receivers if port.backlog.is_full]
            ports += full or direction.receivers
    return sorted(ports, key=lambda port: port.label)


def _sum(level_db: float | None, gain_db: float) -> float | None:
    return level_db + gain_db if level_db is not None and math.isfinite(gain_db) else None


def _levels(report: dict[str, Any], *keys: str) -> str:
    def shown(key: str) -> str:
        absent = "-" if key == "snr" else "-inf"
        return "/".join(absent if v is None else f"{v:.1f}" for v in report[f"{key}_db"].values())

    return " ".join(f"{key} {shown(key)}" for key in keys) + " dB"
