# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads an array of samples from a file of NumPy or MATLAB."""

import contextlib
import math
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import ParameterError
from ..._text.matlab import check_mat
from . import raw, sample_types
from .recording import MAX_CHANNELS, Hints, Recording, Warn
from .streams import Stream

_NUMPY = b"\x93NUMPY"
_MATLAB_NUMBERS = re.compile(r"double|single|u?int\d+")


def is_array(path: Path, head: bytes) -> bool:
    return head.startswith((_NUMPY, b"MATLAB ")) or path.suffix.lower() in (".npy", ".npz", ".mat")


def read(path: Path, stream: Stream, hints: Hints, warn: Warn) -> Recording:
    name, head, remark = stream.name, stream.head(), ""
    if not (stream.can_seek and path.is_file()):
        raise ValueError(f"{name} holds a NumPy or MATLAB array, which must come as a named file")
    if head.startswith(b"MATLAB 7.3"):
        raise ValueError(f"{name} is a MATLAB 7.3 file, which is HDF5; save it with -v7")
    if head.startswith(_NUMPY) or path.suffix.lower() == ".npy":
        # A fresh map for each block keeps the memory constant.
        def load() -> NDArray:
            with _readable(name, "NumPy"):
                return np.lib.format.open_memmap(path, "r")
    else:
        array, remark = (_from_zip if head.startswith(b"PK") else _from_matlab)(path, hints)
        load = array.view
    return replace(_recording(name, load, hints, warn), remark=remark)


def _from_zip(path: Path, hints: Hints) -> tuple[NDArray, str]:
    with path.open("rb") as opened, _readable(str(path), "NumPy"), np.load(opened) as file:
        held = {key: np.asarray(file[key]) for key in file}
    numeric = [key for key, each in held.items() if each.size > 1 and each.dtype.kind in "iufc"]
    key, remark = _chosen(path, numeric, list(held), hints)
    return held[key], remark


def _from_matlab(path: Path, hints: Hints) -> tuple[NDArray, str]:
    from scipy.io import loadmat, whosmat

    with path.open("rb") as file, _readable(str(path), "MATLAB"):
        # Version 4 has no elements to check.
        if file.peek().startswith(b"MATLAB"):
            check_mat(path, file)
        held = whosmat(str(path), appendmat=False)
    classes = {
        k: c for k, shape, c in held if math.prod(shape) > 1 and _MATLAB_NUMBERS.fullmatch(c)
    }
    key, remark = _chosen(path, list(classes), [each[0] for each in held], hints)
    with _readable(str(path), "MATLAB"):
        array = loadmat(str(path), appendmat=False, variable_names=[key])[key]
    # MATLAB stores whole doubles as small integers, and scipy gives complex integers as floats.
    declared = np.dtype(classes[key])
    if array.dtype.kind != "c":
        return array.astype(declared, copy=False), remark
    if declared.kind != "f" and declared.itemsize < 8:
        half = 2.0 ** (8 * declared.itemsize - 1)
        array = array / half - (1 + 1j) * (declared.kind == "u")
    return array, remark


def _chosen(path: Path, arrays: list[str], names: list[str], hints: Hints) -> tuple[str, str]:
    """The array to read, and a remark that names what is passed over."""
    if not arrays:
        raise ValueError(f"{path} holds no array of numbers, only: {', '.join(names) or 'nothing'}")
    key = arrays[0] if hints.recording is None and len(arrays) == 1 else hints.recording
    if key is None or key not in arrays:
        wording = f"pick one of the arrays in {path} with <recording>: "
        raise ParameterError("recording", wording, got=", ".join(arrays[:20]))
    others = ", ".join([each for each in names if each != key][:20])
    return key, f"its array {key} was read" + f", and not {others}" * bool(others)


def _recording(name: str, load: Callable[[], NDArray], hints: Hints, warn: Warn) -> Recording:
    array = load()
    sides = sorted(side for side in array.shape if side != 1)
    columns = sides[0] if len(sides) == 2 and array.size else 1
    if array.dtype.kind not in "iufc" or len(sides) > 2 or columns > MAX_CHANNELS:
        raise ValueError(
            f"{name} holds {array.dtype} of shape {array.shape}; it must be a vector of numbers, "
            f"or a matrix of up to {MAX_CHANNELS} channels"
        )
    is_complex = array.dtype.kind == "c"
    bits = array.itemsize * (4 if is_complex else 8)
    domain, letter = ("c", "f") if is_complex else ("r", array.dtype.kind)
    # Types that no radio has, such as int64, have no full scale, so they count as they stand.
    stored = sample_types.lookup(f"{domain}{letter}{bits}")
    stored = stored or sample_types.SampleType(is_complex, "f", 64)
    kind = hints.type or stored
    if kind not in (stored, stored.as_complex(True)):
        raise ParameterError("in_type", f"<in_type> is {kind}, but {name} holds {stored}")
    if columns > 1 and not (hints.channels or kind != stored):
        pairs = f", or <in_type> {stored.as_complex(True)} if they are I and Q" * (not is_complex)
        raise ParameterError(
            "in_channels",
            f"{name} holds a matrix of shape {array.shape}; "
            f"give <in_channels> {columns} if its vectors are channels{pairs}",
        )
    channels = max(columns * stored.size // kind.size, 1)
    if columns > 1 and (hints.channels or channels) * kind.size != columns * stored.size:
        wording = f"{name} holds a matrix of shape {array.shape}, which does not fit <in_channels>"
        raise ParameterError("in_channels", wording)
    dtype = np.dtype(f"<c{stored.size}") if is_complex else stored.dtype
    stream = Stream(name, _Rows(load, dtype), array.size * dtype.itemsize)
    return raw.read(stream, kind, hints.channels or channels, warn)


class _Rows:
    """An array as a file of interleaved samples. Its longer side is time."""

    def __init__(self, load: Callable[[], NDArray], dtype: np.dtype) -> None:
        self._load, self._dtype, self._done = load, dtype, 0

    def readinto(self, buffer: memoryview) -> int:
        array = np.atleast_2d(self._load().squeeze())
        rows = array.T if array.shape[0] < array.shape[1] else array
        count = len(buffer) // (self._dtype.itemsize * max(rows.shape[1], 1))
        with np.errstate(over="ignore"):
            data = rows[self._done : self._done + count].astype(self._dtype).tobytes()
        buffer[: len(data)] = data
        self._done += count
        return len(data)


@contextlib.contextmanager
def _readable(name: str, program: str) -> Iterator[None]:
    """The libraries' readers raise all sorts of errors for a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Exception as error:
        raise ValueError(f"{name} cannot be read as a {program} file of numbers: {error}") from None
