# SPDX-License-Identifier: GPL-3.0-or-later
"""Models and numpy values as the plain data that a file holds."""

import functools
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import doppler
from .._base.checks import refusal
from .._base.per_path import is_list
from ..angles.internal import Product
from ..doppler.internal import table_arguments
from .catalog import DENSITIES, DOPPLERS, ENDS, parameters

_MODELS: dict[Any, tuple[str, Any]] = {
    make: (name, make)
    for models in (DOPPLERS, DENSITIES, ENDS["tx"])
    for name, make in models.items()
} | {Product: ("product", DENSITIES["product"])}


def plain(value: Any, name: str) -> Any:
    """A copy that is made of dicts, lists, text, numbers, booleans and None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, complex):
        return complex_entry(value)
    if isinstance(value, Mapping):
        return {str(key): plain(each, str(key)) for key, each in value.items()}
    if is_list(value):
        return [plain(each, name) for each in value]
    if isinstance(value, os.PathLike):
        return {"file": os.fspath(value)}
    return plain(as_data(value, name), name)


def complex_entry(value: complex) -> float | str:
    return f"{value.real!r}{value.imag:+}j" if value.imag else value.real


@functools.singledispatch
def as_data(value: Any, name: str) -> str | dict[str, Any]:
    """One level of an object. Layers above this one register their own classes."""
    if type(value) not in _MODELS:
        raise refusal(name, value, "plain data or one of gr-fading's own models, to go in a file")
    model, make = _MODELS[type(value)]
    if not isinstance(value, doppler.Tabulated):
        return {"model": model} | {key: getattr(value, key) for key in parameters(make)}
    if value.doppler_hz == 0:
        raise refusal(name, value, "a table that is not scaled to 0 Hz, to go in a file")
    return {"model": model} | table_arguments(value)
