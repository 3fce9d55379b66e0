# SPDX-License-Identifier: GPL-3.0-or-later
"""Angle densities against quadrature and the published figures."""

import itertools

import numpy as np
import pytest
from gnuradio.fading import angles
from gnuradio.fading.angles.internal import about_mean, harmonics
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, stats
from support.cases import DENSITIES, each, table

GRID_DEG = np.arange(-180, 180, 7.3)


def circle_rule(density):
    """Six Gauss nodes in each 0.02 degrees. The kinks of the densities here fall on its edges."""
    edges = np.linspace(-180, 180, 18001)
    if isinstance(density, angles.Sector) or "Sector" in repr(density):
        edges = np.union1d(edges, 45 + 70 * np.sqrt(20 / 12) * np.array([-1, 1]))
    nodes, weights = np.polynomial.legendre.leggauss(6)
    halves = np.diff(edges)[:, None] / 2
    angles_deg = (edges[:-1, None] + halves * (1 + nodes)).ravel()
    return angles_deg, (halves * weights).ravel() * density.pdf(angles_deg)


@each("density", DENSITIES)
def test_area_and_harmonics_match_quadrature_of_the_pdf(density):
    angles_deg, powers = circle_rule(density)
    orders = [0, 1, 2, 7, 100, 599]
    expected = [powers @ np.exp(1j * n * np.radians(angles_deg)) for n in orders]
    assert powers.sum() == pytest.approx(1, abs=1e-11)
    assert_allclose(harmonics(density, 600)[orders], expected, rtol=0, atol=1e-11)
    if abs(expected[1]) > 1e-9:
        assert np.exp(1j * np.radians(density.mean_deg)) == pytest.approx(
            expected[1] / abs(expected[1])
        )


@each("density", DENSITIES)
def test_pdf_is_periodic_and_keeps_the_shape_of_its_argument(density):
    assert_allclose(density.pdf(GRID_DEG + 720), density.pdf(GRID_DEG), rtol=1e-9, atol=1e-200)
    assert density.pdf(np.zeros((2, 3))).shape == (2, 3)
    assert density.pdf([]).shape == (0,)
    assert isinstance(density.pdf(3), float)


@pytest.mark.parametrize(
    ("density", "reference"),
    [
        (angles.VonMises(3, 20), lambda a: np.radians(stats.vonmises.pdf(np.radians(a - 20), 3))),
        (angles.Gaussian(90), stats.truncnorm(-2, 2, scale=90).pdf),
        (angles.Laplacian(9), stats.laplace(scale=9 / np.sqrt(2)).pdf),
        (angles.Uniform(30, 10), stats.uniform(-20, 60).pdf),
    ],
)
def test_pdf_is_per_degree(density, reference):
    assert_allclose(density.pdf(GRID_DEG), reference(GRID_DEG), rtol=1e-11)


def test_sector_is_3_db_down_at_half_its_beamwidth_and_stops_at_its_floor():
    pdf = angles.Sector(70, 20, mean_deg=100).pdf([100, 65, 135, -80])
    assert_allclose(10 * np.log10(pdf / pdf[0]), [0, -3, -3, -20], atol=1e-12)


def test_table_interpolates_in_db_across_the_seam():
    pdf = angles.Tabulated([170, -170, 0, 360], [-10, -30, 0, 0]).pdf([0, 85, 180, -175])
    assert_allclose(10 * np.log10(pdf / pdf[0]), [0, -5, -20, -25], atol=1e-12)
    assert angles.Tabulated([12], [7]).pdf(-100) == pytest.approx(1 / 360)


def test_power_with_no_mean_direction_reports_zero():
    assert angles.Mixture([angles.VonMises(5, 70), angles.VonMises(5, 250)], [1, 1]).mean_deg == 0


@pytest.mark.parametrize("spread_deg", [0.01, 1, 10, 35, 60, 90, 103.9])
def test_from_spread_gives_that_rms_angle(spread_deg):
    density = angles.VonMises.from_spread(spread_deg, 30)
    reach = min(180, 12 * spread_deg)
    power, _ = integrate.quad(lambda a: 2 * a**2 * density.pdf(30 + a), 0, reach, epsabs=0)
    assert np.sqrt(power) == pytest.approx(spread_deg, rel=1e-9)


def test_a_spread_of_35_degrees_is_kappa_3_368():
    assert angles.VonMises.from_spread(35).kappa == pytest.approx(3.368, abs=5e-4)


def test_equal_power_angles_match_the_reference():
    for (name, spread_deg, mean_deg), group in itertools.groupby(
        table("equal_power"), lambda row: (row.density, row.spread_deg, row.mean_deg)
    ):
        rows = list(group)
        density = getattr(angles, name)(spread_deg, mean_deg)
        assert_allclose(density.equal_power_angles(8), [r.centroid_deg for r in rows], atol=1e-9)
        edges_deg = mean_deg + about_mean(density).quantile(np.arange(1, 8) / 8)
        assert_allclose(edges_deg, [r.upper_deg for r in rows[:-1]], atol=1e-9)


