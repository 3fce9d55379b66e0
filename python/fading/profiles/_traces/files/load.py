# SPDX-License-Identifier: GPL-3.0-or-later
"""Tells a file's format from its first bytes, and applies the caller's keywords to it."""

import contextlib
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...._base.checks import ParameterError, flag, integer, real, refusal
from ...._base.model import replaced
from ...._text.inputs import note_input
from ...._text.text import FileError, checked_path, fault, read_text
from ..._profile import MAX_PATHS
from ..._stored import MAX_BYTES as MAX_PROFILE_BYTES
from .. import layouts
from ..snapshots import checked_times
from ..trace import MAX_CARRIER_HZ, Trace
from . import archives, arrays, nist, propsim, table
from .contents import (
    MAX_FILE_BYTES,
    MAX_TEXT_BYTES,
    Contents,
    Unstated,
    no_carrier,
    no_times,
    refuse_link,
)

_ARCHIVES = {
    b"PK\x03\x04": archives.npz,
    b"MATLAB 5.0": archives.mat,
    b"MATLAB 7": archives.mat_hdf5,
}
_OTHERS = {
    b"\x93NUMPY": "one bare array: save the gains and the delays together with numpy.savez",
    b"\x80": "a pickle, which is never loaded: save the arrays with numpy.savez",
    b"# Created by Octave": "Octave's text format: save it with -v7",
    b"\x89HDF": "an HDF5 file: save its arrays as .npz or .mat",
}
_NIST = re.compile(r'\s*(\{\s*"(tx|rx|paa_?[tr]x|delay|gain)"|\d+[\s,]*\n\s*[\d.])', re.IGNORECASE)


def load_trace(
    path: str | os.PathLike[str],
    *,
    times_s: ArrayLike | None = None,
    interval_s: float | None = None,
    carrier_hz: float | None = None,
    link: tuple[int, ...] | None = None,
    strongest: int | None = None,
    match: bool | None = None,
    loop: bool | None = None,
    normalize: bool = False,
) -> Trace:
    """A trace from our own .npz, a CSV table, Sionna, MATLAB, QuaDRiGa, NIST Q-D or PROPSIM.

    The keywords give or override what the file states. Nothing is unpickled.

    Args:
        times_s: The time of each snapshot.
        interval_s: The time between snapshots, in place of `times_s`.
        carrier_hz: The carrier whose term the gains hold, or 0 if they hold none.
        link: (tx, rx), counted from 0, which picks one link of several.
        strongest: Keep only this many paths of each snapshot, the strongest.
        match: Follow the paths by delay and gain. Left out, it is on for ray tracers' files.
        loop: Start again after the last snapshot.
        normalize: Scale the mean power to 0 dB.
    """
    file = checked_path(path)
    if times_s is not None and interval_s is not None:
        raise refusal("interval_s", interval_s, "left out when <times_s> is given")
    times: Any = None if times_s is None else checked_times(times_s)
    interval_s = None if interval_s is None else real("interval_s", interval_s, 1e-12, 1e6)
    carrier_hz = None if carrier_hz is None else real("carrier_hz", carrier_hz, 0, MAX_CARRIER_HZ)
    strongest = None if strongest is None else integer("strongest", strongest, 1, MAX_PATHS)
    given = {"match": match, "loop": loop, "normalize": normalize}
    options = {name: flag(name, value) for name, value in given.items() if value is not None}
    try:
        contents = _contents(file, link, carrier_hz)
        count = len(np.atleast_1d(contents.gains))
        if times is None:
            times = contents.times_s if interval_s is None else np.arange(count) * interval_s
        if times is None and count > 1:
            raise no_times(file)
        carrier = contents.carrier_hz if carrier_hz is None else carrier_hz
        if carrier is None and contents.needs_carrier:
            raise no_carrier(file)
        paths = contents.gains, contents.delays_s
        trace = Trace(
            0 if times is None else times,
            *(layouts.strongest(*paths, strongest) if strongest else paths),
            carrier_hz=carrier,
            **{"match": contents.match, "loop": contents.loop} | options,
        )
        return replaced(trace, name=file.stem)
    except (FileError, Unstated):
        raise
    except ParameterError as error:
        hint = " (--trace-link)" if error.name == "link" else ""
        raise FileError(error.name, "", error.index, f"{file}: {error}{hint}") from None


def is_trace_file(path: str | os.PathLike[str]) -> bool:
    """True if the file is for `load_trace`, and not a delay profile."""
    file = checked_path(path)
    if file.suffix.lower() in (".npz", ".asc"):
        return True
    if file.suffix.lower() in (".yaml", ".yml") or not file.is_file():
        return False
    start = _start(file)
    if start.startswith("MATLAB "):
        if file.stat().st_size > MAX_PROFILE_BYTES:
            return True
        open_archive = archives.mat_hdf5 if start.startswith("MATLAB 7") else archives.mat
        with contextlib.suppress(FileError), open_archive(file) as archive:
            return arrays.has_gains(archive)
        return False
    return bool(_NIST.match(start) or propsim.TAP_DATA.search(start)) or table.has_times(start)


def _start(file: Path) -> str:
    """Enough text to tell the format by. Without the zeros, UTF-16 reads as well as UTF-8."""
    with file.open("rb") as opened:
        return re.sub("\r\n?", "\n", opened.read(2**14).decode("ascii", "ignore").replace("\0", ""))


def _contents(file: Path, link: object, carrier_hz: float | None) -> Contents:
    if file.exists() and not file.is_file():
        raise fault(file, None, "a trace must be an ordinary file, and not a folder or a pipe")
    note_input(file, file)
    if file.stat().st_size > MAX_FILE_BYTES + 2**16:
        raise fault(file, None, f"the file is over the size limit of {MAX_FILE_BYTES >> 30} GiB")
    with file.open("rb") as opened:
        magic = opened.read(32)
    for mark, open_archive in _ARCHIVES.items():
        if magic.startswith(mark):
            with open_archive(file) as archive:
                return arrays.read(file, archive, link)
    for mark, kind in _OTHERS.items():
        if magic.startswith(mark):
            raise fault(file, None, f"this is {kind}")
    start = _start(file)
    if _NIST.match(start) or file.suffix.lower() == ".json":
        return nist.read(file, read_text(file, MAX_TEXT_BYTES), link, carrier_hz)
    refuse_link(link)
    if propsim.TAP_DATA.search(start) or file.suffix.lower() == ".asc":
        return propsim.read(file, read_text(file, MAX_TEXT_BYTES), carrier_hz)
    return table.read(file, carrier_hz)
