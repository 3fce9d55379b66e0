# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads numbers in any country's spelling, and refuses those that could mean two things."""

import math
import re
import unicodedata
from collections.abc import Iterable

_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_MARKS = _DASHES | {0x2019: "'", 0x200B: "", 0x200E: "", 0x200F: ""}
_MICRO = {0x03BC: "u", 0x039C: "U"}
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]{0,60}?)([eE][+-]?[0-9]{1,4})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def plain_text(text: str) -> str:
    """Text without typography: ordinary minus signs, spaces and digits, and "u" for micro."""
    # A superscript would otherwise turn into one more digit.
    text = re.sub("[\u00b2\u00b3\u00b9\u2070-\u207b]+", r"^\g<0>", text.replace("\u00ba", "\u00b0"))
    return unicodedata.normalize("NFKC", text).translate(_MARKS | _MICRO).strip()


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None and any(map(str.isdigit, text))


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some of these numbers use in a way that can only be decimal."""
    matches = filter(None, map(_NUMBER.fullmatch, filter(is_number, texts)))
    return {_decimal_mark(match[2]) for match in matches if not _is_ambiguous(match)} - {""}


def number(text: str, marks: set[str]) -> float:
    """The value of `text`, in a file whose decimal marks are `marks`."""
    match = _NUMBER.fullmatch(text)
    if match is None or not is_number(text):
        raise ValueError("is not a number")
    sign, digits, exponent = match.groups("")
    mark = _decimal_mark(digits)
    if _is_ambiguous(match):
        if len(marks) != 1:
            whole, small = digits.replace(mark, ""), digits.replace(mark, ".")
            raise ValueError(
                f"could mean {whole} or {small}: write {sign}{whole} or {sign}{small}0"
            )
        mark = mark if mark in marks else ""
    whole, _, fraction = digits.rpartition(mark) if mark else (digits, "", "")
    if grouped := _GROUPED.fullmatch(whole):
        whole = whole.replace(grouped[1], "")
    if not (whole + fraction).isdigit():
        raise ValueError("is not a number")
    value = float(f"{sign}{whole}.{fraction}{exponent}")
    if not math.isfinite(value):
        raise ValueError("is too large")
    return value


def _is_ambiguous(match: re.Match[str]) -> bool:
    return not match[3] and _EITHER_WAY.fullmatch(match[2]) is not None


def _decimal_mark(digits: str) -> str:
    last = max(".,", key=digits.rfind)
    return last if digits.count(last) == 1 else ""
