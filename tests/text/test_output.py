# SPDX-License-Identifier: GPL-3.0-or-later
"""An output file appears whole or not at all."""

import os
from pathlib import Path

import pytest
from gnuradio import fading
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


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_written_through(exists, tmp_path):
    link, real = tmp_path / "link", tmp_path / "real"
    link.symlink_to("real")
    if exists:
        real.write_bytes(b"old")
    with whole_file(link) as file:
        file.write(b"new")
    assert link.is_symlink() and real.read_bytes() == b"new"


def test_a_pipe_is_written_through(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with whole_file(pipe) as file:
            file.write(b"new")
        assert pipe.is_fifo() and reader.read() == b"new"


def test_an_open_descriptor_keeps_its_file(tmp_path):
    with (tmp_path / "log").open("ab", buffering=0) as log:
        log.write(b"old ")
        with whole_file(Path(f"/dev/fd/{log.fileno()}")) as file:
            file.write(b"new")
    assert (tmp_path / "log").read_bytes() == b"old new"


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_a_file_keeps_its_mode(mode, tmp_path):
    (path := tmp_path / "out").touch()
    path.chmod(mode)
    with whole_file(path) as file:
        file.write(b"new")
    assert path.stat().st_mode & 0o777 == mode


@pytest.mark.parametrize(
    "saver",
    [
        lambda: fading.profiles.get("EVA").save,
        lambda: fading.scenarios.load("hst-ue").save,
        lambda: fading.Channel(1e3, "flat", 5).save_spec,
    ],
)
def test_every_save_takes_a_name_as_the_loaders_do(saver, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    saver()("~/saved.yaml")
    assert (tmp_path / "saved.yaml").stat().st_size
    for bad in (None, ""):
        with pytest.raises(fading.ParameterError) as refusal:
            saver()(bad)
        assert refusal.value.name == "path"
