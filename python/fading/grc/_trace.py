# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows that say what a trace's file does not, and their meaning."""

from .. import profiles
from .._base.checks import ParameterError, refusal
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
    loaded = _loaded(settings)
    # With no counts in its dialog, a block is drawn with too few ports, and could not start.
    if loaded.antennas not in (None, (1, 1)) and "num_rx" not in settings.values:
        valid = "a trace of one antenna at each end, or else go in a MIMO Channel"
        raise refusal("profile_file", loaded, valid)
    return loaded


def _loaded(settings: Settings) -> profiles.Trace:
    given = {row.id.removeprefix("trace_"): settings.get(row.id) for row in rows()}
    normalize = settings["normalize_file"] or False
    try:
        with settings.naming("trace_"):
            return settings.read("profile_file", profiles.load_trace, normalize=normalize, **given)
    except ParameterError as error:
        # A file's fault names a keyword and a flag, but a dialog has neither.
        row = "trace_interval_s" if error.name == "times_s" else error.name
        if error.wording or row not in settings.values:
            raise
        raise ParameterError(row, f"<{row}>: ", error.index, error.got) from None
