# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that choose a profile, and their meaning."""

import functools
from typing import Any

from .. import profiles
from .._base import checks
from ..profiles.internal import condition_named
from . import _trace
from ._dialog import (
    Param,
    among,
    file_picker,
    in_editor,
    menu,
    only_if,
    optional,
    switch,
    tristate,
)
from ._settings import Settings

# Each family's key in saved flowgraphs, and its default profile, by which it is found.
FAMILY_DEFAULTS = {
    "flat": "flat",
    "itu": "Vehicular-A",
    "lte": "EVA",
    "nr_scalable": "TDL-A",
    "nr_clustered": "CDL-A",
    "nr_conformance": "TDLA30",
    "nr_ntn": "NTN-TDL-A",
    "gsm": "GSM-TU6-1",
    "cost207": "COST207-TU6",
    "tgn": "TGn-B",
    "sui": "SUI-3",
    "v2v": "Highway-LOS",
    "hf": "Mid-Moderate",
    "moving": "HST-SFN",
}

HAS_CLUSTERS = in_editor("has_clusters(vars())", False)
_IS_TRACE = in_editor("is_trace(vars())", False)


def profile_rows(
    default_family: str, *, with_fixed_doppler: bool = True, with_motion: bool = True
) -> list[Param]:
    """A profile by family and name, as lists, from a file, or as an object.

    Clusters fix their own spectra, so they count as having a fixed Doppler here.
    """
    families = {
        key: (title, names)
        for key, (title, names) in _families().items()
        if with_fixed_doppler or not (set(names) <= _fixing_doppler() or key == "nr_clustered")
        if with_motion or key != "moving"
    }
    titles = {key: title for key, (title, _) in families.items()}
    others = {"condition": "3GPP condition by name"} if with_fixed_doppler else {}
    others |= {
        "custom": "Custom lists",
        "file": "File (a profile or a trace)",
        "object": "Profile object or name",
    }
    params = [menu("profile_family", "Profile Family", titles | others, default_family)]
    for key, (_, names) in families.items():
        if key != "flat":
            by_name = menu(f"profile_{key}", "Profile", {n: n for n in names}, FAMILY_DEFAULTS[key])
            params += only_if(among("profile_family", key), by_name)
    scalable = _profile_among(set(filter(profiles.needs_delay_spread, profiles.names())))
    if with_fixed_doppler:
        by_name = Param("condition", "Condition", "string", "TDLA30-10")
        params += only_if(among("profile_family", "condition"), by_name)
    return [
        *params,
        *only_if(scalable, Param("delay_spread_s", "Delay Spread (s)", "real", "100e-9")),
        *only_if(
            among("profile_family", "custom"),
            Param("delays_s", "Delays (s)", "real_vector", "0, 1e-6, 2.5e-6"),
            Param("powers_db", "Powers (dB)", "real_vector", "0, -3, -10"),
            optional("phases_deg", "Phases (deg)", "0, or random for a direct ray"),
            switch("normalize", "Normalise to 0 dB", default=True),
        ),
        *only_if(
            among("profile_family", "file"),
            file_picker("profile_file", "File"),
            tristate("normalize_file", "Normalise to 0 dB", "As the file says"),
            *only_if(
                f"not {_IS_TRACE}",
                optional("file_delay_spread_s", "Delay Spread (s)", "The delays have a unit"),
            ),
            *only_if(_IS_TRACE, *_trace.rows()),
        ),
        *only_if(
            among("profile_family", "object"),
            Param("profile", "Profile", "raw", "fading.profiles.get('EVA')"),
        ),
    ]


def profile(settings: Settings) -> Any:
    """The `profile` argument."""
    family = settings["profile_family"]
    if family == "object":
        given = settings["profile"]
        return profiles.get(given) if isinstance(given, str) else given
    if family == "condition":
        if not condition_named(name := str(settings["condition"])):
            valid = "an LTE or NR profile and its Doppler, such as EVA70 or TDLA30-10 Low"
            raise checks.refusal("condition", name, valid)
        return profiles.get(name)
    if family == "file" and _trace.is_chosen(settings):
        return _trace.trace(settings)
    if family == "file":
        spread_s = settings.get("file_delay_spread_s")
        options = {"normalize": settings["normalize_file"], "delay_spread_s": spread_s}
        with settings.naming("file_"):
            return settings.read("profile_file", profiles.load, **options)
    if family == "custom":
        return profiles.Profile(**settings.pick("delays_s", "powers_db", "normalize", "phases_deg"))
    name = "flat" if family == "flat" else settings[f"profile_{family}"]
    scalable = profiles.needs_delay_spread(name)
    return profiles.get(name, settings["delay_spread_s"] if scalable else None)


def fixes_doppler(chosen: object) -> bool:
    """True for the profiles whose dialog has `scaled_doppler_hz` in place of a Doppler model."""
    return isinstance(chosen, profiles.Profile | profiles.Trace) and chosen.fixes_doppler


def has_clusters(chosen: object) -> bool:
    """True for the profiles whose dialog has panels in place of a correlation."""
    return isinstance(chosen, profiles.Clusters)


@functools.cache
def _fixing_doppler() -> set[str]:
    return {
        name
        for name in profiles.names()
        if not profiles.needs_delay_spread(name) and profiles.get(name).fixes_doppler
    }


def _families() -> dict[str, tuple[str, tuple[str, ...]]]:
    """Each family's title and names, by its key."""
    found = {}
    for title, names in profiles.families().items():
        keys = [key for key, default in FAMILY_DEFAULTS.items() if default in names]
        if len(keys) != 1:
            raise ValueError(f"FAMILY_DEFAULTS must name exactly one profile of {title!r}")
        found[keys[0]] = (title, names)
    return found


def _profile_among(wanted: set[str]) -> str:
    """The condition that the drop-downs select one of these profiles."""
    whole, conditions = [], []
    for key, (_, names) in _families().items():
        chosen = [name for name in names if name in wanted]
        if len(chosen) == len(names):
            whole.append(key)
        elif chosen:
            by_name = among(f"profile_{key}", *chosen)
            conditions.append(f"{among('profile_family', key)} and {by_name}")
    return " or ".join([among("profile_family", *whole), *conditions])