def test_equal_power_angles_of_arcs_with_a_gap_between():
    arcs = angles.Mixture([angles.Uniform(10, 130), angles.Uniform(10, -130)], [1, 1])
    assert_allclose(arcs.equal_power_angles(4) % 360, [125, 135, 225, 235], atol=1e-8)
    assert_allclose(angles.Uniform(10, 5).equal_power_angles(1), [5], atol=1e-9)


@each("density", DENSITIES)
def test_many_equal_power_angles_reproduce_the_first_harmonic(density):
    rays = np.radians(density.equal_power_angles(1000))
    assert np.all(np.diff(rays) > 0)
    # A cell errs by at most its share times an eighth of its width squared.
    assert abs(np.exp(1j * rays).mean() - harmonics(density, 2)[1]) < (2 * np.pi) ** 2 / 8000


def test_von_mises_products_match_the_reference():
    for _, group in itertools.groupby(table("products"), lambda row: row.case):
        rows = list(group)
        antenna = angles.VonMises(rows[0].antenna_kappa, rows[0].antenna_deg)
        environment = angles.Mixture(
            [angles.VonMises(r.kappa, r.mean_deg) for r in rows], [r.weight for r in rows]
        )
        result = antenna * environment
        assert_allclose(result.weights, [r.new_weight for r in rows], rtol=1e-11)
        assert_allclose(
            [(part.kappa, np.radians(part.mean_deg)) for part in result.components],
            [(r.new_kappa, r.new_mean_rad) for r in rows],
            rtol=1e-11,
        )
        assert antenna.power_gain(environment) == pytest.approx(rows[0].gain, rel=1e-11)


def test_the_worked_mixture_of_wang():
    environment = angles.Mixture([angles.VonMises(5), angles.VonMises(1.1)], [0.45, 0.55])
    result = angles.VonMises(3.91625, 45) * environment
    assert [round(part.kappa, 4) for part in result.components] == [8.2480, 4.7581]
    assert result.weights.round(4).tolist() == [0.4945, 0.5055]


def test_beams_that_point_apart_still_multiply():
    environment = angles.Mixture([angles.VonMises(1e5, 90), angles.VonMises(1e5, -90)], [1, 3])
    result = angles.VonMises(1e5) * environment
    assert_allclose(result.weights, [0.25, 0.75])
    assert_allclose([part.mean_deg for part in result.components], [45, -45])


def test_closed_forms_survive_an_isotropic_floor():
    assert angles.VonMises(4) * angles.Uniform() == angles.VonMises(4)
    result = angles.VonMises(4) * angles.Mixture([angles.VonMises(9), angles.Uniform()], [1, 1])
    assert result.components == (angles.VonMises(13), angles.VonMises(4))


@given(st.sampled_from(list(DENSITIES.values())), st.floats(0, 50), st.floats(-180, 180))
def test_a_product_is_the_two_pdfs_over_the_gain(environment, kappa, mean_deg):
    antenna = angles.VonMises(kappa, mean_deg)
    at_deg = environment.mean_deg + np.array([-20, 0, 0.1, 77])
    both = 360 * antenna.pdf(at_deg) * environment.pdf(at_deg) / antenna.power_gain(environment)
    assert_allclose((antenna * environment).pdf(at_deg), both, rtol=1e-8, atol=1e-100)


def test_overlapping_arcs_gain_what_they_share():
    assert angles.Uniform(30).power_gain(angles.Uniform(10, 30)) == pytest.approx(6 * 0.5)
    assert angles.Uniform(30).power_gain(angles.Uniform(10, 90)) == 0


def test_the_70_degree_sector_fits_kappa_3_91625():
    fit = angles.fit_von_mises(angles.Sector(70, 20, mean_deg=45))
    assert fit.kappa == pytest.approx(3.91625255006589, rel=1e-7)
    assert fit.mean_deg == pytest.approx(45)


@pytest.mark.parametrize(
    "clusters",
    [
        [(0.55, 1.1, 0), (0.45, 5, 0)],
        [(0.7, 900, 179), (0.3, 2, -60)],
        [(0.5, 20, -100), (0.3, 80, 10), (0.2, 40, 35)],
    ],
)
def test_a_fit_recovers_the_clusters_of_a_mixture(clusters):
    weights = [weight for weight, *_ in clusters]
    mixture = angles.Mixture([angles.VonMises(*rest) for _, *rest in clusters], weights)
    fit = angles.fit_von_mises(mixture, len(clusters))
    found = [(w, p.kappa, p.mean_deg) for w, p in zip(fit.weights, fit.components, strict=True)]
    assert_allclose(found, clusters, rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("kappa", [0, 0.3, 1e5])
def test_a_fit_recovers_one_cluster(kappa):
    fit = angles.fit_von_mises(angles.VonMises(kappa, -120))
    assert fit.kappa == pytest.approx(kappa, rel=1e-6, abs=1e-5)
