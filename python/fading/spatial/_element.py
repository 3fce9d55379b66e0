# SPDX-License-Identifier: GPL-3.0-or-later
"""Directions in three dimensions, and the polarised field of one element (TR 38.901, 7.1, 7.3)."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray, refusal
from ..angles import Density

Pattern = Callable[[FloatArray, FloatArray], ArrayLike]
Element = str | Density | Pattern

_MAX_GAIN_DB = 100


def _sector_db(azimuth_deg: FloatArray, zenith_deg: FloatArray) -> FloatArray:
    """Table 7.3-1."""
    return 8 - np.minimum(12 * (azimuth_deg**2 + (zenith_deg - 90) ** 2) / 65**2, 30)


_ELEMENTS: dict[str, Pattern] = {"isotropic": lambda *_: 0.0, "38.901": _sector_db}


def checked_element(element: object) -> Element:
    # A file or a dialog gives 38.901 as a number, unless it is in quotes.
    if isinstance(element, str | float) and str(element).lower() in _ELEMENTS:
        return str(element).lower()
    if isinstance(element, Density) or (callable(element) and not isinstance(element, type)):
        return element
    valid = '"isotropic", "38.901", a density, or a function of (azimuth_deg, zenith_deg) to dBi'
    raise refusal("element", element, valid)


def direction(azimuth_deg: ArrayLike, zenith_deg: ArrayLike) -> FloatArray:
    """Unit vectors, with (x, y, z) last."""
    azimuth, zenith = np.radians(azimuth_deg), np.radians(zenith_deg)
    flat = np.sin(zenith)
    return np.stack([flat * np.cos(azimuth), flat * np.sin(azimuth), np.cos(zenith)], axis=-1)


def rotation(bearing_deg: float, downtilt_deg: float, slant_deg: float) -> FloatArray:
    """The matrix whose columns are a turned panel's own axes."""
    matrix = np.eye(3)
    for plane, angle_deg in ((0, 1), bearing_deg), ((2, 0), downtilt_deg), ((1, 2), slant_deg):
        cos, sin = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
        turn = np.eye(3)
        turn[np.ix_(plane, plane)] = [[cos, -sin], [sin, cos]]
        matrix = matrix @ turn
    return matrix


def field(
    element: Element,
    slants_deg: Sequence[float],
    model: int,
    turn: FloatArray,
    azimuth_deg: FloatArray,
    zenith_deg: FloatArray,
) -> FloatArray:
    """The (theta, phi) field of each slant, on a panel turned by `turn`: (..., slant, 2)."""
    x, y, z = np.moveaxis(direction(azimuth_deg, zenith_deg) @ turn, -1, 0)
    own = np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(np.hypot(x, y), z))
    to_global = _across(*own) @ turn.T @ _across(azimuth_deg, zenith_deg).swapaxes(-1, -2)
    amplitude = np.sqrt(_gain(element, *own))[..., np.newaxis, np.newaxis]
    return amplitude * _polarisation(slants_deg, model, *own) @ to_global


def _across(azimuth_deg: FloatArray, zenith_deg: FloatArray) -> FloatArray:
    """The unit vectors of rising zenith and rising azimuth: (..., 2, 3)."""
    level = np.full_like(zenith_deg, 90)
    return np.stack(
        [direction(azimuth_deg, zenith_deg + 90), direction(azimuth_deg + 90, level)], axis=-2
    )


def _polarisation(
    slants_deg: Sequence[float], model: int, azimuth_deg: FloatArray, zenith_deg: FloatArray
) -> FloatArray:
    cos, sin = np.cos(np.radians(slants_deg)), np.sin(np.radians(slants_deg))
    slanted = np.stack([cos, sin], axis=-1)
    if model == 2:
        return slanted
    # The part of the element's axis that lies across the ray. Along the axis there is none.
    axes = np.stack([np.zeros_like(sin), sin, -cos], axis=-1)
    seen = axes @ _across(azimuth_deg, zenith_deg).swapaxes(-1, -2)
    length = np.linalg.norm(seen, axis=-1, keepdims=True)
    return np.where(length > 1e-9, seen / np.maximum(length, 1e-9), slanted)


def _gain(element: Element, azimuth_deg: FloatArray, zenith_deg: FloatArray) -> FloatArray:
    if isinstance(element, Density):
        return 360 * np.asarray(element.pdf(azimuth_deg))
    pattern = _ELEMENTS[element] if isinstance(element, str) else element
    valid = f"a function of arrays (azimuth_deg, zenith_deg) that gives at most {_MAX_GAIN_DB} dBi"
    try:
        gain_db = np.asarray(pattern(np.ravel(azimuth_deg), np.ravel(zenith_deg)))
        gain_db = np.broadcast_to(gain_db.astype(float, casting="same_kind"), np.size(azimuth_deg))
    except (TypeError, ValueError) as error:
        raise refusal("element", element, f"{valid} for each pair of angles") from error
    if not np.all(good := gain_db <= _MAX_GAIN_DB):
        raise refusal("element", gain_db[~good][0], valid)
    return 10 ** (gain_db.reshape(np.shape(azimuth_deg)) / 10)
