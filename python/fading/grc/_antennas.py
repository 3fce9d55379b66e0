# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that describe antennas, and the arrays and matrices that they mean."""

from dataclasses import replace
from typing import Any

import numpy as np

from .. import angles, spatial
from .._base import checks
from ..spatial.internal import MAX_ANTENNAS
from . import _options, _panels
from ._dialog import (
    Param,
    among,
    file_picker,
    menu,
    on_tab,
    only_if,
    optional,
    switch,
)
from ._profile import HAS_CLUSTERS, has_clusters
from ._settings import Settings

_CROSSED = {"xp-medium": "Cross-polarised medium", "xp-high": "Cross-polarised high"}


def ends_rows(count: int) -> list[Param]:
    """The Antennas tab: how many at each end, and how they correlate."""
    models = {
        "none": "None",
        "3gpp": "3GPP level",
        "geometry": "Linear arrays",
        "matrix": "Matrices or Arrays",
        "full": "Full matrix of vec(H)",
    }
    geometry = [
        replace(param, minor=True)
        for prefix, end in (("tx_", "Tx "), ("rx_", "Rx "))
        for param in (spacing_row(prefix, end), *density_rows(prefix, end, per_path=True))
    ]
    static = _options.row("los_matrix")
    correlated = [
        menu("correlation_model", "Correlation", models),
        *only_if(
            among("correlation_model", "3gpp"), _level_row(_CROSSED), switch("uplink", "Uplink")
        ),
        *only_if(
            among("correlation_model", "full"),
            Param("correlation", "Full Matrix", "raw", str(np.eye(count**2, dtype=int).tolist())),
        ),
        *only_if(among("correlation_model", "geometry"), *geometry),
        *only_if(
            among("correlation_model", "matrix"),
            Param("tx", "Tx Matrix", "raw", "[[1, 0.3], [0.3, 1]]" if count == 2 else "[[1]]"),
            Param("rx", "Rx Matrix", "raw", "[[1, 0.9], [0.9, 1]]" if count == 2 else "[[1]]"),
        ),
        *only_if(
            among("correlation_model", "geometry", "matrix"),
            _options.row("tx_los_deg"),
            _options.row("rx_los_deg"),
        ),
        replace(static, options=static.options | {"'identity'": "Identity", "'3gpp'": "3GPP"}),
    ]
    params = [
        Param("num_tx", "Tx Antennas", "int", str(count)),
        Param("num_rx", "Rx Antennas", "int", str(count)),
        *only_if(f"not {HAS_CLUSTERS}", *correlated),
        *only_if(HAS_CLUSTERS, *_panels.rows(count)),
    ]
    return on_tab("Antennas", params)


def ends(settings: Settings, profile: object) -> dict[str, Any]:
    """The `tx` and `rx` arguments, with the options that those ends can have."""
    num_tx, num_rx = count(settings, "num_tx"), count(settings, "num_rx")
    if has_clusters(profile):
        tx, rx = _panels.panel(settings, "tx", num_tx), _panels.panel(settings, "rx", num_rx)
        return {"tx": tx, "rx": rx} | settings.pick("antenna_gain")
    return _correlated(settings, num_tx, num_rx) | settings.pick("los_matrix")


def _correlated(settings: Settings, num_tx: int, num_rx: int) -> dict[str, Any]:
    model = settings["correlation_model"]
    if model == "none":
        return {"tx": num_tx, "rx": num_rx}
    if model == "3gpp":
        level, uplink = settings["correlation_level"], settings["uplink"]
        if not checks.flag("uplink", uplink):
            return {"tx": num_tx, "rx": num_rx, "correlation": level}
        with settings.naming("correlation_"):
            tx, rx = spatial.correlation_3gpp(level, num_tx, num_rx, uplink=True)
        return {"tx": tx, "rx": rx}
    if model == "full":
        return {"tx": num_tx, "rx": num_rx, "correlation": settings["correlation"]}
    rays = settings.pick("tx_los_deg", "rx_los_deg")
    if model == "matrix":
        return settings.pick("tx", "rx") | rays
    return rays | {
        "tx": _linear(settings, "tx_", num_tx, density(settings, "tx_")),
        "rx": _linear(settings, "rx_", num_rx, density(settings, "rx_")),
    }


def elements_rows() -> list[Param]:
    layouts = {"linear": "Linear", "positions": "Positions"}
    positions = Param("array", "Positions (\N{GREEK SMALL LETTER LAMDA})", "raw", "0, 0.5, 1, 2")
    rows = [
        Param("num_elements", "Elements", "int", "4"),
        replace(menu("array_layout", "Layout", layouts), minor=True),
        *only_if(among("array_layout", "linear"), spacing_row()),
        *only_if(among("array_layout", "positions"), positions),
        *density_rows(per_path=True, mean_deg=20),
        optional("heading_deg", "Heading (deg)", "Not tied to the angles"),
        replace(_options.row("rx_los_deg"), label="Direct Ray (deg)"),
    ]
    return on_tab("Antennas", rows)


