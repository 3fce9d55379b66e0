# SPDX-License-Identifier: GPL-3.0-or-later
"""Arrays and their correlation, against quadrature and the 3GPP tables."""

import math
import pickle

import numpy as np
import pytest
from gnuradio.fading import angles, spatial
from gnuradio.fading.spatial._geometry import steering
from hypothesis import given
from hypothesis import strategies as st
from scipy import special
from support import profile_tables

SHAPES = {
    "von_mises": angles.VonMises,
    "uniform": angles.Uniform,
    "laplacian": angles.Laplacian,
    "gaussian": angles.Gaussian,
}
POINTS = st.lists(st.tuples(st.floats(-8, 8), st.floats(-8, 8)), min_size=1, max_size=6)
SCATTERED = [(0, 0), (0.4, -0.3), (-1.1, 2.0), (3.2, 0.7)]


def reference_id(row):
    return "-".join(list(row.values())[:-1])[:40]


@pytest.mark.parametrize("row", profile_tables.rows("spatial_correlation"), ids=reference_id)
def test_correlation_matches_the_reference_values(row):
    density = SHAPES[row["shape"]](float(row["width"]), float(row["mean_deg"]))
    if row["element"] == "sector":
        # exp(A / 10) is the pattern with every dB divided by ln(10).
        density = angles.Sector(70 * math.sqrt(math.log(10)), 20 / math.log(10)) * density
    matrix = spatial.correlation([0, float(row["distance"])], density)
    assert matrix[1, 0] == pytest.approx(complex(float(row["real"]), float(row["imag"])), abs=1e-11)


@pytest.mark.parametrize(
    "density",
    [
        angles.VonMises(0.5, 200),
        angles.VonMises(40, -70),
        angles.Mixture([angles.VonMises(9, 20), angles.VonMises(300, 130)], [1, 3]),
        angles.Mixture([angles.Laplacian(8, -40), angles.VonMises(2, 100)], [2, 1]),
        angles.Sector(mean_deg=25) * angles.Gaussian(30, 70),
        angles.Tabulated([0, 50, 170, 300], [0, -12, -3, -25]),
    ],
    ids=repr,
)
def test_a_planar_array_matches_a_plain_sum_over_angle(density):
    degrees = (np.arange(72_000) + 0.5) / 200
    x, y = np.array(SCATTERED).T[:, :, None]
    waves = np.exp(2j * np.pi * (x * np.sin(np.radians(degrees)) + y * np.cos(np.radians(degrees))))
    expected = (waves * density.pdf(degrees) / 200) @ waves.conj().T
    # The midpoint rule errs by about (step / spread)^2 / 12 at a kink: 3e-8.
    assert np.abs(spatial.correlation(SCATTERED, density) - expected).max() < 2e-7


@given(POINTS, st.floats(0, 1e8) | st.floats(0, 30), st.floats(-400, 400))
def test_the_von_mises_closed_form_equals_the_series(points, kappa, mean_deg):
    cluster = angles.VonMises(kappa, mean_deg)
    # A weightless component of another shape rules the closed form out.
    disguised = angles.Mixture([cluster, angles.Laplacian(10)], [1, 0])
    difference = spatial.correlation(points, cluster) - spatial.correlation(points, disguised)
    assert np.abs(difference).max() < 1e-11


@given(POINTS, st.sampled_from(list(SHAPES.values())), st.floats(0.1, 180), st.floats(-180, 180))
def test_every_correlation_is_hermitian_semidefinite_with_unit_diagonal(points, shape, width, mean):
    matrix = spatial.correlation(points, shape(width, mean))
    assert np.array_equal(matrix, matrix.conj().T)
    assert np.all(matrix.diagonal() == 1)
    assert np.linalg.eigvalsh(matrix)[0] > -1e-12


@pytest.mark.parametrize("density", [angles.Uniform(), angles.Uniform(90)])
def test_the_largest_array_in_isotropic_scattering_gives_j0(density):
    # A line cannot tell front from back, so a half circle is as good as a whole one.
    array = spatial.linear_array(64, 2000 / 63, density)
    expected = special.j0(2 * np.pi * array.positions)
    assert np.abs(spatial.correlation(array)[:, 0] - expected).max() < 1e-10


