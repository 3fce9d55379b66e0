# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the table in a text by its header, and gives its columns by meaning."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._base.checks import FloatArray
from . import rows
from .headings import Heading, Quantity, recognise, words
from .numbers import decimal_marks, is_number, number
from .rows import Row
from .text import FileError, fault

_MAX_TITLE_LINES = 200
_MAX_COLUMNS = 256
_MAX_HEADER_LENGTH = 10_000
_NO_VALUE = ("", "-", "--", "n/a", "na", "#n/a", "nan", "none", "null", "?")
_WITH_UNIT = re.compile(r"(.{0,80}[0-9.]) ?([^\W\d]{1,12}|\u00b0)")


@dataclass(frozen=True)
class Layout:
    """A kind of table: what it may hold, the roles that it needs, and a header to suggest."""

    quantities: tuple[Quantity, ...]
    required: tuple[str, ...]
    example: str
    max_rows: int
    otherwise: str = ""


@dataclass(frozen=True)
class Column:
    heading: Heading
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    path: Path
    header_line: int
    lines: tuple[int, ...]
    columns: tuple[Column, ...]
    marks: set[str]
    unknown: tuple[str, ...]
    """The headings that name no quantity, but have values under them."""

    def find(self, role: str) -> list[Column]:
        """The columns in this role; only those with a valid unit, if any has one."""
        found = [column for column in self.columns if column.heading.quantity.role == role]
        return [column for column in found if column.heading.has_unit] or found

    def texts(self, column: Column) -> list[str | None]:
        return [None if cell.lower() in _NO_VALUE else cell for cell in column.cells]

    def numbers(self, column: Column, *, optional: bool = False) -> FloatArray:
        """The column's values. A missing one is NaN if `optional`, and is refused if not."""
        values = np.full(len(self.lines), np.nan)
        for index, text in enumerate(self.texts(column)):
            if text is not None:
                try:
                    values[index] = number(text, self.marks)
                except ValueError as error:
                    raise self.bad_cell(column, index, str(error)) from None
            elif not optional:
                cause = f"the value of {column.heading.text!r} is missing"
                raise fault(self.path, self.lines[index], cause)
        return values

    def require(self, column: Column, good: Sequence[bool] | np.ndarray, cause: str) -> None:
        """Refuses the first cell that is not good."""
        if not np.all(good):
            raise self.bad_cell(column, int(np.argmin(good)), cause)

    def bad_cell(self, column: Column, index: int, cause: str) -> FileError:
        cell = f"{column.cells[index][:40]!r} under {column.heading.text!r}"
        return fault(self.path, self.lines[index], f"{cell} {cause}")

    def bad_unit(self, column: Column, cure: str) -> FileError:
        heading = column.heading
        lack = f"has the unknown unit {heading.unit!r}" if heading.unit else "has no unit"
        return fault(self.path, self.header_line, f"the heading {heading.text!r} {lack}: {cure}")

    def clash(self, first: Column, second: Column) -> FileError:
        both = f"{first.heading.text!r} and {second.heading.text!r}"
        cause = f"{both} both give the {first.heading.quantity.role}: remove or rename one"
        return fault(self.path, self.header_line, cause)


@dataclass(frozen=True)
class _Header:
    line: int
    end: int
    separator: str
    headings: tuple[Heading | None, ...]
    texts: tuple[str, ...]


def read_table(path: Path, text: str, layout: Layout) -> Table:
    lines = text.split("\n")
    header = max(_headers(lines, layout), key=lambda each: _merit(each, lines), default=None)
    if header is None:
        needs = " and ".join(f"the {role}" for role in layout.required)
        cause = f"no row of headings names {needs}: put one such as `{layout.example}` above"
        raise fault(path, None, f"{cause} the columns of numbers{layout.otherwise}")
    body = _body(path, lines, header, layout)
    columns = tuple(
        Column(heading, tuple(_without_unit(row.cell(index), heading.unit) for row in body))
        for index, heading in enumerate(header.headings)
        if heading is not None
    )
    marks = decimal_marks(cell for column in columns for cell in column.cells)
    # Spreadsheets that separate with semicolons or tabs may well write a thousand as 1.000.
    if not marks and header.separator not in ";\t":
        commas = any("," in cell for column in columns for cell in column.cells)
        marks = set() if commas else {"."}
    unknown = tuple(
        text
        for index, text in enumerate(header.texts)
        if header.headings[index] is None
        and any(row.cell(index).lower() not in _NO_VALUE for row in body)
    )
    return Table(path, header.line, tuple(row.line for row in body), columns, marks, unknown)


