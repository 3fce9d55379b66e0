# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns the antenna rows of a dialog into arrays and correlation matrices."""

from typing import Any

from .. import angles, spatial
from .._base import checks
from ..spatial.internal import MAX_ANTENNAS
from ._settings import Settings


def count(settings: Settings, key: str) -> int:
    """A number of antennas, which is also a number of ports."""
    return checks.integer(key, settings[key], 1, MAX_ANTENNAS)


def ends(settings: Settings) -> dict[str, Any]:
    """The `tx` and `rx` arguments, with the direct ray's angles where the ends can have them."""
    num_tx, num_rx = count(settings, "num_tx"), count(settings, "num_rx")
    model = settings["correlation_model"]
    if model == "none":
        return {"tx": num_tx, "rx": num_rx}
    if model == "3gpp":
        level, uplink = settings["correlation_level"], settings["uplink"]
        tx, rx = spatial.correlation_3gpp(level, num_tx, num_rx, uplink=uplink)
        return {"tx": tx, "rx": rx}
    rays = settings.pick("tx_los_deg", "rx_los_deg")
    if model == "matrix":
        return settings.pick("tx", "rx") | rays
    return rays | {
        "tx": _linear(settings, "tx_", num_tx, density(settings, "tx_")),
        "rx": _linear(settings, "rx_", num_rx, density(settings, "rx_")),
    }


def elements(settings: Settings) -> Any:
    """The array fader's `array` argument."""
    number = count(settings, "num_elements")
    if settings["array_layout"] == "linear":
        return _linear(settings, "", number, None)
    positions = settings["array"]
    return [positions] if isinstance(positions, int | float) else positions


def correlation(settings: Settings) -> Any:
    """The matrix of spatial colouring."""
    number = count(settings, "num_streams")
    model = settings["correlation_model"]
    if model == "matrix":
        return settings["correlation"]
    if model == "3gpp":
        base_station, terminal = spatial.correlation_3gpp(
            settings["correlation_level"], number, number
        )
        return settings.choose("link_end", {"base_station": base_station, "terminal": terminal})
    return spatial.correlation(_linear(settings, "", number, None), density(settings, ""))


def density(settings: Settings, end: str) -> Any:
    """An array's `angles`; None stands for the profile's."""
    prefix = f"{end}angles_"

    def row(name: str) -> Any:
        return settings[prefix + name]

    shapes = {
        "laplacian": lambda: angles.Laplacian(row("spread_deg"), row("mean_deg")),
        "gaussian": lambda: angles.Gaussian(row("spread_deg"), row("mean_deg")),
        "von_mises": lambda: angles.VonMises.from_spread(row("spread_deg"), row("mean_deg")),
        "uniform": lambda: angles.Uniform(row("half_width_deg"), row("mean_deg")),
    }
    others = {
        "random": lambda: spatial.RandomAngles(row("mean_range_deg"), row("spread_deg")),
        "profile": lambda: None,
        "object": lambda: settings[f"{end}angles"],
    }
    build: Any = settings.choose(prefix + "model", shapes | others)
    with settings.naming(prefix):
        built = build()
    return through_antenna(settings, prefix, built) if row("model") in shapes else built


def through_antenna(
    settings: Settings, prefix: str, environment: angles.Density | None
) -> angles.Density | None:
    """The environment's angles, weighted by the chosen antenna. None is power from all around."""
    if settings.get(f"{prefix}antenna") in (None, "omni"):
        return environment
    plane = settings.choose(f"{prefix}antenna", {"file": None, "file_vertical": "vertical"})
    boresight_deg = settings[f"{prefix}boresight_deg"]
    with settings.naming(prefix):
        pattern = settings.read(
            f"{prefix}pattern_file", angles.load, plane=plane, boresight_deg=boresight_deg
        )
    return pattern if environment is None else pattern * environment


def _linear(settings: Settings, end: str, number: int, given_angles: object) -> spatial.Array:
    with settings.naming(end):
        return spatial.linear_array(number, settings[f"{end}spacing"], given_angles)
