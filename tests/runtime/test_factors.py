# SPDX-License-Identifier: GPL-3.0-or-later
"""Shadowing and double Rayleigh fading, on output samples."""

import pickle

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import _native, doppler, spatial
from scipy import special, stats
from support import measures
from support.slow_channel import error_db, white

DOUBLE = doppler.DoubleRayleigh(doppler.Jakes(100), doppler.Jakes(40))


@pytest.fixture(scope="module")
def levels_db():
    """40,000 correlation times, at 50 samples each."""
    channel = fading.Channel(100, "flat", doppler.Static(), shadowing_db=8, shadowing_time_s=0.5)
    y = channel(np.ones(2_000_000))
    assert not y.imag.any()
    return 20 * np.log10(y.real.astype(float))


def test_shadowing_is_normal_in_db_about_zero(levels_db):
    # Over n times, the mean scatters by sqrt(2 / n) deviations, and the deviation by sqrt(0.5 / n).
    assert abs(np.median(levels_db)) < 5 * 8 * (2 / 40_000) ** 0.5
    assert levels_db.std() == pytest.approx(8, rel=0.02)
    assert stats.kstest(levels_db[::250], "norm", (0, 8)).pvalue > 1e-4


def test_shadowing_has_an_exponential_correlation(levels_db):
    found = measures.autocorrelation(levels_db.astype(complex), 200).real
    found /= found[0]
    assert np.interp(-1 / np.e, -found[:100], np.arange(100)) == pytest.approx(50, rel=0.05)
    assert np.abs(found - np.exp(-np.arange(len(found)) / 50)).max() < 0.02 + 5 / 40_000**0.5


def test_shadowing_is_common_and_the_same_both_ways_but_not_for_another_seed():
    def ratios(**options):
        plain = fading.Channel(1e4, "EPA", 5, tx=2, rx=2, **options)
        shadowed = fading.Channel(1e4, "EPA", 5, tx=2, rx=2, shadowing_db=6, **options)
        return shadowed.path_gains(0, 500, 4096) / plain.path_gains(0, 500, 4096)

    common = ratios()[:, :1, :1, :1].real
    assert np.std(20 * np.log10(common)) > 4
    assert np.abs(ratios() / common - 1).max() < 1e-3
    assert np.abs(ratios(reverse=True) / common - 1).max() < 1e-3
    assert np.abs(ratios(seed=1) / common - 1).mean() > 0.3


@pytest.mark.parametrize("options", [{"doppler": 50, "shadowing_db": 12}, {"doppler": DOUBLE}])
def test_a_tone_leaves_no_spurs(options):
    channel = fading.Channel(1e5, "flat", **options)
    band = 2 * channel.settings()["doppler_hz"] / 1e5
    assert measures.power_outside_db(channel(np.ones(2**19)), band) < -70


@pytest.mark.parametrize("method", ["gaussian", "sinusoids"])
def test_any_buffers_threads_seeks_and_copies_give_the_same_samples(method, tmp_path):
    def make(**more):
        options = {"shadowing_db": 8, "shadowing_time_s": 0.02, "method": method}
        return fading.Channel(1e6, "EPA", DOUBLE, rx=2, **options, **more)

    x, first = white(1, 70_000), make()
    whole = make()(x)
    assert error_db(measures.in_calls(make(), x, [1, 4096, 33]), whole) < -100
    assert error_db(make(threads=3)(x), whole) < -100
    assert error_db(make(start_sample=50_000)(x[:, 50_000:])[:, 50:], whole[:, 50_050:]) < -100
    first(x[:, :50_000])
    assert error_db(pickle.loads(pickle.dumps(first))(x[:, 50_000:]), whole[:, 50_000:]) < -100
    first.save_spec(tmp_path / "a.spec")
    loaded = _native.Engine(_native.load_spec(str(tmp_path / "a.spec")))
    assert error_db(loaded.process(x)[0], whole) < -100


def test_the_covariance_counts_the_mean_power_of_shadowing():
    channel = fading.Channel(100, "flat", doppler.Static(), shadowing_db=3, shadowing_time_s=0.2)
    y = channel(np.ones(1_000_000)).real.astype(float)
    for lag in (0, 20):
        found = np.mean(y[20:] * y[20 - lag : len(y) - lag])
        assert found == pytest.approx(channel.covariance(lag / 100).item().real, rel=0.025)


@pytest.mark.parametrize(
    "options",
    [
        {"shadowing_db": -1},
        {"shadowing_db": 31},
        {"shadowing_time_s": 0},
        {"shadowing_time_s": 0.01},
    ],
)
def test_shadowing_out_of_range_is_refused(options):
    with pytest.raises(fading.ParameterError) as refused:
        fading.Channel(1e3, "flat", 5, **{"shadowing_db": 3} | options)
    assert refused.value.name in options


def test_a_shadowing_time_with_no_shadowing_is_pointed_out():
    with pytest.warns(UserWarning, match="shadowing_time_s has no effect"):
        fading.Channel(1e3, "flat", 5, shadowing_time_s=3)


def test_double_rayleigh_is_right_in_one_run():
    rate = 8000
    g = fading.Channel(rate, "flat", DOUBLE)(np.ones(4_000_000))
    lags_s = np.arange(400) / rate
    wanted = special.j0(2 * np.pi * 100 * lags_s) * special.j0(2 * np.pi * 40 * lags_s)
    assert np.abs(measures.autocorrelation(g, 400)[:400] - wanted).max() < 0.03
    np.testing.assert_allclose(DOUBLE.acf(lags_s), wanted, atol=1e-9)
    assert stats.kstest(abs(g[::400]), lambda r: 1 - 2 * r * special.k1(2 * r)).pvalue > 1e-4
    for level_db in (-15, -5, 3):
        rate_hz = measures.crossing_rate_hz(g, level_db, rate)
        below = np.mean(abs(g) < 10 ** (level_db / 20))
        assert rate_hz == pytest.approx(DOUBLE.crossing_rate_hz(level_db), rel=0.03)
        assert below == pytest.approx(DOUBLE.envelope_below(level_db), rel=0.03)
        assert below / rate_hz == pytest.approx(DOUBLE.fade_duration_s(level_db), rel=0.03)


def test_double_rayleigh_keeps_the_antennas_correlation_and_follows_the_live_doppler():
    matrix = np.array([[1, 0.6j], [-0.6j, 1]])
    channel = fading.Channel(2000, "flat", DOUBLE, rx=matrix)
    channel.set_doppler_hz(280)
    y = channel(np.ones(400_000))
    assert np.abs(y @ y.conj().T / y.shape[1] - matrix).max() < 0.05
    later = y[:, 2:] @ y[:, :-2].conj().T / y.shape[1]
    assert np.abs(later - matrix * DOUBLE.acf(2e-3)).max() < 0.05
    np.testing.assert_allclose(channel.covariance(1e-3)[0], matrix * DOUBLE.acf(2e-3), atol=1e-9)


def test_what_double_rayleigh_has_no_meaning_for_is_refused():
    with pytest.raises(fading.ParameterError, match="no formula with a direct ray"):
        DOUBLE.crossing_rate_hz(0, k_db=3)
    with pytest.raises(fading.ParameterError, match="MobileToMobile"):
        fading.Channel(1e6, fading.profiles.get("CDL-A", 1e-7), DOUBLE, tx=spatial.Panel())
