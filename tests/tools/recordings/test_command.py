# SPDX-License-Identifier: GPL-3.0-or-later
"""Pipes, memory, progress, and what a failure leaves behind."""

import errno
import os
import signal
import subprocess
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading._tools import progress
from gnuradio.fading._tools.recordings import raw
from scipy.io import wavfile
from tools.recordings.support import (
    FADING,
    RATE,
    WIRE,
    apply,
    channel,
    chunk,
    error_db,
    expected,
    fmt,
    noise,
    refused,
    riff,
    write_sigmf,
)

COMMAND = [str(Path(fading.__path__[0]).parents[2] / "bin" / "gr_fading"), "apply"]
RAW = f"--samp-rate 1M {FADING}"
X = noise(1000)


@pytest.fixture
def start():
    """Starts the real command, with pipes for the streams that are not given."""
    processes = []

    def started(command, before=(), **streams):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
        processes.append(subprocess.Popen([*before, *COMMAND, *command.split()], **pipes))
        return processes[-1]

    watchdog = threading.Timer(120, lambda: [process.kill() for process in processes])
    watchdog.start()
    yield started
    watchdog.cancel()
    for process in processes:
        with process:
            process.kill()


@pytest.fixture(autouse=True)
def _hang_ups_are_heard():
    """The tests themselves may be running under nohup, which a child inherits."""
    previous = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    yield
    signal.signal(signal.SIGHUP, previous)


def test_a_pipe_gives_samples_back_without_waiting_for_more(start):
    process, latency = start(f"- - {RAW}"), channel().latency()
    process.stdin.write(X[:100].tobytes())
    process.stdin.flush()
    early = os.read(process.stdout.fileno(), 8 * (100 - latency))
    assert len(early) == 8 * (100 - latency)
    rest, said = process.communicate(X[100:].tobytes())
    assert process.returncode == 0, said
    assert error_db(np.frombuffer(early + rest, "c8"), expected(X)) < -80


def test_a_wav_of_unknown_length_goes_through_two_pipes_into_a_file(start):
    first = start(f"- - --wav iq {FADING}")
    second = start(f"- out.wav --wav iq {WIRE}", stdin=first.stdout)
    first.stdin.write(riff(fmt(3, 2, 32), chunk(b"data", X.tobytes(), 0x7FFFF000)))
    first.stdin.close()
    assert (first.wait(), second.wait()) == (0, 0)
    rate, y = wavfile.read("out.wav")
    assert rate == RATE and error_db(y.ravel().view("c8"), expected(X)) < -80


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_ends_a_wait_for_input_and_leaves_no_file(start, number):
    process = start(f"- out.sigmf-meta {RAW}")
    process.stdin.write(noise(200_000).tobytes())  # returns only when the work is under way
    process.stdin.flush()
    assert os.listdir()
    process.send_signal(number)
    assert process.wait() == 128 + number
    assert os.listdir() == []


def test_under_nohup_a_hang_up_changes_nothing(start):
    process = start(f"- out.cf32 {RAW}", before=["nohup"])
    process.stdin.write(noise(200_000).tobytes())
    process.stdin.flush()
    process.send_signal(signal.SIGHUP)
    process.communicate()
    assert (process.returncode, os.path.getsize("out.cf32")) == (0, 8 * 200_000)


@pytest.mark.parametrize("name", ["out.cf32", "out.wav", "out.sigmf-data", "out.sigmf"])
def test_an_output_keeps_its_mode(name):
    X.tofile("in.cf32")
    Path(name).touch(0o600)
    apply(f"in.cf32 {name} {RAW}")
    assert os.stat(name).st_mode & 0o777 == 0o600 and os.path.getsize(name) >= X.nbytes


def test_a_closed_pipe_ends_an_endless_input_in_silence(start):
    process = start(f"/dev/zero - {RAW}")
    assert process.stdout.read(100) == bytes(100)
    process.stdout.close()
    assert (process.wait(), process.stderr.read()) == (128 + signal.SIGPIPE, b"")


def test_a_redirection_onto_the_input_is_refused(start):
    X.tofile("in.cf32")
    with open("in.cf32", "rb") as source, open("in.cf32", "ab") as appended:
        process = start(f"- - {RAW}", stdin=source, stdout=appended)
    assert b"overwrite the input" in process.communicate()[1]
    assert Path("in.cf32").read_bytes() == X.tobytes()


