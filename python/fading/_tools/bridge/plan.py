# SPDX-License-Identifier: GPL-3.0-or-later
"""Who hears whom, and through what."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...network.internal import Pair, Wiring


@dataclass(frozen=True)
class Plan:
    wiring: Wiring
    """The links that have a channel. Any others are clean."""
    antennas: Mapping[str, int]
    directions: Mapping[str, Sequence[Pair]]
    """All links, in sets that share no transmitter and no receiver. Each set has its own clock."""
    names: Mapping[Pair, str]
    groups: Mapping[str, Sequence[Pair]] = field(default_factory=dict)
    """Names for several links at once, beside those of the radios."""
    noise_links: Mapping[str, Pair] = field(default_factory=dict)
    """The link that brings each radio its noise. A radio that is not here adds its own."""
    mirrors: Mapping[Pair, Pair] = field(default_factory=dict)
    """For a link, the one that takes the negative of its frequency offset."""
    input_gains_db: Mapping[str, float] = field(default_factory=dict)
    """Applied to what a radio sends, before the wiring."""
    wired_gains_db: Mapping[str, float] = field(default_factory=dict)
    """The radios' gains that the wiring applies by itself."""
    warnings: Sequence[str] = ()

    @property
    def transmitters(self) -> set[str]:
        return {source for source, _ in self.names}

    @property
    def receivers(self) -> set[str]:
        return {sink for _, sink in self.names}

    def peers(self, radio: str) -> set[str]:
        """The other radios that send on the same clock as this one, or hear on the same."""
        sides = (side for pairs in self.directions.values() for side in zip(*pairs, strict=True))
        return {name for side in sides if radio in side for name in side} - {radio}
