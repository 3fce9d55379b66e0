# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that say how the paths fade, and their meaning."""

from dataclasses import replace
from typing import Any

from .. import angles, doppler
from .._base import checks
from .._link.changes import Change, Changes, Script
from ..profiles import Profile
from ..profiles.internal import Moving, condition_of
from . import _options
from ._antennas import pattern_rows, through_antenna
from ._dialog import (
    Param,
    among,
    in_editor,
    menu,
    only_if,
    optional,
)
from ._profile import fixes_doppler
from ._settings import Settings

_FADES = "doppler_model != 'static'"
_TWO_ENDS = ("mobile_to_mobile", "double_rayleigh")


def flat_fading_rows() -> list[Param]:
    """The Doppler and direct ray of a single path."""
    return [*_model_rows({}), *only_if(_FADES, *direct_ray_rows("No direct ray"))]


def profile_fading_rows() -> list[Param]:
    """The same for a profile. One that fixes its own Doppler can only have it scaled."""
    fixed = in_editor("fixes_doppler(vars())", False)
    scaled = optional("scaled_doppler_hz", "Doppler (Hz)", "The profile's own")
    return [
        *only_if(f"not {fixed}", *_model_rows({"profile": "Profile's, else Jakes"})),
        *only_if(fixed, replace(scaled, rare=False, group="doppler")),
        *only_if(f"{_FADES} or {fixed}", *direct_ray_rows("The profile's own")),
    ]


def fading(settings: Settings, profile: object) -> dict[str, Any]:
    """The `doppler` argument and the direct ray, or the change that scales a profile's own."""
    if not fixes_doppler(profile):
        ray = direct_ray(settings) if settings["doppler_model"] != "static" else {}
        return {"doppler": doppler_model(settings), **ray}
    if (scaled_hz := settings["scaled_doppler_hz"]) is None:
        return direct_ray(settings)
    if isinstance(profile, Moving):
        return {"doppler": scaled_hz, **direct_ray(settings)}
    named = condition_of(profile) if isinstance(profile, Profile) else None
    if named and checks.real("scaled_doppler_hz", scaled_hz) != named.doppler_hz:
        valid = f"{named.doppler_hz:.15g} Hz, as {named.name} says, or None, when it starts"
        raise checks.refusal("scaled_doppler_hz", scaled_hz, valid)
    at_start = Change({"doppler_hz": scaled_hz}, settings["start_sample"])
    return {"timeline": [Script(Changes.of([at_start]))], **direct_ray(settings)}


def direct_ray_rows(without: str) -> list[Param]:
    k_db = replace(_options.row("k_db"), options={"None": without})
    return [k_db, replace(_options.row("los_doppler_hz"), group="doppler")]


def direct_ray(settings: Settings) -> dict[str, Any]:
    return settings.pick("k_db", "los_doppler_hz")


def doppler_unit_rows() -> list[Param]:
    """The choice between Hz and a speed, with the carrier that a speed needs."""
    unit = menu("doppler_unit", "Doppler Given As", {"hz": "Hz", "speed": "Speed and carrier"})
    carrier = _rate("carrier_hz", "Carrier (Hz)", "2.4e9")
    return [replace(unit, minor=True), *only_if(among("doppler_unit", "speed"), carrier)]


def doppler_rate_rows(prefix: str = "", end: str = "", share: float = 1) -> list[Param]:
    """How fast one end moves, in the unit that `doppler_unit` selects."""
    return [
        *only_if(
            among("doppler_unit", "hz"),
            _rate(f"{prefix}doppler_hz", f"{end}Doppler (Hz)", f"{10 * share:g}"),
        ),
        *only_if(
            among("doppler_unit", "speed"),
            _rate(f"{prefix}speed_kmh", f"{end}Speed (km/h)", f"{30 * share:g}"),
        ),
    ]


