# SPDX-License-Identifier: GPL-3.0-or-later
"""What each link of a network does over time, without running a sample."""

from dataclasses import dataclass

import numpy as np

from .._base.checks import FloatArray
from .._link.options import LAST_TIME
from ..network.internal import OpenNetwork, PlacedLink, Topology, latency_of, wiring_of
from ..pathloss.internal import LIGHT_M_S

_POINTS = 1000


@dataclass(frozen=True, eq=False)
class Way:
    """One direction, at each of `times_s`. They hold every turn and closest approach.

    Attributes:
        range_m: None unless both nodes have places, as is `shift_hz`, that of any direct ray.
        loss_db: The distance's, and the link's own `path_loss_db`.
        level_db: The mean power at an output, with no fading or shadowing.
        delay_s: The distance's, and the link's own `delay_s`.
    """

    source: str
    sink: str
    profile: str
    times_s: FloatArray
    range_m: FloatArray | None
    loss_db: FloatArray
    level_db: FloatArray
    delay_s: FloatArray
    doppler_hz: FloatArray
    shift_hz: FloatArray | None


class Survey:
    """A network that is known to run, and each of its directions."""

    def __init__(self, topology: Topology, duration_s: float | None = None) -> None:
        self.topology, self.network = topology, OpenNetwork(wiring_of(topology))
        self.latency = latency_of(topology)
        rate, first = topology.samp_rate, topology.start_sample
        if duration_s is None:
            duration_s = max(_last_change_s(topology) - first / rate, 0) or 1
        # The last sample is left out, as nodes stop there.
        samples = max(min(round(duration_s * rate), LAST_TIME - first) - 1, 1)
        step = max(samples // _POINTS, 1)
        self._times = first, samples // step + 1, step
        self.times_s = (first + step * np.arange(self._times[1], dtype=float)) / rate
        self.ways = [self._way(*pair) for pair in self.network.directions]

    def faded_db(self, way: Way) -> FloatArray:
        """The power of all paths together at each of `times_s`, with fading and shadowing."""
        gains = self.network.link(way.source, way.sink).path_gains(*self._times)
        return 10 * np.log10((abs(gains.astype(complex)) ** 2).sum((1, 3)).mean(1) + 1e-60)

    def noise_db(self, name: str) -> FloatArray | None:
        """At a receiver's output, if it ever has any."""
        noise_db = self.network.receiver(name).values("noise_db", *self._times)
        return (
            noise_db + self.topology.nodes[name].rx_gain_db if np.isfinite(noise_db).any() else None
        )

    def _way(self, source: str, sink: str) -> Way:
        controls = self.network.link(source, sink)
        link, model = controls.link, controls.resolved.model
        assert isinstance(link, PlacedLink)
        times_s = self.times_s
        if link.course:
            turns_s = link.course.motion.turning_times_s
            times_s = np.union1d(times_s, turns_s[(times_s[0] < turns_s) & (turns_s < times_s[-1])])

        def live(name: str) -> FloatArray:
            return np.interp(times_s, self.times_s, controls.values(name, *self._times))

        loss_db, delay_s, range_m, shift_hz = live("path_loss_db"), live("delay_s"), None, None
        if course := link.course:
            span, (flight_s, slope) = course.motion.span(times_s), course.motion.flight(times_s)
            loss_db -= 20 * np.log10(abs(course.gains(span)) + 1e-30)
            delay_s += flight_s
            range_m = flight_s * LIGHT_M_S
            if any(path.steady_share for path in model.paths):
                stated_hz = link.options.los_doppler_hz
                shift_hz = -slope * span.carrier_hz if stated_hz is None else np.full(1, stated_hz)
        paths_db = 10 * np.log10(controls.num_inputs * sum(model.mean_gains()) + 1e-60)
        bypassed_db = controls.resolved.level_db - live("path_loss_db")
        faded_db = paths_db + link.node_gains_db - loss_db
        level_db = np.where(live("bypass") > 0, bypassed_db, faded_db) + live("output_gain_db")
        values = range_m, loss_db, level_db, delay_s, live("doppler_hz"), shift_hz
        return Way(source, sink, model.profile.name, times_s, *values)


def _last_change_s(topology: Topology) -> float:
    """The end of the last route, or a little after that of the timeline."""
    routes = [node.route[-1, 0] for node in topology.nodes.values() if node.route is not None]
    ends = np.sum(topology.timeline.timeline.spans(topology.samp_rate), axis=0)
    return float(max([1.1 * ends.max(initial=0) / topology.samp_rate, *routes]))
