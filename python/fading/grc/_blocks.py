# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds each block from the values in its dialog."""

import zlib
from collections.abc import Callable
from typing import Any

from .. import scenarios
from .._base import checks
from .._runtime import blocks
from . import _antennas, _fading
from ._settings import Settings

_STREAM_OPTIONS = ("start_sample", "reverse", "move_tags", "threads", "gains_every")


def build(kind: str, settings: Settings) -> Any:
    """The block. Afterwards `settings.used` holds the rows that it depends on."""
    if kind not in _BUILDERS:
        raise checks.refusal("kind", kind, "one of " + ", ".join(_BUILDERS))
    return _BUILDERS[kind](settings)


def _flat_fader(settings: Settings) -> Any:
    own = _doppler(settings) | _method(settings)
    return blocks.flat_fader(settings["samp_rate"], **own)


def _tdl_channel(settings: Settings) -> Any:
    own = settings.pick("passband_fraction")
    return _delay_line(blocks.tdl_channel, settings["samp_rate"], settings, own)


def _mimo_channel(settings: Settings) -> Any:
    own = settings.pick("passband_fraction") | _antennas.ends(settings)
    block = _delay_line(blocks.mimo_channel, settings["samp_rate"], settings, own)
    return _with_matching_ends(block, settings)


def _symbol_channel(settings: Settings) -> Any:
    rows = {"raised_cosine": ["rolloff"], "custom": ["pulse", "passband_fraction"]}
    pulse = settings.pick(*settings.choose("pulse_shape", rows), "oversampling")
    own = pulse | _antennas.ends(settings)
    block = _delay_line(blocks.symbol_channel, settings["symbol_rate"], settings, own)
    return _with_matching_ends(block, settings)


def _array_fader(settings: Settings) -> Any:
    block = blocks.array_fader(
        settings["samp_rate"],
        _fading.doppler_hz(settings),
        _antennas.elements(settings),
        _antennas.density(settings, ""),
        profile=_fading.profile(settings),
        **settings.pick("rays", "as_published", "heading_deg"),
        **settings.pick("k_db", "los_doppler_hz", "rx_los_deg"),
        **_options(settings) | settings.pick("passband_fraction"),
    )
    _check_count(settings, "num_elements", "array", max(block.num_inputs, block.num_outputs))
    return block


def _scenario(settings: Settings) -> Any:
    if settings["scenario"] == "file":
        scenario = settings.read("scenario_file", scenarios.load)
    else:
        scenario = scenarios.load(str(settings["scenario"]))
    given = settings.pick("samp_rate", *_STREAM_OPTIONS)
    if settings["seed"] is not None:
        given["seed"] = _seed(settings)
    for end in ("tx", "rx"):
        if settings[f"num_{end}"] is not None:
            given[end] = _antennas.count(settings, f"num_{end}")
    return scenario.block(**{key: value for key, value in given.items() if value is not None})


def _spatial_coloring(settings: Settings) -> Any:
    block = blocks.spatial_coloring(_antennas.correlation(settings))
    _check_count(settings, "num_streams", "correlation", block.num_inputs)
    return block


def _awgn(settings: Settings) -> Any:
    return blocks.awgn(settings["noise_db"], seed=_seed(settings))


def _delay_line(
    make: Callable[..., Any], rate_hz: Any, settings: Settings, own: dict[str, Any]
) -> Any:
    profile = _fading.profile(settings)
    options = _method(settings) | own
    if not _fading.fixes_doppler(profile):
        return make(rate_hz, profile, **_doppler(settings), **options)
    ray = settings.pick("k_db", "los_doppler_hz")
    block = make(rate_hz, profile, **ray, **options)
    if settings["scaled_doppler_hz"] is not None:
        with settings.naming("scaled_"):
            block.set_doppler_hz(settings["scaled_doppler_hz"])
    return block


def _doppler(settings: Settings) -> dict[str, Any]:
    fades = settings["doppler_model"] != "static"
    ray = settings.pick("k_db", "los_doppler_hz") if fades else {}
    return {"doppler": _fading.doppler_model(settings), **ray}


def _method(settings: Settings) -> dict[str, Any]:
    rays = settings.pick("rays") if settings["method"] == "sinusoids" else {}
    return {"method": str(settings["method"]), **rays, **_options(settings)}


def _options(settings: Settings) -> dict[str, Any]:
    levels = settings.pick("path_loss_db", "noise_db", "frequency_offset_hz")
    return {
        "seed": _seed(settings),
        **levels,
        **_delay(settings),
        **settings.pick(*_STREAM_OPTIONS),
    }


def _delay(settings: Settings) -> dict[str, Any]:
    delay_s, room_s = checks.real("delay_s", settings["delay_s"], 0), settings["max_delay_s"]
    room_s = delay_s if room_s is None else checks.real("max_delay_s", room_s, 0)
    filtered = settings.pick("passband_fraction") if room_s else {}
    return {"delay_s": delay_s, "max_delay_s": room_s, **filtered}


def _seed(settings: Settings) -> Any:
    """Saved flowgraphs depend on this hash for their channels, so it must never change."""
    seed = settings.block_id if settings["seed"] is None else settings["seed"]
    return zlib.crc32(seed.encode()) if isinstance(seed, str) else seed


def _with_matching_ends(block: Any, settings: Settings) -> Any:
    ports = (block.num_inputs, block.num_outputs)
    num_tx, num_rx = ports[::-1] if settings["reverse"] else ports
    _check_count(settings, "num_tx", "tx", num_tx)
    _check_count(settings, "num_rx", "rx", num_rx)
    return block


def _check_count(settings: Settings, key: str, source: str, found: int) -> None:
    """The editor draws the ports from a count, which a matrix or an array must agree with."""
    if settings[key] != found:
        valid = f"the number of antennas in {source} ({found})"
        raise checks.refusal(key, settings[key], valid)


_BUILDERS = {
    "flat_fader": _flat_fader,
    "tdl_channel": _tdl_channel,
    "mimo_channel": _mimo_channel,
    "symbol_channel": _symbol_channel,
    "array_fader": _array_fader,
    "scenario": _scenario,
    "spatial_coloring": _spatial_coloring,
    "awgn": _awgn,
}
