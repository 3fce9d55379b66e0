# SPDX-License-Identifier: GPL-3.0-or-later
"""Clustered delay lines, against reference values and against their own covariance."""

import pickle

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import ParameterError, _native, angles, doppler, profiles, spatial
from gnuradio.fading._link import clustered
from gnuradio.fading.spatial import Panel
from support.cluster_cases import (
    CROSS,
    SETUPS,
    UPRIGHT,
    fixed_coupling,
    fixed_phases,
    reference,
    sector,
    vec,
)

CDL_C, CDL_D = profiles.get("CDL-C", 1e-7), profiles.get("CDL-D", 1e-7)
# With no delays, a steady input shows the sum of the paths' gains.
FEW = profiles.Clusters(
    [0, 0, 0, 0],
    [-6, 0, -2, -5],
    *([10, 10, -35, 60], [170, 170, -80, 35], [95, 95, 110, 70], [85, 85, 60, 120]),
    spreads_deg=(5, 15, 3, 7),
    xpr_db=7,
    direct=True,
)
ENDS = {"tx": sector(1, 1, CROSS), "rx": Panel(1, 2, CROSS, travel_deg=(40, 80))}
LAG_PERIODS = (0, 0.25, 0.5, 1, 3, 10)


def standard(setup, monkeypatch):
    """The standard's own rays, with the reference's coupling and phases."""
    skipped = SETUPS[setup]["profile"].direct
    monkeypatch.setattr(clustered, "coupling", lambda _, path: fixed_coupling(path + skipped))
    monkeypatch.setattr(clustered, "phases", lambda _, path: fixed_phases(path + skipped))
    return fading.Channel(2000, method="sinusoids", antenna_gain=True, **SETUPS[setup])


def measured(gains, lag):
    """E[v(t) v(t - lag)^H] of (time, N)."""
    gains = gains.astype(complex)
    return gains[lag:].T @ gains[: len(gains) - lag].conj() / (len(gains) - lag)


def mean_gain(channel):
    return np.einsum("pii->i", channel.covariance()).real.mean()


@pytest.mark.parametrize("setup", SETUPS)
def test_the_covariance_is_the_reference(setup, monkeypatch):
    channel, expected = standard(setup, monkeypatch), reference(setup)
    total = channel.covariance().sum(axis=0)
    np.testing.assert_allclose(total[0], expected["first_row"], atol=2e-6)
    np.testing.assert_allclose(total.diagonal(), expected["diagonal"], atol=2e-6)
    traces = [np.trace(channel.covariance(lag_s).sum(axis=0)) for lag_s in expected["lags_s"].real]
    np.testing.assert_allclose(traces / np.trace(total), expected["autocorrelation"], atol=2e-6)


@pytest.mark.parametrize("setup", SETUPS)
def test_the_fixed_realisation_is_the_reference(setup, monkeypatch):
    channel, expected = standard(setup, monkeypatch), reference(setup)
    step = round(expected["times_s"][1].real * channel.samp_rate)
    gains = vec(channel.path_gains(0, 2, step).sum(axis=1))
    np.testing.assert_allclose(gains.ravel(), expected["gains"], atol=1e-5)


