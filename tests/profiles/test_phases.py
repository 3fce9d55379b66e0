# SPDX-License-Identifier: GPL-3.0-or-later
"""A profile's phases reach the output, its files and the theory that `verify` uses."""

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import analysis, doppler, profiles, scenarios
from gnuradio.fading.profiles import Profile

RATE = 1e6
DELAYS_S, POWERS_DB = [0, 40e-6, 80e-6], [0, -3, -6]
AMPLITUDES = 10 ** (np.array(POWERS_DB) / 20)


def echoes(phases_deg, **options):
    return Profile(DELAYS_S, POWERS_DB, False, phases_deg=phases_deg, **options)


def first_gains(profile, *arguments, **options):
    return fading.Channel(RATE, profile, *arguments, **options).path_gains(0, 1)[0, :, 0, 0]


def test_the_echoes_of_a_pulse_have_the_phases():
    channel = fading.Channel(RATE, echoes([30, None, -450]), doppler.Static())
    y = channel(np.eye(1, 200, dtype="F")[0]).ravel()
    expected = AMPLITUDES * np.exp(1j * np.radians([30, 0, -90]))
    np.testing.assert_allclose(y[channel.latency() + np.array([0, 40, 80])], expected, atol=1e-3)


def test_a_direct_ray_starts_at_its_phase_or_as_the_seed_says():
    rays = {"k_db": [100, 100, 100], "los_doppler_ratio": 0.7}
    drawn = first_gains(echoes(None, **rays), 70, seed=3)
    given = first_gains(echoes([90, 180, None], **rays), 70, seed=3)
    np.testing.assert_allclose(given, [1j, -AMPLITUDES[1], drawn[2]], atol=1e-4)


def test_random_phases_are_uniform_and_come_from_the_seed():
    profile = Profile(np.zeros(256), np.zeros(256), False, doppler="static", phases_deg="random")
    first, again, other = (first_gains(profile, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    np.testing.assert_allclose(np.abs(first), 1, atol=1e-5)
    # The mean of 256 random phasors passes 4 / sqrt(256) with the chance exp(-16).
    assert all(abs(np.mean(each)) < 0.25 for each in (first, first**2, first * other.conj()))


def test_phases_with_no_use_are_reported():
    with pytest.warns(UserWarning, match="phases are not used"):
        fading.Channel(RATE, echoes([0, 10, 20]), 70)


@pytest.mark.parametrize("phases_deg", ["Random!", [0, 1], np.nan, [0, 1, 1j], True])
def test_a_bad_phase_is_refused(phases_deg):
    with pytest.raises(fading.ParameterError) as raised:
        echoes(phases_deg)
    assert raised.value.name == "phases_deg"


@pytest.mark.parametrize("phases_deg", ["random", 45, [0.1 + 0.2, None, "random"]])
@pytest.mark.parametrize("spectrum", ["static", doppler.Bell(5, cut=5)])
def test_files_carry_phases(tmp_path, phases_deg, spectrum):
    k_db = None if spectrum == "static" else [3, 3, 3]
    profile = echoes(phases_deg, doppler=spectrum, k_db=k_db)
    for name in "custom.csv", "custom.yaml":
        profile.save(tmp_path / name)
        assert profiles.load(tmp_path / name) == profile
    channel = fading.Channel(RATE, profile, seed=4)
    link = {"samp_rate": RATE, "profile": profile, "seed": 4}
    scenarios.Scenario({"version": 1, "link": link}).save(tmp_path / "link.yaml")
    again = scenarios.load(tmp_path / "link.yaml").channel()
    assert np.array_equal(again.path_gains(0, 1), channel.path_gains(0, 1))


@pytest.mark.parametrize("phases_deg", [[0, 180, 90], "random"])
def test_verify_knows_the_phases(phases_deg):
    described = fading.Channel(RATE, echoes(phases_deg, doppler="static"), seed=5)
    assert analysis.verify(described).passed
    in_phase = fading.Channel(RATE, echoes(None, doppler="static"))
    assert not analysis.verify(described, in_phase).passed
