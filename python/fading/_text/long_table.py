# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a table of millions of rows at numpy's speed, if its body is just plain numbers."""

import dataclasses
import itertools
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._base.checks import FloatArray
from . import rows
from .headings import Layout
from .table import Column, Table, read_table
from .text import FileError, fault, read_text

_HEAD_LINES = 400
_SHORT_BYTES = 2**17


@dataclass(frozen=True)
class _PlainTable(Table):
    """Its columns hold only the first rows as text."""

    values: FloatArray

    def numbers(self, column: Column, *, optional: bool = False) -> FloatArray:
        values = self.values[:, self.columns.index(column)]
        self.require(
            column, ~np.isinf(values) if optional else np.isfinite(values), "is not finite"
        )
        return values

    def bad_cell(self, column: Column, index: int, cause: str) -> FileError:
        with open(self.path, encoding="latin-1") as file:
            rest = itertools.islice(enumerate(file, 1), self.lines[0] - 1, None)
            filled = (number for number, line in rest if line.partition("#")[0].strip())
            line = next(itertools.islice(filled, index, None))
        value = self.values[index, self.columns.index(column)]
        return fault(self.path, line, f"'{value:.12g}' under {column.heading.text!r} {cause}")


def read_long_table(path: Path, limit_bytes: int, layout: Layout) -> tuple[Table, str]:
    """The table, and the text above its headings."""
    if path.stat().st_size > _SHORT_BYTES and (plain := _plain(path, layout)):
        return plain
    text = read_text(path, limit_bytes)
    table = read_table(path, text, layout, may_turn=False)
    return table, _title(text, table)


def _title(text: str, table: Table) -> str:
    return "\n".join(text.split("\n", table.header_line)[: table.header_line - 1])


def _headings(line: str, table: Table) -> tuple[str, list[str]]:
    """The separator that gives the table's headings, and all the headings in their order."""
    for separator in rows.SEPARATORS:
        cells, _ = rows.split(iter([rows.without_comment_mark(line) or line]), separator)
        headings = [" ".join(cell.split()) for cell in cells]
        if all(column.heading.text in headings for column in table.columns):
            return separator, headings
    raise ValueError("the headings take more than one line")


def _plain(path: Path, layout: Layout) -> tuple[Table, str] | None:
    """None for anything unusual, which the slow reader then reads or explains."""
    try:
        with path.open(encoding="utf-8-sig") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            head = "".join(file.readline(2**14) for _ in range(_HEAD_LINES))
            table = read_table(path, head, layout, may_turn=False)
            if table.marks != {"."}:
                return None
            separator, headings = _headings(head.split("\n")[table.header_line - 1], table)
            file.seek(0)
            # Every column is read, so that a row of another width is noticed.
            known = [headings.index(column.heading.text) for column in table.columns]
            others: Any = {i: len for i in range(len(headings)) if i not in known}
            values = np.loadtxt(
                file,
                delimiter=separator.strip(" ") or None,
                skiprows=table.lines[0] - 1,
                converters=others,
                quotechar='"',
                ndmin=2,
            )
    except ValueError:
        return None
    if values.shape[1] != len(headings):
        return None
    fields = {field.name: getattr(table, field.name) for field in dataclasses.fields(table)}
    fields["lines"] = range(table.lines[0], table.lines[0] + len(values))
    return _PlainTable(**fields, values=values[:, known] if others else values), _title(head, table)
