# SPDX-License-Identifier: GPL-3.0-or-later
"""The named arrays in a .npz or .mat file. Sizes are checked first, and nothing is unpickled."""

import contextlib
import functools
import math
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._text.matlab import check_mat
from ...._text.text import FileError, fault
from .contents import MAX_FILE_BYTES

# Each array is read when it is called for.
Archive = dict[str, Callable[[], NDArray[Any]]]


@contextlib.contextmanager
def npz(path: Path) -> Iterator[Archive]:
    def read(member: zipfile.ZipInfo) -> NDArray[Any]:
        with _damage(path), archive.open(member) as file:
            is_first = np.lib.format.read_magic(file) == (1, 0)
            header = np.lib.format.read_array_header_1_0
            shape, _, dtype = (header if is_first else np.lib.format.read_array_header_2_0)(file)
            if dtype.hasobject:
                cause = f"{member.filename!r} holds pickled objects, which are never loaded"
                raise fault(path, None, f"{cause}: pad the snapshots to one shape of numbers")
            _check_size(path, math.prod(shape) * dtype.itemsize)
            file.seek(0)
            return np.lib.format.read_array(file, allow_pickle=False)

    with path.open("rb") as raw:
        with _damage(path):
            archive = zipfile.ZipFile(raw)
        members = archive.infolist()
        if not any(each.filename.endswith(".npy") for each in members):
            raise fault(path, None, "this is a workbook or a zip archive: save a CSV, or unpack it")
        _check_size(path, sum(each.file_size for each in members))
        yield {m.filename.removesuffix(".npy"): functools.partial(read, m) for m in members}


@contextlib.contextmanager
def mat(path: Path) -> Iterator[Archive]:
    """Versions 6 and 7. A field of a structure is named as in MATLAB, such as info.PathDelays."""
    from scipy.io import loadmat

    with path.open("rb") as file, _damage(path):
        check_mat(path, file, MAX_FILE_BYTES)
        variables = loadmat(file, chars_as_strings=True)
    found: dict[str, Any] = {}
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
            found |= {f"{name}.{field}": value[field].item() for field in value.dtype.names}
        elif not name.startswith("__"):
            found[name] = value
    yield {name: functools.partial(np.asarray, value) for name, value in found.items()}


@contextlib.contextmanager
def mat_hdf5(path: Path) -> Iterator[Archive]:
    """Version 7.3, which is HDF5 with the axes reversed."""
    try:
        import h5py
    except ImportError:
        cause = "a MATLAB file of version 7.3 needs h5py: install it, or save the file with -v7"
        raise fault(path, None, cause) from None

    def note(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and not name.startswith("#"):
            found[name.replace("/", ".")] = item

    def read(item: Any) -> NDArray[Any]:
        if item.external or item.is_virtual:
            raise fault(path, None, f"{item.name[1:]!r} is kept in another file, which is not read")
        with _damage(path):
            values = np.asarray(item[()]).T
            if item.attrs.get("MATLAB_empty"):
                return np.empty(0)
            return values["real"] + 1j * values["imag"] if values.dtype.names else values

    found: dict[str, Any] = {}
    with _damage(path):
        file = h5py.File(path, "r")
    with file:
        with _damage(path):
            file.visititems(note)
            _check_size(path, sum(item.nbytes for item in found.values()))
        yield {name: functools.partial(read, item) for name, item in found.items()}


@contextlib.contextmanager
def _damage(path: Path) -> Iterator[None]:
    """These libraries raise nearly every kind of error for a damaged file."""
    try:
        yield
    except FileError:
        raise
    except Exception as error:
        raise fault(path, None, f"the file is damaged or cut short ({error})") from None


def _check_size(path: Path, size: int) -> None:
    if size > MAX_FILE_BYTES:
        limit = f"the size limit of {MAX_FILE_BYTES >> 30} GiB"
        raise fault(path, None, f"its arrays would unpack to more than {limit}")
