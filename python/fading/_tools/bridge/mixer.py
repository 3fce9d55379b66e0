# SPDX-License-Identifier: GPL-3.0-or-later
"""The links that run on one clock, and the changes that wait for them."""

import heapq
import itertools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._link.changes import Change
from ..._runtime.controls import Samples
from ...network.internal import OpenNetwork, Pair, Target
from .plan import Plan

Signals = dict[str, Samples]
"""By radio, with a row for each antenna."""


class Mixer:
    """Gives each receiver the sum of its links.

    Changes wait here and not in the engine, so that no link can run out of room for a command
    that the others have taken. `on_landing` is told of each just after it is applied.
    """

    def __init__(
        self, plan: Plan, pairs: Sequence[Pair], on_landing: Callable[[Target, Change], None]
    ) -> None:
        self._network = OpenNetwork(plan.wiring.only({sink: None for _, sink in pairs}))
        self.targets: dict[Target, Any] = {pair: self._network.link(*pair) for pair in pairs}
        self.targets |= {sink: self._network.receiver(sink) for _, sink in pairs}
        self.num_waiting: Counter[Target] = Counter()
        self._waiting: list[tuple[int, int, Target, Change]] = []
        self._serials = itertools.count()
        self._on_landing = on_landing

    def sample_index(self) -> int:
        return self._network.sample_index()

    def __call__(self, inputs: Mapping[str, Samples], count: int) -> tuple[Signals, int]:
        """Also returns how many samples counted as zero."""
        parts = []
        while self._waiting and (due := self._waiting[0][0] - self.sample_index()) < count:
            parts.append(self._faded({name: x[:, :due] for name, x in inputs.items()}, due))
            inputs, count = {name: x[:, due:] for name, x in inputs.items()}, count - due
        last = self._faded(inputs, count)
        if not parts:
            return last
        outputs, bad = zip(*parts, last, strict=True)
        return {name: np.hstack([each[name] for each in outputs]) for name in last[0]}, sum(bad)

    def add(self, target: Target, change: Change, at_sample: int) -> None:
        heapq.heappush(self._waiting, (at_sample, next(self._serials), target, change))
        self.num_waiting[target] += 1
        self._apply_due()

    def _faded(self, inputs: Mapping[str, Samples], count: int) -> tuple[Signals, int]:
        # The samples are known to be fit, and checking them again would add a fifth to the time.
        result = self._network.process(inputs, count)
        self._apply_due()
        return result

    def _apply_due(self) -> None:
        while self._waiting and self._waiting[0][0] <= self.sample_index():
            *_, target, change = heapq.heappop(self._waiting)
            self.num_waiting[target] -= 1
            self.targets[target].apply(replace(change, at_sample=None))
            self._on_landing(target, change)


class Wires:
    """Clean links. As under `bypass`, antenna r gets input r, or input 0 if there is none."""

    def __init__(self, plan: Plan, pairs: Sequence[Pair]) -> None:
        self._rows: dict[Pair, slice | list[int]] = {}
        for pair in pairs:
            inputs, outputs = (plan.antennas[name] for name in pair)
            spread = [row if row < inputs else 0 for row in range(outputs)]
            self._rows[pair] = slice(outputs) if outputs <= inputs else spread

    def __call__(self, inputs: Mapping[str, Samples], count: int) -> tuple[Signals, int]:
        outputs: Signals = {}
        for (source, sink), rows in self._rows.items():
            samples = inputs[source][rows]
            outputs[sink] = outputs[sink] + samples if sink in outputs else samples
        return outputs, 0
