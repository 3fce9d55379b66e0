# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr_fading demo`, run as a user runs it."""

import os
import re
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, fading, gr
from gnuradio.fading import cli
from gnuradio.fading._tools.demo import scenario
from gnuradio.fading._tools.demo.link import OfdmLink
from matplotlib import image

# The module is in BUILD/python/gnuradio/fading.
COMMAND = Path(fading.__path__[0]).parents[2] / "bin" / "gr_fading"
ROW = re.compile(r"^ *(no fading|\d+ km/h) +(?:(\d+) Hz)? +(\d+) of (\d+)", re.MULTILINE)


def start(out, **environment):
    inherited = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "PYTHONPATH")}
    return subprocess.Popen(
        [COMMAND, "demo", "--out", out],
        env=inherited | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A whole run with no display and no home directory: its output, and its picture's path."""
    place = tmp_path_factory.mktemp("demo")
    process = start(place / "new" / "out", HOME=str(place / "no home"))
    printed, errors = process.communicate()
    assert (process.returncode, errors) == (0, "")
    (picture,) = (path for path in place.rglob("*") if path.is_file())
    return printed, picture


def test_packets_arrive_without_fading_and_fewer_at_speed(finished):
    rows = ROW.findall(finished[0])
    assert [row[0] for row in rows[:2]] == ["no fading", "30 km/h"]
    still, slowest, *_, fastest = (int(arrived) / int(sent) for _, _, arrived, sent in rows)
    assert still >= 0.99
    assert still > slowest > fastest > 0


def test_each_speed_has_its_doppler_shift(finished):
    rows = ROW.findall(finished[0])[1:]
    expected_hz = [int(row[0].split()[0]) / 3.6 * 3.5e9 / 299_792_458 for row in rows]
    assert len(rows) >= 3
    assert [int(row[1]) for row in rows] == pytest.approx(expected_hz, abs=0.5)


def test_the_speed_and_one_picture_are_reported(finished):
    printed, picture = finished
    assert float(re.search(r"runs at ([\d.]+) MS/s", printed)[1]) > 0
    assert printed.endswith(f"Picture: {picture}\n")
    assert image.imread(picture, format="png").shape[:2] == (1000, 1600)


@pytest.mark.slow
def test_a_second_run_delivers_the_same_packets(finished, capsys):
    scenario.send_packets()
    assert ROW.findall(capsys.readouterr().out) == ROW.findall(finished[0])


def test_every_plotted_measurement_lies_on_its_theory():
    plots = {axes.get_title("left"): axes for axes in scenario.measure_channel().axes}
    spectrum, correlation = plots["Doppler spectrum"], plots["Autocorrelation"]
    envelope = plots["Envelope"]
    doppler_hz, duration_s = 389, 30

    # Welch's estimate of a bin has a relative variance of about 1 / (duration * bin width).
    f_hz, measured_db = spectrum.collections[0].get_paths()[0].vertices.T
    inside = (np.abs(f_hz) < 0.9 * doppler_hz) & (measured_db > spectrum.get_ylim()[0])
    error_db = measured_db[inside] - np.interp(f_hz[inside], *spectrum.lines[0].get_data())
    assert np.abs(error_db).max() < 5 * 4.34 / np.sqrt(duration_s * doppler_hz / 64)

    # A time average of the gains has a variance of about 1 / (duration * bandwidth), or less.
    sigma = 1 / np.sqrt(duration_s * doppler_hz / 2)
    for measured, theory in zip(correlation.lines[:2], correlation.lines[2:], strict=True):
        lag, value = measured.get_data()
        assert value == pytest.approx(np.interp(lag, *theory.get_data()), abs=5 * sigma)
    area = np.cumsum([bar.get_height() for bar in envelope.patches]) * 3 / len(envelope.patches)
    magnitude, density = envelope.lines[0].get_data()
    edges = np.linspace(0, 3, area.size + 1)[1:]
    expected = np.interp(edges, magnitude, (np.cumsum(density) - density / 2) * magnitude[1])
    assert area == pytest.approx(expected, abs=5 * sigma / 2)


def test_the_link_counts_only_packets_that_arrive():
    link = OfdmLink(20, 96)
    assert link.delivered(blocks.copy(gr.sizeof_gr_complex)) == 20
    assert link.delivered(fading.awgn(10)) == 0


def test_ctrl_c_stops_it_and_leaves_no_file(tmp_path):
    with start(tmp_path) as process:
        next(line for line in process.stdout if "no fading" in line)
        process.send_signal(signal.SIGINT)
        assert process.stderr.read() == "gr_fading: interrupted\n"
    assert process.returncode == 130
    assert list(tmp_path.iterdir()) == []


def test_a_closed_pipe_stops_it_quietly(tmp_path):
    with start(tmp_path) as process:
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode == 141
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("out", ["file", "file/below"])
def test_a_file_in_the_way_is_refused_before_any_work(out, tmp_path, capsys):
    (tmp_path / "file").touch()
    assert cli.main(["demo", "--out", str(tmp_path / out)]) == 1
    output = capsys.readouterr()
    (line,) = output.err.splitlines()
    assert str(tmp_path / out) in line
    assert output.out == ""
