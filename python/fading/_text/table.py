# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the table in a text by its header, and gives its columns by meaning."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._base.checks import FloatArray
from . import arrangement, rows
from .headings import Heading, Layout, words
from .numbers import decimal_marks, is_number, number
from .rows import Row
from .text import FileError, fault

_MAX_TITLE_LINES = 200
_MAX_COLUMNS = 256
_MAX_HEADER_LENGTH = 10_000
_NO_VALUE = ("", "-", "--", "n/a", "na", "#n/a", "nan", "none", "null", "?")
_WITH_UNIT = re.compile(r"(.{0,80}[0-9.]) ?([^\W\d]{1,12}|\u00b0)")


@dataclass(frozen=True)
class Column:
    heading: Heading
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    path: Path | str
    header_line: int
    """0 if the table has no headings."""
    lines: tuple[int, ...]
    columns: tuple[Column, ...]
    marks: set[str]
    unknown: dict[str, list[str]]
    """The values under each heading that names no quantity, if it has any."""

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


def several(path: object, line: int, nouns: str, names: Iterable[str], part: str) -> FileError:
    """The refusal of a file that holds more than one table, in its "rows" or its "columns"."""
    found = [name[:60] for name in dict.fromkeys(names)]
    listed = ", ".join(found if len(found) <= 8 else [*found[:6], "...", found[-1]])
    cure = f"keep the {part} of one, and delete the others"
    return fault(path, line, f"the file holds {len(found)} {nouns} ({listed}): {cure}")


@dataclass(frozen=True)
class _Header:
    line: int
    end: int
    separator: str
    headings: tuple[Heading | None, ...]
    texts: tuple[str, ...]


def read_table(path: Path | str, text: str, layout: Layout, *, may_turn: bool = True) -> Table:
    lines = text.split("\n")
    header = max(_headers(lines, layout), key=lambda each: _merit(each, lines), default=None)
    # A title such as "Power delay profile" passes for a poor header.
    is_doubtful = header is None or not all(_merit(header, lines)[::2])
    if (
        may_turn
        and is_doubtful
        and (turned := arrangement.turned(lines[:_MAX_TITLE_LINES], layout))
    ):
        return read_table(f"{path} (with its columns as lines)", turned, layout, may_turn=False)
    top = range(min(len(lines), _MAX_TITLE_LINES))
    if is_doubtful:
        _refuse_labelled(path, lines, top, layout)
    if header is None:
        _refuse_labelled(path, lines, top, layout, may_share=True)
    header = header or _unheaded(lines, layout)
    if header is None:
        raise no_headings(path, layout)
    _refuse_labelled(path, lines, range(max(header.line - 1, 0), header.line), layout)
    body = _body(path, lines, header, layout)
    _refuse_side_by_side(path, lines, header, body, layout)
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
    unknown = {
        text: values
        for index, text in enumerate(header.texts)
        if header.headings[index] is None
        and (values := [c for row in body if (c := row.cell(index)).lower() not in _NO_VALUE])
    }
    return Table(path, header.line, tuple(row.line for row in body), columns, marks, unknown)


def no_headings(path: object, layout: Layout) -> FileError:
    needs = " and ".join(f"the {role}" for role in layout.required)
    cause = f"no row of headings names {needs}: put one such as `{layout.example}` above"
    return fault(path, None, f"{cause} the columns of numbers{layout.otherwise}")


def _unheaded(lines: list[str], layout: Layout) -> _Header | None:
    # A comma may be decimal, so it separates only if nothing else does.
    for separator in ("\t", ";", "|", rows.GAPS, ","):
        header = _Header(
            0, 0, separator, tuple(map(layout.heading, layout.unheaded)), layout.unheaded
        )
        cells = list(filter(None, row.cells)) if (row := _first_row(header, lines)) else []
        if 0 < len(cells) == len(header.texts) and all(
            is_number(c) and c[-1] != "," for c in cells
        ):
            return header
    return None


def _refuse_labelled(
    path: object, lines: list[str], indices: range, layout: Layout, *, may_share: bool = False
) -> None:
    for index in indices:
        if len(re.findall(r"[^\W\d]{2,}", line := lines[index][:_MAX_HEADER_LENGTH])) < 4:
            continue
        for separator in rows.SEPARATORS:
            cells, _ = rows.split(iter([line]), separator)
            if len(found := arrangement.labelled(cells[:_MAX_COLUMNS], layout, may_share)) > 1:
                raise several(path, index + 1, layout.noun, map(repr, found), "columns")


def _refuse_side_by_side(
    path: object, lines: list[str], header: _Header, body: list[Row], layout: Layout
) -> None:
    needed = [
        (at, h) for at, h in enumerate(header.headings) if h and h.quantity.role in layout.required
    ]
    for _, heading in needed:
        twins = [at for at, other in needed if other == heading]
        if len(twins) > 1 and len({tuple(row.cell(at) for row in body) for at in twins}) > 1:
            above = next(filter(str.strip, reversed(lines[: header.line - 1])), "")
            titles, _ = rows.split(iter([above[:_MAX_HEADER_LENGTH]]), header.separator)
            names = [repr(title.strip()) for title in titles[needed[0][0] :] if title.strip()]
            if len(set(names)) != len(twins):
                names = [f"{heading.text!r} in column {at + 1}" for at in twins]
            raise several(path, header.line, layout.noun, names, "columns")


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
                headings = tuple(map(layout.heading, texts))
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
        layout.heading(f"{heading.text} {row.cell(index)}".strip()) or heading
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


def _body(path: object, lines: list[str], header: _Header, layout: Layout) -> list[Row]:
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
        named = {h.quantity.role for c in row.cells if (h := layout.heading(c))}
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
