# SPDX-License-Identifier: GPL-3.0-or-later
"""An output file appears whole or not at all."""

import pytest
from gnuradio.fading._text.output import whole_file


def test_the_file_appears_at_the_end_with_ordinary_permissions(tmp_path):
    path, plain = tmp_path / "out", tmp_path / "plain"
    with whole_file(path) as file:
        file.write(b"new")
        assert not path.exists()
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"new"
    plain.touch()
    assert path.stat().st_mode == plain.stat().st_mode


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_a_failure_keeps_the_old_file(error, tmp_path):
    path = tmp_path / "out"
    path.write_bytes(b"old")
    with pytest.raises(error), whole_file(path) as file:
        file.write(b"new")
        raise error
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"old"


@pytest.mark.parametrize("name", ["missing/out", "."])
def test_a_bad_place_is_refused_by_its_own_name_before_the_work(name, tmp_path):
    with pytest.raises(OSError) as refusal, whole_file(tmp_path / name):
        pytest.fail("the work started")
    assert refusal.value.filename == str(tmp_path / name)
