# SPDX-License-Identifier: GPL-3.0-or-later
"""From a resolved link to the engine's spec."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import _native
from .._base.checks import ComplexArray
from .._link import limits
from .._link.changes import Change, LiveLimits, Script
from .._link.link import Resolved
from .._link.model import Section
from .._link.pulses import live_delay_filters
from .._link.terms import Lines, Noise, Shadow, Source, Term, Track
from .shaping import shaping_for
from .tracks import table_for

_SAMPLE_BYTES = 8
_NOISE_BYTES_PER_TAP = 10
# What the engine may spend on frequency responses, and the most that one gain can need of it.
_RESPONSE_BUDGET_BYTES = 256e6
_RESPONSE_BYTES_PER_GAIN = 2 * 16_384 * _SAMPLE_BYTES
_LINE_SPARE_SAMPLES = 75_000


def build_spec(resolved: Resolved) -> _native.Spec:
    """Designs the faders' filters, and refuses a channel that would take too much memory."""
    link, model = resolved.link, resolved.model
    options = link.options.as_dict()
    _check_memory(resolved)
    fields = {name: options[name] for name in ("reverse", "seed", "start_sample", "threads")}
    if options["max_delay_s"] > 0:
        fields["delay_filters"] = list(live_delay_filters(options["passband_fraction"]))
    if any(delay.moves for delay in resolved.delays):
        fields["pulse_filters"] = list(live_delay_filters(options["passband_fraction"]))
    if resolved.last_snapshot is not None:
        fields["last_snapshot"] = resolved.last_snapshot
    fields |= {
        "limits": vars(resolved.limits),
        "num_tx": model.tx.count,
        "num_rx": model.rx.count,
        "interpolation": link.oversampling,
        "latency": resolved.latency,
        "kernel": options["_kernel"],
        "reference_doppler_hz": model.reference_doppler_hz or 1,
        "initial": command(resolved.start)["values"],
        "paths": [_path(resolved, path) for path in range(len(model.paths))],
        "profiles": [_profile(resolved, section) for section in model.sections],
        "factors": [_source(each, False, link.samp_rate) for each in resolved.factors],
        "scripts": [script_fields(script, resolved.limits) for script in link.timeline],
        "level_db": resolved.level_db,
        "shadowing_mask": resolved.shadowing_mask,
    }
    return _native.Spec(fields)


def constant_spec(gains: ComplexArray, seed: int = 0) -> _native.Spec:
    """A channel that is one fixed matrix. It has no use for a sample rate."""
    return _native.Spec(constant_fields(gains, seed))


def constant_fields(gains: np.ndarray, seed: int) -> dict[str, Any]:
    path = {"pulse": np.ones(1), "terms": [_term(Term(Lines.one(), gains.reshape(-1, 1)), 1)]}
    counts = {"num_rx": gains.shape[0], "num_tx": gains.shape[1]}
    return {"limits": {"samp_rate": 1}, "seed": seed, "paths": [path], **counts}


def script_fields(script: Script, live: LiveLimits) -> dict[str, Any]:
    def scripted(change: Change) -> dict[str, Any]:
        """A name becomes a place here. Other values are numbers already."""
        return command(live.checked(change) if "profile" in change.values else change)

    return vars(script) | {"changes": map(scripted, script.changes)}


def command(change: Change) -> dict[str, Any]:
    """A checked change as the engine takes it, with minus infinity for None."""
    values = {name: -math.inf if v is None else float(v) for name, v in change.values.items()}
    return vars(change) | {"values": values}


def _profile(resolved: Resolved, section: Section) -> dict[str, Any]:
    samp_rate, delays = resolved.link.samp_rate, [resolved.delays[i] for i in section.paths]
    spread_s = np.ptp([delay.fixed_s for delay in delays])
    if section.tracks and section.tracks.delayed:
        spread_s = min(
            table_for(section.tracks, samp_rate).spread_s, section.tracks.delay_range_s.max()
        )
    return {"first_path": section.paths.start, "spread": math.ceil(spread_s * samp_rate)}


def _path(resolved: Resolved, path: int) -> dict[str, Any]:
    samp_rate, delay = resolved.link.samp_rate, resolved.delays[path]
    return {
        "first_tap": resolved.pulses.first_taps[path],
        "pulse": resolved.pulses.taps[path],
        "terms": [_term(term, samp_rate) for term in resolved.model.terms[path]],
        "delay_s": delay.fixed_s,
        "delay_tracks": [_track(track, samp_rate) for track in delay.tracks],
        # A knot just past the end of a piece is on its tangent, and so may be a little further.
        "reach": math.ceil(delay.range_s[1] * samp_rate) + 1 if delay.moves else 0,
    }


def _track(track: Track, samp_rate: float) -> dict[str, Any]:
    return {"table": table_for(track.tracks, samp_rate).native, "slot": track.slot}


def _term(term: Term, samp_rate: float) -> dict[str, Any]:
    source, *factors = (_source(each, term.follows_doppler, samp_rate) for each in term.sources)
    own = {key: vars(term)[key] for key in ("left", "right", "weight", "role")}
    return source | own | {"factors": factors}


def _source(source: Source, follows_doppler: bool, samp_rate: float) -> dict[str, Any]:
    fields: dict[str, Any] = {"follows_doppler": follows_doppler, "fastest_hz": source.fastest_hz}
    if isinstance(source, Track):
        fields["rows"], fields["columns"] = source.shape
        return fields | {"track": _track(source, samp_rate)}
    if isinstance(source, Shadow):
        fields["deviation_db"] = source.deviation_db
        fields["clock"] = _track(source.clock, samp_rate) if source.clock else {}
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
    longest_s = max(delay.range_s[1] for delay in resolved.delays) + link.options.max_delay_s
    longest = resolved.latency + longest_s * link.samp_rate
    history = resolved.num_inputs * (longest + _LINE_SPARE_SAMPLES) * _SAMPLE_BYTES
    tables = {section.tracks for section in model.sections}
    shared = history + sum(
        2 * (each.gains.nbytes + each.delays_s.nbytes) for each in tables if each
    )
    limits.check_memory(sum(fader_bytes(resolved)) + responses, link.options.threads, shared)


def fader_bytes(resolved: Resolved) -> Iterator[int]:
    for source in (each for path in resolved.model.terms for term in path for each in term.sources):
        if isinstance(source, Noise):
            taps = shaping_for(source.doppler.scaled_to(1)).taps
            yield math.prod(source.shape) * len(taps) * _NOISE_BYTES_PER_TAP
        elif isinstance(source, Lines):
            yield source.cycles.size * limits.RAY_BYTES
