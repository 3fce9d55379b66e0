# SPDX-License-Identifier: GPL-3.0-or-later
"""Warnings about a running link, each with its cause and its cure."""

import math
from collections.abc import Callable, Sequence

from .direction import Direction
from .levels import InputMeter
from .links import Links

# No stack sends this far above full scale, unless its driver has applied a gain.
_LOUD_DB = 20
# A stated level is believed within this of those that are seen, as the load moves them.
_FAR_DB = 6
# A healthy link can earn these warnings, so one comes again only if it is this much worse.
_WORSE_DB = 6


class Advice:
    def __init__(
        self,
        directions: Sequence[Direction],
        links: Links,
        warn: Callable[[str, str], None],
        full_scale: float | None,
    ) -> None:
        self._directions, self._links, self._warn = directions, links, warn
        self._full_scale = full_scale
        self._worst_db: dict[str, float] = {}

    def check_peaks(self) -> None:
        for direction in self._directions:
            for radio, meter in direction.received.items():
                peak, meter.worst_peak = meter.worst_peak, 0.0
                if self._full_scale and peak > self._full_scale:
                    over_db = 20 * math.log10(peak / self._full_scale)
                    self._say(
                        f"peak {radio.name}",
                        over_db,
                        f"peaks into {radio.name} pass full scale ({self._full_scale:g}) by "
                        f"{over_db:.1f} dB. If it converts to 16 bits, as the gNB and "
                        "OpenAirInterface do, raise path_loss_db. srsRAN 4G stays in floats and "
                        "takes no harm: --full-scale none ends this warning",
                    )

    def check_interval(self) -> None:
        plan = self._links.plan
        for name in self._links.ended_traces():
            text = f"the trace of {name} has ended, and holds its last snapshot; loop repeats it"
            self._say(f"trace {name}", 0, text)
        for direction in self._directions:
            for radio, meter in direction.sent.items():
                pairs = [pair for pair in plan.directions[direction.name] if pair[0] == radio.name]
                stated_db = {self._links.budget(pair).signal_db for pair in pairs}
                self._check_level(radio.name, meter, [db for db in stated_db if db is not None])

    def _check_level(self, radio: str, meter: InputMeter, stated_db: Sequence[float]) -> None:
        if meter.on_db is None or meter.strongest_db is None:
            return
        plan, seen_db = self._links.plan, meter.strongest_db
        flag = "--base" if radio == "base" else "--ue"
        over_db = seen_db - max([20 * math.log10(self._full_scale or 1), *stated_db])
        # A node's gain may well lift it above full scale, as when its levels are in dBm.
        if over_db > _LOUD_DB and not plan.wired_gains_db.get(radio):
            cure = (
                "its node tx_gain_db: -80"
                if radio in plan.wired_gains_db
                else f"{flag}-gain-db -80"
            )
            self._say(
                f"loud {radio}",
                over_db,
                f"{radio} sends at {seen_db:+.0f} dB, where 0 dB is 1.0. srsRAN 4G's ZeroMQ driver "
                f"multiplies the samples by tx_gain, which is 80 dB in its stock files: "
                f"give {cure}",
            )
        for signal_db in stated_db:
            if (off_db := max(signal_db - seen_db, meter.on_db - signal_db)) > _FAR_DB:
                self._say(
                    f"stated {radio}",
                    off_db,
                    f"the SNR takes {radio} to send at {signal_db:g} dB, but it sends at "
                    f"{meter.on_db:.1f} dB while on, and {seen_db:.1f} dB at its strongest. If "
                    f"that is its full load, give {flag}-signal-db {seen_db:.0f}",
                )

    def _say(self, topic: str, badness_db: float, text: str) -> None:
        if badness_db > self._worst_db.get(topic, -math.inf) + _WORSE_DB:
            self._worst_db[topic] = badness_db
            self._warn(topic, text)
