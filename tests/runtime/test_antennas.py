# SPDX-License-Identifier: GPL-3.0-or-later
"""Many antennas: Kronecker colouring, direct rays, the reverse link and the colouring block."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler, profiles, spatial
from scipy import special, stats
from support import measures
from support.measures import run_block
from support.slow_channel import error_db, white

TWO_PATHS = profiles.Profile([0, 1], [0, -4])
TX = spatial.Array([0, 0.5, 1.2], [angles.VonMises(8, 30), angles.Laplacian(10, -20)])
RX = spatial.Array([(0, 0), (0.3, 0.4)], angles.VonMises(3, -60))


def by_quadrature(array, density):
    degrees = np.arange(0, 360, 0.01)
    points = array.positions if array.positions.ndim == 2 else np.c_[array.positions, [0, 0, 0]]
    waves = np.exp(2j * np.pi * points @ [special.sindg(degrees), special.cosdg(degrees)])
    return waves * density.pdf(degrees) * 0.01 @ waves.conj().T


@pytest.fixture(scope="module")
def measured():
    """H from the outputs alone, as (time, path, rx, tx): each input sends an impulse in turn."""
    fades, channel = 100_000, fading.Channel(1, TWO_PATHS, 1 / 12, tx=TX, rx=RX)
    responses = []
    for port in range(3):
        channel.reset()
        x = np.zeros((3, 12 * fades), np.complex64)
        x[port, ::3] = 1
        responses.append(channel(x).reshape(2, -1, 3)[:, :, :2])
    return np.transpose(responses, (2, 3, 1, 0)) / 10 ** (TWO_PATHS.powers_db[:, None, None] / 20)


def test_each_path_has_the_kronecker_covariance_and_paths_are_uncorrelated(measured):
    stacked = measured.swapaxes(2, 3).reshape(len(measured), 12)
    expected = np.zeros((12, 12), complex)
    for path in range(2):
        own = slice(6 * path, 6 * path + 6)
        expected[own, own] = np.kron(
            by_quadrature(TX, TX.angles[path]), by_quadrature(RX, RX.angles)
        )
    assert np.abs(expected.imag).max() > 0.5
    assert np.abs(stacked.T @ stacked.conj() / len(stacked) - expected).max() < 0.02


def test_each_antenna_pair_is_the_single_antenna_channel(measured):
    bessel = special.j0(np.pi / 2 * np.arange(41))
    for g in measured.reshape(len(measured), -1).T:
        assert np.abs(measures.autocorrelation(g, 41) - bessel).max() < 0.02
        assert stats.kstest(np.abs(g[::41]) ** 2, "expon").pvalue > 1e-5


@pytest.mark.parametrize("given", [{}, {"tx_los_deg": -15, "rx_los_deg": 70}])
def test_a_direct_ray_is_the_product_of_the_steering_vectors(given):
    channel = fading.Channel(1, TWO_PATHS, 0.01, tx=TX, rx=RX, k_db=200, **given)
    ray = channel.path_gains(5, 1)[0, 0] / 10 ** (TWO_PATHS.powers_db[0] / 20)
    tx, rx = np.radians([given.get("tx_los_deg", 30), given.get("rx_los_deg", -60)])
    expected = np.outer(
        np.exp(2j * np.pi * RX.positions @ [np.sin(rx), np.cos(rx)]),
        np.exp(2j * np.pi * TX.positions * np.sin(tx)),
    )
    assert error_db(ray, expected * ray[0, 0] / abs(ray[0, 0])) < -100


def test_a_singular_matrix_works():
    gains = fading.Channel(1e3, "EPA", 50, rx=np.ones((4, 4))).path_gains(0, 500)
    assert error_db(gains, np.repeat(gains[:, :, :1], 4, axis=2)) < -100


def test_drawn_angles_can_be_read_and_give_the_same_channel():
    drawn = spatial.linear_array(3, angles=spatial.RandomAngles((-60, 60), (2, 20)))
    channel = fading.Channel(1e3, "EPA", 50, rx=drawn, seed=8)
    assert len({density.mean_deg for density in channel.rx_angles}) == 7
    held = spatial.linear_array(3, angles=channel.rx_angles)
    expected = fading.Channel(1e3, "EPA", 50, rx=held, seed=8).path_gains(0, 99)
    np.testing.assert_array_equal(channel.path_gains(0, 99), expected)


def impulse_responses(make):
    """(output, input, time) for an impulse on each input of a new block."""
    inputs = make().num_inputs
    rows = [
        np.eye(inputs, dtype=np.complex64)[:, [i]] * (np.arange(400) % 90 == 0)
        for i in range(inputs)
    ]
    return np.stack([run_block(make(), x)[0] for x in rows], axis=1)


@pytest.mark.parametrize(
    "make",
    [
        lambda **way: fading.mimo_channel(1.7, TWO_PATHS, 0.001, tx=TX, rx=RX, k_db=2, **way),
        lambda **way: fading.symbol_channel(
            1, TWO_PATHS, 0.01, tx=TX, rx=RX, oversampling=2, **way
        ),
        lambda **way: fading.array_fader(1e3, 20, [0, 0.5, 1], angles.Laplacian(9, 10), **way),
        lambda **way: fading.tdl_channel(1e6, "EVA", 900, **way),
        lambda **way: fading.flat_fader(1e3, 20, **way),
    ],
)
def test_the_reverse_link_is_the_transpose(make):
    forward, backward = impulse_responses(make), impulse_responses(lambda: make(reverse=True))
    assert error_db(backward, forward.swapaxes(0, 1)) < -100
    np.testing.assert_array_equal(
        make(reverse=True).path_gains(0, 50), make().path_gains(0, 50).swapaxes(2, 3)
    )


@pytest.mark.parametrize(("branches", "theory"), [(1, 0.0642), (2, 0.0118), (4, 5.07e-4)])
def test_maximal_ratio_combining_gives_the_textbook_error_rate(branches, theory):
    # A flat spectrum at half the rate makes each symbol's gain independent of the last.
    count = 1_000_000 if branches == 4 else 200_000
    channel = fading.Channel(2, "flat", doppler.Flat(1), rx=branches, noise_db=-5)
    bits = np.random.default_rng(0).choice([-1, 1], count)
    y, h = channel(bits[np.newaxis]), channel.path_gains(0, count)[:, 0, :, 0].T
    rate = np.mean(np.sign(np.sum(h.conj() * y, axis=0).real) != bits)
    assert rate == pytest.approx(theory, abs=4.5 * (theory / count) ** 0.5)


def test_spatial_coloring_gives_its_correlation_and_takes_a_new_one():
    first, second = (spatial.correlation(TX, density) for density in TX.angles)
    block = fading.spatial_coloring(first)
    for expected in (first, second):
        mixing, _ = run_block(block, np.eye(3, dtype=np.complex64))
        np.testing.assert_allclose(mixing @ mixing.conj().T, expected, atol=1e-6)
        block.set_correlation(second)
    with pytest.raises(ValueError, match="size of correlation must be 3"):
        block.set_correlation(np.eye(2))
    with pytest.raises(ValueError, match="Hermitian"):
        block.set_correlation(np.triu(first))
    x = white(3, 100)
    assert error_db(run_block(block, x)[0], mixing @ x) < -100
    assert (block.latency(), block.sample_index()) == (0, 106)
