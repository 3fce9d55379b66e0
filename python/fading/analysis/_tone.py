# SPDX-License-Identifier: GPL-3.0-or-later
"""The gain at the centre frequency, from the first input to the first output, over time."""

import math
from dataclasses import dataclass

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from ._rays import fitted_rays
from ._scatter import Scatter
from ._sounder import Sounder
from ._theory import Blend

_GAINS_PER_BANDWIDTH = 4


@dataclass(frozen=True)
class Tone:
    """Everything here is moved down by `centre_hz`, so that a narrow band needs few gains."""

    rate_hz: float
    centre_hz: float
    width_hz: float
    rays: ComplexArray
    fading: ComplexArray
    ray_shifts_hz: FloatArray
    blend: Blend | None
    scatter: Scatter | None


def measure_tone(sounder: Sounder) -> Tone:
    theory = sounder.theory
    low_hz, high_hz = (end + theory.offset_hz for end in theory.band_hz)
    width_hz = high_hz - low_hz
    step = max(math.floor(theory.samp_rate / (_GAINS_PER_BANDWIDTH * width_hz)), 1)
    rate_hz = theory.samp_rate / step
    centre_hz = 0 if max(-low_hz, high_hz) < 0.3 * rate_hz else (low_hz + high_hz) / 2
    shift_hz = theory.offset_hz - centre_hz

    gains = sounder.record("a tone", sounder.tone(step, theory.fade_s * rate_hz))[:, 0]
    gains *= np.exp(-2j * np.pi * (centre_hz / rate_hz % 1) * np.arange(len(gains)))[:, np.newaxis]
    ray_shifts_hz = np.array([ray.shift_hz + shift_hz for ray in theory.rays])
    rays = fitted_rays(gains, rate_hz, ray_shifts_hz)[:, 0]

    blend = scatter = None
    if theory.fading:
        blend = Blend.of(theory.fading, shift_hz)
        # Correlated antennas each add several faders, and so rays at one shift with any phases.
        unmixed = () if theory.mixes_faders else theory.fading
        scatter = Scatter(blend, rate_hz, len(gains), theory.sinusoids, unmixed, ray_shifts_hz)
    fading = gains[:, 0] - rays
    return Tone(rate_hz, centre_hz, width_hz, rays, fading, ray_shifts_hz, blend, scatter)
