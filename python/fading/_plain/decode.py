# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads numbers, Doppler models and angle densities from plain data."""

import cmath
import contextlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from .. import angles, doppler
from .._base.checks import suggestion
from .._text.place import Place
from .catalog import DENSITIES, DOPPLERS, Models, parameters
from .encode import complex_entry, plain

Reader = Callable[[Place], Any]


def read_model(place: Place, models: Models, readers: Mapping[str, Reader]) -> Any:
    """A mapping of `model` and its arguments, or just the name of a model that needs none."""
    if isinstance(place.value, str):
        place.store({"model": place.value})
    if not isinstance(place.value, dict) or "model" not in place.value:
        raise place.refusal(f"a mapping with the key model, which is one of {', '.join(models)}")
    name = place["model"].text()
    if name not in models:
        raise place["model"].error(f"unknown model {name!r}; {suggestion(name, models)}")
    return called(place, models[name], readers, besides="model")


def hertz(place: Place) -> Any:
    """A Doppler frequency, which may be given as a speed and a carrier."""
    if isinstance(place.value, dict):
        return called(place, doppler.from_speed, {})
    return place.number()


def optional_number(place: Place) -> Any:
    return None if place.is_none() else place.number()


def read_complex(place: Place) -> Any:
    if not (isinstance(place.value, str) and place.value.endswith("j")):
        return place.number()
    with contextlib.suppress(ValueError):
        if cmath.isfinite(value := complex(place.value.replace(" ", ""))):
            place.store(complex_entry(value))
            return value
    raise place.refusal("a finite complex number such as 0.3-0.2j")


def called(
    place: Place, make: Callable[..., Any], readers: Mapping[str, Reader], besides: str = ""
) -> Any:
    needed = parameters(make)
    known = [besides, *needed] if besides else list(needed)
    fields = place.fields(known, [key for key in needed if needed[key]])
    fields.pop(besides, None)
    arguments = {key: readers.get(key, read_numbers)(each) for key, each in fields.items()}
    with place.blamed():
        return make(**arguments)


def read_each(read: Reader) -> Reader:
    """Reads none, one value, or lists of them."""

    def read_all(place: Place) -> Any:
        if isinstance(place.value, list):
            return [read_all(item) for item in place.items()]
        return None if place.is_none() else read(place)

    return read_all


read_numbers = read_each(Place.number)


def read_doppler(place: Place) -> Any:
    value = place.value
    if isinstance(value, dict) and "model" not in value and "speed_kmh" in value:
        return hertz(place)
    if isinstance(value, dict) or (isinstance(value, str) and value[:1].isalpha()):
        return read_model(place, DOPPLERS, _DOPPLER_ARGUMENTS)
    return place.number()


def _density(place: Place) -> Any:
    if isinstance(place.value, dict) and "file" in place.value:
        return _density(inlined(place, angles.load))
    return read_model(place, DENSITIES, _DENSITY_ARGUMENTS)


def inlined(place: Place, load: Callable[..., object]) -> Place:
    """Puts what a file holds in place of its name, so that the scenario no longer needs it."""
    options = list(parameters(load))[1:]
    fields = place.fields(["file", *options])
    path = place.origin.directory / Path(fields.pop("file").text()).expanduser()
    given = {key: _word_or_number(each) for key, each in fields.items()}
    with place["file"].blamed():
        place.store(plain(load(path, **given), place.name))
    return place


def _word_or_number(place: Place) -> Any:
    for read in (optional_number, Place.flag):
        with contextlib.suppress(ValueError):
            return read(place)
    return place.text()


read_densities = read_each(_density)
_DOPPLER_ARGUMENTS: dict[str, Reader] = {
    "doppler_hz": hertz,
    "angles": _density,
    **dict.fromkeys(("tx", "rx", "m2m"), read_doppler),
}
_DENSITY_ARGUMENTS: dict[str, Reader] = {
    "shape": Place.text,
    **dict.fromkeys(("components", "antenna", "environment"), read_densities),
}
