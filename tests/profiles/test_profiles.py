# SPDX-License-Identifier: GPL-3.0-or-later
"""`Profile`: its figures against theory, its value semantics and its refusals."""

import copy
import math
import pickle

import numpy as np
import pytest
from gnuradio.fading import angles, doppler, profiles
from gnuradio.fading.profiles import Profile
from hypothesis import given
from hypothesis import strategies as st

PATHS = st.lists(st.tuples(st.integers(0, 5000), st.floats(-30, 10)), min_size=1, max_size=12)


def from_pairs(pairs):
    delays_ns, powers_db = np.array(pairs).T
    return Profile(delays_ns * 1e-9, powers_db)


def test_powers_are_made_linear_before_normalising():
    powers_db = 10 * np.log10([6, 2])
    assert 10 ** (Profile([0, 1e-6], powers_db).powers_db / 10) == pytest.approx([0.75, 0.25])
    assert Profile([0, 1e-6], powers_db, False).powers_db.tolist() == powers_db.tolist()


@pytest.mark.parametrize("normalize", [True, False])
def test_two_paths_match_their_closed_forms(normalize):
    profile = Profile([3e-6, 1e-6], 10 * np.log10([4, 6]), normalize)
    assert profile.mean_delay_s == pytest.approx(1.8e-6)
    assert profile.rms_delay_spread_s == pytest.approx(2e-6 * math.sqrt(0.24))
    for level in (0.3, 0.5, 0.9):
        turn = math.acos((level**2 - 0.52) / 0.48) / (2 * math.pi)
        assert profile.coherence_bandwidth_hz(level) == pytest.approx(turn / 2e-6, rel=1e-7)
    assert profile.coherence_bandwidth_hz(0.19) == math.inf


def test_a_delay_turns_the_correlation_clockwise_and_shapes_are_kept():
    late = Profile(1e-6, 0)
    assert late.frequency_correlation(250e3) == pytest.approx(-1j)
    assert np.ndim(late.frequency_correlation(1)) == 0
    assert late.frequency_correlation(np.zeros((2, 3))).shape == (2, 3)


def test_paths_at_one_delay_have_no_spread():
    profile = Profile([0.3e-6] * 3, [0, -1, -2])
    assert (profile.rms_delay_spread_s, profile.coherence_bandwidth_hz()) == (0, math.inf)


@given(PATHS, st.floats(0.2, 0.99))
def test_coherence_bandwidth_is_the_first_crossing_and_obeys_fleurys_bound(pairs, level):
    profile = from_pairs(pairs)
    bandwidth_hz = profile.coherence_bandwidth_hz(level)
    before_hz = np.linspace(0, min(bandwidth_hz, 1 / (profile.rms_delay_spread_s or 1)), 500)
    assert np.abs(profile.frequency_correlation(before_hz)).min() > level - 1e-4
    if math.isfinite(bandwidth_hz):
        assert abs(profile.frequency_correlation(bandwidth_hz)) == pytest.approx(level, abs=1e-7)
        assert 2 * math.pi * profile.rms_delay_spread_s * bandwidth_hz > math.acos(level) - 1e-6


@given(PATHS)
def test_the_order_of_paths_is_kept_and_changes_no_figure(pairs):
    forward, backward = from_pairs(pairs), from_pairs(pairs[::-1])
    assert np.sum(10 ** (forward.powers_db / 10)) == pytest.approx(1)
    assert backward.powers_db[::-1] == pytest.approx(forward.powers_db)
    assert backward.rms_delay_spread_s == pytest.approx(forward.rms_delay_spread_s, abs=1e-18)


def test_one_k_belongs_to_the_earliest_path_and_other_keywords_to_all():
    beam = angles.Laplacian(5, 30)
    profile = Profile([2e-6, 0, 0], [0, 0, 0], k_db=6, doppler="flat", rx_angles=beam)
    assert profile.k_db == (None, 6, None)
    assert profile.doppler == ("flat",) * 3
    assert (profile.tx_angles, profile.rx_angles) == (None, (beam,) * 3)


@pytest.mark.parametrize(
    ("given_doppler", "fixes"),
    [
        (None, False),
        (["static", "bell"], False),
        ("static", True),
        (5, True),
        (np.array([5, 0]), True),
        (["static", doppler.Flat(3)], True),
    ],
)
def test_hz_and_objects_fix_the_doppler(given_doppler, fixes):
    assert Profile([0, 1e-6], [0, 0], doppler=given_doppler).fixes_doppler is fixes


@pytest.mark.parametrize("name", ["TGn-B", "SUI-1"])
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))])
def test_a_copy_is_equal_and_as_immutable(name, clone):
    original = profiles.get(name)
    copied = clone(original)
    assert (copied, hash(copied)) == (original, hash(original))
    for profile in (original, copied):
        with pytest.raises(AttributeError):
            profile.k_db = None
        for array in (profile.delays_s, profile.powers_db, profile.los_doppler_ratio):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 1


def test_a_profile_keeps_its_own_copy_and_compares_by_every_keyword():
    delays_s = np.array([0, 1e-6])
    profile = Profile(delays_s, [0, 0])
    delays_s[1] = 1
    assert profile == Profile([0, 1e-6], [0, 0])
    for change in ({"k_db": 0}, {"doppler": "flat"}, {"tx_angles": angles.Uniform()}):
        assert profile != Profile([0, 1e-6], [0, 0], **change)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"delays_s": []}, "delays_s must be one or more"),
        ({"delays_s": [0, -1e-9]}, r"delays_s\[1\] .* at least 0, got -1e-09"),
        ({"delays_s": np.zeros(257), "powers_db": np.zeros(257)}, "at most 256 paths, not 257"),
        ({"powers_db": [0, math.nan]}, r"powers_db\[1\] .* got nan"),
        ({"powers_db": 0}, r"powers_db must be one for each of delays_s \(2, not 1\)"),
        ({"normalize": "False"}, "normalize must be True or False"),
        ({"k_db": math.inf}, "k_db must be a finite"),
        ({"k_db": [3]}, r"k_db must be .* each path \(2, not 1\)"),
        ({"k_db": 3, "doppler": "static"}, "k_db must be None on path 0"),
        ({"k_db": [None, 3], "doppler": doppler.Static(5)}, "k_db must be None on path 1"),
        ({"los_doppler_ratio": 70}, "los_doppler_ratio .* at most 1, got 70"),
        ({"doppler": "jakes"}, "one of classic, flat"),
        ({"doppler": [5, -5]}, r"doppler\[1\] .* got -5"),
        ({"doppler": ["flat", 5]}, "doppler must be all names of spectra, or all Hz"),
        ({"tx_angles": 30}, "tx_angles must be a density"),
        ({"rx_angles": [angles.Uniform()] * 3}, r"rx_angles .* \(2, not 3\)"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(changes, message):
    with pytest.raises(ValueError, match=message):
        Profile(**{"delays_s": [0, 1e-6], "powers_db": [0, -3], **changes})


def test_bad_questions_are_refused():
    with pytest.raises(ValueError, match="df_hz"):
        profiles.get("EVA").frequency_correlation([0, math.nan])
    with pytest.raises(ValueError, match="level"):
        profiles.get("EVA").coherence_bandwidth_hz(50)
