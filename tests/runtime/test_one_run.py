# SPDX-License-Identifier: GPL-3.0-or-later
"""One run is right, and faders are independent."""

import itertools

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import angles, doppler
from scipy import special, stats
from support import measures

FADES = 100_000
SAMPLES_PER_FADE = 64


def von_mises(kappa, mean_deg, doppler_hz=100):
    return doppler.Scattering(doppler_hz, angles.VonMises(kappa, mean_deg))


SPECTRA = {
    "jakes": doppler.Jakes(100),
    "kappa 3 at 45": von_mises(3, 45),
    "kappa 3 ahead": von_mises(3, 0),
    "kappa 50 behind": von_mises(50, 135),
    "kappa 5000 ahead": von_mises(5000, 0),
    "kappa 5000 aside": von_mises(5000, 60),
    "kappa 1e5 aside": von_mises(1e5, 90),
    "cluster on a floor": doppler.Scattering(
        100, angles.Mixture([angles.VonMises(500, 45), angles.Uniform()], [0.9, 0.1])
    ),
    "laplacian": doppler.Scattering(100, angles.Laplacian(35, 67.5)),
    "gaussian angles": doppler.Scattering(100, angles.Gaussian(20, 100)),
    "uniform arc": doppler.Scattering(100, angles.Uniform(30, 70)),
    "sector": doppler.Scattering(100, angles.Sector(mean_deg=45) * angles.VonMises(1.1)),
    "tabulated angles": doppler.Scattering(100, angles.Tabulated([0, 90, 200], [0, -10, -3])),
    "two moving ends": doppler.MobileToMobile(doppler.Jakes(100), doppler.Jakes(50)),
    "two directed ends": doppler.MobileToMobile(von_mises(3, 0), von_mises(3, 90, 55)),
    "flat": doppler.Flat(100),
    "gaussian": doppler.Gaussian(100, 40),
    "gauss1": doppler.Cost207Gauss1(100),
    "gauss2": doppler.Cost207Gauss2(100),
    "rounded": doppler.Rounded(100),
    "bell": doppler.Bell(100),
    "half bathtub": doppler.HalfBathtub(-100),
    "tabulated": doppler.Tabulated([-50, 0, 20, 100], [0, 1, 4, 0.5]),
}
QUICK = ["jakes", "kappa 3 at 45", "cluster on a floor", "two directed ends"]


def one_run(model, seed, **options):
    """The gains at 64 samples a fade, and that rate. A constant goes in, so they are the output."""
    rate_hz = SAMPLES_PER_FADE * 2**0.5 * model.spread_hz
    count = FADES * SAMPLES_PER_FADE
    step = int(np.ceil(2 * model.doppler_hz / rate_hz))
    channel = fading.Channel(rate_hz * step, "flat", model, seed=seed, **options)
    if step == 1:
        return channel(np.ones(count, np.complex64)), rate_hz
    return channel.path_gains(0, count, step).ravel(), rate_hz


def ideal_scatter(model):
    """Standard deviations for an ideal process: of its power or autocorrelation, and its spread."""
    edges = np.linspace(*model.band_hz, 2**14 + 1)
    shares = np.diff(model.power_below(edges))
    cells = (edges[1] - edges[0]) * FADES / (2**0.5 * model.spread_hz)
    offsets = ((edges[1:] + edges[:-1]) / 2 - model.mean_hz) / model.spread_hz
    return np.sqrt(np.sum(shares**2) / cells), np.sqrt(
        np.sum((shares * (offsets**2 - 1) / 2) ** 2) / cells
    )


def check_one_run(name, seed):
    model = SPECTRA[name]
    g, rate_hz = one_run(model, seed)
    power_sigma, spread_sigma = ideal_scatter(model) if "floor" in name else (0, 0)
    acf = measures.autocorrelation(g, 10 * SAMPLES_PER_FADE + 1)
    assert np.abs(acf - model.acf(np.arange(len(acf)) / rate_hz)).max() < max(0.02, 5 * power_sigma)
    assert abs(10 * np.log10(acf[0].real)) < max(0.1, 5 * 4.34 * power_sigma)
    assert measures.spread_hz(g, rate_hz) == pytest.approx(
        model.spread_hz, rel=max(0.02, 5 * spread_sigma)
    )
    for level_db in (-10, -5, 0):
        level = 10 ** (level_db / 20)
        rice = 2 * np.pi**0.5 * model.spread_hz * level * np.exp(-(level**2))
        assert measures.crossing_rate_hz(g, level_db, rate_hz) == pytest.approx(rice, rel=0.03)


@pytest.mark.parametrize("name", QUICK)
def test_one_run_is_right(name):
    check_one_run(name, seed=0)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("name", SPECTRA)
def test_one_run_is_right_for_every_spectrum(name, seed):
    check_one_run(name, seed)


