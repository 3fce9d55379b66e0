# SPDX-License-Identifier: GPL-3.0-or-later
"""The bench's controls in the dialogs."""

import numpy as np
import pytest
from gnuradio import fading


def test_an_error_says_where_the_dialog_shows_what_it_names(drop):
    (error,) = drop("flat_fader", delay_s=1, max_delay_s=1e-3).errors()
    assert 'delay_s is "Added Delay (s)" on the Live tab' in error
    assert 'max_delay_s is "Max Added Delay (s)" on the Live tab' in error
    (error,) = drop("flat_fader", doppler_hz=1e6).errors()
    assert error.endswith('In the dialog, doppler_hz is "Doppler (Hz)" on the General tab')


@pytest.mark.parametrize("block", ["tdl_channel", "scenario"])
def test_sliders_move_the_snr_gain_and_bypass(drop, run_block, block):
    rows = {
        "snr_db": "x",
        "signal_db": -6,
        "output_gain_db": "x / 2",
        "bypass": "x > 20",
        "seed": 3,
    }
    top, built = drop(block, variables={"x": 10}, latency=50, **rows).build()
    top.set_x(40)
    wire = fading.Channel(
        32e3, "flat", 0, bypass=True, noise_db=-46, output_gain_db=20, seed=3, latency=50
    )
    np.testing.assert_allclose(run_block(built)[0, :60], wire(np.ones(60)), atol=1e-3)


@pytest.mark.parametrize(
    ("rows", "link"),
    [
        (
            {"profile_family": "condition", "condition": "TDLA30-10 XP High"},
            {"profile": "TDLA30", "correlation": "xp-high"},
        ),
        (
            {
                "correlation_model": "3gpp",
                "correlation_level": "xp-medium",
                "k_db": 3,
                "los_matrix": "'3gpp'",
            },
            {"profile": "EVA", "correlation": "xp-medium", "k_db": 3, "los_matrix": "3gpp"},
        ),
    ],
)
def test_conditions_and_matrices_give_the_samples_of_python(drop, run_block, rows, link):
    block = fading.mimo_channel(32e3, doppler=10, tx=2, rx=2, seed=3, **link)
    y = drop("mimo_channel", seed=3, **rows).run()
    np.testing.assert_allclose(y, run_block(block, None, 2, 2), atol=1e-5)


def test_a_doppler_that_contradicts_the_condition_is_refused(drop):
    (error,) = drop("tdl_channel", profile_family="condition", scaled_doppler_hz=5).errors()
    assert "must be 10 Hz, as TDLA30-10 says" in error
    assert '"Doppler (Hz)" on the General tab' in error


def test_the_scenario_block_overrides_its_files_correlation_and_spread(drop, run_block, write):
    link = "link: {profile: TDL-A, delay_spread_s: 9u, doppler: 90, tx: 2, rx: 2}"
    rows = {"scenario": "file", "scenario_file": str(write(f"version: 1\n{link}", "link.yaml"))}
    y = drop("scenario", correlation="'xp-high'", delay_spread_s=3e-5, **rows).run()
    options = {"tx": 2, "rx": 2, "correlation": "xp-high", "delay_spread_s": 3e-5}
    block = fading.mimo_channel(32e3, "TDL-A", 90, **options)
    np.testing.assert_allclose(y, run_block(block, None, 2, 2), atol=1e-5)
