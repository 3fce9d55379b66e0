# SPDX-License-Identifier: GPL-3.0-or-later
"""The path loss and shadowing of 3GPP TR 38.901, table 7.4.1-1."""

from typing import ClassVar

import numpy as np
from numpy import log10 as lg

from .._base.checks import FloatArray, flag
from ._models import LIGHT_M_S, PathLoss, Span, above_ground

# The standard takes light at 3e8 m/s in its breakpoints.
_NOMINAL = LIGHT_M_S / 3e8

Pair = tuple[float, float]


class _Scenario(PathLoss):
    """The higher antenna is the base station. Pairs are (without, with) a line of sight."""

    los: bool
    _deviations_db: ClassVar[Pair]
    _correlations_m: ClassVar[Pair]

    def __init__(self, los: bool) -> None:
        super().__init__(los=flag("los", los))

    def gains(self, span: Span) -> np.ndarray:
        loss_db = self._los_db(span, span.carrier_hz / 1e9)
        if not self.los:
            loss_db = np.maximum(loss_db, self._nlos_db(span, span.carrier_hz / 1e9))
        return 10 ** (-np.maximum(loss_db, 0) / 20)

    def breach(self, span: Span) -> str:
        ranges = {"a carrier": (np.array(span.carrier_hz / 1e9), 0.5, 100, "GHz")}
        for what, (values, low, high, unit) in (ranges | self._ranges(span)).items():
            if (outside := values[(values < low) | (values > high)]).size:
                return (
                    f"the {type(self).__name__} path loss holds for {what} from {low:g} to "
                    f"{high:g} {unit}, got {outside[0]:.4g} {unit}; its formula is still used"
                )
        return ""

    def shadowing(self, span: Span) -> tuple[float, float]:
        return self._deviations_db[self.los], self._correlations_m[self.los]

    def _los_db(self, span: Span, ghz: float) -> FloatArray:
        raise NotImplementedError

    def _nlos_db(self, span: Span, ghz: float) -> FloatArray:
        raise NotImplementedError

    def _ranges(self, span: Span) -> dict[str, tuple[FloatArray, float, float, str]]:
        raise NotImplementedError


class _Urban(_Scenario):
    _at_1_m_db: ClassVar[float]
    _slope_db: ClassVar[float]

    def check(self, span: Span) -> None:
        above_ground(self, span)

    def _los_db(self, span: Span, ghz: float) -> FloatArray:
        # Heights count from the effective ground, 1 m up.
        heights = np.maximum(span.high_m - 1, 0.01) * np.maximum(span.low_m - 1, 0.01)
        break_m = np.hypot(4 * heights * _NOMINAL / span.wavelength_m, span.high_m - span.low_m)
        beyond_db = (40 - self._slope_db) * lg(np.maximum(span.range_m / break_m, 1))
        return self._at_1_m_db + self._slope_db * lg(span.range_m) + 20 * lg(ghz) + beyond_db

    def _ranges(self, span: Span) -> dict[str, tuple[FloatArray, float, float, str]]:
        return {
            "a ground distance": (span.ground_m, 10, 5000, "m"),
            "a terminal's height": (span.low_m, 1.5, 22.5, "m"),
        }


class UMa(_Urban):
    """An urban macrocell, with its base station at about 25 m."""

    usual_heights_m = (25.0, 1.5)
    _deviations_db, _correlations_m = (6, 4), (50, 37)
    _at_1_m_db, _slope_db = 28, 22

    def _nlos_db(self, span: Span, ghz: float) -> FloatArray:
        return 13.54 + 39.08 * lg(span.range_m) + 20 * lg(ghz) - 0.6 * (span.low_m - 1.5)


class UMi(_Urban):
    """An urban microcell in a street canyon, with its base station at about 10 m."""

    usual_heights_m = (10.0, 1.5)
    _deviations_db, _correlations_m = (7.82, 4), (13, 10)
    _at_1_m_db, _slope_db = 32.4, 21

    def _nlos_db(self, span: Span, ghz: float) -> FloatArray:
        return 22.4 + 35.3 * lg(span.range_m) + 21.3 * lg(ghz) - 0.3 * (span.low_m - 1.5)


class InH(_Scenario):
    """An indoor office."""

    usual_heights_m = (3.0, 1.5)
    _deviations_db, _correlations_m = (8.03, 3), (6, 10)

    def _los_db(self, span: Span, ghz: float) -> FloatArray:
        return 32.4 + 17.3 * lg(span.range_m) + 20 * lg(ghz)

    def _nlos_db(self, span: Span, ghz: float) -> FloatArray:
        return 17.3 + 38.3 * lg(span.range_m) + 24.9 * lg(ghz)

    def _ranges(self, span: Span) -> dict[str, tuple[FloatArray, float, float, str]]:
        return {"a distance": (span.range_m, 1, 150, "m")}


class RMa(_Scenario):
    """A rural macrocell, among buildings 5 m high in streets 20 m wide."""

    usual_heights_m = (35.0, 1.5)
    _deviations_db, _correlations_m = (8, 4), (120, 37)
    _BUILDING_M, _STREET_M = 5, 20
    _FAR_DEVIATION_DB = 6

    def check(self, span: Span) -> None:
        above_ground(self, span)

    def shadowing(self, span: Span) -> tuple[float, float]:
        deviation_db, correlation_m = super().shadowing(span)
        is_far = self.los and span.ground_m[0] > self._break_m(span)[0]
        return self._FAR_DEVIATION_DB if is_far else deviation_db, correlation_m

    def _break_m(self, span: Span) -> FloatArray:
        return 2 * np.pi * span.high_m * span.low_m * _NOMINAL / span.wavelength_m

    def _los_db(self, span: Span, ghz: float) -> FloatArray:
        # The standard's two formulas meet where the straight distance is the breakpoint.
        near_m, height = np.minimum(span.range_m, self._break_m(span)), self._BUILDING_M
        return (
            20 * lg(40 * np.pi * near_m * ghz / 3)
            + 0.03 * height**1.72 * lg(near_m)
            - 0.044 * height**1.72
            + 0.002 * near_m * lg(height)
            + 40 * lg(span.range_m / near_m)
        )

    def _nlos_db(self, span: Span, ghz: float) -> FloatArray:
        height, base_m = self._BUILDING_M, span.high_m
        return (
            161.04
            - 7.1 * lg(self._STREET_M)
            + 7.5 * lg(height)
            - (24.37 - 3.7 * (height / base_m) ** 2) * lg(base_m)
            + (43.42 - 3.1 * lg(base_m)) * (lg(span.range_m) - 3)
            + 20 * lg(ghz)
            - (3.2 * lg(11.75 * span.low_m) ** 2 - 4.97)
        )

    def _ranges(self, span: Span) -> dict[str, tuple[FloatArray, float, float, str]]:
        return {
            "a carrier": (np.array(span.carrier_hz / 1e9), 0.5, 30, "GHz"),
            "a ground distance": (span.ground_m, 10, 10_000 if self.los else 5000, "m"),
            "a base station's height": (span.high_m, 10, 150, "m"),
            "a terminal's height": (span.low_m, 1, 10, "m"),
        }
