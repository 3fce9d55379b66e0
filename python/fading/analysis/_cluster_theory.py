# SPDX-License-Identifier: GPL-3.0-or-later
"""What clusters promise. Each pair of ports has its own power and spectrum."""

from dataclasses import replace

import numpy as np

from .._base.checks import ComplexArray, FloatArray, refusal
from .._link.covariance import gain_indices, speed
from .._link.terms import Lines, Noise, Term
from .._runtime.channel import OpenChannel
from ._comb import Comb
from ._probes import compared_ports
from ._theory import Blend, Fading, Ray, Theory

_LEAST_POWER = 1e-30


def first_pair(channel: OpenChannel, whole: Theory) -> Theory:
    """`whole`, with its paths as the first output has them from the first input."""
    if whole.sinusoids:
        valid = "left out to verify clusters, as no one run of the standard's rays has their theory"
        raise refusal("method", "sinusoids", valid)
    resolved, now = channel.resolved, channel.settings()
    ports = compared_ports(channel.num_inputs, channel.num_outputs)
    pairs = gain_indices(resolved, *ports)
    fading, rays, combs = [], [], []
    for path, terms in zip(resolved.model.paths, resolved.model.terms, strict=True):
        delay_s = path.delay_s + whole.common_delay_s
        for term in terms:
            if isinstance(term.source, Lines) and term.share(now["k_db"]):
                shift_hz = float(term.source.frequencies_hz[0]) * speed(term, resolved, now)
                rays.append(
                    Ray(term.share(now["k_db"]) * _powers(term, pairs)[0], delay_s, shift_hz)
                )
        bands = [(term, term.source) for term in terms if isinstance(term.source, Noise)]
        powers = np.array([term.share(now["k_db"]) * _powers(term, pairs) for term, _ in bands]).T
        if scale := speed(terms[0], resolved, now):
            shifts_hz = [scale * band.shift_hz for _, band in bands]
            width_hz = scale * 2 * bands[0][1].doppler.doppler_hz
            combs.append([(Comb(shifts_hz, each, width_hz), each.sum()) for each in powers])
            ends = _at_each_end(
                np.sum([term.covariance(0, pairs) for term, _ in bands], 0), ports[1]
            )
            fading.append(Fading(powers[0].sum(), delay_s, combs[-1][0][0], *ends))
        else:
            rays.append(Ray(powers[0].sum(), delay_s, 0, is_frozen=True))
    total = sum(each.power for each in fading) + sum(each.power for each in rays)
    # Ports that differ only in their place have one spectrum.
    blends = [Blend(dict(pair), whole.offset_hz) for pair in zip(*combs, strict=True)]
    return replace(
        whole,
        power=total * whole.power / sum(path.power for path in resolved.model.paths),
        fading=tuple(replace(each, power=each.power / total) for each in fading),
        rays=tuple(replace(each, power=each.power / total) for each in rays),
        pair_blends=tuple({f"{each.spread_hz:.9g}": each for each in blends}.values()),
    )


def _powers(term: Term, pairs: np.ndarray) -> FloatArray:
    return np.maximum(term.covariance(0, pairs).diagonal().real, _LEAST_POWER)


def _at_each_end(covariance: ComplexArray, outputs: int) -> tuple[ComplexArray, ComplexArray]:
    """The correlation of the inputs at the first output, and of the outputs at the first input."""
    sizes = np.sqrt(np.maximum(np.diagonal(covariance).real, _LEAST_POWER))
    correlation = covariance / np.outer(sizes, sizes)
    return correlation[::outputs, ::outputs], correlation[:outputs, :outputs]