def elements(settings: Settings) -> Any:
    """The array fader's `array` argument."""
    number = count(settings, "num_elements")
    if settings["array_layout"] == "linear":
        return _linear(settings, "", number, None)
    positions = settings["array"]
    return [positions] if isinstance(positions, int | float) else positions


def correlation_rows() -> list[Param]:
    models = {"geometry": "Linear array", "3gpp": "3GPP level", "matrix": "Matrix"}
    ends = {"base_station": "Base station", "terminal": "Terminal"}
    return [
        Param("num_streams", "Antennas", "int", "2"),
        menu("correlation_model", "Correlation", models),
        *only_if(
            among("correlation_model", "geometry"), spacing_row(), *density_rows(per_path=False)
        ),
        *only_if(
            among("correlation_model", "3gpp"),
            _level_row({}),
            menu("link_end", "End", ends),
        ),
        *only_if(
            among("correlation_model", "matrix"),
            Param("correlation", "Matrix", "raw", "[[1, 0.9], [0.9, 1]]"),
        ),
    ]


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


def density_rows(
    prefix: str = "", end: str = "", *, per_path: bool, mean_deg: float = 0
) -> list[Param]:
    """Where the power reaches an array from, measured from broadside."""
    shapes = {
        "laplacian": "Laplacian",
        "gaussian": "Gaussian",
        "von_mises": "Von Mises",
        "uniform": "Uniform",
    }
    model = f"{prefix}angles_model"
    more = {"random": "Drawn for each path", "profile": "The profile's own"} if per_path else {}
    drawn = Param(f"{prefix}angles_mean_range_deg", f"{end}Mean Range (deg)", "raw", "-60, 60")
    example = "fading.angles.Laplacian(10, 30)"
    return [
        menu(model, f"{end}Angles", shapes | more | {"object": "Angles object"}),
        *(only_if(among(model, "random"), drawn) if per_path else []),
        *only_if(
            among(model, "laplacian", "gaussian", "von_mises", "random"),
            Param(f"{prefix}angles_spread_deg", f"{end}Spread (deg)", "raw", "10"),
        ),
        *only_if(
            among(model, "uniform"),
            Param(f"{prefix}angles_half_width_deg", f"{end}Half Width (deg)", "real", "180"),
        ),
        *only_if(
            among(model, *shapes),
            Param(f"{prefix}angles_mean_deg", f"{end}Mean Angle (deg)", "real", f"{mean_deg:g}"),
            *pattern_rows(f"{prefix}angles_", end),
        ),
        *only_if(among(model, "object"), Param(f"{prefix}angles", f"{end}Object", "raw", example)),
    ]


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


def pattern_rows(prefix: str = "", end: str = "") -> list[Param]:
    """An antenna's pattern, which weights the power from each direction."""
    kinds = {
        "omni": "Omnidirectional",
        "file": "Pattern file (MSI or CSV)",
        "file_vertical": "MSI file, vertical plane",
    }
    return [
        replace(menu(f"{prefix}antenna", f"{end}Pattern" if end else "Antenna", kinds), minor=True),
        *only_if(
            among(f"{prefix}antenna", "file", "file_vertical"),
            file_picker(f"{prefix}pattern_file", f"{end}Pattern File"),
            Param(f"{prefix}boresight_deg", f"{end}Boresight (deg)", "real", "0"),
        ),
    ]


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


def count(settings: Settings, key: str) -> int:
    """A number of antennas, which is also a number of ports."""
    return checks.integer(key, settings[key], 1, MAX_ANTENNAS)


def spacing_row(prefix: str = "", end: str = "") -> Param:
    """The distance between neighbours in a linear array."""
    return Param(f"{prefix}spacing", f"{end}Spacing (\N{GREEK SMALL LETTER LAMDA})", "real", "0.5")


def _linear(settings: Settings, end: str, number: int, given_angles: object) -> spatial.Array:
    with settings.naming(end):
        return spatial.linear_array(number, settings[f"{end}spacing"], given_angles)


def _level_row(more: dict[str, str]) -> Param:
    """One of the 3GPP correlation levels."""
    names = {"low": "Low", "medium": "Medium", "medium-A": "Medium-A", "high": "High"}
    return menu("correlation_level", "3GPP Level", names | more, "medium")
