# SPDX-License-Identifier: GPL-3.0-or-later
"""Combines a profile with a channel's Doppler and direct-ray arguments, path by path."""

import functools
import os
from dataclasses import dataclass, replace
from typing import Any, cast

from .._base.checks import real, refusal
from .._base.per_path import per_path
from ..doppler import Doppler, Static
from ..profiles import Profile, get
from ..profiles.internal import (
    SHAPES,
    STATIC,
    checked_k_db,
    condition_of,
    earliest_path,
    hz_or_model,
)


@dataclass(frozen=True)
class PathModel:
    """One path, with nothing left to decide.

    `power` is linear and includes the direct ray. `los_doppler_ratio` is the ray's shift over
    `doppler.doppler_hz`; it is None if the shift was given in Hz, or if there is no ray.
    """

    delay_s: float
    power: float
    doppler: Doppler
    k_db: float | None
    los_doppler_hz: float
    los_doppler_ratio: float | None

    @property
    def steady_share(self) -> float:
        """The part of its power that does not fade."""
        if isinstance(self.doppler, Static):
            return 1
        return 0 if self.k_db is None else 1 / (1 + 10 ** (-self.k_db / 10))


def checked_profile(
    profile: object, kinds: type | tuple[type, ...], delay_spread_s: float | None = None
) -> Any:
    # A file is not read here, since a channel is built again on reset and on unpickling.
    if isinstance(profile, str | os.PathLike):
        profile = get(cast(str, profile), delay_spread_s)
    elif delay_spread_s is not None:
        valid = "left out unless <profile> is the name of a scalable profile, such as TDL-A"
        raise refusal("delay_spread_s", delay_spread_s, valid)
    if not isinstance(profile, kinds):
        raise refusal("profile", profile, 'a name, such as "EVA", a Profile or a Trace')
    return profile


def resolve(
    profile: Any, doppler: object, k_db: object, los_doppler_hz: object
) -> tuple[Profile, tuple[PathModel, ...]]:
    """Checks a channel's arguments, as the user gave them, and returns its profile and paths."""
    profile = checked_profile(profile, Profile)
    paths = [
        _path(profile, index, model, profile.k_db[index])
        for index, model in enumerate(_doppler_models(profile, doppler))
    ]
    earliest = earliest_path(profile.delays_s)
    if k_db is not None:
        model = paths[earliest].doppler
        if isinstance(model, Static):
            raise refusal("k_db", k_db, "left out when the earliest path is static (never fades)")
        paths[earliest] = _path(profile, earliest, model, checked_k_db("k_db", k_db))
    if los_doppler_hz is not None:
        paths[earliest] = _with_ray_shift(paths[earliest], real("los_doppler_hz", los_doppler_hz))
    return profile, tuple(paths)


def _doppler_models(profile: Profile, doppler: object) -> list[Doppler]:
    if profile.fixes_doppler:
        if condition := condition_of(profile):
            _check_agrees(condition.base, doppler, profile)
        elif doppler is not None:
            valid = (
                f"left out, because the {profile.name} profile fixes each path's own Doppler "
                "(a live change of doppler_hz can scale them)"
            )
            raise refusal("doppler", doppler, valid)
        return [s if isinstance(s, Doppler) else SHAPES[STATIC](0) for s in profile.doppler]
    if doppler is None:
        valid = f"given for the {profile.name} profile: Hz, a Doppler object, or one for each path"
        raise refusal("doppler", doppler, valid)
    given = per_path("doppler", doppler, len(profile.doppler), hz_or_model)
    # Paths with one spectrum get one object, and so share whatever it caches.
    scaled = functools.cache(lambda shape, hz: SHAPES[shape](hz))
    return [
        value if isinstance(value, Doppler) else scaled(shape, value)
        for shape, value in zip(profile.doppler, given, strict=True)
    ]


def _check_agrees(base: str, doppler: object, named: Profile) -> None:
    if doppler is not None and _doppler_models(get(base), doppler) != list(named.doppler):
        hz = cast(Doppler, named.doppler[0]).doppler_hz
        valid = f"{hz:.15g} Hz, as {named.name} says, or left out ({base} takes any Doppler)"
        raise refusal("doppler", doppler, valid)


def _path(profile: Profile, index: int, model: Doppler, k_db: float | None) -> PathModel:
    delay_s, power = float(profile.delays_s[index]), float(10 ** (profile.powers_db[index] / 10))
    if k_db is None or isinstance(model, Static):
        return PathModel(delay_s, power, model, None, 0.0, None)
    ratio = float(profile.los_doppler_ratio[index])
    return PathModel(delay_s, power, model, k_db, ratio * model.doppler_hz, ratio)


def _with_ray_shift(path: PathModel, shift_hz: float) -> PathModel:
    if isinstance(path.doppler, Static):
        valid = "left out when the earliest path is static (such a path has a shift of its own)"
        raise refusal("los_doppler_hz", shift_hz, valid)
    if path.k_db is None:
        valid = (
            "left out when the earliest path has no direct ray "
            "(<k_db> adds one; -200 keeps it silent until a live change)"
        )
        raise refusal("los_doppler_hz", shift_hz, valid)
    return replace(path, los_doppler_hz=shift_hz, los_doppler_ratio=None)
