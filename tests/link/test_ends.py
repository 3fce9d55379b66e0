# SPDX-License-Identifier: GPL-3.0-or-later
"""How a channel's `tx` or `rx` becomes roots and steering vectors."""

import math

import numpy as np
import pytest
from gnuradio.fading import angles, spatial
from gnuradio.fading._link.ends import resolve
from gnuradio.fading._link.matrices import root
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

BEAMS = (angles.Laplacian(10, 30), angles.VonMises(20, -90))
COMPLEX = np.array([[1, 0.6j], [-0.6j, 1]])


def end(given_end, profile_angles=None, paths=2, seed=0, los_deg=None, name="rx"):
    return resolve(name, given_end, profile_angles, paths, seed, los_deg)


def product(factor):
    return factor @ factor.conj().T


def test_the_root_of_a_complex_matrix_is_its_hermitian_one():
    expected = np.array([[3, 1j], [-1j, 3]]) / math.sqrt(10)
    assert np.abs(root("r", COMPLEX) - expected).max() < 1e-15


@pytest.mark.parametrize(
    "matrix",
    [
        np.ones((4, 4)),
        spatial.correlation(spatial.linear_array(8), angles.Gaussian(2, 20)),
        spatial.correlation_3gpp("high", 64, 1)[0],
    ],
)
def test_a_singular_matrix_is_reproduced(matrix):
    assert np.abs(product(root("r", matrix)) - matrix).max() < 1e-12


@given(st.integers(8, 64), st.floats(0.5, 5), st.floats(-80, 80))
def test_a_table_pasted_with_four_decimals_works_and_keeps_unit_power(count, spread, mean):
    exact = spatial.correlation(spatial.linear_array(count), angles.Gaussian(spread, mean))
    used = product(root("r", exact.round(4).tolist()))
    assert np.abs(used.diagonal() - 1).max() < 1e-14
    # Rounding moves a row by at most sqrt(64) 7.1e-5, and the repair by no more than twice that.
    assert np.abs(used - exact).max() < 1.2e-3


def test_the_pasted_3gpp_table_is_indefinite_and_accepted():
    table = np.kron(*spatial.correlation_3gpp("high", 4, 4)).round(4)
    assert np.linalg.eigvalsh(table)[0] < -1e-5
    assert np.abs(product(root("r", table)) - table).max() < 2e-4


@pytest.mark.parametrize("uncorrelated", [3, 3.0, np.int8(3), np.eye(3), np.eye(3, dtype=int)])
def test_uncorrelated_antennas_need_no_mixing_and_look_broadside(uncorrelated):
    found = end(uncorrelated, BEAMS)
    assert (found.count, found.roots, found.angles) == (3, (None, None), None)
    assert np.array_equal(found.steering, np.ones((2, 3)))


def test_one_matrix_serves_every_path_and_a_stack_one_each():
    shared, each = end(COMPLEX), end([COMPLEX, COMPLEX.conj().tolist()])
    assert product(shared.roots[1]) == pytest.approx(COMPLEX)
    assert product(each.roots[0]) == pytest.approx(COMPLEX)
    assert product(each.roots[1]) == pytest.approx(COMPLEX.conj())


def test_an_array_takes_the_profiles_angles_only_if_it_has_none():
    bare = spatial.linear_array(3)
    found = end(bare, BEAMS)
    assert found.angles == BEAMS
    for factor, density in zip(found.roots, BEAMS, strict=True):
        assert product(factor) == pytest.approx(spatial.correlation(bare, density))
    own = end(spatial.linear_array(3, angles=BEAMS[1]), BEAMS)
    assert own.angles == (BEAMS[1],) * 2
    assert own.roots[0] is own.roots[1]
    assert end(spatial.linear_array(1)).roots == (None, None)


@pytest.mark.parametrize(
    ("los_deg", "second_elements"), [(None, [1j, -1]), (-30, [-1j, -1j]), ([None, 0], [1j, 1])]
)
def test_a_direct_ray_comes_from_the_mean_angle_unless_told(los_deg, second_elements):
    found = end(spatial.linear_array(2), BEAMS, los_deg=los_deg)
    assert np.array(found.steering) == pytest.approx(np.array([[1, 1], second_elements]).T)


