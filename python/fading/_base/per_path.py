# SPDX-License-Identifier: GPL-3.0-or-later
"""Arguments that are given once for all paths, or once for each."""

from collections.abc import Callable, Sequence
from typing import Any, TypeGuard, TypeVar

import numpy as np

from .checks import refusal

T = TypeVar("T")


def is_list(value: object) -> TypeGuard[Sequence[Any]]:
    """True for a list, tuple, range or array, and false for text and single values."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def per_path(
    name: str, value: object, num_paths: int, check: Callable[[str, Any], T]
) -> tuple[T, ...]:
    """One checked entry for each path. `check(name, entry)` returns it or raises."""
    if not is_list(value):
        return (check(name, value),) * num_paths
    if len(value) != num_paths:
        valid = f"one value, or one for each path ({num_paths}, not {len(value)})"
        raise refusal(name, value, valid)
    return tuple(check(f"{name}[{index}]", entry) for index, entry in enumerate(value))
