# SPDX-License-Identifier: GPL-3.0-or-later
"""What a path loss model gives, and the three that follow from geometry alone."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray, real, real_vector, refusal
from .._base.constants import LIGHT_M_S
from .._base.model import Model, plain, real_array


@dataclass(frozen=True, eq=False)
class Span:
    """Two antennas at a number of moments: the ground between them, and their heights."""

    ground_m: FloatArray
    high_m: FloatArray
    low_m: FloatArray
    carrier_hz: float

    @property
    def wavelength_m(self) -> float:
        return LIGHT_M_S / self.carrier_hz

    @property
    def range_m(self) -> FloatArray:
        """The straight distance, but no less than that at which free space has no loss."""
        straight_m = np.hypot(self.ground_m, self.high_m - self.low_m)
        return np.maximum(straight_m, self.wavelength_m / (4 * np.pi))


class PathLoss(Model):
    """The base of the models. Only `loss_db` is meant to last; the rest may change."""

    usual_heights_m = (0.0, 0.0)

    def loss_db(
        self, distance_m: ArrayLike, carrier_hz: float, heights_m: ArrayLike | None = None
    ) -> Any:
        """The median loss over a distance along the ground. It warns outside the model's range.

        `heights_m` holds both antennas' heights, in either order. They default to the model's
        usual ones, which are level for free space and log-distance.
        """
        ground_m = real_array("distance_m", distance_m, 1e12)
        if (ground_m < 0).any():
            raise refusal("distance_m", distance_m, "at least 0")
        given = real_vector("heights_m", self.usual_heights_m if heights_m is None else heights_m)
        if len(given) != 2:
            raise refusal("heights_m", heights_m, "two heights, one for each antenna")
        high_m, low_m = (np.full(ground_m.shape, each) for each in (given.max(), given.min()))
        span = Span(ground_m, high_m, low_m, real("carrier_hz", carrier_hz, 1, 1e16))
        self.check(span)
        if breach := self.breach(span):
            warnings.warn(breach, stacklevel=2)
        with np.errstate(divide="ignore"):
            return plain(-20 * np.log10(abs(self.gains(span))))

    def gains(self, span: Span) -> np.ndarray:
        """Amplitudes, with any phase beyond that of the straight path."""
        raise NotImplementedError

    def check(self, span: Span) -> None:
        """Refuses places at which the formula has no value."""

    def breach(self, span: Span) -> str:
        """Says how the span leaves the range in which the model holds, if it does."""
        if (span.range_m < span.wavelength_m).any():
            return (
                f"{type(self).__name__} path loss holds beyond a wavelength, "
                f"{span.wavelength_m:.3g} m, and the antennas come closer than that"
            )
        return ""

    def shadowing(self, span: Span) -> tuple[float, float] | None:
        """The model's own deviation in dB at the first moment, and its correlation distance."""
        return None


class FreeSpace(PathLoss):
    """20 lg(4 pi d / wavelength), between isotropic antennas."""

    def __init__(self) -> None:
        super().__init__()

    def gains(self, span: Span) -> np.ndarray:
        return span.wavelength_m / (4 * np.pi * span.range_m)


class LogDistance(PathLoss):
    """`loss_db` at `at_m`, and 10 * `exponent` dB more for each tenfold distance."""

    exponent: float
    reference_db: float
    at_m: float

    def __init__(self, exponent: float, loss_db: float, at_m: float = 1) -> None:
        super().__init__(
            exponent=real("exponent", exponent, 0, 10),
            reference_db=real("loss_db", loss_db, -300, 300),
            at_m=real("at_m", at_m, 1e-6, 1e12),
        )

    def __repr__(self) -> str:
        return f"LogDistance({self.exponent:g}, {self.reference_db:g}, at_m={self.at_m:g})"

    def gains(self, span: Span) -> np.ndarray:
        return 10 ** (-self.reference_db / 20) * (span.range_m / self.at_m) ** (-self.exponent / 2)

    def breach(self, span: Span) -> str:
        if (nearest_m := span.range_m.min(initial=np.inf)) < self.at_m:
            return f"{self!r} holds from {self.at_m:g} m on, got {nearest_m:.4g} m"
        return ""


class TwoRay(PathLoss):
    """The straight path, plus one that flat ground at z = 0 reflects with a gain of -1.

    Their sum is exact at the carrier, and is applied across the whole band.
    """

    usual_heights_m = (1.5, 1.5)

    def __init__(self) -> None:
        super().__init__()

    def gains(self, span: Span) -> np.ndarray:
        straight_m = span.range_m
        product = 4 * span.high_m * span.low_m
        # The difference of two nearly equal lengths, in a form that keeps its digits.
        excess_m = product / (np.sqrt(straight_m**2 + product) + straight_m)
        turn = np.exp(-2j * np.pi * excess_m / span.wavelength_m)
        return span.wavelength_m / (4 * np.pi) * (1 / straight_m - turn / (straight_m + excess_m))

    def check(self, span: Span) -> None:
        above_ground(self, span)


def above_ground(model: PathLoss, span: Span) -> None:
    if (lowest_m := span.low_m.min(initial=np.inf)) <= 0:
        subject = f"each antenna's height, z, for {type(model).__name__} <path_loss>"
        raise refusal(subject, lowest_m, "above the ground at 0")
