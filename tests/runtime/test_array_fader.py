# SPDX-License-Identifier: GPL-3.0-or-later
"""The deterministic array model of Han, Kim and Park."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, spatial
from scipy import special
from support import measures
from support.measures import run_block


def faded(array, density, count=200_000, **options):
    """At eight samples a Doppler period. The outputs equal the gains, as the first test shows."""
    block = fading.array_fader(8, 1, array, density, **options)
    return block.path_gains(0, count)[:, :, :, 0].transpose(1, 2, 0)


def test_a_beam_scan_peaks_at_the_set_angle():
    positions = np.arange(8) / 2
    block = fading.array_fader(8, 1, spatial.linear_array(8), angles.Gaussian(2, -25))
    y, _ = run_block(block, np.ones(5000, np.complex64))
    np.testing.assert_allclose(y.T, block.path_gains(0, 5000)[:, 0, :, 0], atol=1e-5)
    degrees = np.arange(-90, 91)
    beams = np.exp(-2j * np.pi * np.outer(special.sindg(degrees), positions)) @ y
    assert degrees[np.mean(np.abs(beams) ** 2, axis=1).argmax()] == -25


@pytest.mark.parametrize("seed", range(3))
def test_its_autocorrelation_is_bessels(seed):
    g = faded([0], angles.Laplacian(9, 10), seed=seed, count=800_000)[0, 0]
    bessel = special.j0(np.pi / 4 * np.arange(129))
    assert np.abs(measures.autocorrelation(g, 129) - bessel).max() < 0.03


def centroids_rad(density, count):
    """The closed forms for the cells of equal power, cut at 180 degrees from the mean."""
    sigma, share = np.radians(density.spread_deg), np.arange(1, count) / count
    if isinstance(density, angles.Gaussian):
        edges = np.r_[-np.pi, 2**0.5 * sigma * special.erfinv(2 * share - 1), np.pi]
        moment = sigma / (2 * np.pi) ** 0.5 * np.exp(-(edges**2) / (2 * sigma**2))
    else:
        inner = -np.sign(share - 0.5) * sigma / 2**0.5 * np.log(1 - abs(2 * share - 1))
        edges = np.r_[-np.pi, inner, np.pi]
        moment = (abs(edges) + sigma / 2**0.5) / 2 * np.exp(-(2**0.5) * abs(edges) / sigma)
    return np.radians(density.mean_deg) - count * np.diff(moment)


@pytest.mark.parametrize("as_published", [False, True])
@pytest.mark.parametrize("rays", [8, 32])
@pytest.mark.parametrize(
    "density",
    [angles.Gaussian(9), angles.Gaussian(3), angles.Laplacian(9, 10), angles.Laplacian(3, 10)],
)
def test_the_spatial_correlation_of_the_papers_figures(density, rays, as_published):
    positions = np.arange(0, 10.1, 1.25)
    g = faded(positions, density, 60_000, rays=rays, as_published=as_published)[0]
    ray_sum = np.exp(2j * np.pi * np.outer(positions, np.sin(centroids_rad(density, rays))))
    assert np.abs(g @ g[0].conj() / g.shape[1] - ray_sum.mean(axis=1)).max() < 0.01


@pytest.mark.parametrize("heading_deg", [None, 70])
def test_the_published_shifts_and_those_of_a_moving_array(heading_deg):
    density = angles.Gaussian(9, 20)
    g = faded([0], density, rays=8, as_published=heading_deg is None, heading_deg=heading_deg)
    if heading_deg is None:
        shifts = np.sin(np.arange(1, 9) * np.pi / 16)
    else:
        shifts = np.cos(centroids_rad(density, 8) - np.radians(heading_deg))
    lines = np.exp(-2j * np.pi * np.outer(shifts, np.arange(g.shape[2]) / 8)) @ g[0, 0]
    np.testing.assert_allclose(np.abs(lines) / g.shape[2], 8**-0.5, atol=2e-3)


def test_the_paths_of_a_profile_have_their_powers_and_stay_uncorrelated():
    g = faded([0], angles.Laplacian(9), profile="Pedestrian-A", rays=16)[:, 0]
    g = g / 10 ** (profiles.get("Pedestrian-A").powers_db[:, None] / 20)
    assert np.abs(g @ g.conj().T / g.shape[1] - np.eye(4)).max() < 0.02


@pytest.mark.parametrize(
    ("name", "doppler_hz", "last_path"),
    [
        ("COST207-TU6", 1, doppler.Cost207Gauss2(1)),
        ("Indoor-A", 1, doppler.Flat(1)),
        ("CCIR-Poor", None, doppler.Gaussian(1)),
    ],
)
def test_each_path_keeps_its_profiles_spectrum(name, doppler_hz, last_path):
    block = fading.array_fader(16, doppler_hz, [0], angles.Laplacian(9), profile=name, rays=256)
    g = block.path_gains(0, 40_000)[:, -1, 0, 0]
    acf = measures.autocorrelation(g, 17)
    # These correlations die out, so the variance falls as the length grows.
    sigma = measures.correlation_sigma(last_path, len(g) / 16 / 25) / 5
    assert np.abs(acf / acf[0] - last_path.acf(np.arange(17) / 16)).max() < 4 * sigma


def test_degenerate_settings_are_named():
    arguments = (1e6, 10, [0, 0.5], angles.Gaussian(9, 20))
    with pytest.warns(UserWarning, match="share ray frequencies"):
        fading.array_fader(*arguments, profile="EPA", as_published=True)
    with pytest.warns(UserWarning, match="either side of heading_deg"):
        fading.array_fader(*arguments, heading_deg=20)
    with pytest.raises(ValueError, match="heading_deg must be left out"):
        fading.array_fader(*arguments, heading_deg=0, as_published=True)
    with pytest.raises(ValueError, match="angles must be a density"):
        fading.array_fader(1e6, 10, [0, 0.5], None)
