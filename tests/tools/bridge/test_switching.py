# SPDX-License-Identifier: GPL-3.0-or-later
"""Switching profile on a running bridge."""

from gnuradio import fading
from gnuradio.fading import cli, scenarios
from tools.bridge.rig import Rig, error_db, exchange, noise


def test_the_control_socket_switches_both_ways_and_the_log_replays_it(tmp_path):
    flags = ["--samp-rate", "1M", "--profile", "EPA,TDL-A", "--delay-spread-s", "1u"]
    with Rig() as rig:
        bridge = rig.bridge(*flags, "--doppler-hz", "70", "--log", str(tmp_path / "log.yaml"))
        radios = [rig.radio("base"), rig.radio("ue1")]
        control = ["control", "--control", str(bridge.control_port)]
        assert cli.main([*control, "profile=TDL-A", "at_sample=200", "ramp_s=1e-4"]) == 0
        assert cli.main([*control, "profile=ETU"]) != 0
        sent = noise(0, 500), noise(1, 500)
        at_base, at_ue = exchange(radios, sent)
        bridge.stop()
    for reverse, x, y in (False, sent[0], at_ue), (True, sent[1], at_base):
        wanted = fading.Channel(1e6, ["EPA", "TDL-A"], 70, delay_spread_s=1e-6, reverse=reverse)
        wanted.set_profile(1, 200, 1e-4)
        assert error_db(y[:, -500:], wanted(x)) < -100
    assert (
        error_db(at_ue[:, -500:], scenarios.load(tmp_path / "log.yaml").channel()(sent[0])) < -100
    )
