# SPDX-License-Identifier: GPL-3.0-or-later
"""What models share: value semantics, and arguments of any shape."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from .checks import FloatArray, refusal

_Self = TypeVar("_Self", bound="Model")
_Value = TypeVar("_Value")


class Model:
    """An immutable set of named parameters, compared, hashed, printed and pickled by value.

    The results of a `cached_property` are not parameters, and are left out of all of those.
    """

    def __init__(self, **parameters: object) -> None:
        self.__setstate__(parameters)

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }

    def __setstate__(self, parameters: dict[str, Any]) -> None:
        for name, value in parameters.items():
            if isinstance(value, np.ndarray):
                value = value.copy()
                value.flags.writeable = False
            vars(self)[name] = value

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(
            f"{type(self).__name__} is immutable, so {name} cannot be set; "
            "a subclass passes its parameters to super().__init__ by keyword"
        )

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable, so {name} cannot be deleted")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key == other._key

    def __hash__(self) -> int:
        return hash((type(self), self._key))

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={shown(value)}" for name, value in self.__getstate__().items())
        return f"{type(self).__name__}({listed})"

    @cached_property
    def _key(self) -> Hashable:
        return _hashable(self.__getstate__())


def replaced(model: _Self, **changes: object) -> _Self:
    """A copy with other parameters, which are not checked."""
    copy = object.__new__(type(model))
    copy.__setstate__(model.__getstate__() | changes)
    return copy


def altered(value: _Value, **changes: object) -> _Value:
    """A quick copy of any object. No cached result but a model's key may depend on the changes."""
    copy = object.__new__(type(value))
    vars(copy).update(vars(value), **changes)
    vars(copy).pop("_key", None)
    return copy


def shown(value: object) -> str:
    """A parameter as it would be typed; a long array is cut short."""
    if not isinstance(value, np.ndarray):
        return repr(value)
    if value.ndim == 1 and value.size > 12:
        return f"[{value[0]:g}, {value[1]:g}, ..., {value[-1]:g}; {value.size} values]"
    return repr(value.tolist())


def real_array(name: str, values: object, limit: float = 1e100) -> FloatArray:
    """Real numbers of any shape, none of them NaN or larger in size than `limit`."""
    valid = "real numbers" + (f" from {-limit:g} to {limit:g}" if limit < np.inf else "")
    try:
        array = np.asarray(values)
    except ValueError:
        raise refusal(name, values, valid) from None
    if array.dtype.kind not in "iuf":
        raise refusal(name, values, valid)
    array = array.astype(np.float64, copy=False)
    good = np.abs(array) <= limit
    if not good.all():
        raise refusal(name, array[~good][0], valid)
    return array


def plain(values: Any) -> Any:
    """A Python number in place of an array with no dimensions."""
    return np.asarray(values).item() if np.ndim(values) == 0 else values


def _hashable(value: object) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.shape, tuple(value.ravel().tolist())
    if isinstance(value, list | tuple):
        return tuple(_hashable(item) for item in value)
    if isinstance(value, dict):
        return frozenset((name, _hashable(item)) for name, item in value.items())
    return value if isinstance(value, Hashable) else id(value)