def test_a_rician_run_has_its_k_shift_envelope_and_crossing_rate():
    model, k = SPECTRA["kappa 3 at 45"], 10**0.7
    g, rate_hz = one_run(model, 1, k_db=7, los_doppler_hz=70)
    ray = np.mean(g * np.exp(-2j * np.pi * 70 / rate_hz * np.arange(len(g))))
    # The fading leaks into the estimate as its density at the ray's shift, over the run's length.
    sigma = np.sqrt(model.psd(70) / (k + 1) * rate_hz / len(g) / 2)
    assert abs(ray) == pytest.approx(np.sqrt(k / (k + 1)), abs=5 * sigma)
    apart = np.abs(g[:: 10 * SAMPLES_PER_FADE])
    assert stats.kstest(apart, "rice", ((2 * k) ** 0.5, 0, (2 * k + 2) ** -0.5)).pvalue > 1e-5
    assert measures.crossing_rate_hz(g, 0, rate_hz) == pytest.approx(
        model.crossing_rate_hz(0, 7, 70), rel=0.03
    )


def test_deep_fades_and_peaks_are_as_frequent_as_rayleighs():
    # A flat spectrum has no correlation at the Nyquist spacing, so these draws are independent.
    power = np.abs(fading.Channel(2, "flat", doppler.Flat(1))(np.ones(400_000))) ** 2
    for chance, count in [
        (1 - np.exp(-1e-3), np.sum(power < 1e-3)),
        (np.exp(-8), np.sum(power > 8)),
    ]:
        assert count == pytest.approx(chance * len(power), abs=5 * (chance * len(power)) ** 0.5)


@pytest.mark.parametrize("method", ["gaussian", "sinusoids"])
def test_paths_antennas_and_adjacent_seeds_are_independent(method):
    count, model = 8000, doppler.Jakes(0.25)
    channels = [
        fading.Channel(1, "EPA", model, tx=2, rx=2, seed=s, method=method) for s in range(3)
    ]
    g = np.hstack([each.path_gains(0, count).reshape(count, -1) for each in channels])
    g /= np.linalg.norm(g, axis=0)
    pairs = np.triu_indices(g.shape[1], 1)
    sigma = measures.correlation_sigma(model, count)
    for products in (g.conj().T @ g, g.T @ g):
        scores = np.abs(products[pairs]) ** 2 / sigma**2
        # Each score is exponential with mean 1 if the faders are ideal.
        assert scores.max() < np.log(len(scores) / 1e-5)
        assert scores.mean() < 1 + 5 * (2 / g.shape[1]) ** 0.5


def test_no_fader_is_another_one_delayed():
    count, model = 2**15, doppler.Flat(0.5)
    g = np.hstack([fading.Channel(1, "EPA", model, seed=s).path_gains(0, count) for s in (0, 1)])
    spectra = np.fft.fft(g.reshape(count, -1).T)
    spectra /= np.linalg.norm(spectra, axis=1, keepdims=True)
    worst = max(
        np.abs(np.fft.fft(a * b.conj())).max() for a, b in itertools.combinations(spectra, 2)
    )
    assert worst**2 * count < np.log(91 * count / 1e-5)


@pytest.mark.parametrize("name", ["jakes", "kappa 3 at 45", "two moving ends", "gauss1"])
def test_stratified_sinusoids_follow_the_spectrum(name):
    model = SPECTRA[name]
    rate_hz = 8 * model.doppler_hz
    g = fading.Channel(rate_hz, "flat", model, method="sinusoids")(np.ones(400_000))
    acf = measures.autocorrelation(g, 81)
    # Ray i strays within its own share, which bounds how far its phase can be from the mean.
    grid = np.linspace(*model.band_hz, 20_001)
    widths = np.diff(np.interp(np.linspace(1e-6, 1 - 1e-6, 257), model.power_below(grid), grid))
    strays = np.minimum((2 * np.pi * widths * 80 / rate_hz) ** 2 / 12, 1)
    sigma = np.hypot(strays.sum() ** 0.5 / 256, measures.correlation_sigma(model, len(g) / rate_hz))
    assert np.abs(acf - model.acf(np.arange(81) / rate_hz)).max() < 4 * sigma


def test_zhengs_example_over_ten_runs():
    model = SPECTRA["two directed ends"]
    runs = [
        fading.Channel(2000, "flat", doppler.paired_rays(model, 144, seed), seed=seed)(
            np.ones(65_000)
        )
        for seed in range(10)
    ]
    acf = np.mean([measures.autocorrelation(g, 200) for g in runs], axis=0)
    assert np.abs(acf - model.acf(np.arange(200) / 2000)).max() < 0.1


def test_a_users_own_model_runs():
    class Triangle(doppler.Doppler):
        def relative_psd(self, x):
            return 1 - np.abs(x)

    g = fading.Channel(8, "flat", Triangle(1))(np.ones(800_000))
    assert np.abs(measures.autocorrelation(g, 80) - np.sinc(np.arange(80) / 8) ** 2).max() < 0.02


def test_jakes_is_bessel_and_not_half_or_twice_it():
    g = fading.Channel(8000, "flat", 1000)(np.ones(800_000))
    bessel = special.j0(2 * np.pi * np.arange(80) / 8)
    assert np.abs(measures.autocorrelation(g, 80) - bessel).max() < 0.02


def test_faders_that_share_rays_give_a_warning():
    rays = doppler.laplacian_rays(100, 35, 67.5)
    with pytest.warns(UserWarning, match="share the frequencies"):
        fading.Channel(1e4, "EPA", rays)
    with pytest.warns(UserWarning, match="share the frequencies"):
        fading.Channel(1e4, "flat", rays, rx=2)
