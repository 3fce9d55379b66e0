# SPDX-License-Identifier: GPL-3.0-or-later
"""A list of profiles, between which a running channel switches."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from .._base.checks import ParameterError, refusal
from .._base.draws import uniform
from .._base.per_path import is_list
from ..profiles import Profile
from ..profiles.internal import MAX_PATHS, Moving, named, tracks_of
from . import limits
from .ends import End
from .model import Arguments, ChannelModel, Section
from .options import Options
from .terms import Term

MAX_PROFILES = 64


class Listed(ChannelModel):
    """The paths of all its profiles, in turn. The first is the channel that it is alone."""

    def __init__(self, link: Arguments, model_of: Callable[[Arguments], ChannelModel]) -> None:
        if not 1 <= len(link.profile) <= MAX_PROFILES:
            valid = f"a list of 1 to {MAX_PROFILES} profiles"
            raise refusal("profile", len(link.profile), valid)
        firsts = [0, *accumulate(map(_num_paths, link.profile))]
        if firsts[-1] > MAX_PATHS:
            valid = f"a list with at most {MAX_PATHS} paths in all"
            raise refusal("profile", firsts[-1], valid)
        spans = [range(*ends) for ends in pairwise(firsts)]
        dopplers = _dopplers(link.profile, link.doppler, spans)
        self.members = [
            replace(link, profile=profile, doppler=doppler, options=_options(link, place))
            for place, (profile, doppler) in enumerate(zip(link.profile, dopplers, strict=True))
        ]
        self._models = models = list(map(model_of, self.members))
        self._sections = tuple(
            replace(model.sections[0], paths=span)
            for model, span in zip(models, spans, strict=True)
        )
        self.paths = tuple(path for model in models for path in model.paths)
        self.remarks = tuple(dict.fromkeys(each for model in models for each in model.remarks))
        self.tx = _joined("tx", [model.tx for model in models])
        self.rx = _joined("rx", [model.rx for model in models])
        limits.check_faders(len(self.paths), self.tx.count, self.rx.count)
        self.reference_doppler_hz = max(model.reference_doppler_hz for model in models)
        scaled = [model for model in models if model.reference_doppler_hz]
        if len({any(path.doppler.doppler_hz for path in model.paths) for model in scaled}) > 1:
            valid = (
                "above 0 for all of a list's fading profiles or for none, as they scale together"
            )
            raise refusal("doppler", link.doppler, valid)

        # There is one live K, so it can only stand for profiles that agree on theirs.
        self._k_dbs = {m.k_db for m in models if any(t.role != "none" for p in m.terms for t in p)}
        self.terms = [
            [term if len(self._k_dbs) < 2 else _with_fixed_k(term, model.k_db) for term in terms]
            for model in models
            for terms in model.terms
        ]
        together = Profile(
            [path.delay_s for path in self.paths],
            np.concatenate([model.profile.powers_db for model in models]),
            False,
            k_db=[path.k_db for path in self.paths],
            doppler=[path.doppler for path in self.paths],
        )
        self.profile = named(together, ", ".join(each.name for each in link.profile), None)

    @property
    def sections(self) -> tuple[Section, ...]:
        return self._sections

    @property
    def k_db(self) -> float | None:
        return next(iter(self._k_dbs)) if len(self._k_dbs) == 1 else None

    def mean_gains(self) -> list[float]:
        """An SNR refers to the first profile."""
        first = self._models[0].mean_gains()
        return first + [0.0] * (len(self.paths) - len(first))


def _num_paths(profile: Profile | Moving) -> int:
    return len(tracks_of(profile).powers if isinstance(profile, Moving) else profile.delays_s)


def _dopplers(profiles: Sequence[Any], doppler: Any, spans: list[range]) -> list[Any]:
    """One value serves every profile that needs one; a list is by profile, or by path."""
    if not is_list(doppler):
        needs = [not profile.fixes_doppler for profile in profiles]
        return [doppler if need or not any(needs) else None for need in needs]
    if len(doppler) == len(spans):
        return list(doppler)
    if len(doppler) == spans[-1].stop:
        return [doppler[span.start : span.stop] for span in spans]
    valid = (
        f"one value, one for each profile ({len(spans)}), or one for each path ({spans[-1].stop})"
    )
    raise refusal("doppler", doppler, valid)


def _options(link: Arguments, place: int) -> Options:
    """Later profiles draw their rays and phases afresh, so that all are independent."""
    if place == 0:
        return link.options
    seed = int(uniform(link.options.seed, "profile", place, (1,))[0] * 2**53)
    return Options(**link.options.as_dict() | {"seed": seed})


def _joined(name: str, ends: list[End]) -> End:
    counts = [end.count for end in ends]
    if len(set(counts)) > 1:
        cause = f"the profiles of a list must have the same antennas, got counts of {counts}"
        raise ParameterError("profile", f"{cause}: a trace has its own, so give those as <{name}>")
    known = all(end.angles is not None for end in ends)
    return End(
        counts[0],
        tuple(root for end in ends for root in end.roots),
        tuple(vector for end in ends for vector in end.steering),
        tuple(each for end in ends for each in end.angles or ()) if known else None,
    )


def _with_fixed_k(term: Term, k_db: float | None) -> Term:
    return replace(term, role="none", weight=term.weight * math.sqrt(term.share(k_db)))
