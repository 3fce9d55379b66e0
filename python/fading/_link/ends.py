# SPDX-License-Identifier: GPL-3.0-or-later
"""Reduces a channel's `tx` or `rx` argument to a root and a steering vector for each path."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.checks import ComplexArray, ParameterError, integer, real, refusal
from .._base.draws import checked_seed
from .._base.per_path import is_list, per_path
from ..angles import Density
from ..angles.internal import checked_density
from ..spatial import Array, Panel, RandomAngles, correlation
from ..spatial.internal import MAX_ANTENNAS, Angles, drawn_angles, steering
from .matrices import hermitian_root, root

Roots = tuple[ComplexArray | None, ...]


@dataclass(frozen=True, eq=False)
class End:
    """One end of a link. The tuples have an entry for each path.

    A root L gives L L^H = R, and is None where the antennas are uncorrelated. `steering` is for
    the path's direct ray. `angles` is None for an end that is not described by angles.
    """

    count: int
    roots: Roots
    steering: tuple[ComplexArray, ...]
    angles: tuple[Density, ...] | None

    @classmethod
    def of_count(cls, count: int, num_paths: int) -> "End":
        return cls(count, (None,) * num_paths, (np.ones(count, np.complex128),) * num_paths, None)


def resolve(
    name: str,
    end: object,
    profile_angles: tuple[Density, ...] | None,
    num_paths: int,
    seed: int,
    los_deg: object,
) -> End:
    """Checks an end as the user gave it. `name`, "tx" or "rx", also keys the drawn angles."""
    if isinstance(end, Panel):
        if profile_angles is None and len(end) > 1:
            valid = "a count or a spatial.Array with angles, as the profile has none for a panel"
            raise refusal(name, end, f"{valid} (CDL-A to E and TGn have)")
        end = flattened(name, end)
    if isinstance(end, Array):
        given = profile_angles if end.angles is None else end.angles
        return _from_array(name, end, path_angles(name, given, num_paths, seed), num_paths, los_deg)
    if is_list(end) and len(end) > 0 and is_list(end[0]):
        count, roots = _from_matrices(name, end, num_paths)
    else:
        count, roots = checked_count(name, end), (None,) * num_paths
    if los_deg is not None:
        valid = f"left out unless <{name}> is a spatial.Array or an array model, with positions"
        raise refusal(f"{name}_los_deg", los_deg, valid)
    return End(count, roots, (np.ones(count, np.complex128),) * num_paths, None)


def flattened(name: str, panel: Panel) -> Array:
    """The panel's ports as rays on the horizon see them, with azimuths for an array's angles."""
    plain = Panel()
    for key in ("slants_deg", "element", "travel_deg", "subarray_rows", "polarization_model"):
        if (value := getattr(panel, key)) != getattr(plain, key):
            valid = "left out unless the profile has clusters, as others use only a panel's places"
            raise refusal(f"{name}.{key}", value, valid)
    return Array((panel.positions - panel.positions[0])[:, 1::-1])


def path_angles(name: str, angles: Angles, num_paths: int, seed: int) -> tuple[Density, ...] | None:
    """An array's `angles` as one density for each path, drawing them if they are random."""
    if isinstance(angles, RandomAngles):
        return tuple(
            drawn_angles(angles, checked_seed(seed), name, path) for path in range(num_paths)
        )
    return (
        None if angles is None else per_path(f"{name}.angles", angles, num_paths, checked_density)
    )


def checked_count(name: str, end: object) -> int:
    try:
        return integer(name, end, 1, MAX_ANTENNAS)
    except ValueError:
        valid = (
            f"a count of 1 to {MAX_ANTENNAS} antennas, a spatial.Array of positions, "
            "a correlation matrix, or one matrix for each path"
        )
        raise refusal(name, end, valid) from None


def _from_matrices(name: str, end: Sequence[Any], num_paths: int) -> tuple[int, Roots]:
    one_for_each_path = not isinstance(end, np.matrix) and len(end[0]) > 0 and is_list(end[0][0])
    if one_for_each_path and len(end) != num_paths:
        valid = f"one correlation matrix, or one for each path ({num_paths})"
        raise ParameterError(name, f"<{name}> must be {valid}, got {len(end)} matrices")
    if one_for_each_path:
        factors = per_path(name, end, num_paths, root)
    else:
        factors = (root(name, end),) * num_paths
    sizes = [len(factor) for factor in factors]
    if len(set(sizes)) > 1:
        raise ParameterError(name, f"<{name}> must be matrices of one size, got sizes {sizes}")
    return sizes[0], tuple(map(_unless_identity, factors))


def _from_array(
    name: str, array: Array, angles: tuple[Density, ...] | None, num_paths: int, los_deg: object
) -> End:
    if angles is None and len(array) > 1:
        valid = "an array with angles of its own, such as uniform ones, as the profile has none"
        raise refusal(name, array, valid)
    if angles is None:
        roots: Roots = (None,) * num_paths
    else:
        distinct = {a: hermitian_root(correlation(array, a)) for a in dict.fromkeys(angles)}
        roots = tuple(_unless_identity(distinct[a]) for a in angles)
    means_deg = [0.0] * num_paths if angles is None else [a.mean_deg for a in angles]
    given_deg = per_path(f"{name}_los_deg", los_deg, num_paths, _angle_or_none)
    rays_deg = [m if g is None else g for m, g in zip(means_deg, given_deg, strict=True)]
    return End(len(array), roots, tuple(steering(array, rays_deg).T.copy()), angles)


def _angle_or_none(name: str, value: object) -> float | None:
    return None if value is None else real(name, value)


def _unless_identity(factor: ComplexArray) -> ComplexArray | None:
    """None for uncorrelated antennas, such as 3GPP's low level, which spares them the mixing."""
    return None if np.abs(factor - np.eye(len(factor))).max() < 1e-12 else factor
