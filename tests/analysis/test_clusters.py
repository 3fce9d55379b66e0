# SPDX-License-Identifier: GPL-3.0-or-later
"""`verify` on clusters, and on the steering of direct rays."""

import pytest
from gnuradio.fading import Channel, ParameterError, angles, profiles, spatial
from gnuradio.fading.analysis import verify
from gnuradio.fading.spatial import Panel

FEW = profiles.Clusters(
    [0, 0, 3e-4],
    [0, -2, -4],
    *([10, 10, -35], [170, 170, -80], 95, 85),
    spreads_deg=(5, 40, 3, 7),
    xpr_db=7,
    direct=True,
)
RIGHT = {"tx": Panel(1, 1, (45, -45)), "rx": Panel(1, 2, travel_deg=(65, 90))}


def verdicts(channel, block=None):
    result = verify(channel, block, latency=block.latency() if block else 0, fades=2000)
    return {name: row.verdict for name, row in result.rows.items()}


def test_live_values_are_followed():
    channel = Channel(2e4, FEW, 0, **RIGHT)
    channel.set_doppler_hz(100)
    channel.set_k_db(6)
    channel.set_path_loss_db(12)
    channel.set_frequency_offset_hz(900)
    channel.skip(100)
    found = verdicts(channel)
    assert "fail" not in found.values()
    assert found["Direct steering error"] == found["Spatial correlation error"] == "pass"


@pytest.mark.parametrize(
    ("wrong", "row"),
    [
        ({"tx": Panel(1, 1, (45, 135))}, "Direct steering error"),
        ({"tx": Panel(1, 1, (45, 135))}, "Spatial correlation error"),
        ({"rx": Panel(1, 2, travel_deg=(30, 90))}, "Mean Doppler"),
    ],
)
def test_other_panels_fail(wrong, row):
    block = Channel(2e4, FEW, 100, **RIGHT | wrong)
    assert verdicts(Channel(2e4, FEW, 100, **RIGHT), block)[row] == "fail"


def test_a_direct_ray_from_elsewhere_fails_alone():
    shared = {"rx": spatial.linear_array(2, angles=angles.Uniform()), "k_db": 3}
    right, wrong = (Channel(2e3, "flat", 100, rx_los_deg=deg, **shared) for deg in (10, 40))
    failed = [name for name, verdict in verdicts(right, wrong).items() if verdict == "fail"]
    assert failed == ["Direct steering error"]


def test_the_standards_rays_are_refused():
    with pytest.raises(ParameterError, match="one run"):
        verify(Channel(2e4, FEW, 100, method="sinusoids"))
