# SPDX-License-Identifier: GPL-3.0-or-later
"""Two moving ends."""

import numpy as np
import pytest
from gnuradio.fading import doppler
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, special
from support.cases import table, von_mises


def isotropic(tx_hz, rx_hz):
    return doppler.MobileToMobile(doppler.Jakes(tx_hz), doppler.Jakes(rx_hz))


@pytest.mark.parametrize("row", table("mobile_acf"))
def test_acf(row):
    model = doppler.MobileToMobile(
        von_mises(row.tx_hz, row.tx_kappa, row.tx_deg),
        von_mises(row.rx_hz, row.rx_kappa, row.rx_deg),
    )
    assert model.acf(row.tau_s) == pytest.approx(row.real + 1j * row.imag, abs=1e-11)


@pytest.mark.parametrize("row", table("mobile_psd"))
def test_isotropic_psd_in_closed_form_and_by_convolution(row):
    f_hz = [row.f_hz, -row.f_hz]
    assert_allclose(isotropic(row.tx_hz, row.rx_hz).psd(f_hz), row.psd, rtol=1e-11)
    nearly = doppler.MobileToMobile(von_mises(row.tx_hz, 1e-9), doppler.Jakes(row.rx_hz))
    assert_allclose(nearly.psd(f_hz), row.psd, rtol=1e-4)


@pytest.mark.parametrize("rx_hz", [100, 55, 1])
def test_isotropic_tails_are_good_to_1e_9(rx_hz):
    model = isotropic(100, rx_hz)
    # The density steps up to this value at each edge.
    depths_hz = np.array([1e-7, 1e-6, 1e-5]) * (2 * np.pi * np.sqrt(100 * rx_hz))
    edge_hz = model.doppler_hz
    expected = [integrate.quad(model.psd, edge_hz - depth, edge_hz)[0] for depth in depths_hz]
    assert_allclose(expected, [1e-7, 1e-6, 1e-5], rtol=1e-3)
    assert_allclose(model.power_below(depths_hz - edge_hz), expected, rtol=0, atol=2e-9)
    assert_allclose(1 - model.power_below(edge_hz - depths_hz), expected, rtol=0, atol=2e-9)


def test_bin_powers_are_smooth_where_the_grids_meet():
    model = isotropic(100, 55)
    edges = np.linspace(-155, -100, 11_000)
    expected = model.psd((edges[1:] + edges[:-1]) / 2) * np.diff(edges)
    assert_allclose(np.diff(model.power_below(edges)), expected, rtol=2e-3)


def test_two_beams_ahead_add_up_to_an_exponential_spectrum():
    # Each end falls short of its full shift by a squared normal over 2 kappa.
    model = doppler.MobileToMobile(von_mises(1, 1e5), von_mises(1, 1e5))
    depths = np.array([1e-6, 0.1, 1, 5, 14])
    below = model.power_below(2 - depths / 1e5)
    assert_allclose(below, np.exp(-depths), rtol=1e-3)
    assert_allclose(1 - below, -np.expm1(-depths), rtol=1e-3)


def test_two_beams_aside_add_up_to_a_normal_spectrum():
    model = doppler.MobileToMobile(von_mises(3, 1e7, 90), von_mises(4, 1e7, -90))
    scores = np.array([-5, -2, 0.5])
    assert_allclose(model.power_below(scores * 5 / np.sqrt(1e7)), special.ndtr(scores), rtol=1e-4)


def test_a_still_end_changes_nothing():
    moving = von_mises(100, 3, 45)
    model = doppler.MobileToMobile(moving, von_mises(0, 50))
    f_hz = np.linspace(-99, 99, 12)
    assert_allclose(model.psd(f_hz), moving.psd(f_hz))
    assert_allclose(model.power_below(f_hz), moving.power_below(f_hz))


@given(st.floats(0, 1e4), st.floats(0, 1e4), st.floats(1e-6, 1e6))
def test_scaling_gives_exactly_the_total_and_keeps_the_ratio(tx_hz, rx_hz, total_hz):
    scaled = isotropic(tx_hz, rx_hz).scaled_to(total_hz)
    share = tx_hz / (tx_hz + rx_hz) if tx_hz + rx_hz else 0.5
    assert scaled.doppler_hz == total_hz
    assert scaled.tx.doppler_hz / total_hz == pytest.approx(share, abs=1e-12)


@pytest.mark.parametrize("rx_hz", [1e-14, 1e-9, 1e-4])
def test_a_nearly_still_end_changes_nearly_nothing(rx_hz):
    f_hz = np.array([-0.9, 0, 0.5])
    expected = doppler.Jakes(1).power_below(f_hz)
    assert_allclose(isotropic(1, rx_hz).power_below(f_hz), expected, atol=1e-5)
