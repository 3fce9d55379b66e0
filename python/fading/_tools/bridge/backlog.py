# SPDX-License-Identifier: GPL-3.0-or-later
"""The samples that wait at one port."""

from collections import deque

import numpy as np

from ..._runtime.controls import Samples

# A radio may send a lot on one antenna before any on the next, so this is generous: it holds
# srsRAN's longest message, of 3,072,000 samples.
MAX_SAMPLES = 2**22
_MAX_PIECES = 2**16

_ZERO = np.zeros(1, np.complex64)


class Backlog:
    """A queue that knows the place in its stream of each end.

    `taken` may be ahead of `added`. The samples between them are then dropped as they come.
    """

    def __init__(self) -> None:
        self.added = 0
        self.taken = 0
        self._pieces: deque[Samples] = deque()

    def __len__(self) -> int:
        return max(self.added - self.taken, 0)

    @property
    def is_full(self) -> bool:
        return self.added - self.taken >= MAX_SAMPLES or len(self._pieces) >= _MAX_PIECES

    def add(self, samples: Samples) -> None:
        wanted = samples[max(self.taken - self.added, 0) :]
        self.added += len(samples)
        if len(wanted):
            self._pieces.append(wanted)

    def pad_to(self, place: int) -> None:
        """Adds silence, which takes no memory however long it is."""
        if place > self.added:
            self.add(np.broadcast_to(_ZERO, place - self.added))

    def drop_to(self, place: int) -> None:
        count = place - self.taken
        while self._pieces and count >= len(self._pieces[0]):
            count -= len(self._pieces.popleft())
        if self._pieces and count > 0:
            self._pieces[0] = self._pieces[0][count:]
        self.taken = max(self.taken, place)

    def peek(self, count: int) -> Samples:
        """The first samples, of which there must be at least `count`, and at least one."""
        parts = []
        for piece in self._pieces:
            parts.append(piece[:count])
            count -= len(piece)
            if count <= 0:
                break
        return np.ascontiguousarray(parts[0]) if len(parts) == 1 else np.concatenate(parts)

    def take(self, count: int) -> Samples:
        samples = self.peek(count)
        self.drop_to(self.taken + count)
        return samples
