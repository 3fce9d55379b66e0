# SPDX-License-Identifier: GPL-3.0-or-later
"""The downlink or the uplink: every link that runs one way, on one clock."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..._runtime.controls import Samples
from .levels import Meter
from .ports import MAX_REPLY_SAMPLES
from .radio import Radio


@dataclass(frozen=True)
class Route:
    source: Radio
    channel: Callable[[Samples], Samples]
    sink: Radio


class Direction:
    """Fades each route, and adds up those that end at the same radio.

    `count` is how many samples it has moved.
    """

    def __init__(
        self, name: str, routes: Sequence[Route], warn: Callable[[str, str], None]
    ) -> None:
        self.name = name
        self.count = 0
        self.moved_at = time.monotonic()
        self.sent = {route.source: Meter() for route in routes}
        self.received = {route.sink: Meter() for route in routes}
        self.transmitters = [port for radio in self.sent for port in radio.transmitters]
        self.receivers = [port for radio in self.received for port in radio.receivers]
        self._routes = routes
        self._warn = warn

    def movable(self) -> int:
        """How many samples can be moved now. Even one is never held back.

        There are none until a receiver waits, so a command is not stuck behind a queue.
        """
        is_wanted = any(port.request and not port.backlog for port in self.receivers)
        if not is_wanted or any(port.backlog.is_full for port in self.receivers):
            return 0
        return min(MAX_REPLY_SAMPLES, *(radio.available() for radio in self.sent))

    def step(self) -> None:
        count = self.movable()
        if count == 0:
            return
        inputs = {radio: self._take(radio, count) for radio in self.sent}
        outputs: dict[Radio, Samples] = {}
        for route in self._routes:
            faded = route.channel(inputs[route.source])
            outputs[route.sink] = outputs[route.sink] + faded if route.sink in outputs else faded
        rows = {radio: radio.give(samples) for radio, samples in outputs.items()}
        # The radios can get on with their samples while these are measured.
        for port in self.receivers:
            port.answer()
        for radio, own in rows.items():
            for row in own:
                self.received[radio].add(row)
        self.count += count
        self.moved_at = time.monotonic()

    def _take(self, radio: Radio, count: int) -> Samples:
        samples = radio.take(count)
        if not self.sent[radio].add(samples) and not (finite := np.isfinite(samples)).all():
            self._warn(
                f"bad {radio.name}",
                f"{radio.name} sent NaN or infinite samples, which were counted as zero",
            )
            samples = np.where(finite, samples, np.complex64(0))
            self.sent[radio].add(samples)
        return samples
