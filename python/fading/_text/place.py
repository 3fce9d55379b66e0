# SPDX-License-Identifier: GPL-3.0-or-later
"""Walks a file's plain data, and says where in the file a mistake is."""

import contextlib
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .._base.checks import ParameterError, flag, real, refusal, suggestion
from .._base.si_numbers import VALID_NUMBER, exact_number
from .text import fault

Keys = tuple[str | int, ...]

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_FLAGS |= {"1": True, "0": False}


@dataclass(frozen=True)
class Origin:
    """Where data came from. Only a file has a name, and a huge one has no lines."""

    name: str = ""
    directory: Path = Path()
    lines: Mapping[Keys, int] = field(default_factory=dict)
    replaced: frozenset[Keys] = frozenset()

    def replacing(self, link_keys: Collection[str]) -> "Origin":
        """The same after a caller has given these values, which the file is not to blame for."""
        replaced = self.replaced | {("link", key) for key in link_keys}
        return replace(self, directory=Path(), replaced=replaced)

    def error(self, keys: Keys, message: object) -> ParameterError:
        if not isinstance(message, ParameterError):
            message = ParameterError(_nearest_word(keys), "", got=str(message))
        if self.lines and keys[:2] not in self.replaced:
            while keys not in self.lines:
                keys = keys[:-1]
            return fault(self.name, self.lines[keys], message)
        # A route would mean nothing to someone who gave the value as a flag.
        names_itself = keys[:2] in self.replaced and keys[-1] in (*message.arguments, "file")
        if not names_itself and (len(keys) > 2 or (len(keys) == 2 and keys[0] != "link")):
            route = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys)
            message = message.at(route[1:])
        is_filed = self.name and keys[:2] not in self.replaced
        return fault(self.name, None, message) if is_filed else message


class Place:
    """One value in the data. Reading text as a number, say, also stores it as one.

    So once it has all been read, the data is in the form that `Scenario.to_dict` gives.
    """

    def __init__(self, holder: Any, key: str | int, keys: Keys, origin: Origin) -> None:
        self._holder, self._key = holder, key
        self.keys, self.origin = keys, origin

    @classmethod
    def of(cls, value: object, origin: Origin, keys: Keys = ()) -> "Place":
        return cls([value], 0, keys, origin)

    @property
    def value(self) -> Any:
        return self._holder[self._key]

    @property
    def name(self) -> str:
        return _nearest_word(self.keys)

    def __getitem__(self, key: str | int) -> "Place":
        return Place(self.value, key, (*self.keys, key), self.origin)

    def store(self, value: Any) -> Any:
        self._holder[self._key] = value
        return value

    def error(self, message: object) -> ParameterError:
        return self.origin.error(self.keys, message)

    def refusal(self, valid: str) -> ParameterError:
        return self.error(refusal(self.name, self.value, valid))

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Places an error from the library, at the key of this value that is at fault."""
        try:
            yield
        except (ValueError, OSError) as error:
            raise self.blame(error) from None

    def blame(self, error: Exception) -> ParameterError:
        if isinstance(error, OSError):
            return self.error(f"{error.filename}: {error.strerror}")
        known = self.value if isinstance(self.value, dict) else ()
        if isinstance(error, ParameterError) and error.name in known:
            item = () if error.index is None else (error.index,)
            return self.origin.error((*self.keys, error.name, *item), error)
        return self.error(error)

    def fields(self, known: Collection[str], required: Collection[str] = ()) -> dict[str, "Place"]:
        if not isinstance(self.value, dict):
            raise self.refusal(f"a mapping of `key: value`, with keys from {', '.join(known)}")
        for key in self.value:
            if key not in known:
                raise self[key].error(f"unknown key {key!r}; {_key_hint(key, known)}")
        for key in required:
            if key not in self.value:
                raise self.error(f"{self.name} needs the key {key}")
        return {key: self[key] for key in self.value}

    def items(self) -> list["Place"]:
        if not isinstance(self.value, list):
            raise self.refusal("a list, as [a, b] or with a dash before each item")
        return [self[index] for index in range(len(self.value))]

    def is_none(self) -> bool:
        if isinstance(self.value, str) and self.value.lower() == "none":
            self.store(None)
        return self.value is None

    def number(self) -> Any:
        """A finite number. A whole one is an int, so that a time or a seed keeps every digit."""
        if isinstance(self.value, str):
            if self.name.endswith("_m") and self.value.endswith("m"):
                raise self.refusal("metres with no unit, because m stands for a thousandth")
            text = re.sub(r"(?<=\d)_(?=\d)", "", self.value).replace("\N{MINUS SIGN}", "-")
            if (value := exact_number(text)) is None:
                raise self.error(f"{self.name} must be {VALID_NUMBER}, got {text!r}")
            return self.store(value)
        with self.blamed():
            real(self.name, self.value)
        return self.value

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.refusal("text")
        return self.value

    def flag(self) -> bool:
        value = _FLAGS.get(self.value.lower(), self.value) if isinstance(self.value, str) else None
        with self.blamed():
            return bool(self.store(flag(self.name, self.value if value is None else value)))


def _nearest_word(keys: Keys) -> str:
    return next((key for key in keys[::-1] if isinstance(key, str)), "the top level")


def _key_hint(key: str, known: Collection[str]) -> str:
    if key[:1].isdigit():
        return "a comma ends a value here, so write 1.5 for 1,5 and 1000 for 1,000"
    if key.partition(":")[0] in known:
        return "put a space after the colon"
    return suggestion(key, known)
