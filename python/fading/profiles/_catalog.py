# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the named profiles."""

import difflib
import functools
import os

from .._base.checks import ParameterError, real, refusal
from ..spatial.internal import LEVELS
from . import _tables
from ._conditions import condition_named, condition_starting
from ._profile import Profile
from ._traces.conditions import CONDITIONS, FAMILY

# The longest spread in any table here is 3.5 ms, so more than this is a slip of the unit.
_MAX_DELAY_SPREAD_S = 0.1
_FILE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".yaml", ".yml", ".json", ".mat", ".xlsx")
_TRACE_SUFFIXES = (".npz", ".asc")


def get(name: str, delay_spread_s: float | None = None) -> Profile:
    """A profile from `names()`, whatever the case or punctuation.

    A scalable profile (TDL-A to E, CDL-A to E, NTN-TDL-A to D) needs `delay_spread_s`, which
    multiplies its normalised delays. The others refuse it.

    An LTE or NR conformance profile may be followed by its Doppler in Hz, and then a correlation
    level, as in "EVA70" or "TDLA30-10 Low". A channel then needs neither.
    """
    name, table = _find(name)
    if not _tables.is_scalable(table):
        if delay_spread_s is not None:
            valid = f"left out for {name}, whose delays are fixed"
            raise refusal("delay_spread_s", delay_spread_s, valid)
    elif delay_spread_s is None:
        raise refusal("delay_spread_s", None, f"given for the scalable {name}, such as 100e-9")
    else:
        delay_spread_s = checked_delay_spread_s(delay_spread_s)
    if name in CONDITIONS:
        return CONDITIONS[name]()
    return _tables.build(name, table, delay_spread_s)


def checked_delay_spread_s(value: object) -> float:
    spread_s = real("delay_spread_s", value, above=0)
    if spread_s > _MAX_DELAY_SPREAD_S:
        valid = f"in seconds (100 ns is 100e-9) and at most {_MAX_DELAY_SPREAD_S:g}"
        raise refusal("delay_spread_s", spread_s, valid)
    return spread_s


def names() -> tuple[str, ...]:
    """The name of every profile, family by family."""
    return tuple(name for name, _ in _index().values())


def families() -> dict[str, tuple[str, ...]]:
    """Each family's title, with the names of its profiles."""
    found: dict[str, tuple[str, ...]] = {}
    for name, table in _index().values():
        found[table["family"]] = (*found.get(table["family"], ()), name)
    return found


def needs_delay_spread(name: str) -> bool:
    """True if the named profile is scalable, so that `get` needs `delay_spread_s`."""
    return _tables.is_scalable(_find(name)[1])


def proper_name(name: object) -> str:
    """A name as `names()` spells it, or "" if it is none of those."""
    return _index().get(_key(name) if isinstance(name, str) else "", ("",))[0]


def is_file_name(name: object) -> bool:
    """True for a path. A profile's own name wins, so a stray file cannot change its meaning."""
    if not isinstance(name, str):
        return isinstance(name, os.PathLike)
    if name.startswith(("./", "../", "/", "~")):
        return True
    return _known(name) is None and (
        "/" in name
        or name.lower().endswith(_FILE_SUFFIXES + _TRACE_SUFFIXES)
        or os.path.isfile(name)
    )


@functools.cache
def _index() -> dict[str, tuple[str, _tables.Table]]:
    moving = [(name, {"family": FAMILY}) for name in CONDITIONS]
    return {_key(name): (name, table) for name, table in [*_tables.read_all(), *moving]}


def _known(name: str) -> tuple[str, _tables.Table] | None:
    if _key(name) in _index() or not (condition := condition_named(name)):
        return _index().get(_key(name))
    table = _index()[_key(condition.base)][1]
    return condition.name, {**table, "doppler_hz": repr(condition.doppler_hz)}


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


def _find(name: object) -> tuple[str, _tables.Table]:
    valid = "one of the names that profiles.names() and `gr_fading profiles` list"
    if is_file_name(name):
        load = "load_trace" if str(name).lower().endswith(_TRACE_SUFFIXES) else "load"
        got = f", got the file name {str(name)!r}: use fading.profiles.{load}({str(name)!r})"
        raise ParameterError("profile", "<profile> must be a name or a Profile", got=got)
    if not isinstance(name, str):
        raise refusal("profile", name, valid)
    if found := _known(name):
        return found
    error = refusal("profile", name, valid)
    raise ParameterError("profile", error.wording, got=error.got + _hint(name))


def _hint(name: str) -> str:
    if condition := condition_starting(name):
        return (
            f". Only a correlation can follow {condition.base} and its Doppler "
            f"({', '.join(LEVELS)}); give the antennas and the SNR apart from the name"
        )
    if _key(name) in ("awgn", "static"):
        return ". For no fading, use the profile flat with a static Doppler"
    return f". Nearest: {', '.join(near)}" if (near := _nearest(_key(name))) else ""


def _nearest(key: str, count: int = 4) -> list[str]:
    """Names that contain the key ("TU6") or are in it ("EVA7km"), else those spelt most alike."""
    keys = [known for known in _index() if key and (key in known or known in key)]
    keys.sort(key=lambda known: abs(len(known) - len(key)))
    if not keys:
        keys = difflib.get_close_matches(key, _index(), count, cutoff=0.5)
        # Siblings differ in their last character, which an abbreviation ("VehB") keeps.
        keys.sort(key=lambda known: (known[0] != key[0], known[-1] != key[-1]))
    return [_index()[known][0] for known in keys[:count]]
