# SPDX-License-Identifier: GPL-3.0-or-later
"""A spectrum given as a table."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray, real_vector, refusal
from .._base.model import shown
from ._base import MAX_HZ, Doppler
from ._spectrum import Spectrum, shaped_spectrum


class Tabulated(Doppler):
    """Linear power density, on any scale, at rising frequencies; straight lines in between.

    There is no power outside the table. `doppler_hz` is the largest shift that has any.
    """

    _ratios: FloatArray
    _levels: FloatArray

    def __init__(self, frequencies_hz: ArrayLike, psd: ArrayLike) -> None:
        frequencies = real_vector("frequencies_hz", frequencies_hz, -MAX_HZ, MAX_HZ)
        levels = real_vector("psd", psd, 0)
        if frequencies.size < 2 or np.any(np.diff(frequencies) <= 0):
            raise refusal("frequencies_hz", frequencies, "two or more rising frequencies")
        if levels.size != frequencies.size:
            valid = f"one value for each of the {frequencies.size} frequencies"
            raise refusal("psd", levels, valid)
        powered = np.flatnonzero(levels)
        if not powered.size:
            raise refusal("psd", levels, "above 0 somewhere, so that the spectrum has power")
        rows = slice(max(powered[0] - 1, 0), powered[-1] + 2)
        largest = np.abs(frequencies[rows]).max()
        super().__init__(
            largest, _ratios=frequencies[rows] / largest, _levels=levels[rows] / levels.max()
        )

    def __repr__(self) -> str:
        frequencies = shown(self._ratios * (self.doppler_hz or 1))
        text = f"{type(self).__name__}(frequencies_hz={frequencies}, psd={shown(self._levels)})"
        return text if self.doppler_hz else text + ".scaled_to(0)"

    def relative_psd(self, x: FloatArray) -> FloatArray:
        return np.interp(x, self._ratios, self._levels, left=0, right=0)

    @cached_property
    def _spectrum(self) -> Spectrum:
        return shaped_spectrum(
            "psd", lambda x: np.interp(x, self._ratios, self._levels), self._ratios
        )


def table_arguments(table: Tabulated) -> dict[str, FloatArray]:
    """What makes this table again. No attribute can hold them, as `psd` is a method."""
    doppler_hz, ratios, levels = table.__getstate__().values()
    return {"frequencies_hz": ratios * doppler_hz, "psd": levels}
