# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks correlation matrices, and takes their roots."""

import numpy as np

from .._base.checks import ComplexArray, refusal
from .._base.per_path import is_list
from ..spatial.internal import MAX_ANTENNAS

# How far an entry may move to make a matrix valid. Rounding to four decimals needs under 1.2e-3
# at 64 antennas, and a mistake in a sign or an entry needs far more.
_TOLERANCE = 2e-3


class _Words(str):
    """Is shown in a refusal with no quotes."""

    __repr__ = str.__str__


def root(name: str, matrix: object, most_rows: int = MAX_ANTENNAS) -> ComplexArray:
    """The Hermitian root L of a user's correlation matrix R, so that L L^H = R."""
    given = _square(name, matrix, most_rows)
    row, column = np.unravel_index(np.argmax(np.abs(given - given.conj().T)), given.shape)
    if abs(given[row, column] - given[column, row].conjugate()) > _TOLERANCE:
        valid = f"the conjugate of {name}[{column}][{row}], as a correlation matrix is Hermitian"
        raise refusal(f"{name}[{row}][{column}]", _plain(given[row, column]), valid)
    index = np.argmax(np.abs(given.diagonal() - 1))
    if abs(given[index, index] - 1) > _TOLERANCE:
        valid = "1, as each antenna has unit power"
        raise refusal(f"{name}[{index}][{index}]", _plain(given[index, index]), valid)
    hermitian = (given + given.conj().T) / 2
    factor = hermitian_root(hermitian)
    if np.abs(factor @ factor.conj().T - hermitian).max() > _TOLERANCE:
        least = np.linalg.eigvalsh(hermitian)[0]
        valid = f"positive semidefinite, but its least eigenvalue is {least:.3g}"
        raise refusal(name, matrix, valid)
    return factor


def hermitian_root(correlation: ComplexArray) -> ComplexArray:
    """The root of a matrix known to be valid. Unlike Cholesky's, it exists for a singular one."""
    values, vectors = np.linalg.eigh(correlation)
    factor = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.conj().T
    # Clipping an eigenvalue adds a little power, which each antenna gives back here.
    factor /= np.linalg.norm(factor, axis=1, keepdims=True)
    factor.flags.writeable = False
    return factor


def _square(name: str, matrix: object, most_rows: int) -> ComplexArray:
    valid = f"a square matrix of numbers, for 1 to {most_rows} antennas"
    if isinstance(matrix, np.ndarray):
        matrix = np.asarray(matrix)  # a row of an np.matrix is a matrix again
    if not is_list(matrix):
        raise refusal(name, matrix, valid)
    size = len(matrix)
    if size > most_rows:
        raise refusal(name, _Words(f"{size} rows"), valid)
    for row in matrix:
        if is_list(row) and len(row) != size:
            found = f"{size} rows and one of length {len(row)}"
            raise refusal(name, _Words(found), valid)
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise refusal(name, matrix, valid) from None
    if size == 0 or array.ndim != 2 or array.dtype.kind not in "iufc":
        raise refusal(name, matrix, valid)
    for row, column in np.argwhere(~(np.abs(array) <= 1 + _TOLERANCE)):
        valid = "a correlation coefficient, of magnitude at most 1"
        raise refusal(f"{name}[{row}][{column}]", array[row, column], valid)
    return array.astype(np.complex128)


def _plain(entry: complex) -> complex:
    return entry.real if entry.imag == 0 else entry
