# SPDX-License-Identifier: GPL-3.0-or-later
"""What the live parameters do to a channel's paths, by their documented rules."""

from collections.abc import Mapping
from dataclasses import replace

from .._link.paths import PathModel
from ..doppler import Doppler, Rays, Static
from ..profiles import Profile
from ..profiles.internal import earliest_path

Live = Mapping[str, float | None]
"""The live parameters that differ from the constructor's, as `settings()` gives them."""


def changed_paths(profile: Profile, built: tuple[PathModel, ...], live: Live) -> list[PathModel]:
    paths = list(built)
    if "k_db" in live:
        index = earliest_path(profile.delays_s)
        path = paths[index]
        if path.k_db is None:
            ratio = float(profile.los_doppler_ratio[index])
            shift_hz = ratio * path.doppler.doppler_hz
            path = replace(path, los_doppler_hz=shift_hz, los_doppler_ratio=ratio)
        paths[index] = replace(path, k_db=live["k_db"])
    if (doppler_hz := live.get("doppler_hz")) is None:
        return paths
    if built_hz := max(path.doppler.doppler_hz for path in paths):
        return [_scaled(path, doppler_hz / built_hz) for path in paths]
    return [_set_moving(path, doppler_hz) for path in paths]


def _scaled(path: PathModel, factor: float) -> PathModel:
    model: Doppler = path.doppler
    if model.doppler_hz:
        model = model.scaled_to(model.doppler_hz * factor)
    return replace(path, doppler=model, los_doppler_hz=path.los_doppler_hz * factor)


def _set_moving(path: PathModel, doppler_hz: float) -> PathModel:
    if isinstance(path.doppler, Static | Rays):
        return path
    ratio = path.los_doppler_ratio
    shift_hz = path.los_doppler_hz if ratio is None else ratio * doppler_hz
    return replace(path, doppler=path.doppler.scaled_to(doppler_hz), los_doppler_hz=shift_hz)
