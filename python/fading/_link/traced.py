# SPDX-License-Identifier: GPL-3.0-or-later
"""Paths that move: a trace, or a standard condition."""

from dataclasses import replace

import numpy as np

from .._base.checks import refusal
from ..profiles import Condition, Profile
from ..profiles.internal import MAX_DB, STATIC, Moving, Tracks, named, tracks_of
from . import limits, remarks
from .ends import End
from .model import Arguments, Section
from .tapped import Tapped
from .terms import Term, Track


class Traced(Tapped):
    """Paths of unit power, static unless there is a Doppler, each multiplied by its track.

    A trace with antennas has a matrix in each track, and so one fader for all of a path's pairs.
    """

    max_path_samples = limits.MAX_DELAY_SAMPLES

    def __init__(self, link: Arguments) -> None:
        moving: Moving = link.profile
        if link.doppler is not None and isinstance(moving, Condition):
            valid = f"left out, because the {moving.name} profile fixes its own motion"
            if "doppler_hz" in moving.parameters:
                valid += f" (a scenario's profile may be {{name: {moving.name}, doppler_hz: 1667}})"
            raise refusal("doppler", link.doppler, valid)
        tracks = tracks_of(moving, link.options.seed)
        mean = _mean_profile(tracks)
        limits.check_tracks(tracks, link.samp_rate)
        count = len(mean.delays_s)
        spectrum = STATIC if link.doppler is None else None
        plain = replace(
            link, profile=Profile(mean.delays_s, np.zeros(count), False, doppler=spectrum)
        )
        if moving.antennas:
            _check_antennas(link, *moving.antennas)
            plain = replace(plain, tx=1, rx=1)
        super().__init__(plain)
        # The tracks have phases of their own.
        self.remarks = tuple(remarks.unused(self.paths, link.options))
        if moving.antennas:
            self.rx, self.tx = (End.of_count(each, count) for each in moving.antennas)
            limits.check_faders(count, self.tx.count, self.rx.count)

        def tracked(term: Term, track: Track) -> Term:
            faders = () if link.doppler is None else (term.source, *term.factors)
            if moving.antennas:
                return replace(term, source=track, factors=faders, left=None, right=None)
            if not faders:
                return replace(term, source=track)
            return replace(term, factors=(*term.factors, track))

        self.terms = [
            [tracked(term, Track(tracks, slot)) for term in terms]
            for slot, terms in enumerate(self.terms)
        ]
        powers = map(float, tracks.powers)
        self.paths = tuple(replace(p, power=w) for p, w in zip(self.paths, powers, strict=True))
        self.profile = named(mean, moving.name, None)
        self._section = Section(moving, range(count), tracks)

    @property
    def sections(self) -> tuple[Section, ...]:
        return (self._section,)


def _mean_profile(tracks: Tracks) -> Profile:
    """Static paths with the mean power and the mean delay of each moving one."""
    powers_db = 10 * np.log10(np.maximum(tracks.powers, 10 ** (-MAX_DB / 10)))
    return Profile(tracks.mean_delays_s, powers_db.clip(-MAX_DB, MAX_DB), False, doppler=STATIC)


def _check_antennas(link: Arguments, rx: int, tx: int) -> None:
    for name, given, count in ("tx", link.tx, tx), ("rx", link.rx, rx):
        if not (isinstance(given, int | np.integer) and given in (1, count)):
            raise refusal(
                name, given, f"left out or {count}, as the trace's gains are {rx} rx by {tx} tx"
            )
    for name in "correlation", "los_matrix":
        if (given := link.options.as_dict().get(name)) is not None:
            raise refusal(
                name, given, "left out, as the trace has a gain for each pair of antennas"
            )