@pytest.mark.parametrize("setup", ["B", "C-subarrays"])
def test_one_cluster_is_the_reference(setup, monkeypatch):
    channel, expected = standard(setup, monkeypatch), reference(setup)
    path, step = int(expected["row"][0].real), round(expected["times_s"][1].real * 2000)
    first_row = channel.covariance()[path, 0] / 10 ** (channel.profile.powers_db[path] / 10)
    np.testing.assert_allclose(first_row, expected["row_first_row"], atol=2e-6)
    gains = vec(channel.path_gains(0, 2, step)[:, path])
    np.testing.assert_allclose(gains.ravel(), expected["row_gains"], atol=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("setup", SETUPS)
def test_the_mean_over_seeds_is_the_standards(setup):
    expected, rows = reference(setup), []
    for seed in range(16):
        options = {"antenna_gain": True, "method": "sinusoids", "seed": seed}
        channel = fading.Channel(2000, **options, **SETUPS[setup])
        lags_s = 0, expected["lags_s"][1].real
        rows.append(np.ravel([channel.covariance(lag_s)[:, 0].sum(axis=0) for lag_s in lags_s]))
    error = np.mean(rows, axis=0) - [
        *expected["mean_first_row"],
        *expected["mean_lagged_first_row"],
    ]
    # Student's t with 15 degrees of freedom passes 7 once in 200,000 tries.
    room = 7 * np.std(rows, axis=0, ddof=1) / 4 + 2e-6
    assert np.all(np.abs(error) < room)


def test_one_run_of_output_samples_has_the_covariance():
    def outputs(port):
        channel = fading.Channel(400, FEW, 100, seed=5, **ENDS)
        return channel(np.outer(np.arange(2) == port, np.ones(400_000, np.complex64))).T

    gains, channel = (
        np.hstack([outputs(0), outputs(1)]),
        fading.Channel(400, FEW, 100, seed=5, **ENDS),
    )
    for periods in LAG_PERIODS:
        expected = channel.covariance(periods / 100).sum(axis=0)
        assert np.abs(measured(gains, round(4 * periods)) - expected).max() < 0.03


@pytest.mark.slow
@pytest.mark.parametrize("setup", SETUPS)
def test_one_run_of_each_table_has_the_covariance(setup):
    given = SETUPS[setup]["doppler"]
    doppler_hz = getattr(given, "doppler_hz", given)
    channel = fading.Channel(4 * doppler_hz, seed=1, **SETUPS[setup])
    pieces = (channel.path_gains(start, 10_000) for start in range(0, 400_000, 10_000))
    gains = vec(np.concatenate([piece.sum(axis=1) for piece in pieces]))
    for periods in LAG_PERIODS:
        expected = channel.covariance(periods / doppler_hz).sum(axis=0)
        assert np.abs(measured(gains, round(4 * periods)) - expected).max() < 0.03


def test_both_methods_have_one_coupling():
    default, rays = (
        fading.Channel(1e4, CDL_C, 100, seed=3, method=method, **ENDS)
        for method in ("gaussian", "sinusoids")
    )
    np.testing.assert_allclose(
        default.covariance(0.1), np.sinc(0.1) * rays.covariance(0.1), atol=1e-12
    )


@pytest.mark.parametrize("k_db", [None, -3])
@pytest.mark.parametrize("profile", [CDL_C, CDL_D], ids=repr)
def test_the_mean_gain_is_one(profile, k_db):
    assert mean_gain(fading.Channel(1e4, profile, 5, k_db=k_db, **ENDS)) == pytest.approx(1)


def test_a_direct_ray_alone_is_the_two_panels_responses():
    ray = profiles.Clusters(0, 0, 25, -150, 100, 80, spreads_deg=[0] * 4, xpr_db=9, direct=True)
    tx, rx = sector(2, 4, CROSS), Panel(1, 1, UPRIGHT, travel_deg=(-150, 20))
    channel = fading.Channel(1e3, ray, 80, tx=tx, rx=rx, antenna_gain=True)
    matrix = rx.response(-150, 80) @ np.diag([1, -1]) @ tx.response(25, 100).T
    turning = np.exp(2j * np.pi * 80 * np.cos(np.radians(60)) * np.arange(50) / 1e3)
    sent = np.random.default_rng(0).standard_normal((16, 50))
    np.testing.assert_allclose(channel(sent), matrix @ sent * turning, atol=1e-4)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("gaussian", [0.42754 + 0.41444j, 0.15463 - 0.54161j, 0.00769 - 0.00464j]),
        ("sinusoids", [0.5052 + 0.1832j, -0.18615 + 0.25027j, -0.00492 + 0.00676j]),
    ],
)
def test_a_seed_keeps_its_channel(method, expected, target):
    gains = fading.Channel(1e4, seed=7, method=method, **SETUPS["B"]).path_gains(123_456, 1)
    np.testing.assert_allclose(gains[0, [0, 5, 22], 1, [0, 3, 7]], expected, atol=1e-4)


def test_a_spec_file_and_the_size_of_calls_change_nothing(tmp_path):
    sent = np.random.default_rng(2).standard_normal((2, 100_000)).astype(np.complex64)
    channel = fading.Channel(3e7, CDL_D, 100, **ENDS)
    channel.save_spec(tmp_path / "cdl.spec")
    whole = _native.Engine(_native.load_spec(str(tmp_path / "cdl.spec"))).process(sent)[0]
    pieces = [channel(piece) for piece in np.array_split(sent, 37, axis=1)]
    np.testing.assert_allclose(np.hstack(pieces), whole, atol=2e-5)


def test_an_snr_counts_the_antennas_gain():
    channel = fading.Channel(1e5, CDL_D, 5, antenna_gain=True, snr_db=10, **ENDS)
    signal_db = 10 * np.log10(2 * mean_gain(channel))
    assert channel.settings()["noise_db"] == pytest.approx(signal_db - 10)


def test_the_reverse_link_is_the_transpose():
    down, up = (fading.Channel(1e5, CDL_D, 70, reverse=way, **ENDS) for way in (False, True))
    np.testing.assert_array_equal(
        up.path_gains(10**6, 9, 500), down.path_gains(10**6, 9, 500).swapaxes(2, 3)
    )
    assert up(np.ones((4, 8))).shape == (2, 8)


