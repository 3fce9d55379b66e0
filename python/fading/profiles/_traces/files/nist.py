# SPDX-License-Identifier: GPL-3.0-or-later
"""The output of NIST's Q-D channel realization software, as JSON or in its older text form."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...._base.checks import FloatArray, real
from ...._text.text import fault, read_text, shown_line
from ..layouts import chosen_link
from ..slots import check_size
from ..tracks import carrier_term
from .contents import Contents, no_carrier, refuse_link, warn_of_unused

_SETTINGS = "paraCfgCurrent.txt"
# What the software takes when its settings leave these out.
_DEFAULTS = {"carrierFrequency": 60e9, "totalTimeDuration": 1.0, "enablePhaseOutput": 0.0}
_ENDS = ("tx", "rx", "paatx", "paarx")
_PATHS = ("delay", "gain", "phase")
_ANGLES = ("aodel", "aodaz", "aoael", "aoaaz")
_LINES_PER_SNAPSHOT = 7

# For each snapshot, the paths' delays, gains in dB and phases.
Snapshots = list[FloatArray]


def read(path: Path, text: str, link: object, carrier_hz: float | None) -> Contents:
    settings = _settings(path)
    if text.lstrip().startswith("{"):
        snapshots = _from_json(path, text, link, settings.get("numberOfTimeDivisions"))
    else:
        refuse_link(link)
        snapshots = list(_from_text(path, text))
    counts = np.array([each.shape[1] for each in snapshots] or [0])
    check_size(counts.size, int(counts.max()), 1)
    if not counts.any():
        raise fault(path, None, "this link has no paths in any snapshot")
    delays_s, gains_db, phases = table = np.full((3, counts.size, counts.max()), np.nan)
    table[:, np.arange(counts.max()) < counts[:, None]] = np.hstack(snapshots)

    traced_hz = settings.get("carrierFrequency", carrier_hz)
    if traced_hz is None:
        raise no_carrier(path)
    carrier_hz = traced_hz if carrier_hz is None else carrier_hz
    with np.errstate(all="ignore"):
        # The phase is pi for each reflection, and may also hold the carrier term, but with a plus.
        turns = np.exp(1j * phases)
        bare = (turns * carrier_term(traced_hz, delays_s)).conj()
        holds_carrier = np.nansum(abs(bare.imag) < 0.05) > np.nansum(abs(turns.imag) < 0.05)
        turns = bare if settings.get("enablePhaseOutput", holds_carrier) else turns
        gains = 10 ** (gains_db / 20) * turns * carrier_term(carrier_hz, delays_s)
    times_s = None
    if steps := settings.get("numberOfTimeDivisions"):
        times_s = np.arange(counts.size) * (settings["totalTimeDuration"] / steps)
    return Contents(gains, delays_s, times_s, carrier_hz, match=True)


def _settings(path: Path) -> dict[str, float]:
    """From beside the file, with or without its prefix, or from the scenario's Input folder."""
    places = [
        path.with_name(f"{path.stem.rpartition('.')[0]}.{_SETTINGS}"),
        path.parent / _SETTINGS,
    ]
    if path.absolute().parent.name == "QdFiles":
        places.append(path.parent / "../../../Input" / _SETTINGS)
    file = next((place for place in places if place.is_file()), None)
    if file is None:
        return {}
    settings = dict(_DEFAULTS)
    for number, line in enumerate(read_text(file, 2**20).split("\n"), 1):
        key, *rest = line.split() or [""]
        if key in (*_DEFAULTS, "numberOfTimeDivisions"):
            try:
                settings[key] = real(key, float(" ".join(rest)), 0)
            except ValueError:
                raise fault(file, number, f"{key} must be a number, at least 0") from None
    return settings


def _from_json(path: Path, text: str, link: object, steps: float | None) -> Snapshots:
    links: dict[tuple[int, ...], dict[str, Any]] = {}
    decoder, start = json.JSONDecoder(), 0
    while found := re.compile(r"\S").search(text, start):
        try:
            record, start = decoder.raw_decode(text, found.start())
        except (ValueError, RecursionError) as error:
            raise fault(path, None, f"this is not valid JSON: {error}") from None
        named = record if isinstance(record, dict) else {}
        record = {key.lower().replace("_", ""): value for key, value in named.items()}
        ends = tuple(record.get(key, 0) for key in _ENDS)
        if not set(record) >= set(_PATHS) or not all(isinstance(end, int) for end in ends):
            cause = (
                "each object of a Q-D file needs whole numbers TX and RX, and Delay, Gain and Phase"
            )
            raise fault(path, None, cause)
        if ends in links:
            raise fault(path, None, f"the link {ends[:2]} is given twice")
        links[ends] = record
    size = 4 if any(any(ends[2:]) for ends in links) else 2
    record = links[(*chosen_link(link, [ends[:size] for ends in links]), 0, 0)[:4]]
    warn_of_unused(path, "keys", [key for key in record if key not in _ENDS + _PATHS + _ANGLES])

    # MATLAB writes a list of one as its item, so a flat list is of paths or else of snapshots.
    columns = [each if isinstance(each := record[key], list) else [each] for key in _PATHS]
    if len(columns[0]) != steps and not any(isinstance(each, list) for each in columns[0]):
        columns = [[each] for each in columns]
    try:
        return [
            np.array([np.atleast_1d(np.array(each, float)) for each in snapshot]).reshape(3, -1)
            for snapshot in zip(*columns, strict=True)
        ]
    except (ValueError, TypeError, OverflowError):
        cause = "Delay, Gain and Phase must be lists of numbers, of the same lengths"
        raise fault(path, None, cause) from None


def _from_text(path: Path, text: str) -> Iterator[FloatArray]:
    lines = ((n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(" \t,"))

    def values(number: int, line: str, count: int) -> list[float]:
        try:
            found = [float(cell) for cell in line.strip(" \t,").split(",")]
        except ValueError:
            found = []
        if len(found) != count:
            needs = f"{count} numbers between commas" if count > 1 else "one number"
            raise fault(path, number, f"this line needs {needs}: {shown_line(text, number)}")
        return found

    for number, line in lines:
        (count,) = values(number, line, 1)
        if not (count >= 0 and count.is_integer()):
            raise fault(path, number, f"{count:g} is not a count of paths")
        block = [next(lines, None) for _ in range(_LINES_PER_SNAPSHOT if count else 0)]
        if None in block:
            raise fault(path, number, "the file is cut short within this snapshot")
        yield np.array([values(*each, int(count)) for each in block if each][:3]).reshape(3, -1)
