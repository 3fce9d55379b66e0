# SPDX-License-Identifier: GPL-3.0-or-later
"""Angles drawn once for each path (A. Naguib, "Channel Modeling for MBWA", IEEE 802.20, 2005)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from .._base import draws
from .._base.checks import real, refusal
from .._base.model import Model
from .._base.per_path import is_list
from ..angles import Density, Gaussian, Laplacian, Uniform, VonMises

_SHAPES: dict[str, Callable[[float, float], Density]] = {
    "laplacian": Laplacian,
    "gaussian": Gaussian,
    "von_mises": VonMises.from_spread,
    "uniform": lambda spread_deg, mean_deg: Uniform(math.sqrt(3) * spread_deg, mean_deg),
}
# Just under the spread of power from all around, 180 / sqrt(3), which not every shape reaches.
_MAX_SPREAD_DEG = 100.0


@dataclass(frozen=True, init=False, eq=False)
class RandomAngles(Model):
    """For an `Array`: each path draws its own angles from the channel's seed, and keeps them.

    The channel's `tx_angles` and `rx_angles` hold what was drawn.

    Args:
        mean_range_deg: (low, high), from which each path's mean angle is drawn uniformly.
        spread_deg: The rms spread about that mean, or a (low, high) to draw it from likewise.
        shape: "laplacian", "gaussian", "von_mises" or "uniform".
    """

    mean_range_deg: tuple[float, float]
    spread_deg: tuple[float, float]
    shape: str

    def __init__(
        self, mean_range_deg: object, spread_deg: object, shape: str = "laplacian"
    ) -> None:
        if not isinstance(shape, str) or shape not in _SHAPES:
            raise refusal("shape", shape, f"one of {', '.join(_SHAPES)}")
        means = _checked_range("mean_range_deg", mean_range_deg, -360, 360)
        spreads = spread_deg if is_list(spread_deg) else (spread_deg, spread_deg)
        spreads = _checked_range("spread_deg", spreads, 0, _MAX_SPREAD_DEG)
        # Whether a spread is too narrow must not depend on the seed.
        _SHAPES[shape](real("spread_deg", spreads[0], above=0), means[0])
        super().__init__(mean_range_deg=means, spread_deg=spreads, shape=shape)


def drawn_angles(angles: RandomAngles, seed: int, end: str, path: int) -> Density:
    shares = draws.uniform(seed, f"{end} angles", path, (2,)).tolist()
    ranges = zip(shares, (angles.spread_deg, angles.mean_range_deg), strict=True)
    return _SHAPES[angles.shape](*(low + share * (high - low) for share, (low, high) in ranges))


def _checked_range(name: str, value: object, least: float, most: float) -> tuple[float, float]:
    if is_list(value) and len(value) == 2:
        low, high = (real(name, bound, least, most) for bound in value)
        if low <= high:
            return low, high
    raise refusal(name, value, "a range (low, high) in degrees, with low at most high")
