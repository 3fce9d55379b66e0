# SPDX-License-Identifier: GPL-3.0-or-later
"""One direction of a network, as a link that any `Channel` could run."""

import dataclasses
import math
from dataclasses import dataclass, replace

import numpy as np

from .._link.link import Link, Resolved
from .._link.model import ChannelModel
from .._link.terms import Lines, Term, Track
from ..doppler import Static
from ..profiles.internal import earliest_path
from ._geometry import Course


@dataclass(frozen=True, eq=False)
class PlacedLink(Link):
    """A link with its nodes' gains, and with what their places give.

    Attributes:
        course: Gives the loss and the delay, if both nodes have places.
        shadows_travel: Whether the shadowing's time is that of the course's `travel`.
        shadowing_seed: The same for both directions, even if their fading is not.
    """

    node_gains_db: float = 0
    course: Course | None = None
    shadows_travel: bool = False
    shadowing_seed: int = 0

    def resolve(self) -> Resolved:
        return self.settled(super().resolve())

    def settled(self, resolved: Resolved) -> Resolved:
        """From that of a link that differs only in its direction, its gains or its timeline."""
        level_db = self.node_gains_db + 20 * math.log10(
            self.course.first_gain if self.course else 1
        )
        mask = self.shadowing_seed ^ self.options.seed
        return dataclasses.replace(resolved, link=self, level_db=level_db, shadowing_mask=mask)

    def _model(self) -> ChannelModel:
        model = super()._model()
        if (course := self.course) is None:
            return model
        if self.shadows_travel:
            model.travel = Track(course.travel)
        if course.motion.moves or any(section.tracks for section in model.sections):
            model.route = Track(course.route)
            self._turn_rays(model, 0, (Track(course.ray),))
        else:
            # With no track, the link stays as cheap as a channel, and has a covariance.
            now = np.zeros(1)
            flight_s = float(course.motion.flight(now)[0, 0])
            model.paths = tuple(replace(p, delay_s=p.delay_s + flight_s) for p in model.paths)
            extra = np.angle(course.gains(course.motion.span(now))[0]) / (2 * np.pi)
            self._turn_rays(model, (extra - course.motion.carrier_hz * flight_s) % 1, ())
        return model

    def _turn_rays(self, model: ChannelModel, cycles: float, factors: tuple[Track, ...]) -> None:
        """The ray of each profile's earliest path takes its phase and its shift from the range."""
        for section in model.sections:
            if section.tracks or self.options.los_doppler_hz is not None:
                continue
            path = section.paths[earliest_path(model.profile.delays_s[section.paths])]
            keeps_shift = isinstance(model.paths[path].doppler, Static)
            model.terms[path] = [
                _turned(term, cycles, factors, keeps_shift) for term in model.terms[path]
            ]


def _turned(term: Term, cycles: float, factors: tuple[Track, ...], keeps_shift: bool) -> Term:
    ray = term.source
    if not isinstance(ray, Lines) or ray.cycles.size > 1 or term.has_tails:
        return term
    turned = Lines(ray.frequencies_hz * keeps_shift, ray.cycles + cycles)
    return replace(term, source=turned, factors=(*term.factors, *factors))
