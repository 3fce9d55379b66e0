# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr_fading profiles`."""

import re

import numpy as np
import pytest
from gnuradio.fading import cli, profiles
from gnuradio.fading._tools.profile_picture import draw
from gnuradio.fading._tools.profile_text import quantity
from matplotlib import image


def output(capsys, *arguments):
    assert cli.main(["profiles", *map(str, arguments)]) == 0
    return capsys.readouterr().out


def test_the_list_has_every_profile_under_its_family(capsys):
    lines = output(capsys).splitlines()[1:]
    assert tuple(line.split()[0] for line in lines if line.startswith("  ")) == profiles.names()
    assert [line for line in lines if line[:1].strip()] == list(profiles.families())


def test_a_name_gives_its_table_figures_and_source(capsys):
    text = output(capsys, "ccir poor")
    assert re.search(r"Delay \(ms\).*\n.*\n +1 +2 +-3.01 +Gaussian", text)
    assert re.search("RMS delay spread: +1 ms", text)
    # Two equal paths 2 ms apart correlate as cos(pi df 2 ms).
    assert "166.7 Hz at a correlation of 0.5" in text
    assert re.search(r"Source: +CCIR 520.*\nConfirmed: +two sources", text)


def test_every_profile_prints_a_line_for_each_path(capsys):
    for name in profiles.names():
        paths = re.findall(r"^ +\d+ +[\d.]+ +-?\d+\.\d\d ", output(capsys, name), re.MULTILINE)
        spread_s = 1e-7 if profiles.needs_delay_spread(name) else None
        assert len(paths) == profiles.get(name, spread_s).delays_s.size


def test_a_scalable_profile_says_which_spread_it_is_shown_at(capsys):
    assert "shown at 100 ns" in output(capsys, "TDL-C")
    text = output(capsys, "TDL-C", "--delay-spread-s", "300n")
    assert re.search("RMS delay spread: +300 ns", text)
    assert "shown at" not in text


@pytest.mark.parametrize("name", ["flat", "TDL-D"])
def test_plot_saves_a_picture(capsys, tmp_path, name):
    output(capsys, name, "--plot", tmp_path / "profile.png")
    assert image.imread(tmp_path / "profile.png").std() > 0.05


def test_the_picture_shows_the_profiles_own_numbers():
    profile = profiles.get("EVA")
    paths, correlation = draw(profile).axes
    assert np.array_equal(paths.lines[0].get_data(), [profile.delays_s, profile.powers_db])
    at_bandwidth = np.interp(profile.coherence_bandwidth_hz(), *correlation.lines[-1].get_data())
    assert at_bandwidth == pytest.approx(0.5, abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("EVA70km", "Nearest: EVA"),
        ("--plot p.png", "need a profile's NAME"),
        ("EVA --delay-spread-s 30n --plot p.png", "left out for EVA"),
        ("TDL-A --delay-spread-s 300", "100 ns is 100e-9"),
        ("EVA --plot p.txt", "--plot must end in one of .png"),
        ("EVA --plot missing/p.png", "missing/p.png: No such file"),
    ],
)
def test_a_failure_is_one_line_and_no_file(capsys, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["profiles", *arguments.split()]) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0 s"), (1e-6, "1 us"), (999.96e-9, "1 us"), (2e-12, "2e-12 s")]
)
def test_a_prefix_is_chosen_after_rounding(value, text):
    assert quantity(value, "s") == text
