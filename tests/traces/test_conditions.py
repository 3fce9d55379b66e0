# SPDX-License-Identifier: GPL-3.0-or-later
"""The four standard conditions against their formulas."""

import numpy as np
import pytest
from gnuradio.fading import profiles
from gnuradio.fading.profiles.internal import tracks_of
from scipy.stats import chisquare
from support.drives import LIGHT_M_S, error_db, response


def train(times_s, heads, doppler_hz=870, speed_kmh=500, spacing_m=700, offset_m=150):
    """Gains (time, path, 1, 1) and delays of the nearest heads, straight from the geometry."""
    speed = speed_kmh / 3.6
    place = speed * times_s[:, None] / spacing_m
    along_m = (np.floor(place - heads / 2) + 1 + np.arange(heads) - place) * spacing_m
    range_m = np.hypot(along_m, offset_m)
    powers = range_m**-2 / (range_m**-2).sum(1, keepdims=True)
    gains = np.sqrt(powers) * np.exp(-2j * np.pi * doppler_hz * range_m / speed)
    return gains[..., None, None], range_m / LIGHT_M_S * (heads > 1)


@pytest.mark.parametrize("layout", [(), (1667,), (972, 350, 1000, 50), (1340, 350, 300, 2)])
@pytest.mark.parametrize(("make", "heads"), [(profiles.hst_sfn, 4), (profiles.hst_dps, 1)])
def test_the_trains_follow_their_geometry_for_ever(make, heads, layout):
    times = np.random.default_rng(0).uniform(0, 3600, 4000)
    tracks = tracks_of(make(*layout))
    assert error_db(response(*tracks.at(times)), response(*train(times, heads, *layout))) < -80
    assert not tracks.jumps


def test_the_moving_path_swings_and_keeps_its_phase():
    times = np.linspace(0, 400, 999)
    gains, delays = tracks_of(profiles.moving_path()).at(times)
    np.testing.assert_allclose(gains, 0.5**0.5, rtol=1e-6)
    np.testing.assert_allclose(delays[:, 1], 1e-6 + 2.5e-6 * (1 + np.sin(0.04 * times)), rtol=1e-8)
    assert not delays[:, 0].any()


def test_birth_death_jumps_in_turn_to_any_free_place():
    tracks = tracks_of(profiles.birth_death(), seed=5)
    starts = np.arange(40_000) * 0.191
    (gains, early), (_, late) = tracks.at(starts + 1e-6), tracks.at(starts + 0.191 - 1e-6)
    places = np.rint(early * 1e6).astype(int)
    np.testing.assert_array_equal(early, late)
    np.testing.assert_allclose(early, places * 1e-6, atol=1e-18)
    np.testing.assert_allclose(gains, 0.5**0.5, rtol=1e-6)
    moves = np.diff(places, axis=0) != 0
    assert not moves[0::2, 1].any() and not moves[1::2, 0].any()
    pairs = np.bincount(places[:30_000:2] @ [11, 1], minlength=121).reshape(11, 11)
    assert (places[:, 0] != places[:, 1]).all()
    assert chisquare(pairs[~np.eye(11, dtype=bool)]).pvalue > 1e-6
    assert tracks.jumps and not tracks.speeds.any()
    assert (tracks_of(profiles.birth_death(), seed=6).at(starts + 0.1)[1] != early).mean() > 0.85


def test_the_engines_tables_are_no_public_name():
    def own_names(kind):
        return {name for name in {*dir(kind)} - {*dir(profiles.Profile)} if name[0] != "_"}

    assert own_names(profiles.Condition) == {"antennas", "parameters"}
    documented = {"antennas", "digest", "duration_s", "from_matlab", "from_sionna", "source"}
    assert own_names(profiles.Trace) == documented
    with pytest.raises(TypeError, match="comes from one of birth_death, moving_path"):
        profiles.Condition()