def drawn(random_angles, **options):
    return end(spatial.linear_array(2, angles=random_angles), **{"paths": 256, **options}).angles


def test_drawn_angles_are_uniform_and_independent_between_ends_and_seeds():
    recipe = spatial.RandomAngles((-60, 20), (2, 10))
    runs = [drawn(recipe), drawn(recipe, name="tx"), drawn(recipe, seed=1)]
    shares = [[(density.mean_deg + 60) / 80 for density in run] for run in runs]
    shares += [[(density.spread_deg - 2) / 8 for density in run] for run in runs]
    assert np.min(shares) > 0 and np.max(shares) < 1
    assert stats.kstest(np.ravel(shares), "uniform").pvalue > 1e-6
    assert np.abs(np.corrcoef(shares) - np.eye(6)).max() < 5 / math.sqrt(256)
    assert drawn(recipe, paths=3) == runs[0][:3]


@pytest.mark.parametrize("shape", ["laplacian", "gaussian", "von_mises", "uniform"])
def test_a_drawn_spread_is_the_rms_for_every_shape(shape):
    (density,) = drawn(spatial.RandomAngles((40, 40), 8, shape), paths=1)
    offsets = np.linspace(-180, 180, 36_001)
    rms_deg = math.sqrt(np.average(offsets**2, weights=density.pdf(40 + offsets)))
    assert rms_deg == pytest.approx(8, abs=0.01)


@pytest.mark.parametrize(
    ("given_end", "options", "message"),
    [
        (0, {}, "rx must be a count of 1 to 64"),
        (10**12, {}, "rx must be a count of 1 to 64"),
        (2.5, {}, "rx must be a count"),
        ("high", {}, "rx must be a count"),
        ([], {}, "rx must be a count"),
        ([0, 0.5], {}, "a spatial.Array of positions"),
        ([[]], {}, "rx must be a square matrix"),
        ([[1, 0, 0], [0, 1, 0]], {}, "square .* got 2 rows and one of length 3"),
        ([[1, 0], 1], {}, "rx must be a square matrix"),
        ([["1"]], {}, "rx must be a square matrix of numbers"),
        (np.broadcast_to(1.0, (10**6, 10**6)), {}, "1 to 64 antennas, got 1000000 rows"),
        ([[1, math.nan], [0, 1]], {}, r"rx\[0\]\[1\] must be .* got nan"),
        ([[1, 1.2], [1.2, 1]], {}, r"rx\[0\]\[1\] .* at most 1, got 1.2"),
        ([[1, 0.5j], [0.5j, 1]], {}, r"rx\[0\]\[1\] must be the conjugate of rx\[1\]\[0\]"),
        ([[1, 0], [0, 0.5]], {}, r"rx\[1\]\[1\] must be 1, .* got 0.5"),
        ([[1, 0.9, 0], [0.9, 1, 0.9], [0, 0.9, 1]], {}, "least eigenvalue is -0.273"),
        ([COMPLEX] * 3, {}, r"one for each path \(2\), got 3 matrices"),
        ([COMPLEX, np.eye(3)], {}, r"one size, got sizes \[2, 3\]"),
        ([COMPLEX, COMPLEX / 2], {}, r"rx\[1\]\[0\]\[0\] must be 1"),
        (spatial.linear_array(2), {}, "rx must be an array with angles"),
        (spatial.linear_array(2, angles=BEAMS), {"paths": 3}, r"rx.angles .* \(3, not 2\)"),
        (spatial.linear_array(2, angles=BEAMS), {"los_deg": math.nan}, "rx_los_deg .* got nan"),
        (2, {"los_deg": 0}, "rx_los_deg must be left out unless rx is a spatial.Array"),
        (COMPLEX, {"los_deg": 10}, "rx_los_deg must be left out"),
    ],
)
def test_bad_ends_are_refused_with_the_cause(given_end, options, message):
    with pytest.raises(ValueError, match=message):
        end(given_end, **options)
