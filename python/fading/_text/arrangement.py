# SPDX-License-Identifier: GPL-3.0-or-later
"""Tables that are not one heading over each column: turned on their side, or side by side."""

import csv
import io
import itertools
from collections.abc import Sequence

from . import rows
from .headings import Layout, plain_words
from .numbers import is_number

_GAPS = (rows.GAPS, rows.WIDE_GAPS)


def turned(lines: Sequence[str], layout: Layout) -> str | None:
    """The table with rows and columns swapped, if each heading starts a row of numbers."""
    for separator in rows.SEPARATORS:
        try:
            found = [row.cells for row in rows.rows(lines, 0, separator, 0)]
        except csv.Error:
            continue
        roles: dict[str, tuple[int, int]] = {}
        for cells in found:
            start = next((at for at, cell in enumerate(cells) if is_number(cell)), 0)
            heading = layout.heading(" ".join(cells[:start]))
            if heading and sum(map(is_number, cells)) > 1:
                roles.setdefault(heading.quantity.role, (start, len(cells) - start))
        if not roles.keys() >= set(layout.required):
            continue
        start, count = roles[layout.required[0]]
        # Where spaces separate, they also split a heading into any number of cells.
        cut = -count if separator in _GAPS else start
        columns = [[" ".join(cells[:cut]).strip(), *cells[cut:]] for cells in found]
        columns = [column for column in columns if column[0] and any(column[1:])]
        text = io.StringIO()
        delimiter = separator if separator in ",;\t" else "|"
        writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
        writer.writerows(itertools.zip_longest(*columns[:256], fillvalue=""))
        return text.getvalue()
    return None


def labelled(texts: Sequence[str], layout: Layout, may_share: bool) -> list[str]:
    """A heading of each table that is told apart by a label, as in "EPA delay (ns)".

    With `may_share`, a column that has no label belongs to them all.
    """
    tables: dict[tuple[str, ...], dict[str, str]] = {}
    for text, quantity in itertools.product(texts, layout.quantities):
        found = plain_words(text)
        if set(found) & set(quantity.names) and set(found) & set(quantity.units):
            label = tuple(word for word in found if word not in quantity.names + quantity.units)
            tables.setdefault(label, {}).setdefault(quantity.role, text)
    shared = tables.pop((), {}) if may_share else {}
    whole = [own for own in tables.values() if (shared | own).keys() >= set(layout.required)]
    return [own.get(layout.required[0], next(iter(own.values()))) for own in whole]
