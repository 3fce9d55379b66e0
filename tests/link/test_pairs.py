# SPDX-License-Identifier: GPL-3.0-or-later
"""`correlation` and `los_matrix`, measured on output samples."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import doppler, profiles, scenarios, spatial
from support.slow_channel import white

RATE = 1e6
NO_PRODUCT = [[1, 0, 0.2, 0.8], [0, 1, 0.5j, 0], [0.2, -0.5j, 1, 0], [0.8, 0, 0, 1]]


def crossed(tx, rx, alpha, beta, gamma):
    """TS 38.101-4 B.2.3.2, with its permutation."""

    def row(count, outer):
        return outer ** (np.subtract.outer(range(count), range(count)) / max(count - 1, 1)) ** 2

    polarisations = np.eye(4) - gamma * np.kron([[0, 1], [1, 0]], np.diag([1, -1]))
    permutation = np.zeros((tx * rx,) * 2)
    for pol, k, i in np.ndindex(2, tx // 2, rx):
        permutation[(pol * tx // 2 + k) * rx + i, (2 * k + pol) * rx + i] = 1
    inner = np.kron(np.kron(row(tx // 2, alpha), polarisations), row(rx // 2, beta))
    return permutation @ inner @ permutation.T


def gains(channel, count):
    """vec(H) over time, from a steady input on each port in turn."""
    columns = []
    for port in np.eye(channel.num_inputs, dtype=np.complex64):
        channel.reset()
        columns.append(channel(np.outer(port, np.ones(count, np.float32))))
    return np.concatenate(columns)


def static(tx, rx, **options):
    return fading.Channel(RATE, "flat", doppler.Static(), tx=tx, rx=rx, **options)


@pytest.mark.parametrize(
    ("tx", "rx", "given", "expected"),
    [
        *((tx, 2, "xp-medium", crossed(tx, 2, 0.3, 0.6, 0.2)) for tx in (2, 4, 8)),
        *((tx, 2, "XP High", crossed(tx, 2, 0.9, 0.9, 0.3)) for tx in (2, 4, 8)),
        (4, 4, "xp-medium", crossed(4, 4, 0.3, 0.6, 0.2)),
        (2, 2, NO_PRODUCT, NO_PRODUCT),
    ],
)
def test_the_outputs_covariance_is_the_matrix(tx, rx, given, expected):
    # A flat spectrum over 0.6 of the band gives 48,000 independent draws, so sigma is 0.0046.
    channel = fading.Channel(
        RATE, "flat", doppler.Flat(0.3 * RATE), tx=tx, rx=rx, correlation=given
    )
    h = gains(channel, 80_000)
    assert np.abs(h @ h.conj().T / 80_000 - expected).max() < 0.02
    np.testing.assert_allclose(channel.covariance()[0], expected, atol=1e-9)


def test_a_level_gives_the_samples_of_its_two_matrices():
    tx, rx = spatial.correlation_3gpp("medium-A", 4, 2)
    named = fading.Channel(RATE, "EVA", 70, tx=4, rx=2, correlation="medium a")
    assert np.array_equal(
        named(white(4, 99)), fading.Channel(RATE, "EVA", 70, tx=tx, rx=rx)(white(4, 99))
    )


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("identity", [[1, 0, 0], [0, 1, 0]]),
        ([[1, 2j, 3], [0, -1, 0.5]], [[1, 2j, 3], [0, -1, 0.5]]),
        ("3gpp", [[1], [1]]),
        ("3GPP", [[1, 1j], [1, -1j]]),
        ("3gpp", [[1, 1j], [1, -1j], [1, 1j], [1, -1j]]),
        ("3gpp", [[1, 1, 1j, 1j], [1, 1, -1j, -1j], [1, -1, 1j, -1j], [1, -1, -1j, 1j]]),
    ],
)
def test_a_static_channel_is_its_matrix_and_the_snr_counts_it(given, expected):
    rx, tx = np.shape(expected)
    np.testing.assert_allclose(static(tx, rx, los_matrix=given)(np.eye(tx)), expected, atol=1e-6)
    back = static(tx, rx, los_matrix=given, reverse=True)
    np.testing.assert_allclose(back(np.eye(rx)).T, expected, atol=1e-6)
    noise_db = static(tx, rx, los_matrix=given, snr_db=0).settings()["noise_db"]
    assert noise_db == pytest.approx(10 * np.log10(np.sum(np.abs(expected) ** 2) / rx))


def test_a_direct_ray_follows_the_matrix_and_the_snr_counts_its_share():
    ray = profiles.Profile([0], [0], k_db=10 * np.log10(3), phases_deg=0)
    channel = fading.Channel(
        RATE, ray, doppler.Flat(3e5), tx=2, rx=2, los_matrix="identity", snr_db=99
    )
    h = gains(channel, 40_000)
    # 24,000 draws of a quarter of the power: sigma is 0.003 for a mean.
    np.testing.assert_allclose(h.mean(axis=1), np.sqrt(0.75) * np.eye(2).ravel(), atol=0.015)
    power_db = 10 * np.log10(np.mean(np.abs(h) ** 2) * 2)
    assert power_db - channel.settings()["noise_db"] == pytest.approx(99, abs=0.1)


def test_a_scenario_keeps_both_matrices(tmp_path):
    link = {"profile": "flat", "doppler": 70, "tx": 2, "rx": 2, "k_db": 3, "samp_rate": RATE}
    link |= {"correlation": np.array(NO_PRODUCT), "los_matrix": [[1, 1j], [-2j, 0]]}
    scenarios.Scenario({"version": 1, "link": link}).save(tmp_path / "link.yaml")
    loaded = scenarios.load(tmp_path / "link.yaml").channel()
    assert np.array_equal(loaded(white(2, 99)), fading.Channel(**link)(white(2, 99)))


def test_an_option_that_does_nothing_says_so():
    with pytest.warns(UserWarning, match="correlation has no effect"):
        static(2, 2, correlation="high")
    with pytest.warns(UserWarning, match="los_matrix has no effect"):
        fading.Channel(RATE, "EVA", 70, tx=2, rx=2, los_matrix="3gpp")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"correlation": "xp"}, "correlation must be one of low, .*xp-high, or a matrix"),
        ({"correlation": 0.5}, "correlation must be one of"),
        ({"correlation": "xp-high", "rx": 3}, "rx must be even"),
        ({"correlation": "xp-high", "tx": 64, "rx": 8}, "at most 256 antenna pairs"),
        ({"correlation": "low", "tx": np.eye(2)}, "tx must be a count"),
        ({"correlation": np.eye(2)}, "rows in correlation must be 4"),
        ({"correlation": 1.9 * np.eye(4) - 0.9}, "positive semidefinite"),
        ({"los_matrix": [[1, 0]]}, r"a row for each of rx \(2\)"),
        ({"los_matrix": [[1, 0], [1]]}, r"a row for each of rx \(2\)"),
        ({"los_matrix": "eye"}, '"identity", "3gpp" or a matrix'),
        ({"los_matrix": [[1, 0], [0, np.nan]]}, "finite"),
        ({"los_matrix": "3gpp", "tx": 3}, "3GPP defines one only"),
        (
            {"profile": profiles.get("CDL-A", 1e-7), "tx": 1, "rx": 1, "correlation": "low"},
            "clusters",
        ),
    ],
)
def test_refusals(options, message):
    link = {"profile": "flat", "doppler": 70, "tx": 2, "rx": 2, "k_db": 3}
    with pytest.raises(fading.ParameterError, match=message):
        fading.Channel(RATE, **link | options)
