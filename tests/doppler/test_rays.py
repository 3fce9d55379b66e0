# SPDX-License-Identifier: GPL-3.0-or-later
"""Line spectra, and the two published sets of rays."""

import numpy as np
import pytest
from gnuradio.fading import angles, doppler
from numpy.testing import assert_allclose
from support.cases import DENSITIES, table, von_mises

ZHENG = doppler.MobileToMobile(von_mises(100, 3, 0), von_mises(55, 3, 90))


def test_theory_of_lines():
    rays = doppler.Rays([30, -50, 30, 10])
    assert (rays.doppler_hz, rays.mean_hz, rays.band_hz) == (50, 5, (-50, 30))
    assert rays.spread_hz == pytest.approx(np.sqrt(1075))
    assert rays.power_below([-51, -50, 29, 30]).tolist() == [0, 0.25, 0.5, 1]
    assert rays.acf(0.025) == pytest.approx((-1j - 1j - 1j + 1j) / 4)
    assert doppler.Static(25).acf(0.01) == pytest.approx(1j)
    assert doppler.Rays([0.1] * 3).spread_hz == 0


def test_the_ten_offsets_and_their_scale():
    rows = table("laplacian_offsets")
    offsets = np.degrees(np.arccos(doppler.laplacian_rays(1, 20, 60).frequencies_hz)) / 20 - 3
    assert_allclose(offsets, [row.offset for row in rows], atol=1e-12)
    scale = np.array([row.quantile for row in rows]) / offsets
    assert_allclose(scale, 0.663882510999255, rtol=1e-11)
    assert round(scale[0], 4) == 0.6639


def test_many_laplacian_rays_approach_the_exact_spectrum():
    rays = doppler.laplacian_rays(100, 10, 67.5, n=4096)
    exact = doppler.Scattering(100, angles.Laplacian(10, 67.5))
    tau_s = np.linspace(0, 0.05, 20)
    assert_allclose(rays.acf(tau_s), exact.acf(tau_s), atol=0.005)


@pytest.mark.parametrize(
    ("mean_deg", "text"),
    [(0, "merge"), (-180, "merge"), (360, "merge"), (90, "I and Q"), (270, "I and Q")],
)
def test_degenerate_laplacian_rays_warn(mean_deg, text):
    with pytest.warns(UserWarning, match=text) as caught:
        lines = doppler.laplacian_rays(100, 35, mean_deg).frequencies_hz
    assert caught[0].filename == __file__
    assert_allclose(lines[::-1], lines if text == "merge" else -lines, atol=1e-9)


def test_the_example_of_zheng_over_ten_runs():
    tau_s = np.linspace(0, 0.1, 200)
    mean = np.mean([doppler.paired_rays(ZHENG, 144, seed).acf(tau_s) for seed in range(10)], axis=0)
    assert np.abs(mean - ZHENG.acf(tau_s)).max() < 0.1


def test_pairs_are_mirrored_about_the_mean_angle():
    model = doppler.MobileToMobile(doppler.Scattering(1, angles.Uniform(30, 70)), doppler.Jakes(0))
    angles_deg = np.degrees(np.arccos(doppler.paired_rays(model).frequencies_hz))
    assert_allclose(angles_deg[::2] + angles_deg[1::2], np.full(72, 140))


def test_the_seed_decides_the_rays():
    assert doppler.paired_rays(ZHENG, seed=5) == doppler.paired_rays(ZHENG, seed=5)
    first, second = (doppler.paired_rays(ZHENG, seed=seed).frequencies_hz for seed in (5, 6))
    assert np.intersect1d(first, second).size == 0


@pytest.mark.parametrize(
    ("tx", "rx", "text"),
    [
        (doppler.Jakes(100), doppler.Jakes(55), "unpaired"),
        (von_mises(100, 3, 180), von_mises(0, 3, 45), "unpaired"),
        (doppler.Scattering(100, DENSITIES["mixture"]), von_mises(55, 3, 45), "symmetric"),
        (von_mises(100, 3, 90), von_mises(55, 3, -90), "I and Q"),
    ],
)
def test_degenerate_pairs_warn_and_still_follow_the_spectrum(tx, rx, text):
    model = doppler.MobileToMobile(tx, rx)
    with pytest.warns(UserWarning, match=text):
        rays = doppler.paired_rays(model, 4096)
    assert np.unique(rays.frequencies_hz).size == 4096
    # Five standard deviations of a share estimated from 2048 independent draws.
    f_hz = np.linspace(*model.band_hz, 40)
    assert_allclose(rays.power_below(f_hz), model.power_below(f_hz), atol=5 * 0.5 / np.sqrt(2048))
