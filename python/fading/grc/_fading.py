# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns the profile and Doppler rows of a dialog into model objects."""

from typing import Any

from .. import angles, doppler, profiles
from .._base import checks
from ._antennas import through_antenna
from ._settings import Settings


def profile(settings: Settings) -> Any:
    """The `profile` argument."""
    family = settings["profile_family"]
    if family == "object":
        given = settings["profile"]
        return profiles.get(given) if isinstance(given, str) else given
    if family == "file":
        return settings.read("profile_file", profiles.load, normalize=settings["normalize_file"])
    if family == "custom":
        return profiles.Profile(**settings.pick("delays_s", "powers_db", "normalize"))
    name = "flat" if family == "flat" else settings[f"profile_{family}"]
    scalable = profiles.needs_delay_spread(name)
    return profiles.get(name, settings["delay_spread_s"] if scalable else None)


def fixes_doppler(chosen: object) -> bool:
    """True for the profiles whose dialog has `scaled_doppler_hz` in place of a Doppler model."""
    return isinstance(chosen, profiles.Profile) and chosen.fixes_doppler


def doppler_hz(settings: Settings, prefix: str = "") -> float:
    """One end's largest shift, whichever way it was given."""
    with settings.naming(prefix):
        if settings["doppler_unit"] == "speed":
            return float(doppler.from_speed(settings[f"{prefix}speed_kmh"], settings["carrier_hz"]))
        return checks.real("doppler_hz", settings[f"{prefix}doppler_hz"], 0)


def doppler_model(settings: Settings) -> Any:
    """The `doppler` argument."""
    builders = {
        "profile": lambda: doppler_hz(settings),
        "jakes": lambda: _one_end(settings, None),
        "von_mises": lambda: _one_end(settings, _von_mises(settings, "")),
        "laplacian": lambda: _one_end(
            settings, angles.Laplacian(settings["spread_deg"], settings["mean_deg"])
        ),
        "mobile_to_mobile": lambda: doppler.MobileToMobile(
            _moving_end(settings, "tx_"), _moving_end(settings, "rx_")
        ),
        "static": doppler.Static,
        "object": lambda: settings["doppler"],
    }
    build: Any = settings.choose("doppler_model", builders)
    return build()


def _one_end(settings: Settings, environment: angles.Density | None) -> doppler.Doppler:
    density, largest_hz = through_antenna(settings, "", environment), doppler_hz(settings)
    return doppler.Jakes(largest_hz) if density is None else doppler.Scattering(largest_hz, density)


def _moving_end(settings: Settings, prefix: str) -> doppler.Scattering:
    return doppler.Scattering(doppler_hz(settings, prefix), _von_mises(settings, prefix))


def _von_mises(settings: Settings, prefix: str) -> angles.VonMises:
    with settings.naming(prefix):
        return angles.VonMises(settings[f"{prefix}kappa"], settings[f"{prefix}mean_deg"])
