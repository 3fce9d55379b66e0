# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that say what a trace's file does not, and their meaning."""

from .. import profiles
from ..profiles.internal import is_trace_file
from ._dialog import Param, optional, tristate
from ._settings import Settings

_AS_STATED = "As the file says"


def rows() -> list[Param]:
    """Each is a keyword of `load_trace`, after its prefix."""
    return [
        optional("trace_interval_s", "Between Snapshots (s)", _AS_STATED),
        optional("trace_carrier_hz", "Trace's Carrier (Hz)", _AS_STATED),
        optional("trace_link", "Link (tx, rx)", "The only one"),
        optional("trace_strongest", "Strongest Paths", "All"),
        tristate("trace_match", "Match Paths", "As the format needs"),
        tristate("trace_loop", "Loop", _AS_STATED),
    ]


def is_chosen(settings: Settings) -> bool:
    return settings.read("profile_file", is_trace_file)


def trace(settings: Settings) -> profiles.Trace:
    given = {row.id.removeprefix("trace_"): settings.get(row.id) for row in rows()}
    normalize = settings["normalize_file"] or False
    with settings.naming("trace_"):
        return settings.read("profile_file", profiles.load_trace, normalize=normalize, **given)
