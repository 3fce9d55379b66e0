# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks the pairs of antennas against the channel's `covariance`, on snapshots a fade apart."""

import numpy as np

from .._base.checks import ComplexArray, FloatArray
from . import _drawing, _estimators
from ._check_doppler import CORRELATION_ALLOWANCE, why_no_fading, without_rays
from ._findings import Findings, none_apply
from ._probes import compared_ports, ray_shifts_hz, snapshots
from ._rays import AMPLITUDE_ALLOWANCE
from ._rows import Row, judged, skipped
from ._scatter import Scatter
from ._sounder import Sounder
from ._theory import Blend

_FADING, _DIRECT = "Spatial correlation error", "Direct steering error"
# A pair that is weaker than this beside the strongest is lost in that one's rounding.
_WEAKEST_PAIR = 1e-9


def check_antennas(sounder: Sounder) -> Findings:
    """Each input sends a tone in its turn, and the theory allows for the time between them."""
    theory = sounder.theory
    if sounder.inputs == sounder.outputs == 1:
        return none_apply((_FADING, _DIRECT), "one antenna at each end")
    no_fading, no_rays = why_no_fading(theory), _why_no_rays(sounder)
    if no_fading and no_rays:
        return Findings([skipped(_FADING, no_fading), skipped(_DIRECT, no_rays)])
    ports = inputs, outputs = compared_ports(sounder.inputs, sounder.outputs)
    turn = sounder.memory + 1
    pattern = np.eye(sounder.inputs, inputs, dtype=np.complex64).repeat(turn, axis=1)
    ends = turn * np.arange(1, inputs + 1) - 1
    rays, fading, rate_hz = snapshots(sounder, "a tone on each input", pattern, ends, outputs, 0)

    expected = _expected(sounder, ports, turn, fades=True)
    blends = theory.pair_blends or [Blend.of(theory.fading, theory.offset_hz)] * bool(theory.fading)
    scatters = [Scatter(blend, rate_hz, len(fading), theory.sinusoids) for blend in blends]
    powers = expected.diagonal().real
    if no_rays:
        direct = skipped(_DIRECT, no_rays)
    else:
        stray = max((s.amplitude_tolerance(ray_shifts_hz(theory)) for s in scatters), default=0)
        steered = _expected(sounder, ports, turn, fades=False)
        direct = _direct(sounder, rays, steered, stray * np.sqrt(powers), rate_hz)
    notes = [f"Antennas: {len(fading):,} snapshots of a tone on each input in turn."]
    if ports != (sounder.inputs, sounder.outputs):
        notes.append(f"Only the first {inputs} inputs and {outputs} outputs are compared.")
    if no_fading:
        return Findings([skipped(_FADING, no_fading), direct], notes=notes)

    sizes = np.sqrt(np.maximum(powers, _WEAKEST_PAIR * powers.max()))
    measured = _estimators.spatial_correlation(fading / sizes)
    expected /= np.outer(sizes, sizes)
    room = max(scatter.tolerance() for scatter in scatters) + CORRELATION_ALLOWANCE
    note = f"largest complex error among {len(expected)} antenna pairs"
    row = judged(_FADING, np.abs(measured - expected), 0, room, 1, note)
    if (coherence := np.abs(blends[0].acf((ends - ends[0]) / theory.samp_rate)).min()) < 0.9:
        notes.append(
            f"The fading is so fast that inputs keep as little as {coherence:.0%} of their "
            "correlation from one turn to another, which weakens that check."
        )
    return Findings(
        [row, direct],
        {_FADING: lambda axes: _drawing.draw_matrix(axes, measured, expected)},
        notes,
        without_rays(theory, _FADING),
    )


def _why_no_rays(sounder: Sounder) -> str | None:
    rays = sounder.theory.rays
    if not rays:
        return "no direct ray or static path"
    if any(ray.is_frozen for ray in rays):
        return "a path at 0 Hz is one random draw"
    if len({ray.shift_hz for ray in rays}) < len(rays):
        return "several rays share a shift, so a tone cannot part them"
    return None


def _expected(sounder: Sounder, ports: tuple[int, int], turn: int, fades: bool) -> ComplexArray:
    """Summed over the paths, with each input `turn` samples after the one before."""
    theory, (inputs, outputs) = sounder.theory, ports
    later = np.arange(inputs).repeat(outputs)
    turns = np.subtract.outer(later, later)
    result = np.zeros(turns.shape, complex)
    for count in range(inputs):
        lagged = sounder.covariance(count * turn / theory.samp_rate, ports, fades).sum(axis=0)
        result = np.where(
            turns == count, lagged, np.where(turns == -count, lagged.conj().T, result)
        )
    return np.divide(result, theory.power, dtype=complex)


def _direct(
    sounder: Sounder, rays: ComplexArray, expected: ComplexArray, stray: FloatArray, rate_hz: float
) -> Row:
    """The products of the fitted rays, which the fading moves by `stray` in amplitude."""
    shifts_hz, sizes = ray_shifts_hz(sounder.theory), np.sqrt(expected.diagonal().real)
    apart = np.abs(np.sin(np.pi * np.subtract.outer(shifts_hz, shifts_hz) / rate_hz))
    beats = (1 / np.maximum(len(rays) * apart, 1)).sum(axis=1).max() - 1
    most = sizes + stray + AMPLITUDE_ALLOWANCE * sizes.max() * len(shifts_hz) ** 0.5
    room = np.outer(most, most) - (1 - beats) * np.outer(sizes, sizes)
    errors = np.abs(_estimators.spatial_correlation(rays) - expected)
    note = f"largest complex error in the rays' products, among {len(sizes)} antenna pairs"
    return judged(_DIRECT, errors, 0, room, max(sizes.max() ** 2, 1), note)
