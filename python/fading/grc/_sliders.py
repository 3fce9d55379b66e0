# SPDX-License-Identifier: GPL-3.0-or-later
"""Carries changed settings to a running block."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from gnuradio import gr

from .._base.per_path import is_list, per_path
from .._link.options import LIVE
from ..doppler import Doppler, Jakes, Static
from ..profiles.internal import Moving, earliest_path, hz_or_model
from . import _antennas, _doppler, _profile
from ._blocks import labelled
from ._settings import Settings, same
from ._switching import PLAYING

_WITH_SETTERS = {name for name, row in LIVE.items() if row.scope != "setter"}
_DOPPLER = {"doppler", "scaled_doppler_hz", "carrier_hz", "los_doppler_hz"} | {
    end + rate for end in ("", "tx_", "rx_") for rate in ("doppler_hz", "speed_kmh")
}


class Sliders:
    """One block's settings, as they were when it was built and as they are now."""

    def __init__(self, kind: str, built: Settings) -> None:
        self._kind, self._built = kind, built
        self._used = frozenset(built.used)
        self._live = self._used & (_WITH_SETTERS | _DOPPLER | {PLAYING})
        if kind == "spatial_coloring":
            self._live = self._used - {"num_streams"}
        self._now = built.copy()
        self._log = gr.logger(built.block_id)
        self._warnings: set[str] = set()

    def move(self, block: Any, changes: Mapping[str, Any]) -> None:
        """Applies what it can. It raises no ValueError, as that would abort a Qt flowgraph."""
        changed = {key for key, value in changes.items() if not same(value, self._now.values[key])}
        if not changed & self._used:
            for key in sorted(changed):
                self._warn(f"{key} has no effect with the choices made in this block")
        for key in sorted(changed & (self._used - self._live)):
            self._warn(f"{key} is fixed while the flowgraph runs, so its new value is ignored")
        changed &= self._live
        self._now.values.update({key: changes[key] for key in changed})
        try:
            self._apply(block, changed)
        except ValueError as error:
            cause = labelled(self._kind, self._built, error)
            self._log.error(f"{cause}; the block keeps its last good value")

    def _apply(self, block: Any, changed: set[str]) -> None:
        for key in sorted(changed & _WITH_SETTERS):
            value = self._now[key]
            # In the dialog, as in a constructor, None is the profile's K. The setter's is no ray.
            if key == "k_db" and value is None and not isinstance(block.profile, Moving):
                value = block.profile.k_db[earliest_path(block.profile.delays_s)]
            getattr(block, f"set_{key}")(value)
        if changed & _DOPPLER:
            self._set_doppler(block, changed)
        if PLAYING in changed:
            block.set_profile(self._now[PLAYING])
        if changed - _WITH_SETTERS - _DOPPLER - {PLAYING}:
            block.set_correlation(_antennas.correlation(self._now))

    def _set_doppler(self, block: Any, changed: set[str]) -> None:
        built, wanted = self._models(self._built), self._models(self._now)
        built_hz, wanted_hz = _largest_hz(built), _largest_hz(wanted)
        if changed != {"los_doppler_hz"}:
            block.set_doppler_hz(wanted_hz)
            if not _only_scaled(built, wanted):
                self._warn(
                    "only the largest Doppler shift changes while running: the spectrum's shape "
                    "and the ratio of two moving ends are fixed once the block is built"
                )
        if "los_doppler_hz" in changed:
            scale = wanted_hz / built_hz if built_hz else 1.0
            before, after = self._built["los_doppler_hz"], self._now["los_doppler_hz"]
            if before is None or after is None or not math.isclose(before * scale, after):
                self._warn(
                    "los_doppler_hz only scales with the Doppler, so its new value is ignored"
                )

    def _models(self, settings: Settings) -> tuple[Doppler, ...]:
        """The Doppler as objects: one, or one for each path. A number stands for any spectrum."""
        if "scaled_doppler_hz" in self._used:
            given = settings["scaled_doppler_hz"]
            if given is None:
                chosen = _profile.profile(settings)
                own = () if isinstance(chosen, Moving) else chosen.doppler
                given = max(
                    (each.doppler_hz for each in own if isinstance(each, Doppler)), default=0
                )
        elif "doppler_model" in self._used:
            given = _doppler.doppler_model(settings)
        else:
            given = _doppler.doppler_hz(settings)
        count = max(len(given), 1) if is_list(given) else 1
        checked = per_path("doppler", given, count, hz_or_model)
        return tuple(m if isinstance(m, Doppler) else Jakes(m) for m in checked)

    def _warn(self, message: str) -> None:
        # Dragging a slider calls this many times a second.
        if message not in self._warnings:
            self._warnings.add(message)
            self._log.warn(message)


def _largest_hz(models: tuple[Doppler, ...]) -> float:
    return max(model.doppler_hz for model in models)


def _only_scaled(built: tuple[Doppler, ...], wanted: tuple[Doppler, ...]) -> bool:
    """True if `set_doppler_hz` turns the one into the other."""
    built_hz, wanted_hz = _largest_hz(built), _largest_hz(wanted)
    if wanted_hz == 0:
        return True
    if len(built) != len(wanted):
        return False
    # Autocorrelations are compared because rounding makes scaled models unequal.
    lags_s = np.array([0.13, 0.41, 1.3]) / wanted_hz
    for old, new in zip(built, wanted, strict=True):
        if built_hz:
            reached = old.acf(lags_s * wanted_hz / built_hz)
        else:
            reached = (old if isinstance(old, Static) else old.scaled_to(wanted_hz)).acf(lags_s)
        if not np.allclose(reached, new.acf(lags_s), rtol=0, atol=1e-6):
            return False
    return True
