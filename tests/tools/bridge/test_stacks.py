# SPDX-License-Identifier: GPL-3.0-or-later
"""Mocks with the habits of real stacks, through the bridge process with the flags made for them."""

import shlex

import numpy as np
import pytest
from gnuradio.fading import scenarios
from tools.bridge import stacks
from tools.bridge.rig import EVA, RATE, Rig, error_db, eva, exchange, noise, wait_until
from tools.bridge.stacks import LEVEL_DB, SUBFRAME, TX_GAIN_DB

UNDO = np.float32(10 ** (-TX_GAIN_DB / 20))
GAINS = ("--base-gain-db", -TX_GAIN_DB, "--ue-gain-db", -TX_GAIN_DB)
QUICK = ("--status-s", "50m")


def status_when(bridge, condition):
    return wait_until(lambda: condition(s := bridge.ask(get="status")) and s, lambda: bridge.out)


def test_an_enb_and_a_ue_with_two_antennas_and_stock_gains(tmp_path):
    (down, enb_steps), (up, ue_steps) = stacks.enb(105, 2), stacks.ue(2)
    levels = ("--base-signal-db", LEVEL_DB, "--ue-signal-db", LEVEL_DB - 3, "--snr-db", 20)
    log = tmp_path / "run.yaml"
    with Rig(antennas=2) as rig:
        bridge = rig.bridge(*EVA, *GAINS, *levels, *QUICK, "--path-loss-db", 4, "--log", log)
        bridge.ask(snr_db=10, at_sample=50 * SUBFRAME)
        enb, ue = rig.radio("base").follow(down, enb_steps), rig.radio("ue1").follow(up, ue_steps)
        at_ue, at_enb = ue.heard(), enb.heard()
        status = status_when(
            bridge, lambda s: s["uplink"]["in_db"]["ue1"] is None and s["uplink"]["on_db"]["ue1"]
        )
        assert bridge.stop() == 0

    flags = shlex.split(bridge.expect("^replay with (.*)")[1])
    own = tmp_path / "run.ue1-uplink.yaml"
    assert flags[2:] == [
        "--base-gain-db=-80.0",
        "--ue-gain-db=-80.0",
        "--link-scenario",
        f"ue1-uplink={own}",
    ]
    for way, radio, sent, heard, signal_db, page in (
        ("downlink", "base", down, at_ue, LEVEL_DB, log),
        ("uplink", "ue1", up, at_enb, LEVEL_DB - 3, own),
    ):
        sent, reverse = UNDO * sent[:, : heard.shape[1]], way == "uplink"
        noise_db = signal_db + 10 * np.log10(2) - 4 - 10
        link = eva(tx=2, rx=2, reverse=reverse, path_loss_db=4, noise_db=noise_db - 10)
        link.set_noise_db(noise_db, 50 * SUBFRAME)
        assert error_db(heard, link(sent)) < -90
        assert error_db(heard, scenarios.load(page).channel(reverse=reverse)(sent)) < -90
        assert (
            f"{50 * SUBFRAME}: the SNR of ue1-{way} is noise_db: {noise_db:.6g}" in page.read_text()
        )
        # At least a subframe is measured, and a symbol's power has a deviation of 0.11 dB.
        assert status[way]["on_db"][radio] == pytest.approx(signal_db, abs=0.15)
        assert status[way]["strongest_db"][radio] == pytest.approx(signal_db + 0.3, abs=0.35)
        assert status[way]["snr_db"][f"ue1-{way}"] == pytest.approx(10, abs=0.15)
    bridge.expect(r"down: in .* dB, on -23\.\d strongest -22\.\d snr (10|9)\.\d dB", bridge.out)
    assert "warning" not in "".join(bridge.err)


