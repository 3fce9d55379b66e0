# SPDX-License-Identifier: GPL-3.0-or-later
"""The antenna panels of 3GPP TR 38.901, section 7.3: where their ports are, and what they hear."""

import inspect
import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import ComplexArray, FloatArray, integer, real, real_vector, refusal
from .._base.model import Model, real_array
from .._base.per_path import is_list
from ._element import Element, checked_element, direction, field, rotation
from ._geometry import MAX_ANTENNAS, MAX_POSITION

_MAX_ROWS = 1024
_UPRIGHT = "(vertical, horizontal)"


class Panel(Model):
    """Rows and columns of polarised elements, which face +x until they are turned.

    Azimuth runs from +x towards +y, and zenith from +z. Ports count down a column first, then
    along the columns, through the slants, and down and along the panels. `len` gives their number.

    Args:
        rows: The elements down each column of one panel.
        columns: The columns of one panel.
        slants_deg: The slant of each element at one place: 0 is vertical, and (45, -45) a cross.
        spacing: (vertical, horizontal) between elements, in wavelengths.
        panels: The (vertical, horizontal) number of panels.
        panel_spacing: From centre to centre. With None the panels continue one grid.
        element: "isotropic", "38.901" (8 dBi, 65 degrees wide), a density from `fading.angles` as
            the pattern in azimuth, or a function of arrays (azimuth_deg, zenith_deg) giving dBi.
        orientation_deg: (bearing, downtilt, slant): the turns about z, then y, then x.
        travel_deg: The (azimuth, zenith) towards which this end moves.
        subarray_rows: Joins each run of this many elements down a column into one port.
        subarray_zenith_deg: The panel's own zenith to which those runs are steered.
        polarization_model: 2 slants the field alike in every direction; 1 turns the element.
    """

    rows: int
    columns: int
    slants_deg: tuple[float, ...]
    spacing: tuple[float, ...]
    panels: tuple[int, ...]
    panel_spacing: tuple[float, ...] | None
    element: Element
    orientation_deg: tuple[float, ...]
    travel_deg: tuple[float, ...]
    subarray_rows: int
    subarray_zenith_deg: float
    polarization_model: int

    def __init__(
        self,
        rows: int = 1,
        columns: int = 1,
        slants_deg: ArrayLike = (0,),
        *,
        spacing: ArrayLike = (0.5, 0.5),
        panels: ArrayLike = (1, 1),
        panel_spacing: ArrayLike | None = None,
        element: Element = "isotropic",
        orientation_deg: ArrayLike = (0, 0, 0),
        travel_deg: ArrayLike = (0, 90),
        subarray_rows: int = 1,
        subarray_zenith_deg: float = 90,
        polarization_model: int = 2,
    ) -> None:
        counts = enumerate(_numbers("panels", panels, _UPRIGHT))
        super().__init__(
            rows=integer("rows", rows, 1, _MAX_ROWS),
            columns=integer("columns", columns, 1, MAX_ANTENNAS),
            slants_deg=_slants(slants_deg),
            spacing=_numbers("spacing", spacing, _UPRIGHT, 0, MAX_POSITION),
            panels=tuple(integer(f"panels[{i}]", count, 1, MAX_ANTENNAS) for i, count in counts),
            panel_spacing=None
            if panel_spacing is None
            else _numbers("panel_spacing", panel_spacing, _UPRIGHT, 0, MAX_POSITION),
            element=checked_element(element),
            orientation_deg=_numbers(
                "orientation_deg", orientation_deg, "(bearing, downtilt, slant)"
            ),
            travel_deg=_numbers("travel_deg", travel_deg, "(azimuth, zenith)"),
            subarray_rows=integer("subarray_rows", subarray_rows, 1, _MAX_ROWS),
            subarray_zenith_deg=real("subarray_zenith_deg", subarray_zenith_deg, 0, 180),
            polarization_model=integer("polarization_model", polarization_model, 1, 2),
        )
        real("travel_deg[1]", self.travel_deg[1], 0, 180)
        self._check_layout()

    def __len__(self) -> int:
        return math.prod(self._port_shape)

    def __repr__(self) -> str:
        """Only what is not usual, so that an error can show all of it."""
        defaults = inspect.signature(Panel).parameters
        given = [f"{k}={v!r}" for k, v in self.__getstate__().items() if v != defaults[k].default]
        return f"Panel({', '.join(given)})"

    @property
    def positions(self) -> FloatArray:
        """Each port's centre as (x, y, z) in wavelengths, once the panel is turned."""
        panel_column, panel_row, _, column, run = np.indices(self._port_shape).reshape(5, -1)
        (down, along), (panel_down, panel_along) = self.spacing, self._pitch
        y = column * along + panel_column * panel_along
        z = -run * self.subarray_rows * down - panel_row * panel_down
        own = np.column_stack([np.zeros_like(y), y - y.mean(), z - z.mean()])
        return own @ rotation(*self.orientation_deg).T

    def response(self, azimuth_deg: ArrayLike, zenith_deg: ArrayLike = 90) -> ComplexArray:
        """Each port's (theta, phi) field towards these directions: (..., port, 2).

        It holds the element's gain and the phase of the port's place. Its conjugate steers a beam.
        """
        azimuth = real_array("azimuth_deg", azimuth_deg)
        zenith = real_array("zenith_deg", zenith_deg)
        try:
            azimuth, zenith = np.broadcast_arrays(azimuth, zenith)
        except ValueError:
            valid = f"one angle, or of the shape of <azimuth_deg>, {azimuth.shape}"
            raise refusal("zenith_deg", zenith_deg, valid) from None
        turn, towards = rotation(*self.orientation_deg), direction(azimuth, zenith)
        fields = field(
            self.element, self.slants_deg, self.polarization_model, turn, azimuth, zenith
        )
        slant_of_port = np.indices(self._port_shape)[2].ravel()
        phasors = np.exp(2j * np.pi * (towards @ self.positions.T))
        phasors *= self._subarray_factor(towards @ turn[:, 2])[..., np.newaxis]
        return fields[..., slant_of_port, :] * phasors[..., np.newaxis]

    @property
    def _port_shape(self) -> tuple[int, ...]:
        """With the fastest count last."""
        runs = self.rows // self.subarray_rows
        return self.panels[1], self.panels[0], len(self.slants_deg), self.columns, runs

    @property
    def _pitch(self) -> tuple[float, ...]:
        return self.panel_spacing or (self.rows * self.spacing[0], self.columns * self.spacing[1])

    def _subarray_factor(self, own_cosines: FloatArray) -> FloatArray:
        """The sum over a run, whose weights have unit power. About its centre, that is real."""
        count = self.subarray_rows
        heights = (np.arange(count) - (count - 1) / 2) * self.spacing[0]
        missed = own_cosines - math.cos(math.radians(self.subarray_zenith_deg))
        return np.cos(2 * np.pi * np.multiply.outer(missed, heights)).sum(-1) / math.sqrt(count)

    def _check_layout(self) -> None:
        if self.rows % self.subarray_rows:
            valid = f"a divisor of <rows> ({self.rows})"
            raise refusal("subarray_rows", self.subarray_rows, valid)
        if self.subarray_rows == 1 and self.subarray_zenith_deg != 90:
            valid = "left out unless <subarray_rows> is over 1 (<orientation_deg> tilts the panel)"
            raise refusal("subarray_zenith_deg", self.subarray_zenith_deg, valid)
        if len(self) > MAX_ANTENNAS:
            ports = "the number of ports (<rows> / <subarray_rows> x <columns> x slants x <panels>)"
            raise refusal(ports, len(self), f"at most {MAX_ANTENNAS}")
        if self.panel_spacing is not None and self.panels == (1, 1):
            valid = "left out for one panel (<spacing> is between elements)"
            raise refusal("panel_spacing", self.panel_spacing, valid)
        for axis, count in enumerate((self.rows, self.columns)):
            size = (count - 1) * self.spacing[axis]
            if self.panel_spacing and self.panels[axis] > 1 and self.panel_spacing[axis] <= size:
                valid = f"more than a panel's own {size:g} wavelengths, as it is centre to centre"
                raise refusal(f"panel_spacing[{axis}]", self.panel_spacing[axis], valid)
            if size + (self.panels[axis] - 1) * self._pitch[axis] > MAX_POSITION:
                valid = f"small enough that all elements lie within {MAX_POSITION:g} wavelengths"
                raise refusal("spacing", self.spacing, valid)


def _slants(slants_deg: ArrayLike) -> tuple[float, ...]:
    slants = tuple(real_vector("slants_deg", slants_deg, -360, 360).tolist())
    # MATLAB's Size and our flag's 2x4x2 have the number of polarisations in this place.
    if np.ndim(slants_deg) == 0 and slants[0] in (1, 2):
        valid = "angles, such as (0,) or (45, -45), and not the number of polarisations"
        raise refusal("slants_deg", slants_deg, valid)
    return slants


def _numbers(
    name: str, value: object, form: str, low: float = -360, high: float = 360
) -> tuple[float, ...]:
    if not is_list(value) or len(value) != form.count(",") + 1:
        raise refusal(name, value, form)
    return tuple(real(f"{name}[{index}]", each, low, high) for index, each in enumerate(value))
