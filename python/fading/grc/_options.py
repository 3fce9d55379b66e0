# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that come from the table of options, and their meaning."""

import zlib
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from .._base import checks
from .._link.options import DEFAULT_RAYS, OPTIONS, public
from ._dialog import (
    Param,
    among,
    menu,
    on_tab,
    only_if,
    optional,
    switch,
    tristate,
)
from ._settings import Settings

HAS_DELAY = "max_delay_s or delay_s"
SEED = optional("seed", "Seed", "From the block's ID")
COMMAND_PORT = replace(switch("cmd_port", "Command Port"), minor=True, editor_only=True, tab="Live")

# These stand with the profile, the fading or the antennas, which decide whether they apply.
_ELSEWHERE = (
    "k_db",
    "los_doppler_hz",
    "tx_los_deg",
    "rx_los_deg",
    "antenna_gain",
    "correlation",
    "los_matrix",
    "delay_spread_s",
)


def row(name: str) -> Param:
    option = OPTIONS[name]
    if option.none:
        param = optional(name, option.label, option.none)
    elif option.kind is bool:
        param = switch(name, option.label, option.default)
    elif option.choices:
        param = menu(name, option.label, option.choices, option.default)
    else:
        is_small = option.kind is int and option.high < 2**31
        dtype = "real" if option.kind is float else "int" if is_small else "raw"
        param = Param(name, option.label, dtype, str(option.default))
    return replace(param, rare=True, tab=None if option.tab == "General" else option.tab)


def rows(
    *scopes: str, passband_if: str = "", rays_if: str = "", without: Collection[str] = ()
) -> list[Param]:
    """Every option that a block with these scopes has."""
    rays = Param("rays", "Rays", "int", str(DEFAULT_RAYS), tab="Options")
    own = {
        "seed": [SEED],
        "max_delay_s": on_tab(
            "Live", [optional("max_delay_s", "Max Added Delay (s)", "The starting delay")]
        ),
        "gains_every": [COMMAND_PORT, row("gains_every")],
        "rays": only_if(among("method", "sinusoids"), rays),
    }
    if rays_if:
        own["rays"] = only_if(rays_if, *own["rays"])
    if passband_if:
        own["passband_fraction"] = only_if(passband_if, row("passband_fraction"))
    names = [name for name in public("blocks", *scopes) if name not in (*_ELSEWHERE, *without)]
    return [param for name in names for param in own.get(name, [row(name)])]


def values(settings: Settings, with_rays: bool = True) -> dict[str, Any]:
    """The options that `rows` gives, but the passband only where a delay needs it."""
    unread = (*_ELSEWHERE, "rays", "passband_fraction")
    given = settings.pick(*(name for name in public("blocks", "antennas") if name not in unread))
    if with_rays and given.get("method") == "sinusoids":
        given |= settings.pick("rays")
    if given["max_delay_s"] is None:
        given["max_delay_s"] = checks.real("delay_s", given["delay_s"], 0)
    if checks.real("max_delay_s", given["max_delay_s"], 0):
        given |= settings.pick("passband_fraction")
    return given | {"seed": seed(settings)}


def override_row(name: str, without: str) -> Param:
    """A row that may be left at None, for a value that comes from elsewhere."""
    make = tristate if OPTIONS[name].kind is bool else optional
    return replace(make(name, OPTIONS[name].label, without), tab=row(name).tab)


def seed(settings: Settings) -> Any:
    """Saved flowgraphs depend on this hash for their channels, so it must never change."""
    given = settings.block_id if settings["seed"] is None else settings["seed"]
    return zlib.crc32(given.encode()) if isinstance(given, str) else given
