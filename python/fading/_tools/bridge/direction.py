# SPDX-License-Identifier: GPL-3.0-or-later
"""Moves the samples of links that share a clock, such as all downlinks."""

import time
from collections.abc import Callable, Mapping

import numpy as np

from ..._runtime.controls import Samples
from .levels import InputMeter, OutputMeter
from .mixer import Mixer, Wires
from .plan import Plan
from .ports import MAX_REPLY_SAMPLES
from .radio import Radio


class Direction:
    """`count` is how many samples it has moved."""

    def __init__(
        self,
        name: str,
        plan: Plan,
        radios: Mapping[str, Radio],
        mixer: Mixer | Wires,
        warn: Callable[[str, str], None],
    ) -> None:
        self.name = name
        self.count = 0
        self.moved_at = time.monotonic()
        sources, sinks = zip(*plan.directions[name], strict=True)
        self.sent = {
            radios[each]: InputMeter(plan.wiring.samp_rate, plan.wired_gains_db.get(each, 0))
            for each in sources
        }
        self.received = {radios[each]: OutputMeter() for each in sinks}
        self.transmitters = [port for radio in self.sent for port in radio.transmitters]
        self.receivers = [port for radio in self.received for port in radio.receivers]
        self._gains = {each: 10 ** (plan.input_gains_db.get(each, 0) / 20) for each in sources}
        self._mixer = mixer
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
        inputs = {radio.name: self._take(radio, count) for radio in self.sent}
        outputs, bad = self._mixer(inputs, count)
        rows = {radio: radio.give(outputs[radio.name]) for radio in self.received}
        # The radios can get on with their samples while these are measured.
        for port in self.receivers:
            port.answer()
        for radio, own in rows.items():
            for row in own:
                self.received[radio].add(row)
        if bad:
            self._warn_of_zeros(max(inputs, key=lambda name: np.abs(inputs[name]).max()))
        self.count += count
        self.moved_at = time.monotonic()

    def _take(self, radio: Radio, count: int) -> Samples:
        samples = radio.take(count)
        if (gain := self._gains[radio.name]) != 1:
            samples = (samples.view(np.float32) * np.float32(gain)).view(np.complex64)
        if not self.sent[radio].add(samples) and not (finite := np.isfinite(samples)).all():
            self._warn_of_zeros(radio.name)
            samples = np.where(finite, samples, np.complex64(0))
            self.sent[radio].add(samples)
        return samples

    def _warn_of_zeros(self, radio: str) -> None:
        text = "NaN or infinite samples, or too large ones, which were counted as zero"
        self._warn(f"bad {radio}", f"{radio} sent {text}")
