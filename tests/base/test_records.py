# SPDX-License-Identifier: GPL-3.0-or-later
"""Records by column behave as the list of mappings that they hold."""

import numpy as np
from gnuradio.fading._base.records import Records
from hypothesis import given
from hypothesis import strategies as st

VALUES = st.one_of(st.integers(-9, 9), st.floats(-9, 9), st.none(), st.sampled_from(["x", "y"]))
LISTS = st.lists(st.dictionaries(st.sampled_from("abc"), VALUES), max_size=12)


@given(LISTS, LISTS, st.randoms(use_true_random=True))
def test_records_come_back_joined_and_in_any_order(first, second, random):
    both = first + second
    order = random.sample(range(len(both)), random.randint(0, len(both)))
    assert list(Records.of(first)) == first
    joined = Records.joined([Records.of(first), Records.of(second)], np.array(order, int))
    assert list(joined) == [both[index] for index in order]


@given(LISTS)
def test_the_extremes_span_every_value_and_set_of_keys(records):
    def span(some, key):
        values = [each[key] for each in some if key in each]
        numbers = [value for value in values if isinstance(value, int | float)] or [0]
        return min(numbers), max(numbers), set(values) & {None, "x", "y"}

    found = dict(Records.of(records).extremes())
    assert all(records[index] == record for index, record in found.items())
    assert set(map(frozenset, found.values())) == set(map(frozenset, records))
    assert [span(found.values(), key) for key in "abc"] == [span(records, key) for key in "abc"]


def test_long_lists_and_large_times_stay_exact():
    records = [{"at": 2**60 + n} | ({"odd": n / 2} if n % 2 else {}) for n in range(9000)]
    assert list(Records.of(records)) == records
