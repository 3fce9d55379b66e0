# SPDX-License-Identifier: GPL-3.0-or-later
"""Text and YAML come through whole, and a fault in a file is a ParameterError."""

import contextlib
import pickle

import pytest
import yaml
from gnuradio.fading import ParameterError, profiles
from gnuradio.fading._text import yaml_text
from gnuradio.fading._text.text import FileError, fault, read_text
from hypothesis import given
from hypothesis import strategies as st

YAML = "# note\na:\n  - 1\n  - {b: &x [2,\n    3]}\nc: *x\nd:\n  e: ~\n"


@given(word=st.text("\u03c4\u03bc\xb5\xb0\xe9\u2212\u6771\U0001f600 a", min_size=1))
def test_utf_8_is_never_taken_for_another_encoding(write, word):
    assert read_text(write(f"a,b\n{word}".encode()), 2**20) == f"a,b\n{word}"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_an_empty_file_is_refused(write, encoding):
    with pytest.raises(FileError, match="the file is empty"):
        read_text(write("".encode(encoding)), 100)


def test_a_fault_keeps_its_cause_s_name_and_the_user_s_text(write):
    with pytest.raises(ParameterError) as raised:
        profiles.load(write("delay_ns,power_db\n0,<k_db>\n"))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert type(copy) is FileError and copy.name == "path"
    assert "'<k_db>'" in str(copy) == copy.spelt(str.upper)
    error = fault("<a>", 3, ParameterError("k_db", "<k_db> is bad", 2))
    assert (error.name, error.index, str(error)) == ("k_db", 2, "<a>, line 3: k_db is bad")


def test_lines_are_composed_only_when_asked_for(monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(yaml, "compose_all")
        data, lines = yaml_text.parse(YAML, "file")
        assert lines
    assert data == {"a": ["1", {"b": ["2", "3"]}], "c": ["2", "3"], "d": {"e": None}}
    assert [lines[keys] for keys in [(), ("a", 0), ("a", 1, "b", 1), ("d",)]] == [2, 3, 5, 7]
    assert not any(keys in lines for keys in [("z",), ("a", 2), ("a", "b"), ("d", "e", 0)])


def test_an_anchor_may_be_set_twice():
    data, lines = yaml_text.parse("[&x 1, &x 2, *x]", "file")
    assert data == ["1", "2", "2"] and () in lines


def test_aliases_cannot_nest_past_the_limit():
    levels = [f"a{n}: &a{n} [*a{n - 1}]" for n in range(1, 40)]
    with pytest.raises(FileError, match="line 32: values must be nested at most 32"):
        yaml_text.parse("\n".join(["a0: &a0 [1]", *levels]), "file")


@given(st.lists(st.sampled_from([*"[]{},-?!|>#'\"%\t\na", ": ", "- ", "&x ", "*x", "---", "  "])))
def test_any_yaml_gives_data_with_lines_or_a_refusal(pieces):
    with contextlib.suppress(FileError):
        assert () in yaml_text.parse("".join(pieces), "file")[1]