def test_a_one_way_link_with_wrong_levels_and_ues_that_come_and_go():
    down, steps = stacks.pdsch_enodeb(6)
    down[0, 2 * SUBFRAME] = 1e35
    with Rig(ues=2) as rig:
        rig.rx["base"] = rig.tx["ue1"] = rig.tx["ue2"] = []
        flags = ("--uplink", "none", "--snr-db", 30, "--full-scale", "none", "--skip-absent-ues")
        bridge = rig.bridge(*EVA, *QUICK, *flags)
        first, base = rig.radio("ue1").play(down[:, : 3 * SUBFRAME]), rig.radio("base")
        base.follow(down[:, : 3 * SUBFRAME], steps).heard()
        at_first = first.heard()
        first.close()
        bridge.expect("^ue1 has gone")
        second = rig.radio("ue2").play(down[:, 3 * SUBFRAME :])
        bridge.expect("^ue2 is up")
        base.follow(down[:, 3 * SUBFRAME :], steps).heard()
        at_second = second.heard()
        bridge.expect("^warning: base sent NaN or infinite samples, or too large ones")
        bridge.expect(r"^warning: base sends at \+57 dB.*tx_gain.*--base-gain-db -80$")
        bridge.expect("^warning: the SNR takes base to send at 0 dB.*--base-signal-db 57$")
        assert "uplink" not in bridge.ask(get="status")
    assert "peaks" not in "".join(bridge.err)
    down[~(abs(down) < 1e30)] = 0
    assert error_db(at_first, eva(snr_db=30)(down)[:, : 3 * SUBFRAME]) < -100
    assert error_db(at_second, eva(snr_db=30, seed=5 + 2**32)(down)[:, 3 * SUBFRAME :]) < -100


@pytest.mark.parametrize("clean", ["uplink", "downlink"])
def test_a_clean_direction_gets_only_the_gains(clean):
    sent = {name: noise(seed, 9000) for seed, name in enumerate(("base", "ue1", "ue2"))}
    with Rig(ues=2) as rig:
        gains = ("--base-gain-db", 20, "--ue-gain-db", -20)
        bridge = rig.bridge(*EVA, "--noise-db", -40, f"--{clean}", "clean", *gains)
        assert bridge.ask(path_loss_db=3)["ok"]
        at_base, at_ue1, _ = exchange([rig.radio(name) for name in sent], sent.values())
    down, up1, up2 = 10 * sent["base"], 0.1 * sent["ue1"], 0.1 * sent["ue2"]
    if clean == "uplink":
        assert error_db(at_base, up1 + up2) < -120
        assert error_db(at_ue1, eva(noise_db=-40, path_loss_db=3)(down)) < -100
    else:
        assert error_db(at_ue1, down) < -120
        both = {"reverse": True, "path_loss_db": 3}
        wanted = eva(**both, noise_db=-40)(up1) + eva(**both, seed=5 + 2**32)(up2)
        assert error_db(at_base, wanted) < -100


def test_a_ue_that_sends_on_the_carrier_it_hears_arrives_with_no_offset(tmp_path):
    """The train's shift comes from a repeating timeline, and a command then replaces it."""
    count, log = 20 * SUBFRAME, tmp_path / "run.yaml"
    carrier = np.full((1, count), 0.1, np.complex64)

    def run(*flags, command=None):
        with Rig() as rig:
            bridge = rig.bridge(*flags)
            if command:
                assert "follows its downlink" in bridge.ask(**command | {"link": "uplink"})["error"]
                assert bridge.ask(**command)["ok"]
            base, ue = rig.radio("base").play(carrier, (SUBFRAME,), listen=False), rig.radio("ue1")
            locked = ue.listen(count)
            ue.play(locked, (SUBFRAME,), listen=False).heard()
            base.heard()
            returned = base.listen(0)
            assert bridge.stop() == 0
        return locked, returned, bridge

    command = {"link": "ue1-downlink", "frequency_offset_hz": -300, "at_sample": count - 9000}
    flags = ("--scenario", "hst-ue", "--mirror-offset", "--log", log)
    locked, returned, bridge = run(*flags, command=command)
    shift_hz = np.angle(locked[0, 1:] * locked[0, :-1].conj()) * RATE / (2 * np.pi)
    assert np.mean(shift_hz[:-10_000]) == pytest.approx(750, abs=1)
    assert np.mean(shift_hz[-8000:]) == pytest.approx(-300, abs=1)
    assert error_db(returned, carrier) < -70
    again = run(*shlex.split(bridge.expect("^replay with (.*)")[1]))
    assert error_db(again[0], locked) < -100
    assert error_db(again[1], returned) < -100
