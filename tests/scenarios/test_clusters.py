# SPDX-License-Identifier: GPL-3.0-or-later
"""Clusters and panels in scenarios and flags."""

import argparse
import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, profiles, scenarios
from gnuradio.fading.cli import _channel_flags
from gnuradio.fading.spatial import Panel
from support.cluster_cases import CROSS, SETUPS, UPRIGHT, sector

CDL_D = profiles.get("CDL-D", 30e-9)


def assert_same(first, second):
    np.testing.assert_array_equal(first.path_gains(999, 3, 500), second.path_gains(999, 3, 500))
    np.testing.assert_array_equal(first.profile.delays_s, second.profile.delays_s)


def from_flags(*flags):
    parser = argparse.ArgumentParser()
    _channel_flags.add_arguments(parser)
    return _channel_flags.scenario(parser.parse_args(flags), default_samp_rate=1e6).channel()


def test_the_manuals_scenario_is_its_channel(write):
    page = (Path(__file__).parents[2] / "docs" / "clusters.md").read_text("utf-8")
    file = write(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1], "cdl.yaml")

    def expected(spread_s):
        profile = profiles.get("CDL-D", spread_s).with_k(5).with_angles(None, (10, *[None] * 3))
        ends = {"tx": sector(2, 4, CROSS), "rx": Panel(1, 1, UPRIGHT, travel_deg=(65, 90))}
        return fading.Channel(1e6, profile, 100, **ends)

    assert_same(scenarios.load(file).channel(samp_rate=1e6), expected(30e-9))
    assert_same(from_flags("--scenario", str(file), "--delay-spread-s", "1u"), expected(1e-6))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"profile": CDL_D.with_k(2).with_angles((40, None, 80, None)), "antenna_gain": True},
        {"rx": Panel(1, 2, element=angles.Sector(), panels=(2, 1), panel_spacing=(3, 0))},
    ],
)
def test_a_saved_scenario_has_the_same_channel(tmp_path, changes):
    link = {"samp_rate": 1e6} | SETUPS["C-subarrays"] | changes
    scenarios.Scenario({"version": 1, "link": link}).save(tmp_path / "saved.yaml")
    assert_same(scenarios.load(tmp_path / "saved.yaml").channel(), fading.Channel(**link))


def test_a_function_cannot_go_in_a_scenario():
    with pytest.raises(ValueError, match="element"):
        scenarios.Scenario(
            {"version": 1, "link": SETUPS["A"] | {"tx": Panel(element=lambda *_: 0)}}
        )


def test_flags_give_panels_and_files_of_clusters(tmp_path):
    CDL_D.save(tmp_path / "own.csv")
    flags = "--profile", str(tmp_path / "own.csv"), "--doppler-hz", "70", "--antenna-gain"
    found = from_flags(*flags, "--tx", "2x1x2", "--rx", "{columns: 2, travel_deg: [65, 90]}")
    ends = {"tx": sector(2, 1, CROSS), "rx": Panel(1, 2, travel_deg=(65, 90))}
    assert_same(found, fading.Channel(1e6, CDL_D, 70, antenna_gain=True, **ends))


@pytest.mark.parametrize("text", ["2x4", "2x4x3", "{rows: 2"])
def test_a_bad_panel_flag_shows_the_forms(text, capsys):
    with pytest.raises(SystemExit):
        from_flags("--tx", text)
    assert "2x4x2" in capsys.readouterr().err


def test_a_flags_short_panel_is_shown_in_a_scenarios_form():
    with pytest.raises(ValueError, match="model: panel"):
        scenarios.Scenario({"version": 1, "link": SETUPS["A"] | {"tx": "2x4x2"}})
