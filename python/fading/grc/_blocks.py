# SPDX-License-Identifier: GPL-3.0-or-later
"""Each block's dialog, beside the link that its values write."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .. import scenarios
from .._base import checks
from .._link.array_link import ArrayLink
from .._link.link import Link, Resolved
from .._link.options import public
from .._link.symbol_link import SymbolLink
from .._runtime import blocks
from . import _antennas, _doppler, _network, _options, _switching
from ._dialog import (
    Block,
    Param,
    among,
    file_picker,
    in_editor,
    menu,
    on_tab,
    only_if,
    optional,
    switch,
)
from ._options import HAS_DELAY
from ._profile import HAS_CLUSTERS, has_clusters, profile, profile_rows
from ._settings import Settings

_SAMP_RATE = Param("samp_rate", "Sample Rate (Hz)", "real", "samp_rate")
_MIMO_PORTS = "num_rx if reverse else num_tx", "num_tx if reverse else num_rx"
_DRAWS_RAYS = f"not {HAS_CLUSTERS}"
_OVERRIDES = (
    "delay_spread_s",
    "correlation",
    "los_matrix",
    "snr_db",
    "signal_db",
    "snr_bandwidth_hz",
    "output_gain_db",
    "bypass",
    "latency",
    "start_sample",
    "reverse",
    "threads",
)
# The rows that may give an argument, of which the dialog shows only those in use.
_GIVEN_BY = {
    "doppler": ("doppler", "doppler_hz", "speed_kmh", "scaled_doppler_hz"),
    "tx": ("tx", "num_tx"),
    "rx": ("rx", "num_rx"),
    "correlation": ("correlation", "correlation_level"),
}


def _flat_fader_dialog() -> Block:
    rows = [_SAMP_RATE, *_doppler.flat_fading_rows(), *_options.rows(passband_if=HAS_DELAY)]
    return Block("Flat Fader (Rayleigh, Rician)", rows)


def _flat_fader(settings: Settings) -> Link:
    given = _doppler.fading(settings, "flat") | _options.values(settings)
    return Link.of(samp_rate=settings["samp_rate"], profile="flat", **given)


def _delay_line_rows(default_family: str, *, with_motion: bool = True) -> list[Param]:
    own = profile_rows(default_family, with_motion=with_motion)
    return [*own, *_doppler.profile_fading_rows(), *_switching.rows()]


def _delay_line(settings: Settings, *own: str) -> dict[str, Any]:
    chosen = profile(settings)
    options = _options.values(settings, with_rays=not has_clusters(chosen))
    given = _doppler.fading(settings, chosen) | options | settings.pick(*own)
    return {"profile": chosen, **given}


def _tdl_channel_dialog() -> Block:
    rows = [_SAMP_RATE, *_delay_line_rows("itu"), *_options.rows(rays_if=_DRAWS_RAYS)]
    return Block("Multipath Channel (TDL, Doppler)", rows)


def _tdl_channel(settings: Settings) -> Link:
    return Link.of(**_delay_line(settings, "samp_rate", "passband_fraction"))


def _mimo_channel_dialog() -> Block:
    rows = [
        _SAMP_RATE,
        *_delay_line_rows("lte"),
        *_antennas.ends_rows(2),
        *_options.rows("antennas", rays_if=_DRAWS_RAYS),
    ]
    return Block("MIMO Channel (Multipath Fading)", rows, *_MIMO_PORTS)


def _mimo_channel(settings: Settings) -> Link:
    given = _delay_line(settings, "samp_rate", "passband_fraction")
    return Link.of(**given | _antennas.ends(settings, given["profile"]))


def _symbol_channel_dialog() -> Block:
    shapes = {"raised_cosine": "Raised cosine", "custom": "Custom taps"}
    is_custom = among("pulse_shape", "custom")
    rows = [
        Param("symbol_rate", "Symbol Rate (Hz)", "real", "samp_rate"),
        Param("oversampling", "Oversampling", "int", "1"),
        menu("pulse_shape", "Pulse", shapes),
        *only_if(
            among("pulse_shape", "raised_cosine"), Param("rolloff", "Roll-off", "real", "0.22")
        ),
        *only_if(is_custom, Param("pulse", "Taps", "real_vector", "0.5, 1, 0.5")),
        *_delay_line_rows("itu", with_motion=False),
        *_antennas.ends_rows(1),
        *_options.rows("antennas", passband_if=f"{is_custom} or {HAS_DELAY}", rays_if=_DRAWS_RAYS),
    ]
    return Block("Symbol Channel", rows, *_MIMO_PORTS)


def _symbol_channel(settings: Settings) -> Link:
    pulses = {"raised_cosine": ["rolloff"], "custom": ["pulse", "passband_fraction"]}
    given = _delay_line(
        settings, "symbol_rate", "oversampling", *settings.choose("pulse_shape", pulses)
    )
    return SymbolLink.at(**given | _antennas.ends(settings, given["profile"]))


def _array_fader_dialog() -> Block:
    own = [Param("rays", "Rays", "int", "64", rare=True), switch("as_published", "As Published")]
    rows = [
        _SAMP_RATE,
        *profile_rows("flat", with_fixed_doppler=False),
        *_doppler.doppler_unit_rows(),
        *_doppler.doppler_rate_rows(),
        *_doppler.direct_ray_rows("The profile's own"),
        *_antennas.elements_rows(),
        *on_tab("Options", own),
        *_options.rows(without=("method", "rays")),
    ]
    ports = "num_elements if reverse else 1", "1 if reverse else num_elements"
    return Block("Array Fader", rows, *ports)


def _array_fader(settings: Settings) -> Link:
    own = ("samp_rate", "rays", "as_published", "heading_deg", "rx_los_deg", "passband_fraction")
    return ArrayLink.of(
        profile=profile(settings),
        doppler=_doppler.doppler_hz(settings),
        rx=_antennas.elements(settings),
        angles=_antennas.density(settings, ""),
        **settings.pick(*own) | _doppler.direct_ray(settings) | _options.values(settings),
    )


def _scenario_dialog() -> Block:
    own = "The scenario's own"
    shipped = {name: name for name in scenarios.names()}
    rows = [
        replace(_SAMP_RATE, dtype="raw", options={"None": own}),
        menu("scenario", "Scenario", {"file": "File (YAML)"} | shipped, "drive-out-of-coverage"),
        *only_if(among("scenario", "file"), file_picker("scenario_file", "File")),
        optional("num_tx", "Tx Antennas", own),
        optional("num_rx", "Rx Antennas", own),
        *(_options.override_row(name, own) for name in ("seed", *_OVERRIDES)),
        *_options.rows(without=public()),
    ]
    ports = in_editor("ports('scenario', vars())", (1, 1))
    return Block("Scenario", rows, f"{ports}[0]", f"{ports}[1]")


def _scenario(settings: Settings) -> Link:
    if settings["scenario"] == "file":
        scenario = settings.read("scenario_file", scenarios.load)
    else:
        scenario = scenarios.load(str(settings["scenario"]))
    given = settings.pick("samp_rate", *_OVERRIDES, *(public("blocks").keys() - public()))
    if settings["seed"] is not None:
        given["seed"] = _options.seed(settings)
    for end in ("tx", "rx"):
        if settings[f"num_{end}"] is not None:
            given[end] = _antennas.count(settings, f"num_{end}")
    return scenario.link(**{key: value for key, value in given.items() if value is not None})


def _spatial_coloring_dialog() -> Block:
    return Block("Spatial Coloring", _antennas.correlation_rows(), "num_streams", "num_streams")


def _spatial_coloring(settings: Settings) -> Any:
    block = blocks.spatial_coloring(_antennas.correlation(settings))
    _check_count(settings, "num_streams", "correlation", block.num_inputs)
    return block


def _awgn_dialog() -> Block:
    return Block(
        "Add Noise (AWGN)", [Param("noise_db", "Noise (dB)", "real", "-20"), _options.SEED]
    )


def _awgn(settings: Settings) -> Any:
    return blocks.awgn(settings["noise_db"], seed=_options.seed(settings))


BLOCKS: dict[str, tuple[Callable[[], Block], Callable[[Settings], Any], Any]] = {
    "flat_fader": (_flat_fader_dialog, _flat_fader, blocks.flat_fader),
    "tdl_channel": (_tdl_channel_dialog, _tdl_channel, blocks.tdl_channel),
    "mimo_channel": (_mimo_channel_dialog, _mimo_channel, blocks.mimo_channel),
    "symbol_channel": (_symbol_channel_dialog, _symbol_channel, blocks.symbol_channel),
    "array_fader": (_array_fader_dialog, _array_fader, blocks.array_fader),
    "scenario": (_scenario_dialog, _scenario, blocks.mimo_channel),
    "network": (lambda: _network.dialog(_SAMP_RATE), _network.meaning, None),
    "spatial_coloring": (_spatial_coloring_dialog, _spatial_coloring, None),
    "awgn": (_awgn_dialog, _awgn, None),
}
"""Each dialog, its meaning, and the block that runs that if it is a link."""


def build(kind: str, settings: Settings) -> Any:
    """The block. Afterwards `settings.used` holds the rows that it depends on."""
    meant = checked(kind, settings)
    if isinstance(meant, _network.Wanted):
        return meant.block()
    return BLOCKS[kind][2].from_link(meant.link) if isinstance(meant, Resolved) else meant


def checked(kind: str, settings: Settings) -> Any:
    """A resolved link or a network, with no engine; or the block itself, if that does not fade."""
    if kind not in BLOCKS:
        raise checks.refusal("kind", kind, "one of " + ", ".join(BLOCKS))
    meant = BLOCKS[kind][1](settings)
    if not isinstance(meant, Link):
        return meant
    if _switching.PLAYING in settings.values:
        meant = _switching.with_others(meant, settings)
    with settings.naming("scaled_" if "scaled_doppler_hz" in settings.used else ""):
        resolved = meant.resolve()
    tx, rx = resolved.model.tx.count, resolved.model.rx.count
    for key, source, count in (
        ("num_tx", "tx", tx),
        ("num_rx", "rx", rx),
        ("num_elements", "array", rx),
    ):
        _check_count(settings, key, source, count)
    return resolved


def labelled(kind: str, settings: Settings, error: ValueError) -> ValueError:
    """The error, and then where the dialog shows each argument that it names."""
    if not isinstance(error, checks.ParameterError) or kind not in BLOCKS:
        return error
    rows = {row.id: row for row in BLOCKS[kind][0]().params}
    given = (each for name in error.arguments for each in _GIVEN_BY.get(name, [name]))
    named = [rows[name] for name in given if name in rows.keys() & settings.used]
    if not named:
        return error
    places = (f'{row.id} is "{row.label}" on the {row.tab or "General"} tab' for row in named)
    legend = f". In the dialog, {'; '.join(places)}"
    return checks.ParameterError(error.name, error.wording, error.index, error.got + legend)


def _check_count(settings: Settings, key: str, source: str, found: int) -> None:
    """The editor draws the ports from a count, which a matrix or an array must agree with."""
    if settings.get(key) not in (None, found):
        valid = f"the number of antennas in {source} ({found})"
        raise checks.refusal(key, settings[key], valid)