def _headers(lines: list[str], layout: Layout) -> Iterator[_Header]:
    """Every way to read a line as a header. numpy and gnuplot put theirs in a comment."""
    top = [line[:_MAX_HEADER_LENGTH] for line in lines[: _MAX_TITLE_LINES + 5]]
    for index, line in enumerate(top[:_MAX_TITLE_LINES]):
        if not re.search(r"[^\W\deE]", line):
            continue
        for first in filter(None, (rows.without_comment_mark(line), line)):
            for separator in rows.SEPARATORS:
                cells, count = rows.split(iter([first, *top[index + 1 : index + 4]]), separator)
                if len(cells) > _MAX_COLUMNS:
                    continue
                texts = tuple(" ".join(cell.split()) for cell in cells)
                headings = tuple(recognise(text, layout.quantities) for text in texts)
                if {each.quantity.role for each in headings if each} >= set(layout.required):
                    header = _Header(index + 1, index + count, separator, headings, texts)
                    yield _with_units_row(header, top, layout)


def _first_row(header: _Header, lines: list[str]) -> Row | None:
    try:
        return next(rows.rows(lines, header.end, header.separator, len(header.headings)), None)
    except csv.Error:
        return None


def _with_units_row(header: _Header, lines: list[str], layout: Layout) -> _Header:
    """Joins a second row of the header, which holds the units, to the first."""
    row = _first_row(header, lines)
    if row is None or row.has_number:
        return header
    # A row of units may only repeat the headings' own, or have dashes for none.
    only_units = all(
        not heading or words(row.cell(index)) in ([], [heading.unit])
        for index, heading in enumerate(header.headings)
    )
    joined = tuple(
        recognise(f"{heading.text} {row.cell(index)}".strip(), layout.quantities) or heading
        if heading and not heading.unit
        else heading
        for index, heading in enumerate(header.headings)
    )
    if not only_units and not any(
        new and new.unit and new != old for new, old in zip(joined, header.headings, strict=True)
    ):
        return header
    return _Header(header.line, row.line, header.separator, joined, header.texts)


def _merit(header: _Header, lines: list[str]) -> tuple[bool, ...]:
    """A title can name the quantities too, but a header has numbers under it, and units."""
    row = _first_row(header, lines)
    known = [heading for heading in header.headings if heading]
    roles = {heading.quantity.role for heading in known}
    return (
        row is not None and row.has_number,
        rows.without_comment_mark(lines[header.line - 1]) is None,
        roles == {heading.quantity.role for heading in known if heading.has_unit},
        row is not None and len(row.cells) == len(header.headings),
    )


def _body(path: Path, lines: list[str], header: _Header, layout: Layout) -> list[Row]:
    found = rows.rows(lines, header.end, header.separator, len(header.headings))
    try:
        body = list(itertools.islice(found, layout.max_rows + _MAX_TITLE_LINES))
        if next(found, None) is None:
            body = rows.without_footer(body)
    except csv.Error as error:
        raise fault(path, None, error) from None
    if not body:
        raise fault(path, header.line, "there are no rows of numbers under the headings")
    if len(body) > layout.max_rows:
        cause = f"the table is over the limit of {layout.max_rows} rows"
        raise fault(path, body[layout.max_rows].line, cause)
    for row in body:
        if misfit := _misfit(row, header, layout):
            raise fault(path, row.line, misfit)
    return body


def _misfit(row: Row, header: _Header, layout: Layout) -> str | None:
    width, count = len(header.headings), len(row.cells)
    if not row.has_number:
        named = {h.quantity.role for c in row.cells if (h := recognise(c, layout.quantities))}
        if named >= set(layout.required):
            return "a second row of headings starts here: keep one table in a file"
    if any(row.cells[width:]):
        cure = ""
        if header.separator == ",":
            cure = "; if a comma is part of a number, write it with a point or without the comma"
        return f"this row has {count} values under {width} headings{cure}"
    if count < width and header.separator in (rows.GAPS, rows.WIDE_GAPS):
        return f"a value is missing: this row has {count} under {width} headings"
    if count == 1 and row.cells[0] and re.search("[;,|\t ].*[0-9]", row.cells[0]):
        return f"this row is not separated by {header.separator!r}, as the headings are"
    return None


def _without_unit(cell: str, unit: str) -> str:
    """The number in a cell that repeats its column's unit, such as "30 ns"."""
    match = _WITH_UNIT.fullmatch(cell)
    return match[1] if match and is_number(match[1]) and words(match[2]) == [unit] else cell
