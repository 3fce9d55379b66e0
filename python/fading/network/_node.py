# SPDX-License-Identifier: GPL-3.0-or-later
"""A radio of a network: its antennas, its gains, and where it is."""

import os
import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray, flag, real_vector, refusal
from .._base.model import Model, real_array
from .._base.per_path import is_list
from .._link.ends import checked_count
from .._link.matrices import root
from .._link.option import within
from ..profiles.internal import MAX_DB
from ..spatial import Array, Panel
from ._route import FARTHEST_M, checked_route, load_route


class Node(Model):
    """One radio. It is immutable, and compares and pickles by value.

    Args:
        position_m: (x, y, z) in metres, where z is the height above the ground; or (x, y).
        route: In place of a position, rows of (time_s, x, y, z), or a CSV file of them. The node
            moves straight from each to the next, and waits at the first and the last.
        antennas: A count, or anything else that `Channel` takes for `tx` and `rx`.
        tx_gain_db: Scales what it sends.
        rx_gain_db: Scales what it receives, and its noise with it.
        noise_db: The noise power in each received sample before that gain, where 0 dB is 1.0.
        transmits: Whether it has inputs.
        receives: Whether it has outputs.
    """

    position_m: FloatArray | None
    route: FloatArray | None
    antennas: Any
    tx_gain_db: float
    rx_gain_db: float
    noise_db: float | None
    transmits: bool
    receives: bool

    def __init__(
        self,
        position_m: ArrayLike | None = None,
        *,
        route: ArrayLike | str | os.PathLike[str] | None = None,
        antennas: Any = 1,
        tx_gain_db: float = 0,
        rx_gain_db: float = 0,
        noise_db: float | None = None,
        transmits: bool = True,
        receives: bool = True,
    ) -> None:
        if position_m is not None and route is not None:
            raise refusal("position_m", position_m, "left out when there is a <route>")
        if isinstance(route, str | os.PathLike):
            route = load_route(route)
        super().__init__(
            position_m=None if position_m is None else _checked_position(position_m),
            route=None if route is None else checked_route(route),
            antennas=_checked_antennas(antennas),
            tx_gain_db=within("tx_gain_db", tx_gain_db, -MAX_DB, MAX_DB),
            rx_gain_db=within("rx_gain_db", rx_gain_db, -MAX_DB, MAX_DB),
            noise_db=None if noise_db is None else within("noise_db", noise_db, -MAX_DB, MAX_DB),
            transmits=flag("transmits", transmits),
            receives=flag("receives", receives),
        )
        for name, is_unused, role in (
            ("tx_gain_db", self.tx_gain_db and not self.transmits, "transmits"),
            ("rx_gain_db", self.rx_gain_db and not self.receives, "receives"),
            ("noise_db", self.noise_db is not None and not self.receives, "receives"),
        ):
            if is_unused:
                warnings.warn(f"a node's {name} has no effect while {role} is False", stacklevel=2)

    @property
    def num_antennas(self) -> int:
        """The number of its antennas."""
        return self.antennas if isinstance(self.antennas, int) else len(self.antennas)

    def position_at(self, times_s: ArrayLike) -> FloatArray:
        """Where it is at these times, with a last axis of (x, y, z)."""
        if (rows := self.waypoints) is None:
            raise refusal("position_m", None, "given, or a <route>, for a node to have a place")
        times = real_array("times_s", times_s)
        return np.stack([np.interp(times, rows[:, 0], each) for each in rows.T[1:]], -1)

    @cached_property
    def waypoints(self) -> FloatArray | None:
        """Its route, or its position as a route of one row. None if it has no place."""
        if self.position_m is None:
            return self.route
        return checked_route([[0, *self.position_m]])


def _checked_position(given: Any) -> FloatArray:
    if isinstance(given, str | os.PathLike) or (is_list(given) and any(map(is_list, given))):
        raise refusal("position_m", given, "one point; rows of them, or their file, go in <route>")
    position = real_vector("position_m", given, -FARTHEST_M, FARTHEST_M)
    if len(position) not in (2, 3):
        raise refusal("position_m", given, "(x, y, z) or (x, y), in metres")
    return np.append(position, 0)[:3]


def _checked_antennas(given: Any) -> Any:
    if isinstance(given, Array | Panel):
        return given
    if is_list(given) and len(given) > 0 and is_list(given[0]):
        root("antennas", given)
        return np.array(given)
    return checked_count("antennas", given)
