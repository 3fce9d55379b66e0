# SPDX-License-Identifier: GPL-3.0-or-later
"""A profile as plain data, and the readers of its arguments."""

from typing import Any

from .._plain.decode import Reader, read_densities, read_doppler, read_each
from .._plain.encode import as_data
from .._text.place import Place
from ._catalog import get, names, needs_delay_spread
from ._profile import RANDOM, Profile
from ._shapes import SHAPES
from ._stored import unusual


@as_data.register
def _profile(profile: Profile, _: str) -> str | dict[str, Any]:
    name = profile.name
    is_fixed = name in names() and not needs_delay_spread(name)
    if is_fixed and get(name) == profile:
        return name
    # The powers are normalised already, and doing it again could move their last bits.
    paths = {"delays_s": profile.delays_s, "powers_db": profile.powers_db, "normalize": False}
    return {"label": name} | paths | unusual(profile)


def _spectrum(place: Place) -> Any:
    return place.value if place.value in list(SHAPES) else read_doppler(place)


ARGUMENTS: dict[str, Reader] = {
    "normalize": Place.flag,
    "doppler": read_each(_spectrum),
    "phases_deg": read_each(lambda place: RANDOM if place.value == RANDOM else place.number()),
    **dict.fromkeys(("tx_angles", "rx_angles"), read_densities),
}
