# SPDX-License-Identifier: GPL-3.0-or-later
"""Profiles in YAML, and saved ones, which come back the same in every later release."""

import contextlib
import json
import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio.fading import angles, cli, doppler, profiles, scenarios
from gnuradio.fading._text.text import FileError
from gnuradio.fading.profiles import Profile
from gnuradio.fading.profiles.internal import Moving, named
from hypothesis import given
from hypothesis import strategies as st

STORED = Path(__file__).with_name("stored")
CLEAN = "delays_ns: [0, 310, 1090]\npowers_db: [0, -1.5, -10]\n"
PLAIN = Profile([0, 310e-9, 1090e-9], [0, -1.5, -10])
RICH = {
    "k_db": [6, None, None],
    "los_doppler_ratio": [0.7, 0, 0],
    "doppler": [doppler.Jakes(70), doppler.HalfBathtub(-30), doppler.Static(5)],
}
ANGLES = {
    "tx_angles": angles.Laplacian(5, 20),
    "rx_angles": angles.Tabulated([0, 120, 240], [0, -10, -20]),
}

SAME = {
    "clean": CLEAN,
    "seconds": "version: 1\ndelays_s: [0, 310n, 1.09e-6]\npowers_db: [0, -1.5, -1e1]",
    "dashes": "powers_db:\n- 0\n- -1.5 # a wall\n- -10\ndelays_ps:\n  - 0\n  - 310000\n  - 1090000",
    "Windows": f"description: Straße\n{CLEAN}".replace("\n", "\r\n").encode("cp1252"),
    "UTF-16": CLEAN.replace("-", "\u2212").encode("utf-16"),
    "JSON": json.dumps({"delays_ns": [0, 310, 1090], "powers_db": [0, -1.5, -10]}),
}

REFUSED = {
    "line 1: the key delays has no unit: write delays_ns": CLEAN.replace("_ns", ""),
    "line 1: unknown key 'delay_ns'; did you mean delays_ns?": CLEAN.replace("delays", "delay"),
    "the delays are missing": "powers_db: [0]",
    "the powers are missing": "delays_s: [0]",
    "line 3: delays_ns and delays_s both give the delays": CLEAN + "delays_s: [0]",
    "line 1: delays_ns must be plain numbers": CLEAN.replace("310", "310n"),
    "line 1: delays_ns must be at least 0": CLEAN.replace("310", "-310"),
    "line 2: powers_db must be one for each of delays_s (3, not 4)": CLEAN.replace(".", ", "),
    "line 1: 0,31 could be one number or two": "delays_us: [0, 0,31]\npowers_db: [0, -1,5]",
    "line 4: powers_db must be a finite number": "delays_s: [0, 1u]\npowers_db:\n- 0\n-\n",
    "line 3: version must be 1, the newest": CLEAN + "version: 2\nnew_key: 1",
    "line 3: powers_db is given twice": CLEAN + "powers_db: [0]",
    "line 3: unknown key 'file'": CLEAN + "file: file.yaml",
    "with no tags": CLEAN + "name: !!python/name:os.sep",
    "line 2: this is a scenario": "version: 1\nlink: {profile: EVA}",
    "needs keys": "- 0\n- 1",
    "at most 256 paths": f"delays_s: {[0] * 257}\npowers_db: {[0] * 257}",
    "over the size limit of 1 MiB": CLEAN + "\n" * 2**20,
}


def unnamed(profile):
    return named(profile, "custom", None)


@pytest.mark.parametrize("name", ["file.yaml", "file.txt"])
@pytest.mark.parametrize("variant", SAME)
def test_every_way_of_writing_yaml_gives_the_same_profile(write, variant, name):
    assert profiles.load(write(SAME[variant], name)) == named(PLAIN, "file", None)


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(write, cause):
    path = write(REFUSED[cause], "file.yaml")
    with pytest.raises(FileError, match=f"^{re.escape(str(path))}.*{re.escape(cause)}"):
        profiles.load(path)


