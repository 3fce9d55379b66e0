# SPDX-License-Identifier: GPL-3.0-or-later
"""Says which flag an unknown one was probably meant to be."""

import difflib
from collections.abc import Sequence

# Other programs' words, which no likeness of spelling would find.
_SYNONYMS = {
    "snr": "--snr-db",
    "awgn": "--noise-db",
    "fs": "--samp-rate",
    "fd": "--doppler-hz",
    "fc": "--carrier-hz",
    "velocity": "--speed-kmh",
    "cfo": "--frequency-offset-hz",
}


def complaint(unknown: Sequence[str], flags: Sequence[str]) -> str:
    """`unknown` is what was left over from a command line, and `flags` what the command has."""
    typed = next((word.partition("=")[0] for word in unknown if word.startswith("--")), None)
    if typed is None:
        return f"unrecognized arguments: {' '.join(unknown)}"
    nearest = _nearest(typed[2:].lower().replace("_", "-"), flags)
    if nearest is None:
        return f"unknown flag {typed}"
    return f"unknown flag {typed}; did you mean {nearest}?"


def _nearest(name: str, flags: Sequence[str]) -> str | None:
    if (synonym := _SYNONYMS.get(name.partition("-")[0])) in flags:
        return synonym
    names = [flag[2:] for flag in flags if flag.startswith("--")]
    starting = [each for each in names if each.startswith(name)]
    holding = starting or [each for each in names if name in each.split("-")]
    close = difflib.get_close_matches(name, holding or names, 1, cutoff=0 if holding else 0.65)
    return f"--{close[0]}" if close else None