def doppler_hz(settings: Settings, prefix: str = "") -> float:
    """One end's largest shift, whichever way it was given."""
    with settings.naming(prefix):
        if settings["doppler_unit"] == "speed":
            return float(doppler.from_speed(settings[f"{prefix}speed_kmh"], settings["carrier_hz"]))
        return checks.real("doppler_hz", settings[f"{prefix}doppler_hz"], 0)


def _model_rows(first_choices: dict[str, str]) -> list[Param]:
    """A Doppler model, with only that model's parameters."""
    one_end = first_choices | {"jakes": "Jakes", "von_mises": "Von Mises", "laplacian": "Laplacian"}
    others = {
        "mobile_to_mobile": "Mobile to mobile",
        "double_rayleigh": "Double Rayleigh",
        "static": "No fading",
        "object": "Doppler object",
    }
    return [
        menu("doppler_model", "Doppler Model", one_end | others),
        *only_if(among("doppler_model", *one_end, *_TWO_ENDS), *doppler_unit_rows()),
        *only_if(among("doppler_model", *one_end), *doppler_rate_rows()),
        *only_if(among("doppler_model", "von_mises"), Param("kappa", "Kappa", "real", "3")),
        *only_if(
            among("doppler_model", "laplacian"),
            Param("spread_deg", "Angle Spread (deg)", "real", "35"),
        ),
        *only_if(
            among("doppler_model", "von_mises", "laplacian"),
            Param("mean_deg", "Mean Angle (deg)", "real", "45"),
        ),
        *only_if(among("doppler_model", "jakes", "von_mises", "laplacian"), *pattern_rows()),
        *only_if(
            among("doppler_model", *_TWO_ENDS),
            *_moving_end_rows("tx_", "Tx ", share=1),
            *_moving_end_rows("rx_", "Rx ", share=0.5),
        ),
        *only_if(
            among("doppler_model", "object"),
            Param("doppler", "Doppler", "raw", "fading.doppler.Jakes(10)", group="doppler"),
        ),
    ]


def doppler_model(settings: Settings) -> Any:
    """The `doppler` argument."""
    builders = {
        "profile": lambda: doppler_hz(settings),
        "jakes": lambda: _one_end(settings, None),
        "von_mises": lambda: _one_end(settings, _von_mises(settings, "")),
        "laplacian": lambda: _one_end(
            settings, angles.Laplacian(settings["spread_deg"], settings["mean_deg"])
        ),
        "mobile_to_mobile": lambda: doppler.MobileToMobile(*_moving_ends(settings)),
        "double_rayleigh": lambda: doppler.DoubleRayleigh(*_moving_ends(settings)),
        "static": doppler.Static,
        "object": lambda: settings["doppler"],
    }
    build: Any = settings.choose("doppler_model", builders)
    return build()


def _one_end(settings: Settings, environment: angles.Density | None) -> doppler.Doppler:
    density, largest_hz = through_antenna(settings, "", environment), doppler_hz(settings)
    return doppler.Jakes(largest_hz) if density is None else doppler.Scattering(largest_hz, density)


def _moving_end_rows(prefix: str, end: str, share: float) -> list[Param]:
    return [
        *doppler_rate_rows(prefix, end, share),
        Param(f"{prefix}kappa", f"{end}Kappa", "real", "0", rare=True),
        Param(f"{prefix}mean_deg", f"{end}Mean Angle (deg)", "real", "0", rare=True),
    ]


def _moving_ends(settings: Settings) -> list[doppler.Scattering]:
    return [
        doppler.Scattering(doppler_hz(settings, prefix), _von_mises(settings, prefix))
        for prefix in ("tx_", "rx_")
    ]


def _von_mises(settings: Settings, prefix: str) -> angles.VonMises:
    with settings.naming(prefix):
        return angles.VonMises(settings[f"{prefix}kappa"], settings[f"{prefix}mean_deg"])


def _rate(key: str, label: str, default: str) -> Param:
    # One slider may move both ends. Sent one by one, they would seem to change their ratio.
    return Param(key, label, "real", default, group="doppler")
