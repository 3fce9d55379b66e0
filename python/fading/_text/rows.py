# SPDX-License-Identifier: GPL-3.0-or-later
"""Splits lines into cells, and tells a table's rows from the notes around them."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .numbers import is_number, plain_text

WIDE_GAPS, GAPS = "  ", " "
SEPARATORS = ("\t", ";", ",", "|", ":", WIDE_GAPS, GAPS)

# Spreadsheets write a failed formula as #N/A or #DIV/0!, which is a value and no comment.
_COMMENT = re.compile(r'\s*"?(#(?!N/?[AV]\b|[A-Z/0]+[!?]|##+\s*[,;\t])|//|%|!)')
# The standards head their first column "Tap #".
_TRAILING_COMMENT = re.compile(r"(?i:(?<!tap)(?<!path)(?<!cluster))\s(#|//|%)(\s|[^\W\d][a-z]).*")
_RULE = re.compile(r"[\s|:+,;]*[-=_]{3}[-=_\s|:+,;]*|\s*```\w*\s*")
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^()\[\]]{1,20}[)\]])?)')
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average)\b[^0-9]*", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]
    after_gap: bool = False

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def has_number(self) -> bool:
        return any(map(is_number, self.cells))


def without_comment_mark(line: str) -> str | None:
    """The text of a comment, or None if the line is not one."""
    mark = _COMMENT.match(line)
    return line[mark.end() :].lstrip("#%/ ") if mark else None


def split(lines: Iterator[str], separator: str) -> tuple[list[str], int]:
    """The first row's cells and its number of lines, which is more if a quoted cell has several."""
    first = next(lines)
    if '"' not in first:
        first = _TRAILING_COMMENT.sub("", first)
    if separator == WIDE_GAPS:
        return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", first.strip())], 1
    if separator == GAPS:
        return [quoted or bare for quoted, bare in _WORD.findall(first)], 1
    rest = (f"{line}\n" for line in itertools.chain([first], lines))
    reader = csv.reader(rest, delimiter=separator, skipinitialspace=True)
    return next(reader), reader.line_num


def rows(lines: Sequence[str], start: int, separator: str, width: int) -> Iterator[Row]:
    """The rows from index `start` on, without comments, rules and empty rows."""
    index, after_gap = start, False
    while index < len(lines):
        line, count = lines[index], 1
        cells: list[str] = []
        if line.strip() and not _COMMENT.match(line) and not _RULE.fullmatch(line):
            cells, count = split(map(lines.__getitem__, range(index, len(lines))), separator)
            if separator in (WIDE_GAPS, GAPS) and len(cells) != width:
                other, _ = split(iter([line]), GAPS if separator == WIDE_GAPS else WIDE_GAPS)
                cells = other if len(other) == width else cells
            if any(cell.count("\n") and _swallows_rows(cell, separator) for cell in cells):
                raise csv.Error(f"a quotation mark on line {index + 1} is never closed")
        cleaned = tuple(map(_cleaned, cells))
        if any(cleaned):
            yield Row(index + 1, cleaned, after_gap)
        index, after_gap = index + count, not any(cleaned)


def without_footer(body: list[Row]) -> list[Row]:
    """Drops the totals and the lines of prose under a table."""
    end = len(body)
    while end and (not body[end - 1].has_number or _is_summary(body[end - 1])):
        end -= 1
    # A last row of "n/a" is a row with its values missing, and stays to be reported.
    while end < len(body) and not _starts_footer(body[end]):
        end += 1
    return body[:end]


def _starts_footer(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    if re.match(r"[-+.,]?[0-9]", filled[0]):
        return False
    return row.after_gap or _is_summary(row) or (len(filled) == 1 and len(filled[0]) > 7)


def _is_summary(row: Row) -> bool:
    return _SUMMARY.fullmatch(next(filter(None, row.cells))) is not None


def _swallows_rows(cell: str, separator: str) -> bool:
    later = cell.split("\n")[1:]
    return any(sum(map(is_number, map(_cleaned, line.split(separator)))) > 1 for line in later)


def _cleaned(cell: str) -> str:
    """Without the marks that make a spreadsheet keep a number as text: '1 and ="1"."""
    return plain_text(cell).removeprefix("=").strip("\"'\u2018\u201c\u201d ")
