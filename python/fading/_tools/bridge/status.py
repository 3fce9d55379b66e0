# SPDX-License-Identifier: GPL-3.0-or-later
"""How the link is doing: rates, levels, and what holds it up."""

import math
import time
from collections.abc import Sequence
from typing import Any

from .console import Console
from .direction import Direction
from .ports import Receiver, Transmitter

_PATIENCE_S = 2


class Status:
    """Levels and rates are those of the last whole interval."""

    def __init__(
        self,
        directions: Sequence[Direction],
        console: Console,
        *,
        samp_rate: float,
        start_sample: int,
        interval_s: float,
        full_scale: float,
    ) -> None:
        self._directions = directions
        self._console = console
        self._samp_rate, self._start_sample = samp_rate, start_sample
        self._is_shown = interval_s > 0
        self._interval_s = interval_s or 1
        self._full_scale = full_scale
        self._interval_start = time.monotonic()
        self._counts = dict.fromkeys(directions, 0)
        self._rates = dict.fromkeys(directions, 0.0)
        self._stalled: list[Direction] = []
        self._resumed_at = -math.inf
        self._waiting_for: list[str] = []

    def update(self) -> None:
        """Prints whatever is due."""
        now = time.monotonic()
        self.check_peaks()
        self._find_stalls(now)
        waiting_for = [f"{port.label} {port.address}" for port in _awaited(self._stalled)]
        if waiting_for and waiting_for != self._waiting_for:
            self._console.say(f"waiting for {', '.join(waiting_for)}")
        self._waiting_for = waiting_for
        if now - self._interval_start >= self._interval_s:
            self._end_interval(now)
            if self._is_shown:
                self._console.status(self._line())

    def check_peaks(self) -> None:
        for direction in self._directions:
            for radio, meter in direction.received.items():
                peak, meter.worst_peak = meter.worst_peak, 0.0
                if peak > self._full_scale:
                    over_db = 20 * math.log10(peak / self._full_scale)
                    self._console.warn(
                        f"peak {radio.name}",
                        f"peaks into {radio.name} pass full scale ({self._full_scale:g}) by "
                        f"{over_db:.1f} dB; raise path_loss_db, or send less power",
                    )

    def report(self) -> dict[str, Any]:
        directions = {each.name: self._report(each) for each in self._directions}
        return {"samp_rate": self._samp_rate, **directions, "waiting_for": self._waiting_for}

    def _report(self, direction: Direction) -> dict[str, Any]:
        sample_index = self._start_sample + direction.count
        return {
            "sample_index": sample_index,
            "time_s": sample_index / self._samp_rate,
            "samples_per_s": self._rates[direction],
            "in_db": {radio.name: meter.power_db for radio, meter in direction.sent.items()},
            "out_db": {radio.name: meter.power_db for radio, meter in direction.received.items()},
            "peak_db": {radio.name: meter.peak_db for radio, meter in direction.received.items()},
        }

    def _line(self) -> str:
        reports = {each.name: self._report(each) for each in self._directions}
        ahead = max(reports.values(), key=lambda report: report["sample_index"])
        rate = ahead["samples_per_s"]
        parts = [f"{ahead['time_s']:.3f} s  {rate / 1e6:.2f} MS/s ({rate / self._samp_rate:.2f}x)"]
        for name, report in reports.items():
            if report["samples_per_s"]:
                levels = (f"{key} {_levels(report[f'{key}_db'])}" for key in ("in", "out", "peak"))
                parts.append(f"{name.removesuffix('link')}: {' '.join(levels)} dB")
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


def _levels(levels_db: dict[str, float | None]) -> str:
    return "/".join("-inf" if level is None else f"{level:.1f}" for level in levels_db.values())
