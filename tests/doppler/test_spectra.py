# SPDX-License-Identifier: GPL-3.0-or-later
"""Doppler spectra against the reference tables, their formulas, and each other's theory."""

import numpy as np
import pytest
from gnuradio.fading import angles, doppler
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, special
from support.cases import CONTINUOUS, MODELS, Notched, each, table, von_mises


def by_quadrature(model):
    """The same von Mises model, hidden from the closed forms."""
    return doppler.Scattering(model.doppler_hz, model.angles * angles.Sector(floor_db=0))


@pytest.mark.parametrize("row", table("acf"))
def test_von_mises_acf(row):
    model = von_mises(50, row.kappa, row.mean_deg)
    for each_way in model, by_quadrature(model):
        assert each_way.acf(row.periods / 50) == pytest.approx(row.real + 1j * row.imag, abs=1e-11)


@pytest.mark.parametrize("row", table("psd"))
def test_von_mises_psd(row):
    model = von_mises(row.doppler_hz, row.kappa, row.mean_deg)
    assert model.psd(row.f_hz) == pytest.approx(row.psd, rel=1e-11)


@pytest.mark.parametrize("row", table("band_power"))
def test_von_mises_band_power(row):
    model = von_mises(row.doppler_hz, row.kappa, row.mean_deg)
    low, high = model.power_below([row.low_hz, row.high_hz])
    assert high - low == pytest.approx(row.power, abs=1e-11)


@pytest.mark.parametrize("row", table("moments"))
def test_von_mises_moments(row):
    model = von_mises(1, row.kappa, row.mean_deg)
    assert model.mean_hz == pytest.approx(row.mean_hz, abs=1e-12)
    assert model.spread_hz == pytest.approx(row.spread_hz, rel=1e-11)


@given(st.floats(-3, 5), st.floats(-180, 180), st.floats(-10, 10))
def test_the_closed_form_acf_matches_quadrature_for_any_beam(log_kappa, mean_deg, fades):
    model = von_mises(1, 10**log_kappa, mean_deg)
    tau_s = fades / (np.sqrt(2) * model.spread_hz)
    # The phase itself is rounded, by a few 1e-16 of 2 pi tau.
    assert abs(model.acf(tau_s) - by_quadrature(model).acf(tau_s)) < 1e-11 + 1e-14 * abs(tau_s)


@pytest.mark.parametrize("kappa", [1e5, 1e8])
def test_a_narrow_beam_ahead_tends_to_a_chi_square_spectrum(kappa):
    # 1 - cos(angle) tends to a squared normal over 2 kappa, with errors of order 1 / kappa.
    model = von_mises(1, kappa)
    assert model.spread_hz * kappa == pytest.approx(np.sqrt(0.5), rel=2 / kappa)
    phases = np.array([0.1, 1, 30, 1e3])
    size = np.abs(model.acf(phases * kappa / (2 * np.pi)))
    assert_allclose(size, (1 + phases**2) ** -0.25, rtol=2 / kappa)


def test_a_nearly_isotropic_acf_tends_to_j0_at_very_long_lags():
    tau_s = np.array([-3e6, 2e6]) + 0.1
    assert_allclose(von_mises(1, 1e-12).acf(tau_s), special.j0(2 * np.pi * tau_s), rtol=1e-6)


def test_a_laplacian_keeps_both_sides_of_the_motion():
    assert doppler.Scattering(1, angles.Laplacian(35, 67.5)).mean_hz == pytest.approx(
        0.323, abs=5e-4
    )


def lobe(x, mean, sigma):
    return np.exp(-((x - mean) ** 2) / (2 * sigma**2))


