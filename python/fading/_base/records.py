# SPDX-License-Identifier: GPL-3.0-or-later
"""A long list of flat mappings, such as a timeline of a million changes, stored by column."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .model import Model

Column = tuple[NDArray[np.intp], NDArray[Any]]
"""The records that have a key, in rising order, and their values for it."""

_BATCH = 4096


class Records(Model):
    count: int
    columns: dict[str, Column]

    @classmethod
    def of(cls, records: Iterable[Mapping[str, Any]]) -> "Records":
        indices, values, count = defaultdict(list), defaultdict(list), 0
        for record in records:
            for key, value in record.items():
                indices[key].append(count)
                values[key].append(value)
            count += 1
        return cls(
            count=count, columns={k: (np.array(indices[k]), _array(values[k])) for k in values}
        )

    @classmethod
    def joined(cls, parts: Sequence["Records"], order: NDArray[np.intp]) -> "Records":
        """The parts' records end to end, and then those of them that `order` lists."""
        starts = np.cumsum([0, *(part.count for part in parts)])
        places = np.full(starts[-1], -1)
        places[order] = np.arange(len(order))
        pieces = defaultdict(list)
        for start, part in zip(starts, parts, strict=False):
            for key, (indices, values) in part.columns.items():
                pieces[key].append((places[start + indices], values))
        columns = {}
        for key, own in pieces.items():
            indices, values = map(np.concatenate, zip(*own, strict=True))
            kept = np.argsort(indices)[np.count_nonzero(indices < 0) :]
            columns[key] = indices[kept], values[kept]
        return cls(count=len(order), columns=columns)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for start in range(0, self.count, _BATCH):
            yield from self.between(start, min(start + _BATCH, self.count))

    def between(self, start: int, stop: int) -> list[dict[str, Any]]:
        records: list[dict[str, Any]] = [{} for _ in range(start, stop)]
        for key, (indices, values) in self.columns.items():
            part = slice(*np.searchsorted(indices, (start, stop)))
            for index, value in zip(
                (indices[part] - start).tolist(), values[part].tolist(), strict=True
            ):
                records[index][key] = value
        return records

    def dense(self, key: str, dtype: type) -> NDArray[Any]:
        """A value for every record, with 0 for one that has none."""
        values: NDArray[Any] = np.zeros(self.count, dtype)
        if key in self.columns:
            values[self.columns[key][0]] = self.columns[key][1]
        return values

    def extremes(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Few records, by index, such that all are within any ranges that these are within.

        They hold each key's least and greatest number, all else that it has, and each set of keys.
        """
        chosen: set[int] = set()
        key_sets = np.zeros(self.count, np.int64)
        for bit, (indices, values) in enumerate(self.columns.values()):
            key_sets[indices] |= 1 << bit
            if values.dtype == object:
                is_number = np.fromiter((type(v) in (int, float) for v in values), bool)
                others = zip(map(repr, values[~is_number]), indices[~is_number], strict=True)
                chosen |= set(dict(others).values())
                indices, values = indices[is_number], values[is_number]
            if len(values):
                chosen |= {indices[values.argmin()], indices[values.argmax()]}
        for index in sorted(chosen.union(np.unique(key_sets, return_index=True)[1])):
            yield int(index), self.between(index, index + 1)[0]


def _array(values: list[Any]) -> NDArray[Any]:
    is_numbers = set(map(type, values)) <= {int, float}
    return np.array(values) if is_numbers else np.fromiter(values, object, len(values))
