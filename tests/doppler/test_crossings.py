# SPDX-License-Identifier: GPL-3.0-or-later
"""Level-crossing rate and fade duration."""

import numpy as np
import pytest
from gnuradio.fading import doppler
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special, stats
from support.cases import table, von_mises


@pytest.mark.parametrize("row", table("crossings"))
def test_against_rices_integral(row):
    model = von_mises(80, row.kappa, row.mean_deg)
    ray = (10 * np.log10(row.k_linear), 80 * row.los_hz) if row.k_linear else ()
    rate_hz = model.crossing_rate_hz(row.level_db, *ray)
    duration_s = model.fade_duration_s(row.level_db, *ray)
    assert rate_hz == pytest.approx(80 * row.rate_hz, rel=1e-11)
    assert duration_s == pytest.approx(row.duration_s / 80, rel=1e-11)
    assert rate_hz * duration_s == pytest.approx(row.share_below, rel=1e-11)


def test_rayleigh_closed_forms_from_deep_fades_to_rare_peaks():
    levels_db = np.array([-200, -40, 0, 10, 15.5, 16, 25])
    level = 10 ** (levels_db / 20)
    rate_hz = np.sqrt(2 * np.pi) * 70 * level * np.exp(-(level**2))
    model = doppler.Jakes(70)
    assert_allclose(model.crossing_rate_hz(levels_db), rate_hz, rtol=1e-11)
    assert_allclose(model.fade_duration_s(levels_db), -np.expm1(-(level**2)) / rate_hz, rtol=1e-11)


@given(st.floats(-20, 60), st.floats(-3, 7))
def test_a_direct_ray_at_the_mean_shift_follows_the_rice_distribution(k_db, score):
    k = 10 ** (k_db / 10)
    radius = max(np.sqrt(k) + score, 0.01)
    level_db = 10 * np.log10(radius**2 / (k + 1))
    model = doppler.Gaussian(2, shift_hz=30)
    density = radius * np.exp(-((radius - np.sqrt(k)) ** 2)) * special.i0e(2 * radius * np.sqrt(k))
    rate_hz = model.crossing_rate_hz(level_db, k_db, 30)
    assert rate_hz == pytest.approx(2 * np.sqrt(np.pi) * density, rel=1e-9)
    below = stats.ncx2.cdf(2 * radius**2, 2, 2 * k)
    assert rate_hz * model.fade_duration_s(level_db, k_db, 30) == pytest.approx(below, rel=1e-6)


def test_a_fade_too_rare_for_a_double_still_has_a_duration():
    model = doppler.Gaussian(2)
    depth = np.sqrt(1e6) - 0.1 * np.sqrt(1e6 + 1)
    assert model.crossing_rate_hz(-20, k_db=60) == 0
    # The tail of the envelope falls as exp(-2 depth r), to within 1 / (depth r).
    assert model.fade_duration_s(-20, k_db=60) == pytest.approx(
        0.5 / np.sqrt(np.pi) / depth, rel=1e-4
    )


@pytest.mark.parametrize("level_db", [-20, -3, 0, 2, 6])
def test_no_fading_beats_against_a_direct_ray(level_db):
    t_s = np.arange(100_000) / 100_000
    gain = np.sqrt(0.2) * np.exp(2j * np.pi * 3 * t_s) + np.sqrt(0.8) * np.exp(
        -2j * np.pi * 4 * t_s
    )
    below = 20 * np.log10(np.abs(gain)) < level_db
    falls = np.sum(below & ~np.roll(below, 1))
    duration_s = below.mean() / falls if falls else np.inf if below.all() else 0
    arguments = level_db, 10 * np.log10(4), -4
    assert doppler.Static(3).crossing_rate_hz(*arguments) == falls
    assert doppler.Static(3).fade_duration_s(*arguments) == pytest.approx(duration_s, abs=1e-5)


def test_a_frozen_draw_beats_against_a_direct_ray_if_its_size_allows():
    # Two equal powers cross the rms once a beat if the draw's size is within 1 of sqrt(2).
    chance = np.exp(-((np.sqrt(2) - 1) ** 2)) - np.exp(-((np.sqrt(2) + 1) ** 2))
    assert doppler.Jakes(0).crossing_rate_hz(0, 0, 10) == pytest.approx(10 * chance, rel=1e-11)