@pytest.mark.parametrize(("suffix", "more"), [("csv", {}), ("yaml", ANGLES)])
def test_files_that_were_saved_in_version_1_still_open(suffix, more):
    expected = Profile(PLAIN.delays_s, [0, -1.5, -10], False, **RICH, **more)
    assert unnamed(profiles.load(STORED / f"version-1.{suffix}")) == expected


def test_the_first_and_last_of_each_family_come_back_the_same(tmp_path):
    for first, *_, last in (names * 2 for names in profiles.families().values()):
        for name in {first, last}:
            profile = profiles.get(name, 1e-7 if profiles.needs_delay_spread(name) else None)
            if isinstance(profile, Moving):
                with pytest.raises(ValueError, match=f"cannot hold the motion of {name}"):
                    profile.save(tmp_path / "saved.yaml")
                continue
            profile.save(tmp_path / "saved.yaml")
            assert profiles.load(tmp_path / "saved.yaml") == named(profile, name, None)


@given(
    paths=st.lists(
        st.tuples(
            st.floats(0, 1e-2) | st.integers(0, 10**6).map(lambda ns: ns / 1e9),
            st.floats(-300, 300),
            st.none() | st.floats(-300, 300),
            st.floats(-1, 1),
            st.sampled_from(["classic", "flat", "gauss1", "half_bathtub"]),
        ),
        min_size=1,
    ),
    normalize=st.booleans(),
    suffix=st.sampled_from(["csv", "yaml"]),
)
def test_any_profile_comes_back_the_same(write, paths, normalize, suffix):
    delays_s, powers_db, k_db, ratios, spectra = zip(*paths, strict=True)
    profile = Profile(
        delays_s, powers_db, normalize, k_db=k_db, los_doppler_ratio=ratios, doppler=spectra
    )
    profile.save(path := write("", f"saved.{suffix}"))
    assert unnamed(profiles.load(path, normalize=False)) == profile
    np.testing.assert_allclose(profiles.load(path).powers_db, profile.powers_db, atol=1e-8)
    assert np.sum(10 ** (profiles.load(path, normalize=True).powers_db / 10)) == pytest.approx(1)


def test_a_saved_table_survives_a_spreadsheet_and_a_later_version_is_refused(write):
    text = (STORED / "version-1.csv").read_text()
    german = re.sub("(?m)^(#.*)", r'"\1";;', text.replace(",", ";").replace(".", ","))
    assert unnamed(profiles.load(write(german))) == unnamed(profiles.load(write(text)))
    with pytest.raises(FileError, match="line 1: version must be 1"):
        profiles.load(write(german.replace("version 1", "version 2")))


@pytest.mark.parametrize(
    ("name", "keywords", "cause"),
    [
        ("a.csv", ANGLES, "cannot hold the angles"),
        ("a.csv", {"doppler": doppler.Gaussian(1, shift_hz=3)}, "cannot hold Gaussian"),
        ("a.xlsx", {}, "named .yaml, .yml or .csv"),
        ("a.yaml", {"rx_angles": type("Mine", (angles.Sector,), {})()}, "own models"),
    ],
)
def test_what_a_file_cannot_hold_is_refused_and_nothing_is_written(tmp_path, name, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        Profile([0], [0], **keywords).save(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@given(data=st.data(), content=st.sampled_from([CLEAN, (STORED / "version-1.yaml").read_text()]))
def test_damage_gives_a_profile_or_a_refusal_that_names_the_file(write, damaged, data, content):
    path = write(damaged(data, content), "file.yaml")
    with contextlib.suppress(FileError):
        assert np.isfinite(profiles.load(path).powers_db).all()


def test_the_command_saves_a_profile_that_a_scenario_can_name(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["profiles", "EVA", "--save", "mine.yaml"]) == 0
    scenario = scenarios.Scenario({"version": 1, "link": {"profile": "mine.yaml", "doppler": 5}})
    assert unnamed(scenario.profile) == unnamed(profiles.get("EVA"))
    assert cli.main(["profiles", "mine.yaml", "--save", "./mine.yaml"]) == 1
    assert "--save must be another file" in capsys.readouterr().err
