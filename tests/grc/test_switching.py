# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists of profiles, shadowing and double Rayleigh fading in the dialogs."""

import numpy as np
from gnuradio import fading
from gnuradio.fading import doppler

LIST = {"profile_family": "lte", "other_profiles": "['ETU', 'flat']", "seed": 3}


def test_a_chooser_switches_from_the_profile_that_it_starts_with(drop, run_block):
    top, built = drop("tdl_channel", variables={"x": 2}, playing_profile="x", **LIST).build()
    assert built.settings()["profile"] == 2
    top.set_x("ETU")
    wanted = fading.Channel(32e3, ["EVA", "ETU", "flat"], 10, seed=3)
    wanted.set_profile(1)
    np.testing.assert_allclose(run_block(built)[0, :60], wanted(np.ones(60)), atol=1e-4)


def test_the_editor_refuses_a_profile_that_is_not_in_the_list(drop):
    (error,) = drop("tdl_channel", playing_profile="'EPA'", **LIST).errors()
    assert "EVA, ETU, flat" in error


def test_double_rayleigh_with_shadowing_gives_the_samples_of_python(drop, run_block):
    _, built = drop("flat_fader", doppler_model="double_rayleigh", shadowing_db=6, seed=3).build()
    model = doppler.DoubleRayleigh(doppler.Jakes(10), doppler.Jakes(5))
    wanted = fading.Channel(32e3, "flat", model, shadowing_db=6, seed=3)
    np.testing.assert_allclose(run_block(built)[0, :60], wanted(np.ones(60)), atol=1e-4)
