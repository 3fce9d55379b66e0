# SPDX-License-Identifier: GPL-3.0-or-later
"""A profile as plain data, and the readers of its arguments."""

from typing import Any

import numpy as np

from .._base.checks import refusal
from .._base.model import real_array, replaced
from .._plain.decode import Reader, called, read_densities, read_doppler, read_each
from .._plain.encode import as_data
from .._text.place import Place
from ._catalog import get, names, needs_delay_spread
from ._clusters import Clusters, with_table
from ._conditions import condition_of
from ._profile import RANDOM, Profile
from ._shapes import SHAPES
from ._stored import unusual


@as_data.register
def _profile(profile: Profile, _: str) -> str | dict[str, Any]:
    name = profile.name
    is_fixed = (name in names() or condition_of(profile)) and not needs_delay_spread(name)
    if is_fixed and get(name) == profile:
        return name
    # The powers are normalised already, and doing it again could move their last bits.
    paths = {"delays_s": profile.delays_s, "powers_db": profile.powers_db, "normalize": False}
    return {"label": name} | paths | unusual(profile)


@as_data.register
def _clusters(clusters: Clusters, _: str) -> dict[str, Any]:
    name, spread_s = clusters.name, clusters.source and clusters.source.delay_spread_s
    if spread_s and get(name, spread_s) == clusters:
        return {"name": name, "delay_spread_s": spread_s}
    return {"label": name, "delays_s": clusters.table.delays_s} | clusters.table.arguments()


def stored_clusters(
    delays_s: Any,
    powers_db: Any,
    aod_deg: Any,
    aoa_deg: Any,
    zod_deg: Any,
    zoa_deg: Any,
    spreads_deg: Any,
    xpr_db: Any,
    direct: Any = False,
    scalings: Any = (),
) -> Clusters:
    """Its arguments are the keys of a file."""
    rows = delays_s, powers_db, aod_deg, aoa_deg, zod_deg, zoa_deg
    clusters = Clusters(*rows, spreads_deg=spreads_deg, xpr_db=xpr_db, direct=direct)
    steps = real_array("scalings", scalings)
    if np.size(steps) and (steps.shape[1:] != (3, 4) or steps[:, 1].min() < 0):
        raise refusal("scalings", scalings, "a list of [old means, factors, new means], four each")
    return with_table(clusters, replaced(clusters.table, scalings=tuple(steps.reshape(-1, 3, 4))))


def has_clusters(place: Place) -> bool:
    return not {"aod_deg", "aoa_deg", "zod_deg", "zoa_deg", "xpr_db"}.isdisjoint(place.value)


def read_arguments(place: Place, besides: str) -> Profile:
    """A mapping of the arguments of `Profile` or of `Clusters`."""
    return called(place, stored_clusters if has_clusters(place) else Profile, ARGUMENTS, besides)


def _spectrum(place: Place) -> Any:
    return place.value if place.value in list(SHAPES) else read_doppler(place)


ARGUMENTS: dict[str, Reader] = {
    **dict.fromkeys(("normalize", "direct"), Place.flag),
    "doppler": read_each(_spectrum),
    "phases_deg": read_each(lambda place: RANDOM if place.value == RANDOM else place.number()),
    **dict.fromkeys(("tx_angles", "rx_angles"), read_densities),
}
