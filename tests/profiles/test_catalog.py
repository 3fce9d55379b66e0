# SPDX-License-Identifier: GPL-3.0-or-later
"""The named profiles against their published figures, and the ways of naming them."""

from pathlib import Path

import numpy as np
import pytest
from gnuradio.fading import angles, profiles
from gnuradio.fading._link import paths as _paths
from gnuradio.fading._tools import profile_text
from gnuradio.fading.profiles._shapes import SHAPES
from support import profile_tables

ROOT = Path(__file__).parents[2]
CLUSTERED = [f"CDL-{letter}" for letter in "ABCDE"]
MOVING = ["birth-death", "moving-path", "HST-SFN", "HST-DPS"]
SCALABLE = [f"TDL-{letter}" for letter in "ABCDE"] + CLUSTERED
SCALABLE += [f"NTN-TDL-{letter}" for letter in "ABCD"]


def test_every_profile_is_listed_once_and_in_one_family():
    assert len(profiles.names()) == 94
    assert set(profiles.names()) == {"flat", *CLUSTERED, *MOVING, *profile_tables.PROFILES}
    assert sum(profiles.families().values(), ()) == profiles.names()
    assert profiles.families()["LTE"] == ("EPA", "EVA", "ETU")
    assert list(filter(profiles.needs_delay_spread, profiles.names())) == SCALABLE


@pytest.mark.parametrize("name", profile_tables.PROFILES)
def test_profile_matches_its_published_figures(name):
    row, profile = profile_tables.PROFILES[name], profile_text.example(name)
    assert profile.name == name
    assert np.sum(10 ** (profile.powers_db / 10)) == pytest.approx(1)
    # Half of the last printed digit.
    spread_ns = pytest.approx(
        float(row["rms_delay_spread_ns"]), abs=0.005 if name in SCALABLE else 0.05
    )
    assert profile.rms_delay_spread_s * 1e9 == spread_ns
    assert profile.delays_s.max() * 1e9 == pytest.approx(float(row["longest_delay_ns"]))
    first_k_db = pytest.approx(float(row["k_db"]), abs=5e-5) if row["k_db"] else None
    assert profile.k_db == (first_k_db, *[None] * (int(row["paths"]) - 1))
    assert profile.fixes_doppler == bool(row["doppler_hz"])
    _, paths = _paths.resolve(profile, None if profile.fixes_doppler else 70, None, None)
    expected = [SHAPES[shape](hz) for shape, hz in profile_tables.spectra(name, 70)]
    assert [path.doppler for path in paths] == expected
    assert paths[0].los_doppler_hz == pytest.approx(70 * float(row["los_doppler_ratio"]))
    assert profile.source.standard and profile.source.confirmed in ("one source", "two sources")
    assert profile.source.confirmed == "one source" or len(profile.source.checked_against) > 1


def test_a_direct_row_merges_into_the_next_and_the_published_order_stays():
    profile = profiles.get("TDL-D", 1e-6)
    first = 10 ** (-0.2 / 10) + 10 ** (-13.5 / 10)
    assert profile.powers_db[0] - profile.powers_db[1] == pytest.approx(10 * np.log10(first) + 18.8)
    assert profile.delays_s[5:8] == pytest.approx([1.804e-6, 2.596e-6, 1.775e-6])


def test_each_tgn_path_has_its_clusters_angles():
    profile = profiles.get("TGn-B")
    first, second = angles.Laplacian(14.4, 225.1), angles.Laplacian(25.4, 106.5)
    assert profile.tx_angles == (first,) * 5 + (second,) * 7
    assert profile.rx_angles[-1] == angles.Laplacian(25.2, 118.4)


@pytest.mark.parametrize("spelling", ["vehicular a", "VEHICULAR_A", "VehicularA", " vehicular.a"])
def test_case_and_punctuation_do_not_matter(spelling):
    assert profiles.get(spelling) == profiles.get("Vehicular-A")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("VehA", "Vehicular-A"),
        ("VehB", "Vehicular-B"),
        ("Pedestrain-B", "Pedestrian-B"),
        ("EVA70km", "EVA"),
        ("TU6", "GSM-TU6-1"),
        ("TDLC3000", "TDLC300"),
        ("poor", "CCIR-Poor"),
    ],
)
def test_a_mistyped_name_gets_suggestions(typed, meant):
    with pytest.raises(ValueError, match=f"got '{typed}'. Nearest: ") as caught:
        profiles.get(typed)
    assert str(caught.value).partition("Nearest: ")[2].split(", ")[0] == meant


@pytest.mark.parametrize("name", ["", "zzzz", None, 3, ["EVA"]])
def test_what_resembles_no_name_is_told_where_the_names_are(name):
    with pytest.raises(ValueError, match=r"profile must be .*profiles\.names\(\)") as caught:
        profiles.get(name)
    assert "Nearest" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "spread_s", "message"),
    [
        ("tdl-a", None, r"scalable TDL-A, such as 100e-9"),
        ("TDL-A", 0, "above 0"),
        ("TDL-A", float("nan"), "finite"),
        ("TDL-A", 300, "100 ns is 100e-9"),
        ("TDLA30", 30e-9, "left out for TDLA30"),
        ("flat", 0, "left out for flat"),
    ],
)
def test_only_a_scalable_profile_takes_a_delay_spread(name, spread_s, message):
    with pytest.raises(ValueError, match=f"delay_spread_s must be .*{message}"):
        profiles.get(name, spread_s)


def test_the_manual_names_every_profile():
    page = (ROOT / "docs" / "profiles.md").read_text("utf-8")
    assert all(f"`{name}`" in page for name in profiles.names())