def test_it_seeks_pickles_and_starts_from_rest():
    sent = np.random.default_rng(1).standard_normal((2, 30_000))
    channel = fading.Channel(1e6, CDL_D, 300, **ENDS)
    whole = fading.Channel(1e6, CDL_D, 300, **ENDS)(sent)
    channel(sent[:, :12_345])
    np.testing.assert_allclose(
        pickle.loads(pickle.dumps(channel))(sent[:, 12_345:]), whole[:, 12_345:], atol=2e-5
    )
    late = fading.Channel(1e6, CDL_D, 300, start_sample=20_000, **ENDS)(sent[:, 20_000:])
    np.testing.assert_allclose(late[:, 100:], whole[:, 20_100:], atol=2e-5)
    still = fading.Channel(1e6, CDL_D, 0, **ENDS)
    assert np.ptp(np.abs(still.path_gains(0, 5, 10**6)), axis=0).max() == 0
    still.set_doppler_hz(300)
    np.testing.assert_allclose(still(sent), whole, atol=1e-4)


@pytest.mark.parametrize("profile", [CDL_C, CDL_D], ids=repr)
def test_a_live_k_is_the_k_that_it_could_have_been_built_with(profile):
    live, built = (
        fading.Channel(1e5, profile, 70, k_db=k_db, antenna_gain=True, **ENDS) for k_db in (None, 2)
    )
    live.set_k_db(2)
    live.skip(1000)
    np.testing.assert_allclose(live.covariance(1e-3), built.covariance(1e-3), atol=1e-9)
    np.testing.assert_allclose(
        live.path_gains(1000, 5, 999), built.path_gains(1000, 5, 999), atol=3e-3
    )


def test_a_panel_on_another_profile_is_an_array_of_its_positions():
    line, panel = (
        fading.Channel(1e6, "TGn-B", 5, tx=end, rx=end).covariance()
        for end in (spatial.linear_array(3, 0.7), Panel(1, 3, spacing=(0.5, 0.7)))
    )
    np.testing.assert_allclose(panel, line, atol=1e-9)
    beam = profiles.Profile([0], [0], rx_angles=angles.VonMises(1e6, 50))
    turned = Panel(1, 2, orientation_deg=(20, 0, 0))
    assert fading.Channel(1e6, beam, 5, rx=turned).covariance()[0, 1, 0] == pytest.approx(
        np.exp(1j * np.pi * np.sin(np.radians(30))), abs=1e-4
    )


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ({"tx": 2}, "tx"),
        ({"rx": spatial.linear_array(2)}, "rx"),
        ({"rx": np.eye(2)}, "rx"),
        ({"doppler": None}, "doppler"),
        ({"doppler": doppler.Static()}, "doppler"),
        ({"doppler": doppler.Scattering(5, angles.VonMises(2))}, "doppler"),
        ({"doppler": [5] * 24}, "doppler"),
        ({"doppler": 1e6}, "doppler"),
        ({"rx_los_deg": 10}, "rx_los_deg"),
        ({"method": "sinusoids", "rays": 64}, "rays"),
        ({"tx": Panel(element=lambda *_: -np.inf)}, "antenna_gain"),
        ({"profile": "EVA", "antenna_gain": True}, "antenna_gain"),
        ({"profile": "EVA", "tx": Panel(1, 2)}, "tx"),
        ({"profile": "TGn-B", "tx": Panel(1, 1, CROSS)}, "tx"),
        ({"profile": "TGn-B", "rx": sector(1, 2)}, "rx"),
    ],
)
def test_what_cannot_be_modelled_is_refused(arguments, name):
    with pytest.raises(ParameterError) as caught:
        fading.Channel(1e6, **{"profile": CDL_C, "doppler": 5} | arguments)
    assert caught.value.name == name


def test_the_array_fader_refuses_clusters():
    with pytest.raises(ParameterError, match="clusters"):
        fading.array_fader(1e6, 5, [0, 0.5], angles.Uniform(), profile=CDL_C)


def test_the_travel_of_an_end_that_stands_still_is_remarked_on():
    cdl, going = profiles.get("CDL-A", 30e-9), Panel(travel_deg=(30, 90))
    only_tx = doppler.MobileToMobile(doppler.Jakes(50), doppler.Jakes(0))
    for still, moving, motion in ("tx", "rx", 50), ("rx", "tx", only_tx):
        fading.Channel(1e6, cdl, motion, **{moving: going})
        with pytest.warns(UserWarning, match=f"travel_deg of {still} has no effect"):
            fading.Channel(1e6, cdl, motion, **{still: going})