def test_a_wave_from_a_positive_angle_leads_at_larger_x():
    assert steering([0, 0.5], [30, -30])[1] == pytest.approx([1j, -1j])
    assert steering([(0, 0.25)], [0, 90, 180])[0] == pytest.approx([1j, 1, -1j])


def test_given_angles_come_before_the_arrays_own_and_a_list_gives_a_stack():
    left, right = angles.Laplacian(5, -30), angles.Laplacian(5, 30)
    array = spatial.linear_array(3, angles=[left, right])
    stack = spatial.correlation(array)
    assert stack.shape == (2, 3, 3)
    assert stack[0] == pytest.approx(stack[1].conj())
    assert np.array_equal(spatial.correlation(array, right), stack[1])


def test_an_array_is_an_immutable_value():
    array = spatial.Array([0, (0.5, 1)], [angles.Uniform(10)])
    copied = pickle.loads(pickle.dumps(array))
    assert (copied, hash(copied)) == (array, hash(array))
    assert copied != spatial.Array(array.positions)
    assert copied.positions.tolist() == [[0, 0], [0.5, 1]]
    assert not copied.positions.flags.writeable
    assert repr(spatial.linear_array(2)) == "Array([0.0, 0.5], angles=None)"
    with pytest.raises(AttributeError):
        array.angles = None


@pytest.mark.parametrize("row", profile_tables.rows("correlation_3gpp"), ids=reference_id)
def test_3gpp_levels_match_the_tabulated_rows(row):
    counts = int(row["num_tx"]), int(row["num_rx"])
    tx, rx = spatial.correlation_3gpp(row["level"], *counts, uplink=row["link"] == "uplink")
    assert (len(tx), len(rx)) == counts
    expected = np.array(row["first_row"].split(), dtype=float)
    assert np.abs(np.kron(tx, rx)[0] - expected).max() < 2e-4


def test_3gpp_low_is_uncorrelated_and_other_counts_follow_the_formula():
    tx, rx = spatial.correlation_3gpp("LOW", 1, 4)
    assert (tx.tolist(), rx.tolist()) == ([[1]], np.eye(4).tolist())
    tx, _ = spatial.correlation_3gpp("medium_a", 8, 2)
    assert tx[2, 5] == tx[5, 2] == pytest.approx(0.3 ** (9 / 49))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spatial.Array(4), "positions must be a list"),
        (lambda: spatial.Array([]), "positions must be a list of 1 to 64"),
        (lambda: spatial.Array(range(10**9)), "positions must be a list of 1 to 64"),
        (lambda: spatial.Array([(0, 0, 0)]), r"positions\[0\] must be x or \(x, y\)"),
        (lambda: spatial.Array([0, math.nan]), r"positions\[1\] .* got nan"),
        (lambda: spatial.Array([0, 1e6]), r"positions\[1\] .* at most 2000"),
        (lambda: spatial.Array([0, 1], 30), "angles must be a density"),
        (lambda: spatial.Array([0, 1], [angles.Uniform(), 3]), r"angles\[1\] must be a density"),
        (lambda: spatial.linear_array(10**9), "n must be a whole number from 1 to 64"),
        (lambda: spatial.linear_array(2, -0.5), "spacing .* got -0.5"),
        (lambda: spatial.correlation([0, 1]), "angles must be a density"),
        (lambda: spatial.correlation([0, 1], spatial.RandomAngles((0, 9), 5)), "rx_angles hold"),
        (lambda: spatial.correlation_3gpp("mid", 2, 2), "low, medium, medium-A, high"),
        (lambda: spatial.correlation_3gpp("medium-A", 2, 2, uplink=True), "high for the uplink"),
        (lambda: spatial.correlation_3gpp("low", 2, 65), "num_rx .* got 65"),
        (lambda: spatial.RandomAngles(30, 5), r"mean_range_deg must be a range \(low, high\)"),
        (lambda: spatial.RandomAngles((60, -60), 5), "mean_range_deg .* low at most high"),
        (lambda: spatial.RandomAngles((0, 9), (0, 5)), "spread_deg .* got 0"),
        (lambda: spatial.RandomAngles((0, 9), 120), "spread_deg .* at most 100"),
        (lambda: spatial.RandomAngles((0, 9), 5, "cone"), "shape must be one of laplacian"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
