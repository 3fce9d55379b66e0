# SPDX-License-Identifier: GPL-3.0-or-later
"""What verify says of traces and moving conditions."""

import numpy as np
import pytest
from gnuradio.fading import Channel
from gnuradio.fading.analysis import verify
from gnuradio.fading.profiles import Trace
from support.drives import CARRIER_HZ, drive

TIMES = np.arange(21) * 0.01
GAINS, DELAYS = drive(TIMES, 4, rx=2, tx=3)
DELAYS[12:, 1] = np.nan
MIMO = Trace(TIMES, GAINS, DELAYS, carrier_hz=CARRIER_HZ)
ONE = Trace(TIMES, GAINS[..., 0, 0], DELAYS, carrier_hz=CARRIER_HZ)


def verdicts(channel, *block, **options):
    result = verify(channel, *block, **{"fades": 100} | options)
    return {name: row.verdict for name, row in result.rows.items() if row.verdict != "skip"}


@pytest.mark.parametrize(
    ("profile", "options"),
    [
        ("birth-death", {"seed": 3, "rx": 2}),
        ("moving-path", {"start_sample": 10**9}),
        ("HST-SFN", {"delay_s": 3e-6, "max_delay_s": 1e-5}),
        ("HST-DPS", {"frequency_offset_hz": 900}),
        ("HST-DPS", {"tx": 2, "rx": 2, "los_matrix": [[2, 1j], [0, -1]], "output_gain_db": 6}),
        (["birth-death", "HST-SFN"], {}),
        (MIMO, {"reverse": True, "path_loss_db": 20}),
    ],
    ids=repr,
)
def test_a_right_channel_passes(profile, options):
    found = verdicts(Channel(1.92e6, profile, **options))
    assert found == {"Replay error": "pass", "Mean power": "pass"}


@pytest.mark.parametrize(
    "changes",
    [{}, {"delays_s": DELAYS + 2e-8}, {"gains": 1.01 * ONE.gains}, {"times_s": 1.001 * TIMES}],
    ids=lambda changes: "".join(changes) or "right",
)
def test_a_block_must_play_the_same_trace(changes):
    given = {"times_s": TIMES, "gains": ONE.gains, "delays_s": DELAYS} | changes
    other = Channel(2e5, Trace(**given, carrier_hz=CARRIER_HZ))
    found = verdicts(Channel(2e5, ONE), other, latency=other.latency())
    assert found["Replay error"] == ("fail" if changes else "pass")


def test_with_faders_only_the_power_is_known():
    described, weak = Channel(1e5, ONE, 2000), Channel(1e5, ONE, 2000, path_loss_db=3)
    assert verdicts(described, fades=400) == {"Mean power": "pass"}
    assert verdicts(described, weak, latency=weak.latency(), fades=400) == {"Mean power": "fail"}
    assert not verify(Channel(1e5, ONE, 0))


def test_a_silent_trace_is_refused():
    with pytest.raises(ValueError, match="some power"):
        verify(Channel(1e5, Trace([0], [[0]], [0])))
