# SPDX-License-Identifier: GPL-3.0-or-later
"""The covariance that a channel's terms promise. Nothing here comes from the engine."""

from collections.abc import Mapping

import numpy as np

from .._base.checks import ComplexArray, refusal
from .link import Resolved
from .terms import Shadow, Term

Settings = Mapping[str, float | None]


def covariance(
    resolved: Resolved,
    now: Settings,
    lag_s: float,
    ports: tuple[int, int] | None = None,
    fades: bool | None = None,
) -> ComplexArray:
    """E[vec H(t) vec H(t - lag)^H] as (path, N, N), with the live values held at `now`.

    Args:
        resolved: The channel.
        now: Its `settings()`.
        lag_s: The lag.
        ports: Keeps only so many of the first inputs, and of the first outputs.
        fades: Keeps only the terms that fade, or only those that do not.
    """
    gains = gain_indices(resolved, *ports or (resolved.num_inputs, resolved.num_outputs))
    result = np.zeros((len(resolved.model.terms), gains.size, gains.size), complex)
    section = resolved.model.sections[int(now["profile"] or 0)]
    if section.tracks or resolved.model.route:
        valid = "one that fades at random, as a trace's moving paths have no covariance in theory"
        raise refusal("profile", section.profile, valid)
    for path in section.paths:
        for term in resolved.model.terms[path]:
            scale = speed(term, resolved, now)
            if fades in (None, scale > 0 and term.has_spread):
                result[path] += term.share(now["k_db"]) * term.covariance(lag_s * scale, gains)
    turn = 2j * np.pi * (now["frequency_offset_hz"] or 0) * lag_s
    level_db = resolved.level_db + (now["output_gain_db"] or 0) - (now["path_loss_db"] or 0)
    result *= 10 ** (level_db / 10) * np.exp(turn)
    for factor in resolved.factors:
        if isinstance(factor, Shadow):
            result *= factor.mean_product(lag_s)
    return result


def gain_indices(resolved: Resolved, inputs: int, outputs: int) -> np.ndarray:
    """Where each entry of vec H stands among a term's gains."""
    model = resolved.model
    by_rows = np.arange(model.rx.count * model.tx.count).reshape(model.rx.count, -1)
    return (by_rows if resolved.link.options.reverse else by_rows.T)[:inputs, :outputs].ravel()


def speed(term: Term, resolved: Resolved, now: Settings) -> float:
    """The factor by which the live Doppler scales the term's frequencies."""
    reference_hz = resolved.model.reference_doppler_hz
    return (now["doppler_hz"] or 0) / reference_hz if term.follows_doppler and reference_hz else 1
