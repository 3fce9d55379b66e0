# SPDX-License-Identifier: GPL-3.0-or-later
"""Argument checks. Each error names the parameter, its value and what is valid."""

import difflib
import math
import numbers
import re
import reprlib
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]

# Slips for which the nearest spelling is some other quantity.
_MEANT = {"doppler_hz": "doppler", "snr": "snr_db"}


_MARKED_NAME = re.compile(r"<(\w+)>")


class ParameterError(ValueError):
    """A bad value. `name` is the argument at fault; all else that it holds is private."""

    __module__ = "gnuradio.fading"

    def __init__(self, name: str, wording: str, index: int | None = None, got: str = "") -> None:
        # The wording marks arguments as <name>, so that each front end can spell them its own way.
        # `index` is any item of the argument that is at fault.
        self.name, self.wording, self.index, self.got = name, wording, index, got
        super().__init__(self.spelt(str))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.name, self.wording, self.index, self.got)

    def at(self, place: str) -> "ParameterError":
        """The same, after the name of a block or the route to a key."""
        return ParameterError(self.name, f"{place}: {self.wording}", self.index, self.got)

    @property
    def arguments(self) -> list[str]:
        """Those that the message names, each once."""
        return list(dict.fromkeys(_MARKED_NAME.findall(self.wording)))

    def spelt(self, spell: Callable[[str], str]) -> str:
        """The message, with each argument as a front end knows it: as a flag, say."""
        return _spelt(self.wording, spell) + self.got


class ParameterWarning(UserWarning):
    """A valid value that may not be what was meant. It marks arguments as an error does."""

    def __init__(self, wording: str) -> None:
        self.wording = wording
        super().__init__(self.spelt(str))

    def spelt(self, spell: Callable[[str], str]) -> str:
        return _spelt(self.wording, spell)


def _spelt(wording: str, spell: Callable[[str], str]) -> str:
    return _MARKED_NAME.sub(lambda match: spell(match[1]), wording)


def refusal(subject: str, value: object, valid: str, *, name: str = "") -> ParameterError:
    """The error "SUBJECT must be VALID, got VALUE".

    The subject is an argument, or a part of one such as tx[0][1]. If it is a phrase, it marks its
    argument, as in "the shape of <x>", or else `name` gives that.
    """
    if isinstance(value, np.generic | np.ndarray):
        # No more than this is shown, and the array may be huge.
        value = np.asarray(value)[(slice(7),) * value.ndim].tolist()
    shown = reprlib.Repr()
    shown.maxother = shown.maxstring = 80
    if " " not in subject:
        subject = re.sub(r"^\w+", r"<\g<0>>", subject)
    marked = re.search(r"<(\w+)>(?:\[(\d+)\])?", subject)
    own, index = marked.groups() if marked else (subject, None)
    wording, got = f"{subject} must be {valid}", f", got {shown.repr(value)}"
    return ParameterError(name or own, wording, None if index is None else int(index), got)


def suggestion(word: str, known: Collection[str]) -> str:
    """What to say after naming an unknown word."""
    word = word.lower()
    if word not in known and _MEANT.get(word, word) in known:
        word = _MEANT[word]
    close = difflib.get_close_matches(word, known, 1, cutoff=0.7)
    return f"did you mean {close[0]}?" if close else f"the choices are {', '.join(known)}"


def real(
    name: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    above: float | None = None,
) -> float:
    """A finite number from `low` to `high` inclusive, and greater than `above` if given."""
    scalar = _unwrapped(value)
    if isinstance(scalar, numbers.Real) and not isinstance(scalar, bool):
        try:
            number = float(scalar)
        except OverflowError:
            number = math.inf
        if math.isfinite(number) and low <= number <= high and (above is None or number > above):
            return number
    raise refusal(name, value, "a finite number" + _range_text(low, high, above))


def integer(name: str, value: object, low: int, high: int) -> int:
    """A whole number from `low` to `high`. A whole float, such as 1e6, counts as one."""
    scalar: Any = _unwrapped(value)
    is_number = isinstance(scalar, numbers.Real) and not isinstance(scalar, bool)
    if is_number and low <= scalar <= high and scalar == int(scalar):
        return int(scalar)
    raise refusal(name, value, f"a whole number from {low} to {high}")


def flag(name: str, value: object) -> bool:
    """True or False. Text such as "False" is refused, because it would count as true."""
    if isinstance(value, int | np.bool_ | np.integer) and value in (0, 1):
        return bool(value)
    raise refusal(name, value, "True or False")


def real_vector(
    name: str, values: object, low: float = -math.inf, high: float = math.inf
) -> FloatArray:
    """A read-only copy of one or more finite numbers; a single number is a list of one."""
    valid = "one or more finite numbers" + _range_text(low, high, None)
    try:
        array = np.atleast_1d(np.asarray(values))
    except ValueError:
        raise refusal(name, values, valid) from None
    if array.dtype.kind not in "iuf" or array.ndim != 1 or array.size == 0:
        raise refusal(name, values, valid)
    vector = array.astype(np.float64)
    bad = np.flatnonzero(~(np.isfinite(vector) & (vector >= low) & (vector <= high)))
    if bad.size:
        real(f"{name}[{bad[0]}]", vector[bad[0]], low, high)
    vector.flags.writeable = False
    return vector


def _unwrapped(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        return value.item()
    return value


def _range_text(low: float, high: float, above: float | None) -> str:
    parts = []
    if above is not None:
        parts.append(f"above {above:g}")
    elif low > -math.inf:
        parts.append(f"at least {low:g}")
    if high < math.inf:
        parts.append(f"at most {high:g}")
    return ", " + " and ".join(parts) if parts else ""
