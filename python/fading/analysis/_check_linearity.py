# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that the gain does not depend on the input's phase or size.

Each pulse is sent times a random symbol, and its echoes are divided by that symbol. What is left of
a linear channel is independent of the symbols, so its scatter follows from the measured values.
"""

from dataclasses import replace

import numpy as np

from .._base.draws import uniform
from ._findings import Findings
from ._probes import Pulse, ray_shifts_hz, train
from ._rays import AMPLITUDE_ALLOWANCE
from ._rows import judged
from ._scatter import SIGMAS
from ._sounder import Sounder
from ._theory import Blend, Theory

_PULSES_PER_FADE, _SAMPLES_PER_FADE = 0.2, 4
_MOST_LAG = 8
_SMALL_SIZE = 0.25
# Of the phases of two symbols. A conjugate turns twice as the symbol does, and a magnitude once.
_TURNS = ((1, 0), (1, 1), (2, 0), (2, 2))


def check_linearity(sounder: Sounder) -> Findings:
    pulse = Pulse(sounder)
    sent, taps, period = pulse.samples, pulse.peaks(), pulse.shortest_period()
    if sounder.memory == 0:
        sent, taps, period = np.ones(1), np.array([0]), 1
    sent = np.outer(np.exp(1j * np.arange(sounder.inputs)), sent)
    per_fade = max(_PULSES_PER_FADE, _SAMPLES_PER_FADE / period)
    bursts = train(sounder, sent, period, taps, sounder.outputs, per_fade)
    draws = uniform(0, "verify symbols", 0, (2, bursts.count))
    phases, signs = np.exp(2j * np.pi * draws[0]), np.where(draws[1] < 0.5, -1, 1)
    symbols = phases * np.where(signs < 0, _SMALL_SIZE, 1)
    gains = sounder.record("random symbols", replace(bursts, symbols=symbols))
    gains /= symbols[:, np.newaxis, np.newaxis]

    # Only a pulse that met much the same channel can show what another's phase should be.
    lags = np.arange(1, _MOST_LAG + 1)
    coherence = _coherence(sounder.theory, lags * period / sounder.theory.samp_rate)
    lag = lags[coherence.argmax()]
    powers = np.sum(np.abs(gains) ** 2, axis=1)
    products = np.sum(gains[lag:] * gains[:-lag].conj(), axis=1)
    trials = [(phases[lag:] ** a / phases[:-lag] ** b, products) for a, b in _TURNS]
    trials += [(phases**2, powers), (signs, powers)]
    scale = np.maximum(powers.mean(axis=0), AMPLITUDE_ALLOWANCE**2)
    errors = [np.abs(u @ (v - v.mean(axis=0))) / len(v) / scale for u, v in trials]
    rooms = [SIGMAS * v.std(axis=0) / len(v) ** 0.5 / scale for _, v in trials]

    def note(index: int) -> str:
        what = "size" if index // sounder.outputs == len(trials) - 1 else "phase"
        return f"how far the gain follows the input's {what}"

    room = np.array(rooms) + 2 * AMPLITUDE_ALLOWANCE
    return Findings([judged("Linearity error", errors, 0, room, coherence.max(), note)])


def _coherence(theory: Theory, lags_s: np.ndarray) -> np.ndarray:
    turns = np.exp(2j * np.pi * np.outer(lags_s, ray_shifts_hz(theory)))
    acf = turns @ [ray.power for ray in theory.rays]
    if theory.fading:
        acf += theory.fading_power * Blend.of(theory.fading, theory.offset_hz).acf(lags_s)
    return np.abs(acf)