@pytest.mark.parametrize(
    ("model", "formula", "low", "high"),
    [
        (doppler.Jakes(8), lambda x: (1 - x**2) ** -0.5, -1, 1),
        (doppler.Flat(8), lambda x: 1 + 0 * x, -1, 1),
        (doppler.Rounded(8), lambda x: 1 - 1.72 * x**2 + 0.785 * x**4, -1, 1),
        (doppler.Bell(8), lambda x: 1 / (1 + 9 * x**2), -1, 1),
        (doppler.Bell(8, cut=5), lambda x: 1 / (1 + 9 * x**2), -5, 5),
        (doppler.HalfBathtub(8), lambda x: (1 - x**2) ** -0.5, 0, 1),
        (doppler.HalfBathtub(-8), lambda x: (1 - x**2) ** -0.5, -1, 0),
        (doppler.Gaussian(8, 2), lambda x: lobe(x, 0.25, 0.5), -5, 5),
        (doppler.Cost207Gauss1(8), lambda x: lobe(x, -0.8, 0.05) + lobe(x, 0.4, 0.1) / 10, -2, 2),
        (
            doppler.Cost207Gauss2(8),
            lambda x: lobe(x, 0.7, 0.1) + lobe(x, -0.4, 0.15) / 10**1.5,
            -2,
            2,
        ),
        (doppler.Tabulated([-20, 2, 8, 30], [0, 0, 0.003, 0]).scaled_to(8), None, 2 / 30, 1),
    ],
)
def test_psd_follows_its_formula_with_unit_area(model, formula, low, high):
    formula = formula or (lambda x: np.minimum((30 * x - 2) / 6, (30 - 30 * x) / 22))
    area, _ = integrate.quad(formula, low, high, limit=200)
    x = np.linspace(low, high, 23)[1:-1]
    assert_allclose(model.psd(8 * x), formula(x) / (8 * area), rtol=1e-7, atol=1e-100)
    assert_allclose(
        model.relative_psd(x) / model.relative_psd(x).max(),
        formula(x) / max(formula(x)),
        atol=1e-12,
    )
    assert_allclose(model.psd([8 * low - 0.01, 8 * high + 0.01, np.inf]), 0, atol=1e-18)


def test_the_hf_doppler_is_two_standard_deviations():
    model = doppler.Gaussian(10, shift_hz=-3)
    assert (model.doppler_hz, model.mean_hz, model.spread_hz) == pytest.approx((10, -3, 5))


def test_a_table_ignores_empty_margins_in_its_doppler():
    assert doppler.Tabulated([-500, -9, 0, 4, 500], [0, 0, 1, 0, 0]).doppler_hz == 9


