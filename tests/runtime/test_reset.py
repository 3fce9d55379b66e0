# SPDX-License-Identifier: GPL-3.0-or-later
"""A reset keeps what it can of a channel, and must still give the samples of a new one."""

import copy

import numpy as np
import pytest
from gnuradio import fading
from gnuradio.fading import doppler, profiles, spatial
from support.slow_channel import white

RATE = 7.68e6
PHASED = profiles.Profile([0, 1e-6, 2e-6], [0, -1, -2], phases_deg=["random", 30, None])
DRAWN = spatial.linear_array(2, angles=spatial.RandomAngles((-60, 60), (5, 20)))
KINDS = {
    "plain": ("EVA", 70, {}),
    "fast": ("EVA", 3000, {"tx": 2, "threads": 2}),
    "direct ray": ("EPA", 70, {"k_db": 3, "noise_db": -10, "max_delay_s": 1e-5}),
    "static paths": (PHASED, doppler.Static(), {}),
    "shadowing": ("flat", 70, {"shadowing_db": 6, "start_sample": 10**9}),
    "two faders": ("EPA", doppler.DoubleRayleigh(doppler.Jakes(9), doppler.Jakes(5)), {}),
    "sinusoids": ("EPA", 70, {"method": "sinusoids"}),
    "rays": ("flat", doppler.Rays([5, -20]), {}),
    "drawn angles": ("EPA", 70, {"rx": DRAWN}),
    "clusters": (profiles.get("CDL-D", 1e-7), 70, {"rx": spatial.Panel(1, 2)}),
    "moving paths": ("birth-death", None, {}),
    "list": (["EPA", "ETU"], 70, {}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_reset_gives_a_new_channel(kind, tmp_path):
    profile, fading_hz, options = KINDS[kind]
    used = fading.Channel(RATE, profile, fading_hz, seed=1, **options)
    x = white(used.num_inputs, 3000)
    for given, seed in (7, 7), (7, 7), (-2, 2**64 - 2), (None, 1):
        used.set_path_loss_db(9, used.sample_index() + 100)
        used(x[:, :700])
        used.reset(given)
        new = fading.Channel(RATE, profile, fading_hz, seed=seed, **options)
        assert (used.seed, used.link, used.rx_angles) == (seed, new.link, new.rx_angles)
        for name, channel in ("used", used), ("new", new):
            channel.save_spec(tmp_path / name)
        assert (tmp_path / "used").read_bytes() == (tmp_path / "new").read_bytes()
        copied, y = copy.copy(used), new(x)
        np.testing.assert_array_equal(used(x), y)
        np.testing.assert_allclose(copied(x), y, atol=1e-5)


@pytest.mark.parametrize("seed", [1.5, "7", 2**64])
def test_a_bad_seed_changes_nothing(seed):
    channel = fading.Channel(RATE, "EVA", 70, seed=3)
    channel.skip(5)
    with pytest.raises(fading.ParameterError, match="seed"):
        channel.reset(seed)
    assert (channel.seed, channel.sample_index()) == (3, 5)