def test_a_named_pipe_and_a_link_are_written_through_and_not_replaced():
    X.tofile("in.cf32")
    os.mkfifo("fifo")
    with open(os.open("fifo", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        apply(f"in.cf32 fifo {RAW}")
        assert error_db(np.frombuffer(reader.read(), "c8"), expected(X)) < -80
    os.symlink("target", "link")
    apply(f"in.cf32 link {RAW}")
    assert Path("fifo").is_fifo() and Path("link").is_symlink()
    assert Path("target").stat().st_size == X.nbytes


@pytest.mark.parametrize(
    "paths",
    [
        "in.cf32 in.cf32",
        "in.cf32 soft",
        "in.cf32 hard",
        "x.sigmf-meta x.sigmf-data",
        "x x.sigmf-meta",
        "in.cf32 plan",
    ],
)
def test_no_input_is_overwritten_under_any_name(paths):
    X.tofile("in.cf32")
    write_sigmf("x", X)
    os.symlink("in.cf32", "soft")
    os.link("in.cf32", "hard")
    Path("plan").write_text("version: 1\nlink: {profile: flat, doppler: 5}\n")
    assert "overwrite the input" in refused(f"{paths} --samp-rate 1M --scenario plan")


@pytest.mark.parametrize("name", ["old.cf32", "out.sigmf-meta", "out.sigmf"])
def test_a_full_disk_leaves_no_partial_file(name, monkeypatch):
    noise(700_000).tofile("in.cf32")
    Path("old.cf32").write_bytes(b"old")
    put = raw.RawSink.put

    def put_until_full(sink, data):
        if sink.size:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        put(sink, data)

    monkeypatch.setattr(raw.RawSink, "put", put_until_full)
    assert "No space left" in refused(f"in.cf32 {name} {RAW}")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"gone.cf32 out.cf32 {RAW}", "gone.cf32: No such file"),
        (f"in.cf32 gone/out.sigmf {RAW}", "gone/out.sigmf: No such file"),
        (f"in.cf32 . {RAW}", "Is a directory"),
        (f"empty out.cf32 {RAW}", "holds no samples"),
        (f"/dev/null out.cf32 {RAW}", "holds no samples"),
        (f"in.csv out.cf32 {RAW}", "text"),
        (f"in.cf32 out.flac {RAW}", "cannot write a .flac"),
        (f"in.cf32 out.cf32 {FADING}", "--samp-rate"),
        (f"in.cf32 out.cf32 {RAW} --tx 2", "--in-channels 2"),
        (f"in.cf32 out.cf32 {RAW} --in-channels 0", "--in-channels must be"),
        (f"in.cf32 out.cf32 {RAW} --in-type float", "--in-type must be"),
        (f"in.cf32 out.cf32 {RAW} --out-type ci16", "the name out.cf32 says cf32_le"),
        (f"in.cf32 out.cf32 {RAW} --out-format wav", "the name out.cf32 says raw"),
        (f"in.cf32 out.cf32 {RAW} --wav iq", "--wav is for"),
        (f"in.cf32 out.cf32 {RAW} --recording a", "--recording is for"),
        (f"in.cf32 out.rf32 {RAW}", "fold its spectrum"),
        (f"in.cf32 - {RAW} --out-format sigmf", "written to files"),
        (f"in.cf32 out.sigmf {RAW} --out-type ci24", "SigMF cannot hold"),
        (f"in.cf32 out.wav --samp-rate 1000.5 {WIRE}", "whole sample rate"),
    ],
)
def test_a_failure_is_one_line_that_names_the_cause(command, cause):
    X.tofile("in.cf32")
    np.savetxt("in.csv", X)
    Path("empty").touch()
    assert cause in refused(command)


@pytest.mark.parametrize("kind", ["cf32", "ri16"])
def test_memory_is_constant(kind):
    Path(f"in.{kind}").write_bytes(bytes(8))
    apply(f"in.{kind} /dev/null --samp-rate 8k {WIRE}")  # so that imports are not counted
    os.truncate(f"in.{kind}", 2**23 * (8 if kind == "cf32" else 2))
    tracemalloc.start()
    try:
        apply(f"in.{kind} /dev/null --samp-rate 8k {WIRE}")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # The samples come to 64 MiB as cf32.
    assert peak < 16 * 2**20


def test_long_work_shows_progress_unless_quiet(monkeypatch):
    noise(2**18).tofile("in.cf32")
    monkeypatch.setattr(progress, "_LOG_PERIOD_S", 0)
    *drawn, wiped, summary = apply(f"in.cf32 /dev/null --samp-rate 1M {WIRE}").split("\r")
    assert any(" 50%" in line for line in drawn) and "100%" in drawn[-1]
    assert wiped.isspace() and summary.startswith("gr_fading: faded")
    assert apply(f"in.cf32 /dev/null --samp-rate 1M {WIRE} --quiet") == ""


@pytest.mark.parametrize(
    ("flags", "summary"),
    [
        (FADING, "EVA (Doppler 900 Hz) with seed 7"),
        (WIRE, "flat (no fading)"),
        ("--profile CCIR-Poor", "(Doppler 1 Hz)"),
        ("--doppler-hz 5 --rx 4", "(Doppler 5 Hz; 1 input x 4 outputs)"),
        ("--doppler-hz 5 --in-channels 2", "(Doppler 5 Hz; 2 inputs x 2 outputs, cross-mixed)"),
        ("--scenario drive-out-of-coverage", " Hz, and a timeline of changes)"),
    ],
)
def test_the_summary_states_the_doppler_and_the_antennas(flags, summary):
    X.tofile("in.cf32")
    assert summary in apply(f"in.cf32 out.cf32 --samp-rate 1M {flags}")


@pytest.mark.parametrize(("typed", "meant"), [("2.4", "2.4e9"), ("28000", "28000e6")])
def test_a_carrier_in_the_wrong_unit_is_one_line_of_warning(typed, meant):
    X.tofile("in.cf32")
    command = "in.cf32 out.cf32 --samp-rate 1M --quiet --speed-kmh 100 --carrier-hz"
    (line,) = apply(f"{command} {typed}").splitlines()
    assert line.startswith(f"gr_fading: warning: the carrier is only {typed} Hz")
    assert f"write {meant}," in line
    assert apply(f"{command} {meant}") == ""


def test_a_vlf_carrier_is_warned_of_but_used():
    with pytest.warns(UserWarning, match="give the Doppler in Hz"):
        doppler_hz = fading.doppler.from_speed(36, 24e3)
    assert doppler_hz == pytest.approx(10 * 24e3 / 299_792_458)
