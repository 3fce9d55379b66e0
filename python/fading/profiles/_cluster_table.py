# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows of a clustered delay line, and the angles of their rays (TR 38.901, 7.7.1, 7.7.5)."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from .._base.checks import FloatArray, real, refusal
from .._base.model import Model, replaced
from .._base.per_path import is_list
from ..angles.internal import wrapped

ANGLES = ("aod", "aoa", "zod", "zoa")
# Table 7.5-3, for a spread of one degree.
RAY_OFFSETS = np.outer(
    [0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551], [1, -1]
).ravel()
LOWEST_DEG, HIGHEST_DEG = (-360, -360, 0, 0), (360, 360, 180, 180)
MAX_SPREAD_DEG = 180


class ClusterTable(Model):
    """The rows as they were given, a direct ray's first, with angles as (row, `ANGLES`).

    Each of `scalings` is the old means, the factors and the new means of one `with_angles`. They
    act on each ray, because a cluster that lies opposite the mean is torn in two.
    """

    delays_s: FloatArray
    powers_db: FloatArray
    angles_deg: FloatArray
    spreads_deg: FloatArray
    xpr_db: float
    direct: bool
    scalings: tuple[FloatArray, ...]

    @cached_property
    def centres_deg(self) -> FloatArray:
        return self._scaled(self.angles_deg)

    @cached_property
    def rays_deg(self) -> FloatArray:
        """(row, ray, `ANGLES`), before they are coupled. A direct ray is repeated."""
        offsets = np.tile(np.outer(RAY_OFFSETS, self.spreads_deg), (len(self.delays_s), 1, 1))
        offsets[: self.direct] = 0
        return self._scaled(self.angles_deg[:, np.newaxis] + offsets)

    @cached_property
    def moments_deg(self) -> FloatArray:
        """The circular means and the circular spreads of all the rays, by power (annex A)."""
        powers = 10 ** (self.powers_db / 10)
        phasors = powers @ np.exp(1j * np.radians(self.rays_deg)).mean(axis=1) / powers.sum()
        squares = -2 * np.log(np.maximum(np.abs(phasors), 1e-300))
        spreads = np.sqrt(np.where(squares > 1e-14, squares, 0))
        # Rounded, so that a ray just opposite the mean goes the same way on every CPU.
        return np.degrees([np.angle(phasors), spreads]).round(9).astype(float) + 0.0

    def arguments(self) -> dict[str, Any]:
        """Those of `Clusters` after the delays, with any `scalings`."""
        angles = {f"{kind}_deg": self.angles_deg[:, index] for index, kind in enumerate(ANGLES)}
        shared = {"spreads_deg": self.spreads_deg, "xpr_db": self.xpr_db, "direct": self.direct}
        scalings = {"scalings": self.scalings} if self.scalings else {}
        return {"powers_db": self.powers_db} | angles | shared | scalings

    def with_angles(self, means_deg: object, spreads_deg: object) -> "ClusterTable":
        scaling = np.array([self.moments_deg[0], np.ones(4), self.moments_deg[0]])
        for kind, mean in _given("means_deg", means_deg):
            scaling[2, kind] = real(f"means_deg[{kind}]", mean, LOWEST_DEG[kind], HIGHEST_DEG[kind])
        for kind, spread in _given("spreads_deg", spreads_deg):
            name, old = f"spreads_deg[{kind}]", self.moments_deg[1, kind]
            if (new := real(name, spread, 0, MAX_SPREAD_DEG)) > 0 and old == 0:
                raise refusal(name, spread, f"None, as every ray has the same {ANGLES[kind]}")
            scaling[1, kind] = new / (old or math.inf)
        return replaced(self, scalings=(*self.scalings, scaling))

    def _scaled(self, angles_deg: FloatArray) -> FloatArray:
        for old, factor, new in self.scalings:
            moved = new + factor * wrapped(angles_deg - old)
            moved = np.concatenate([wrapped(moved[..., :2]), np.clip(moved[..., 2:], 0, 180)], -1)
            angles_deg = np.where((factor == 1) & (new == old), angles_deg, moved)
        angles_deg.flags.writeable = False
        return angles_deg


def four(name: str, values: object) -> list[object]:
    if not is_list(values) or len(values) != len(ANGLES):
        raise refusal(name, values, f"four values, for ({', '.join(ANGLES)})")
    return list(values)


def _given(name: str, values: object) -> list[tuple[int, object]]:
    listed = [] if values is None else four(name, values)
    return [(kind, value) for kind, value in enumerate(listed) if value is not None]
