# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that describe the panels at the ends of a clustered profile, and their meaning."""

from dataclasses import replace
from typing import Any

from .. import spatial
from .._base import checks
from . import _options
from ._dialog import Param, among, menu, only_if
from ._settings import Settings

# The label, slants and element of each choice.
_COMMON = {
    "sector_cross": ("38.901 sectors, \N{PLUS-MINUS SIGN}45", (45, -45), "38.901"),
    "sector_vertical": ("38.901 sectors, vertical", (0,), "38.901"),
    "isotropic_dual": ("Isotropic, 0 and 90", (0, 90), "isotropic"),
    "isotropic_cross": ("Isotropic, \N{PLUS-MINUS SIGN}45", (45, -45), "isotropic"),
    "isotropic_vertical": ("Isotropic, vertical", (0,), "isotropic"),
}
_PASSED_ON = ("spacing", "orientation_deg", "travel_deg")


def rows(count: int) -> list[Param]:
    """For a block that starts with this many antennas at each end."""
    tx, rx = ("sector_cross", "isotropic_dual") if count == 2 else ("isotropic_vertical",) * 2
    ends = [*_end_rows("tx", tx, count), *_end_rows("rx", rx, count)]
    return [*ends, _options.row("antenna_gain")]


def panel(settings: Settings, end: str, ports: int) -> Any:
    """The count of antennas sets the block's ports, so the columns follow from it."""
    prefix = f"{end}_panel_"
    common = settings.choose(f"{end}_panel", {**_COMMON, "object": None})
    if common is None:
        return settings[prefix + "object"]
    _, slants_deg, element = common
    down = checks.integer(prefix + "rows", settings[prefix + "rows"], 1, ports)
    columns, spare = divmod(ports, down * len(slants_deg))
    if spare:
        valid = f"a multiple of <{prefix}rows> ({down}) times the {len(slants_deg)} polarisations"
        raise checks.refusal(f"num_{end}", ports, f"{valid} of <{end}_panel>")
    given = {name: settings[prefix + name] for name in _PASSED_ON}
    with settings.naming(prefix):
        return spatial.Panel(down, columns, slants_deg, element=element, **given)


def _end_rows(end: str, default: str, count: int) -> list[Param]:
    key, title = f"{end}_panel", end.title()
    labels = {name: label for name, (label, _, _) in _COMMON.items()}
    layout = [
        Param(f"{key}_rows", f"{title} Rows", "int", "1"),
        Param(
            f"{key}_spacing",
            f"{title} Spacing V, H (\N{GREEK SMALL LETTER LAMDA})",
            "raw",
            "0.5, 0.5",
        ),
        Param(f"{key}_orientation_deg", f"{title} Bearing, Tilt, Slant", "raw", "0, 0, 0"),
        Param(f"{key}_travel_deg", f"{title} Travel Az, Zen (deg)", "raw", "0, 90"),
    ]
    example = f"fading.spatial.Panel(1, {count})"
    return [
        menu(key, f"{title} Panel", labels | {"object": "Panel object"}, default),
        *only_if(f"{key} != 'object'", *(replace(row, minor=True) for row in layout)),
        *only_if(among(key, "object"), Param(f"{key}_object", f"{title} Object", "raw", example)),
    ]
