# SPDX-License-Identifier: GPL-3.0-or-later
"""Fills in what a link leaves to its nodes: antennas, loss, delay, Doppler and shadowing."""

import warnings
from numbers import Real
from typing import Any

import numpy as np

from .. import pathloss
from .._base.checks import ParameterError, real, refusal
from .._link.changes import Change, Changes, Script
from .._link.limits import MAX_DELAY_SAMPLES
from .._link.link import KINDS
from .._link.options import LAST_TIME
from .._link.paths import checked_profile
from ..doppler import Jakes, MobileToMobile
from ..pathloss.internal import LIGHT_M_S, Span
from ..profiles import Clusters, Profile, Trace
from ..profiles.internal import STATIC, named
from ..spatial import Panel
from ._geometry import Course, Motion
from ._node import Node
from ._topology import OWN_KEYS, Topology
from ._wiring import Pair

Doubt = tuple[object, str]
"""A warning about a link, after its kind. A network gives one of each kind."""

_ONE_RAY = named(Profile([0], [0], doppler=STATIC), "one ray", None)
_OF_PLACES = ("path_loss", "shadowing_distance_m")
_USUAL_SHADOWING_M = 50
_SHARE_DIGITS = 3


class NoLoss(pathloss.PathLoss):
    def gains(self, span: Span) -> np.ndarray:
        return np.ones(span.ground_m.shape)

    def breach(self, span: Span) -> str:
        return ""


def link_arguments(topology: Topology, pair: Pair) -> tuple[dict[str, Any], Doubt | None]:
    """Those of a `PlacedLink` from the first name to the second, but for its seed and its gains."""
    ends = topology.nodes[pair[0]], topology.nodes[pair[1]]
    given = topology.arguments(pair)
    arguments: dict[str, Any] = given | {
        "samp_rate": topology.samp_rate,
        "start_sample": topology.start_sample,
    }
    for key in OWN_KEYS:
        arguments.pop(key, None)
    profiles = _settle_profile(arguments, topology.own(pair))
    for name, end in zip(("tx", "rx"), ends, strict=True):
        arguments.setdefault(name, _antennas(name, end, profiles))

    is_placed = all(end.waypoints is not None for end in ends)
    if not is_placed and any(node.waypoints is not None for node in topology.nodes.values()):
        # The model of every link is for those that have places.
        given = {k: v for k, v in given.items() if k in topology.own(pair) or k not in _OF_PLACES}
    # A trace holds its own loss and its own time of flight.
    is_traced = any(isinstance(each, Trace) for each in profiles) and "path_loss" not in given
    if not is_placed or is_traced:
        for key in _OF_PLACES:
            if not is_placed and not _is_none(given.get(key)):
                raise refusal(key, given[key], "left out unless both nodes have places")
        places = [name for name, end in zip(pair, ends, strict=True) if end.waypoints is not None]
        if len(places) == 1 and not is_traced and not {"path_loss", "path_loss_db"} & given.keys():
            cure = 'give both places, or give the link a path_loss_db, or a path_loss of "none"'
            return arguments, (None, f"only {places[0]} has a place, so there is no loss; {cure}")
        return arguments, None
    if topology.carrier_hz is None:
        raise ParameterError("carrier_hz", "nodes with places need the network's <carrier_hz>")

    model = loss_model(given.get("path_loss", "free-space"))
    motion = Motion(ends, topology.carrier_hz)
    span = motion.span(motion.turning_times_s)
    model.check(span)
    _check_size(motion, span, topology.samp_rate)
    arguments["course"] = Course(motion, model.gains, topology.samp_rate)
    arguments |= _shadowing(given, model.shadowing(span), motion)
    if arguments.get("doppler") is None and not all(each.fixes_doppler for each in profiles):
        arguments |= _doppler(profiles, motion, topology.samp_rate)
        if not isinstance(arguments["profile"], tuple):
            arguments["doppler"] = arguments["doppler"][0]
    breach = model.breach(span)
    return arguments, (type(model), breach) if breach else None


def loss_model(given: Any) -> pathloss.PathLoss:
    if _is_none(given):
        return NoLoss()
    if isinstance(given, Real):
        raise refusal("path_loss", given, "a model or its name; a number goes in <path_loss_db>")
    return given if isinstance(given, pathloss.PathLoss) else pathloss.get(given)


def _is_none(given: object) -> bool:
    return given is None or (isinstance(given, str) and given.lower() == "none")


def _antennas(name: str, end: Node, profiles: list[Any]) -> Any:
    """A profile with no angles can tell nothing of a panel but the number of its ports."""
    has_angles = (isinstance(p, Clusters) or getattr(p, f"{name}_angles", None) for p in profiles)
    return (
        end.num_antennas
        if isinstance(end.antennas, Panel) and not any(has_angles)
        else end.antennas
    )