@each("model", CONTINUOUS)
def test_fine_bins_of_power_below_agree_with_the_rest_of_the_theory(model):
    edges = np.linspace(*model.band_hz, 2**16 + 1)
    below = model.power_below(edges)
    powers, centres, width = np.diff(below), (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    assert below[0] + 1 - below[-1] < 1e-12
    assert powers.min() >= 0
    assert model.power_below([np.inf, -np.inf]).tolist() == pytest.approx([1, 0], abs=1e-15)

    # Putting a bin's power at its centre moves it by at most half a bin.
    offsets = centres - model.mean_hz
    assert abs(powers @ offsets) < width / 2
    assert abs(np.sqrt(powers @ offsets**2) - model.spread_hz) < width / 2
    tau_s = np.array([0, 0.3, -1, 10]) / (np.sqrt(2) * model.spread_hz)
    binned = np.exp(2j * np.pi * tau_s[:, None] * centres) @ powers
    assert np.all(np.abs(binned - model.acf(tau_s)) < np.pi * width * np.abs(tau_s) + 1e-11)

    bins = np.searchsorted(below, [0.313, 0.577, 0.707]) - 1
    assert_allclose(powers[bins] / width, model.psd(centres[bins]), rtol=1e-3)


@pytest.mark.parametrize(
    ("model", "f_hz", "expected"),
    [
        (doppler.Jakes(1), -1 + 2.0**-37, np.arccos(1 - 2.0**-37) / np.pi),
        (doppler.Flat(1), -1 + 2.0**-20, 2.0**-21),
        (Notched(1, 0.37), 0.5, 1.13 / 1.63),
    ],
)
def test_power_below_is_exact_in_tails_and_past_steps(model, f_hz, expected):
    assert model.power_below(f_hz) == pytest.approx(expected, rel=0, abs=1e-12)


@given(st.floats(0.001, 0.999))
def test_a_step_is_found_wherever_a_subclass_puts_it(notch):
    assert Notched(1, notch).power_below(0) == pytest.approx(1 / (2 - notch), abs=1e-11)


def test_a_subclass_may_be_infinite_at_its_edges():
    class Classic(doppler.Doppler):
        def relative_psd(self, x):
            return 1 / np.sqrt(1 - x**2)

    tau_s = np.linspace(0, 1, 30)
    assert_allclose(Classic(10).acf(tau_s), special.j0(20 * np.pi * tau_s), atol=1e-10)


@each("model", MODELS)
def test_functions_keep_the_shape_of_their_argument(model):
    for function in model.acf, model.power_below, model.crossing_rate_hz, model.fade_duration_s:
        assert function(np.zeros((2, 3))).shape == (2, 3)
        assert function([]).shape == (0,)
        assert isinstance(function(0), float | complex)


@each("model", CONTINUOUS)
def test_coherence_time_is_the_first_lag_with_half_the_correlation(model):
    size = np.abs(model.acf(np.linspace(0, model.coherence_time_s(), 500)))
    assert size[-1] == pytest.approx(0.5, abs=1e-7)
    assert size[:-1].min() > 0.5


def test_coherence_times_with_closed_forms():
    assert special.j0(2 * np.pi * 70 * doppler.Jakes(70).coherence_time_s()) == pytest.approx(0.5)
    assert doppler.Gaussian(2).coherence_time_s() == pytest.approx(np.sqrt(np.log(2) / 2) / np.pi)
    assert doppler.Rays([10, 11]).coherence_time_s() == pytest.approx(1 / 3)
    for steady in doppler.Static(5), doppler.Jakes(0), doppler.Rays([1] * 9 + [2]):
        assert steady.coherence_time_s() == np.inf


@pytest.mark.parametrize("beam", [angles.VonMises(1e5), angles.Gaussian(np.degrees(1e-5**0.5))])
def test_a_narrow_beam_on_a_floor_stays_coherent_until_the_beam_fades(beam):
    model = doppler.Scattering(1, angles.Mixture([beam, angles.Uniform()], [0.9, 0.1]))
    # The floor still ripples abs(acf) by 1e-4 there, which moves the lag by under 1e-3.
    expected_s = np.sqrt(1.8**4 - 1) * 1e5 / (2 * np.pi)
    assert model.coherence_time_s() == pytest.approx(expected_s, rel=2e-3)


@each("model", CONTINUOUS)
def test_at_zero_hz_the_gain_is_frozen(model):
    frozen = model.scaled_to(0)
    assert (frozen.mean_hz, frozen.spread_hz, *frozen.band_hz) == (0, 0, 0, 0)
    assert frozen.acf(1e6) == pytest.approx(1)
    assert frozen.power_below([-1e-9, 0]).tolist() == [0, 1]
    assert (frozen.crossing_rate_hz(0), frozen.fade_duration_s(0)) == (0, np.inf)
    with pytest.raises(ValueError, match="line spectrum"):
        frozen.psd(0)


def test_from_speed():
    assert doppler.from_speed(120, 2e9) == pytest.approx(120 / 3.6 * 2e9 / 299792458)
    assert doppler.from_speed(0, 2e9) == 0


def test_a_cluster_of_no_weight_does_not_limit_the_lag():
    beam = angles.Uniform(0.01)
    model = doppler.Scattering(1, angles.Mixture([beam, angles.Sector()], [1, 0]))
    assert model.acf(1e7) == pytest.approx(doppler.Scattering(1, beam).acf(1e7))
