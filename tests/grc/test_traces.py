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


@pytest.mark.parametrize(
    "rows, label",
    [({}, "Between Snapshots"), ({"trace_interval_s": 1, "trace_link": "0, 1"}, r"Link (tx, rx)")],
)
def test_a_files_fault_names_the_row_that_cures_it(drop, tmp_path, rows, label):
    np.savez(path := tmp_path / "bare.npz", gains=np.ones((3, 1)), delays_s=[0])
    (error,) = drop("tdl_channel", profile_family="file", profile_file=path, **rows).errors()
    assert f'is "{label}' in error


@pytest.mark.parametrize("rx, tx", [(2, 1), (1, 2)])
def test_a_trace_with_antennas_needs_a_block_with_their_ports(drop, tmp_path, rx, tx):
    fading.profiles.Trace([0], np.ones((1, 1, rx, tx)), [0]).save(path := tmp_path / "a.npz")
    rows = {"profile_family": "file", "profile_file": path}
    assert "MIMO Channel" in drop("tdl_channel", **rows).errors()[0]
    assert len(drop("mimo_channel", **rows, num_rx=rx, num_tx=tx).run(SIGNAL)) == rx
