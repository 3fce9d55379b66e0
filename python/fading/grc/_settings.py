# SPDX-License-Identifier: GPL-3.0-or-later
"""The values in a block's dialog."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from .._base import checks

Choice = TypeVar("Choice")
Content = TypeVar("Content")


class Settings:
    """Values by parameter id. It notes which are read, since GRC also passes the hidden ones.

    The names of files count from `directory`.
    """

    def __init__(self, block_id: str, values: Mapping[str, Any], directory: Path = Path()) -> None:
        self.block_id = block_id
        self.values = dict(values)
        self.used: set[str] = set()
        self.files: list[Path] = []
        self._directory = directory
        self._last_read: dict[tuple[str, object], tuple[object, Any]] = {}

    def copy(self) -> "Settings":
        """The same values, to be changed apart, with the files as they were read."""
        other = Settings(self.block_id, self.values, self._directory)
        other._last_read = dict(self._last_read)
        return other

    def __getitem__(self, key: str) -> Any:
        self.used.add(key)
        value = self.values[key]
        # Templates put brackets round a value so that a list may be bare; a blank gives ().
        return None if isinstance(value, tuple) and not value else value

    def get(self, key: str) -> Any:
        """A value, or None if this block lacks the row."""
        return self[key] if key in self.values else None

    def pick(self, *keys: str) -> dict[str, Any]:
        """Those of `keys` that this block has, as keyword arguments."""
        return {key: self[key] for key in keys if key in self.values}

    def choose(self, key: str, choices: Mapping[str, Choice]) -> Choice:
        """The entry of `choices` that a drop-down selects."""
        if self[key] not in choices:
            raise checks.refusal(key, self[key], "one of " + ", ".join(choices))
        return choices[self[key]]

    def read(self, key: str, load: Callable[..., Content], **options: Any) -> Content:
        """What `load` makes of the file that a row names. A slider does not read it again."""
        name = self[key]
        if not isinstance(name, str) or not name.strip():
            raise checks.refusal(key, name, "the name of a file")
        path = self._directory / os.path.expanduser(name)
        self.files.append(path)
        if (key, load) not in self._last_read or self._last_read[key, load][0] != (path, options):
            try:
                self._last_read[key, load] = (path, options), load(path, **options)
            except OSError as error:
                missing = Path(error.filename or path).absolute()
                raise checks.ParameterError(
                    key, f"<{key}>: cannot read ", got=f"{missing}: {error.strerror}"
                ) from None
        content: Content = self._last_read[key, load][1]
        return content

    @contextmanager
    def naming(self, prefix: str) -> Iterator[None]:
        """Makes a refusal of `kappa` name the parameter that supplied it, such as `tx_kappa`."""
        try:
            yield
        except checks.ParameterError as error:
            row = prefix + error.name
            if row not in self.values:
                raise
            wording = error.wording.replace(f"<{error.name}>", f"<{row}>", 1)
            raise checks.ParameterError(row, wording, error.index, error.got) from None


def same(first: Any, second: Any) -> bool:
    """Equality of two settings, which may be or hold arrays."""
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(same, first, second))
    return bool(first == second)
