# SPDX-License-Identifier: GPL-3.0-or-later
"""From a resolved link to the engine's spec."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import _native
from .._base.checks import ComplexArray
from .._link import limits
from .._link.changes import Change
from .._link.link import Resolved
from .._link.pulses import live_delay_filters
from .._link.terms import Lines, Noise, Term
from .shaping import shaping_for

_SAMPLE_BYTES = 8
_NOISE_BYTES_PER_TAP = 10
# What the engine may spend on frequency responses, and the most that one gain can need of it.
_RESPONSE_BUDGET_BYTES = 256e6
_RESPONSE_BYTES_PER_GAIN = 2 * 16_384 * _SAMPLE_BYTES
_LINE_SPARE_SAMPLES = 75_000


def build_spec(resolved: Resolved) -> _native.Spec:
    """Designs the faders' filters, and refuses a channel that would take too much memory."""
    link, model, pulses = resolved.link, resolved.model, resolved.pulses
    options = link.options.as_dict()
    _check_memory(resolved)
    fields = {name: options[name] for name in ("reverse", "seed", "start_sample", "threads")}
    if options["max_delay_s"] > 0:
        fields["delay_filters"] = list(live_delay_filters(options["passband_fraction"]))
    fields |= {
        "limits": vars(resolved.limits),
        "num_tx": model.tx.count,
        "num_rx": model.rx.count,
        "interpolation": link.oversampling,
        "latency": resolved.latency,
        "kernel": options["_kernel"],
        "reference_doppler_hz": model.reference_doppler_hz or 1,
        "initial": command(resolved.start)["values"],
        "paths": [
            {"first_tap": first, "pulse": taps, "terms": list(map(_term, terms))}
            for first, taps, terms in zip(pulses.first_taps, pulses.taps, model.terms, strict=True)
        ],
        "scripts": [
            vars(script) | {"changes": map(command, script.changes)} for script in link.timeline
        ],
    }
    return _native.Spec(fields)


def constant_spec(gains: ComplexArray, seed: int = 0) -> _native.Spec:
    """A channel that is one fixed matrix. It has no use for a sample rate."""
    path = {"pulse": np.ones(1), "terms": [_term(Term(Lines.one(), gains.reshape(-1, 1)))]}
    counts = {"num_rx": gains.shape[0], "num_tx": gains.shape[1]}
    return _native.Spec({"limits": {"samp_rate": 1}, "seed": seed, "paths": [path], **counts})


def command(change: Change) -> dict[str, Any]:
    """A checked change as the engine takes it, with minus infinity for None."""
    values = {name: -math.inf if v is None else float(v) for name, v in change.values.items()}
    return vars(change) | {"values": values}


def _term(term: Term) -> dict[str, Any]:
    source = term.source
    fields = {
        key: vars(term)[key] for key in ("left", "right", "weight", "role", "follows_doppler")
    }
    fields["fastest_hz"] = source.fastest_hz
    if isinstance(source, Lines):
        fields["rows"], fields["columns"], _ = source.cycles.shape
        frequencies_hz = np.broadcast_to(source.frequencies_hz, source.cycles.shape)
        return fields | {"ray_hz": frequencies_hz, "ray_cycles": source.cycles}
    shaping, doppler_hz = shaping_for(source.doppler.scaled_to(1)), source.doppler.doppler_hz
    fields["rows"], fields["columns"] = source.shape
    centre_hz = shaping.centre * doppler_hz + source.shift_hz
    rates = {"rate_hz": shaping.rate * doppler_hz, "centre_hz": centre_hz}
    return fields | rates | {"filter": shaping.filter}


def _check_memory(resolved: Resolved) -> None:
    link, model = resolved.link, resolved.model
    gains = len(model.paths) * model.tx.count * model.rx.count
    responses = min(gains * _RESPONSE_BYTES_PER_GAIN, _RESPONSE_BUDGET_BYTES)
    longest = max(resolved.pulses.first_taps) + link.options.max_delay_s * link.samp_rate
    history = resolved.num_inputs * (longest + _LINE_SPARE_SAMPLES) * _SAMPLE_BYTES
    limits.check_memory(sum(_fader_bytes(resolved)) + responses, link.options.threads, history)


def _fader_bytes(resolved: Resolved) -> Iterator[int]:
    for source in (term.source for path in resolved.model.terms for term in path):
        if isinstance(source, Noise):
            taps = shaping_for(source.doppler.scaled_to(1)).taps
            yield math.prod(source.shape) * len(taps) * _NOISE_BYTES_PER_TAP
        else:
            yield source.cycles.size * limits.RAY_BYTES
