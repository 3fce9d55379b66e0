# SPDX-License-Identifier: GPL-3.0-or-later
"""Numbers as people type them on a command line."""

import argparse

import pytest
from gnuradio.fading._base.si_numbers import number, whole_number
from hypothesis import given
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("70", 70),
        ("7.68M", 7.68e6),
        ("300n", 300e-9),
        ("2.51u", 2.51e-6),
        ("2.51\N{MICRO SIGN}", 2.51e-6),
        ("5m", 5e-3),
        ("-.5k", -500),
        ("48K", 48e3),
        ("+3.5G", 3.5e9),
        ("1E-3M", 1e3),
        (" 12.p ", 12e-12),
    ],
)
def test_a_prefix_gives_exactly_the_float_of_its_exponent(text, value):
    assert number(text) == value


@pytest.mark.parametrize(
    "text", ["", "M", "nan", "inf", "1e999", "1e305G", "7.68MHz", "7,68M", "1e", "1kk", "3g"]
)
def test_anything_else_is_refused_with_an_example(text):
    with pytest.raises(argparse.ArgumentTypeError, match=r"7\.68M") as refusal:
        number(text)
    assert repr(text) in str(refusal.value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_printed_float_reads_back(value):
    assert number(repr(value)) == value


@given(st.integers(-(10**30), 10**30))
def test_a_whole_number_keeps_every_digit(value):
    assert whole_number(str(value)) == value
    assert whole_number(f"{value}.5k") == value * 1000 + (-500 if value < 0 else 500)


def test_a_fraction_is_not_a_whole_number():
    with pytest.raises(argparse.ArgumentTypeError, match="whole number"):
        whole_number("1.0005k")
