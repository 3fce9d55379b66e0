# SPDX-License-Identifier: GPL-3.0-or-later
"""The bench's controls in the dialogs."""

import numpy as np
import pytest
from gnuradio import fading


def test_an_error_says_where_the_dialog_shows_what_it_names(drop):
    (error,) = drop("flat_fader", delay_s=1, max_delay_s=1e-3).errors()
    assert 'delay_s is "Added Delay (s)" on the Live tab' in error
    assert 'max_delay_s is "Max Added Delay (s)" on the Live tab' in error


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
