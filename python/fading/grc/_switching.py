# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that add profiles to switch to, and their meaning."""

from dataclasses import replace

from .._base.per_path import is_list
from .._link.changes import Change, Changes, Script
from .._link.link import Link
from ._dialog import Param, on_tab, optional
from ._settings import Settings

PLAYING = "playing_profile"


def rows() -> list[Param]:
    others = optional("other_profiles", "Other Profiles", "None")
    playing = Param(PLAYING, "Playing Profile", "raw", "0")
    return on_tab("Live", [replace(row, rare=True) for row in (others, playing)])


def with_others(link: Link, settings: Settings) -> Link:
    """The link with its list of profiles, switched at the start if the first is not the one."""
    if (others := settings["other_profiles"]) is not None:
        link = link.replace(profile=[*_listed(link.profile), *_listed(others)])
    playing = settings[PLAYING]
    if isinstance(playing, int) and playing == 0:
        return link
    at_start = Change({"profile": playing}, link.options.start_sample)
    return link.replace(timeline=[*link.timeline, Script(Changes.of([at_start]))])


def _listed(given: object) -> list[object]:
    return list(given) if is_list(given) else [given]
