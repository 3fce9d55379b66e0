# SPDX-License-Identifier: GPL-3.0-or-later
"""Recognises a column's quantity and unit in its heading, however that is punctuated."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from .numbers import plain_text

_QUALIFIERS = {
    *("relative", "rel", "average", "avg", "ave", "mean", "excess", "measured", "total"),
    *("normalized", "normalised", "norm", "realized", "realised"),
    *("tap", "path", "antenna", "in", "of", "the"),
}
_SPELLINGS = {
    "s": "sec secs second seconds",
    "ms": "msec millisecond milliseconds",
    "us": "usec mus $\\mu$s microsec microsecond microseconds",
    "ns": "nsec nanosecond nanoseconds",
    "ps": "psec picosecond picoseconds",
    "db": "decibel decibels dbc dbr",
    "hz": "hertz",
    "deg": "degree degrees degs",
    "rad": "radian radians",
    "linear": "lin",
    "tau": "\u03c4",
    "theta": "\u03b8",
    "phi": "\u03c6",
}
_USUAL = {spelling: word for word, others in _SPELLINGS.items() for spelling in others.split()}


@dataclass(frozen=True)
class Quantity:
    """What a column may hold: its role in the table, its names and its units ("" for none)."""

    role: str
    names: tuple[str, ...]
    units: tuple[str, ...]


@dataclass(frozen=True)
class Heading:
    text: str
    quantity: Quantity
    unit: str

    @property
    def has_unit(self) -> bool:
        """True if the unit is one of the quantity's."""
        return self.unit in self.quantity.units


@dataclass(frozen=True)
class Layout:
    """A kind of table: what it may hold, the roles that it needs, and a header to suggest."""

    noun: str
    quantities: tuple[Quantity, ...]
    required: tuple[str, ...]
    example: str
    max_rows: int
    otherwise: str = ""
    unheaded: tuple[str, ...] = ()
    """The headings of a table that has none, if it can do without."""
    translate: Callable[[str], str] = str
    """Puts some program's own heading in ordinary words."""

    def heading(self, text: str) -> Heading | None:
        found = _recognised(self.translate(text[:200]), self.quantities)
        return found and replace(found, text=text)


def words(text: str) -> list[str]:
    """The words of a heading or a unit, in lower case and in their usual spelling."""
    # UTF-8 that was once read as a Windows code page has gained a letter before these signs.
    text = re.sub("\u00c2(?=[\u00b0\u00b5])", "", text).replace("\u00ce\u00bc", "u")
    text = plain_text(text).replace("\u00b0", " deg ")
    text = re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", text).lower()
    # A letter that was lost in saving stays in its word, or microseconds would become seconds.
    found = re.findall(r"[^\s_()\[\]{}<>/,.:;*\"'#\-]+", text)
    return [_USUAL.get(word, word) for word in found]


def plain_words(text: str) -> list[str]:
    return [word for word in words(text[:200]) if word not in _QUALIFIERS]


def _recognised(text: str, quantities: Sequence[Quantity]) -> Heading | None:
    """The heading's meaning. Its unit is the one word after the name, known or not."""
    found = plain_words(text)
    readings = []
    for quantity in quantities:
        for name in quantity.names:
            for size in range(1, min(len(found), 4) + 1):
                start, rest = "".join(found[:size]), found[size:]
                # "delays" is a plural, not a delay in seconds.
                if start in (name, f"{name}s") and len(rest) <= 1:
                    readings.append(Heading(text, quantity, "".join(rest)))
                elif not rest and start.startswith(name) and start[len(name) :] in quantity.units:
                    readings.append(Heading(text, quantity, start[len(name) :]))
    return max(readings, key=lambda heading: heading.has_unit, default=None)
