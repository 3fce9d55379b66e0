# SPDX-License-Identifier: GPL-3.0-or-later
"""Traces from the file picker, and the moving conditions from the menus."""

import numpy as np
import pytest
from gnuradio import fading
from support.drives import CARRIER_HZ, drive

RATE_HZ = 32000
SIGNAL = np.exp(1j * np.arange(400) ** 2 / 130)
TIMES = np.arange(5) * 0.002


@pytest.mark.parametrize("doppler_hz", [None, 300])
def test_a_file_shows_a_traces_rows_and_plays(drop, tmp_path, doppler_hz):
    gains, delays = drive(TIMES, rx=1)
    np.savez(path := tmp_path / "bare.npz", gains=gains, delays_s=delays)
    rows = {"profile_family": "file", "profile_file": path, "seed": 7}
    assert "trace_interval_s" in drop("tdl_channel", **rows).shown()
    rows |= {"trace_interval_s": 0.002, "trace_carrier_hz": CARRIER_HZ, "trace_loop": True}
    editor = drop("tdl_channel", **rows, scaled_doppler_hz=doppler_hz)
    assert not {"doppler_model", "file_delay_spread_s"} & set(editor.shown())
    trace = fading.profiles.Trace(TIMES, gains, delays, carrier_hz=CARRIER_HZ, loop=True)
    expected = fading.Channel(RATE_HZ, trace, doppler_hz, seed=7)(SIGNAL)
    np.testing.assert_allclose(np.ravel(editor.run(SIGNAL)), expected, atol=1e-4)


def test_a_condition_is_in_the_menus(drop):
    editor = drop("tdl_channel", profile_family="moving", profile_moving="HST-DPS")
    expected = fading.Channel(RATE_HZ, "HST-DPS")(SIGNAL)
    np.testing.assert_allclose(np.ravel(editor.run(SIGNAL)), expected, atol=1e-4)