def _settle_profile(arguments: dict[str, Any], own: Any) -> list[Any]:
    """Gives a link with no profile its one ray, and returns the profiles."""
    has_none = arguments.get("profile") is None
    if has_none:
        arguments["profile"] = _ONE_RAY
    given = (
        arguments["profile"] if isinstance(arguments["profile"], tuple) else [arguments["profile"]]
    )
    spread_s = arguments.get("delay_spread_s")
    profiles = [checked_profile(each, tuple(KINDS), spread_s) for each in given]
    # The Doppler of every link is for those that need one.
    if "profile" in own and "doppler" not in own and all(each.fixes_doppler for each in profiles):
        arguments.pop("doppler", None)
    if has_none and arguments.get("doppler") is not None:
        valid = 'left out of a link with no <profile>, which is one unfaded ray; "flat" fades'
        raise refusal("doppler", arguments["doppler"], valid)
    return profiles


def _check_size(motion: Motion, span: Span, samp_rate: float) -> None:
    if (farthest_m := span.range_m.max()) > (most_m := MAX_DELAY_SAMPLES / samp_rate * LIGHT_M_S):
        valid = f"at most {most_m:.4g} m ({MAX_DELAY_SAMPLES} samples at {samp_rate:g} a second)"
        raise refusal("the distance between the <nodes>", farthest_m, valid)
    if (shift_hz := motion.speeds_m_s.max() * motion.carrier_hz / LIGHT_M_S) > samp_rate / 2:
        valid = f"within half the sample rate, {samp_rate / 2:g} Hz"
        raise refusal("the Doppler of the nodes' speeds at <carrier_hz>", shift_hz, valid)
    if motion.times_s[-1] * samp_rate > LAST_TIME / 2**9:
        valid = f"at most {LAST_TIME / 2**9 / samp_rate:.4g} s, counted from time zero"
        raise refusal("the last time of a <route>", motion.times_s[-1], valid)


def _shadowing(
    given: dict[str, Any], usual: tuple[float, float] | None, motion: Motion
) -> dict[str, Any]:
    deviation_db, distance_m = usual or (0, _USUAL_SHADOWING_M)
    arguments: dict[str, Any] = {"shadowing_db": given.get("shadowing_db", deviation_db)}
    if "shadowing_time_s" in given:
        if "shadowing_distance_m" in given:
            valid = "left out when <shadowing_time_s> is given, as both set the pace"
            raise refusal("shadowing_distance_m", given["shadowing_distance_m"], valid)
        return arguments
    if np.array_equal(arguments["shadowing_db"], 0):
        if "shadowing_distance_m" in given:
            warnings.warn("shadowing_distance_m has no effect, as shadowing_db is 0", stacklevel=2)
        return arguments
    distance_m = real(
        "shadowing_distance_m", given.get("shadowing_distance_m", distance_m), 1e-3, 1e6
    )
    # A clock that stands still needs no pace.
    time_s = distance_m / motion.speeds_m_s.max() if motion.moves else 1e3
    return arguments | {"shadowing_time_s": min(time_s, 1e9), "shadows_travel": True}


def _doppler(profiles: list[Any], motion: Motion, samp_rate: float) -> dict[str, Any]:
    """One for each profile, at the greatest speed, and the script that follows the true one."""
    shifts_hz = motion.speeds_m_s * motion.carrier_hz / LIGHT_M_S
    peak_hz, (tx_m_s, rx_m_s) = float(shifts_hz.max()), motion.mean_speeds_m_s
    # Rounded, so that links with about the same ratio share the design of their filter.
    share = round(tx_m_s / (tx_m_s + rx_m_s), _SHARE_DIGITS) if motion.moves else 0
    both = MobileToMobile(Jakes(share), Jakes(1 - share)).scaled_to(peak_hz) if share else peak_hz

    def own(profile: Any) -> Any:
        if profile.fixes_doppler:
            return None
        if isinstance(profile, Clusters):
            return both
        return [
            both if 0 < share < 1 and s in (None, "classic") else peak_hz for s in profile.doppler
        ]

    differs = ~np.isclose(shifts_hz, np.append(peak_hz, shifts_hz[:-1]), 1e-9, 0)
    changes = Changes.of(
        Change({"doppler_hz": float(hz)}, round(time_s * samp_rate))
        for time_s, hz in zip(motion.times_s[differs], shifts_hz[differs], strict=True)
    )
    return {"doppler": list(map(own, profiles)), "timeline": (Script(changes),) if changes else ()}
