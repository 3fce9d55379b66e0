# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a link's keys into the arguments of `Channel`."""

import contextlib
import re
from collections.abc import Collection, Mapping
from typing import Any

from .. import profiles
from .._base.checks import real, refusal
from .._base.draws import fresh_seed
from .._link.option import Option
from .._link.options import public
from .._plain.catalog import ENDS
from .._plain.decode import (
    Reader,
    called,
    inlined,
    optional_number,
    read_complex,
    read_densities,
    read_doppler,
    read_each,
    read_model,
    read_numbers,
)
from .._text.place import Place
from ..profiles.internal import Moving, named, read_arguments, traces_as_data

_FILE_SUFFIXES = (".csv", ".tsv", ".txt", ".yaml", ".yml", ".json", ".mat", ".npz", ".asc")


def read_link(place: Place) -> dict[str, Any]:
    return read_link_keys(place, LINK_READERS, required=["profile"])


def read_link_keys(
    place: Place, readers: Mapping[str, Reader], required: Collection[str] = ()
) -> dict[str, Any]:
    fields = place.fields(readers, required)
    if "profile" in fields and (spread := fields.pop("delay_spread_s", None)):
        _move_spread(spread, fields["profile"])
        del place.value["delay_spread_s"]
    return {key: readers[key](each) for key, each in fields.items()}


def _move_spread(spread: Place, profile: Place) -> None:
    """The profile is built as it is read, so it takes the link's spread as its own."""
    if spread.is_none():
        return
    if isinstance(profile.value, list):
        # The spread is for the scalable ones, which may stand beside fixed ones.
        listed = list(profile.items())
        for each in [each for each in listed if not _is_fixed_name(each.value)] or listed:
            _move_spread(spread, each)
        return
    if isinstance(profile.value, str):
        profile.store({"file" if _names_a_file(profile) else "name": profile.value})
    if not (isinstance(profile.value, dict) and profile.value.keys() & {"name", "file"}):
        raise spread.refusal("left out unless <profile> names a scalable profile, such as TDL-A")
    if "delay_spread_s" in profile.value:
        raise spread.refusal("given once, in the link or in its profile")
    profile.value["delay_spread_s"] = spread.number()


def _is_fixed_name(value: object) -> bool:
    with contextlib.suppress(ValueError):
        return isinstance(value, str) and not profiles.needs_delay_spread(value)
    return False


def option_reader(row: Option) -> Reader:
    readers: dict[type, Reader] = {bool: Place.flag, str: Place.text, object: read_numbers}
    read = readers.get(row.kind, Place.number)
    return lambda place: None if row.none and place.is_none() else read(place)


def read_choice(place: Place) -> Any:
    """A profile of the link's list, by its place or its name."""
    return place.number() if str(place.value).isdecimal() else place.text()


def _profiles(place: Place) -> Any:
    return tuple(map(_profile, place.items())) if isinstance(place.value, list) else _profile(place)


def _seed(place: Place) -> Any:
    """A fresh seed is drawn as the scenario is read, so that what is saved repeats the run."""
    return place.store(fresh_seed()) if place.is_none() else place.number()


def _profile(place: Place) -> profiles.Profile | Moving:
    if isinstance(place.value, str) and _names_a_file(place):
        place.store({"file": place.value})
    if isinstance(place.value, str):
        with place.blamed():
            scalable = profiles.needs_delay_spread(place.value)
            if not scalable:
                return profiles.get(place.value)
        example = f"{{name: {place.value}, delay_spread_s: 100n}}"
        raise place.error(f"the scalable profile {place.value} needs a spread, as in {example}")
    if not isinstance(place.value, dict):
        raise place.refusal("a name, a file, or a mapping with delays_s and powers_db")
    if moving := traces_as_data.read_moving(place):
        return moving
    if "file" in place.value:
        return _profile(inlined(place, profiles.load))
    if "name" in place.value or "delay_spread_s" in place.value:
        return called(place, _named, {"name": Place.text, "with_angles": _angle_arguments})
    profile = read_arguments(place, besides="label")
    return named(profile, place["label"].text(), None) if "label" in place.value else profile


def _named(
    name: str, delay_spread_s: Any = None, with_k: Any = None, with_angles: Any = None
) -> profiles.Profile:
    """Its arguments are the keys of a file."""
    profile = profiles.get(name, delay_spread_s)
    if with_k is not None:
        profile = profile.with_k(real("with_k", with_k))
    if with_angles is None:
        return profile
    if not isinstance(profile, profiles.Clusters):
        raise refusal("with_angles", with_angles, f"left out for {name}, which has no clusters")
    return profile.with_angles(**with_angles)


def _angle_arguments(place: Place) -> dict[str, Any]:
    fields = place.fields(("means_deg", "spreads_deg"))
    return {key: read_numbers(each) for key, each in fields.items()}


def _element(place: Place) -> Any:
    return read_densities(place) if isinstance(place.value, dict) else place.value


def _names_a_file(place: Place) -> bool:
    """A profile's own name wins, so that a stray file cannot change what a scenario means."""
    with contextlib.suppress(ValueError):
        profiles.needs_delay_spread(place.value)
        return False
    with contextlib.suppress(ValueError, OSError):
        if (place.origin.directory / place.value).is_file():
            return True
    return bool(place.value.lower().endswith(_FILE_SUFFIXES))


def read_end(place: Place) -> Any:
    if isinstance(place.value, dict):
        return read_model(place, ENDS.get(place.name, ENDS["rx"]), _END_ARGUMENTS)
    if isinstance(place.value, str) and re.fullmatch(r"\d+(x\d+)+", place.value.lower()):
        raise place.refusal("a count, or such as {model: panel, rows: 2, slants_deg: [45, -45]}")
    return read_each(read_complex)(place)


def _name_or_matrix(place: Place) -> Any:
    is_name = isinstance(place.value, str) and not place.is_none()
    return place.value if is_name else read_each(read_complex)(place)


_END_ARGUMENTS: dict[str, Reader] = {
    "angles": read_densities,
    "element": _element,
    "level": Place.text,
    "uplink": Place.flag,
}
LINK_READERS: dict[str, Reader] = {
    "samp_rate": optional_number,
    "profile": _profiles,
    "doppler": read_each(read_doppler),
    **dict.fromkeys(("tx", "rx"), read_end),
    **{name: option_reader(row) for name, row in public("antennas").items()},
    "seed": _seed,
    **dict.fromkeys(("correlation", "los_matrix"), _name_or_matrix),
}
