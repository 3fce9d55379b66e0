# SPDX-License-Identifier: GPL-3.0-or-later
"""A clustered delay line: a profile whose paths are bundles of rays, in three dimensions."""

import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray, flag, real, real_vector, refusal
from .._base.model import replaced
from . import _stored
from ._cluster_table import ANGLES, HIGHEST_DEG, LOWEST_DEG, MAX_SPREAD_DEG, ClusterTable, four
from ._profile import MAX_DB, Profile, earliest_path
from ._stored import total_db


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Clusters(Profile):
    """A table like CDL-A to E of TR 38.901, for a channel between two `spatial.Panel`s.

    Each row is a path of 20 rays, and their powers are scaled to a total of 0 dB. The attributes
    have an entry for each path; `table` keeps the rows as they were given.

    Args:
        delays_s: Each row's delay.
        powers_db: Each row's power.
        aod_deg: Each row's azimuth of departure, at `tx`.
        aoa_deg: Its azimuth of arrival, at `rx`.
        zod_deg: Its zenith of departure: 0 is straight up, and 90 the horizon.
        zoa_deg: Its zenith of arrival.
        spreads_deg: The rms spread of the rays within a row, as (aod, aoa, zod, zoa).
        xpr_db: The power that keeps its polarisation, over the power that crosses.
        direct: Makes the first row a direct ray. If the next row has the same delay, the two are
            one Rician path.
    """

    table: ClusterTable

    def __init__(
        self,
        delays_s: ArrayLike,
        powers_db: ArrayLike,
        aod_deg: ArrayLike,
        aoa_deg: ArrayLike,
        zod_deg: ArrayLike,
        zoa_deg: ArrayLike,
        *,
        spreads_deg: ArrayLike,
        xpr_db: float,
        direct: bool = False,
    ) -> None:
        rows = Profile(delays_s, powers_db, normalize=False)
        angles = enumerate((aod_deg, aoa_deg, zod_deg, zoa_deg))
        spreads = enumerate(four("spreads_deg", spreads_deg))
        table = ClusterTable(
            delays_s=rows.delays_s,
            powers_db=rows.powers_db,
            angles_deg=np.column_stack([_angles(*each, len(rows.delays_s)) for each in angles]),
            spreads_deg=np.array(
                [real(f"spreads_deg[{kind}]", each, 0, MAX_SPREAD_DEG) for kind, each in spreads]
            ),
            xpr_db=real("xpr_db", xpr_db, -MAX_DB, MAX_DB),
            direct=flag("direct", direct),
            scalings=(),
        )
        if table.direct and table.delays_s[0] > table.delays_s.min():
            valid = "the shortest delay, as <direct> makes the first row a direct ray"
            raise refusal("delays_s[0]", table.delays_s[0], valid)
        self.__setstate__(_paths(table).__getstate__() | {"table": table})

    @property
    def aod_deg(self) -> FloatArray:
        """Each path's azimuth of departure."""
        return self._centres_deg[:, 0]

    @property
    def aoa_deg(self) -> FloatArray:
        """Each path's azimuth of arrival."""
        return self._centres_deg[:, 1]

    @property
    def zod_deg(self) -> FloatArray:
        """Each path's zenith of departure."""
        return self._centres_deg[:, 2]

    @property
    def zoa_deg(self) -> FloatArray:
        """Each path's zenith of arrival."""
        return self._centres_deg[:, 3]

    @property
    def spreads_deg(self) -> tuple[float, ...]:
        """Within one cluster, as (aod, aoa, zod, zoa)."""
        factors = np.prod([factor for _, factor, _ in self.table.scalings], axis=0)
        return tuple((self.table.spreads_deg * factors).tolist())

    @property
    def xpr_db(self) -> float:
        """The cross-polarisation ratio of every cluster."""
        return self.table.xpr_db

    @property
    def direct(self) -> bool:
        """True if the table's first row is a direct ray."""
        return self.table.direct

    @property
    def mean_angles_deg(self) -> tuple[float, ...]:
        """The circular mean over all rays by their power, as (aod, aoa, zod, zoa)."""
        return tuple(self.table.moments_deg[0].tolist())

    @property
    def angle_spreads_deg(self) -> tuple[float, ...]:
        """The circular spread over all rays by their power, as (aod, aoa, zod, zoa)."""
        return tuple(self.table.moments_deg[1].tolist())

    def with_angles(self, means_deg: object = None, spreads_deg: object = None) -> "Clusters":
        """Turns and widens all rays about their mean, as in TR 38.901 7.7.5.1 before Release 19.

        Each argument is (aod, aoa, zod, zoa), and None keeps a value. Zeniths stop at 0 and 180.
        The scaling is linear, so a wide result has only roughly the spread that was asked for.
        """
        return with_table(self, self.table.with_angles(means_deg, spreads_deg))

    def with_k(self, k_db: float) -> "Clusters":
        scaled, table = super().with_k(k_db), self.table
        if len(table.delays_s) == 1:
            raise refusal("profile", self, "one with a direct ray and clusters, for with_k")
        powers_db = np.append(total_db(table.powers_db[1:]) + k_db, table.powers_db[1:])
        powers_db = np.maximum(powers_db - total_db(powers_db), -MAX_DB)
        delays_s = np.append(scaled.delays_s[: _shared_rows(table)], scaled.delays_s)
        return with_table(self, replaced(table, delays_s=delays_s, powers_db=powers_db))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .yaml or .csv file for `profiles.load`. Only YAML holds scaled angles."""
        _stored.save(self, path, self.table)

    @property
    def _centres_deg(self) -> FloatArray:
        return self.table.centres_deg[_shared_rows(self.table) :]


def check_normalised(normalize: bool | None) -> None:
    if normalize is False:
        valid = "left out for clusters, whose powers always total 0 dB (see path_loss_db)"
        raise refusal("normalize", normalize, valid)


def with_table(clusters: Clusters, table: ClusterTable) -> Clusters:
    paths = _paths(table)
    changes = {"delays_s": paths.delays_s, "powers_db": paths.powers_db, "k_db": paths.k_db}
    return replaced(clusters, table=table, **changes)


def ray_angles_deg(clusters: Clusters) -> tuple[FloatArray, FloatArray]:
    """The rays as (path, ray, kind of angle), and the angles of the earliest path's direct ray."""
    table = clusters.table
    return table.rays_deg[_shared_rows(table) :], table.centres_deg[earliest_path(table.delays_s)]


def _angles(kind: int, values: ArrayLike, count: int) -> FloatArray:
    name = f"{ANGLES[kind]}_deg"
    angles = real_vector(name, values, LOWEST_DEG[kind], HIGHEST_DEG[kind])
    if np.ndim(values) > 0 and angles.size != count:
        valid = f"one angle, or one for each of <delays_s> ({count}, not {angles.size})"
        raise refusal(name, values, valid)
    return np.broadcast_to(angles, count)


def _shared_rows(table: ClusterTable) -> int:
    """1 if the first row is a direct ray within the next row's path, else 0."""
    return int(table.direct and len(table.delays_s) > 1 and table.delays_s[1] == table.delays_s[0])


def _paths(table: ClusterTable) -> Profile:
    if not _shared_rows(table):
        return Profile(table.delays_s, table.powers_db, k_db=MAX_DB if table.direct else None)
    powers_db = table.powers_db - total_db(table.powers_db)
    powers_db = np.maximum([total_db(powers_db[:2]), *powers_db[2:]], -MAX_DB)
    k_db = np.clip(table.powers_db[0] - table.powers_db[1], -MAX_DB, MAX_DB)
    return Profile(table.delays_s[1:], powers_db, k_db=round(k_db, 9))
