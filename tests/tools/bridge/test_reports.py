# SPDX-License-Identifier: GPL-3.0-or-later
"""What the bridge prints, and how it stops."""

import itertools
import re
import time
from types import SimpleNamespace

import numpy as np
import pytest
from gnuradio.fading._tools.bridge import status
from gnuradio.fading._tools.bridge.backlog import Backlog
from gnuradio.fading._tools.bridge.console import Console
from gnuradio.fading._tools.bridge.levels import InputMeter
from tools.bridge.rig import RATE, Rig, exchange

STATIC = ("--static", "--samp-rate", "1M", "--status-s", "50m")


def steady(value, count):
    return np.full((1, count), value, np.complex64)


def test_it_names_the_port_that_it_waits_for():
    with Rig(ues=2) as rig:
        started = time.monotonic()
        bridge = rig.bridge(*STATIC)
        for name in ("base", "ue1"):
            rig.radio(name).play(steady(0.1, 9000))
        absent = f"ue2 tx_port tcp://127.0.0.1:{rig.tx['ue2'][0]}"
        bridge.expect(f"^waiting for {absent}$")
        assert time.monotonic() - started > 2
        bridge.expect(rf"\| waiting for {absent}$", bridge.out)
        assert bridge.ask(get="status")["waiting_for"] == [absent]
        assert bridge.stop() == 0


class Stalled:
    """A direction with one port, from which nothing has come."""

    def __init__(self, label):
        self.transmitters = [SimpleNamespace(label=label, address="here", backlog=Backlog())]
        self.count = self.moved_at = 0
        self.sent = self.received = {}


def test_a_radio_that_only_waited_for_another_is_not_blamed(monkeypatch, capsys):
    def said_at(time_s):
        monkeypatch.setattr(status, "time", SimpleNamespace(monotonic=lambda: time_s))
        watch.update()
        return capsys.readouterr().err

    down, up = Stalled("base"), Stalled("ue1")
    down.transmitters[0].backlog.added = down.transmitters[0].backlog.taken = 1920
    watch = status.Status([down, up], SimpleNamespace(samp_rate=1), Console(), 0, lambda: None)
    assert [said_at(1.9), said_at(2), said_at(9)] == ["", "waiting for ue1 here\n", ""]
    up.moved_at = 10
    assert said_at(10) == ""
    up.moved_at = 12
    assert said_at(12) == "waiting for base here\n"


@pytest.mark.parametrize("sizes", [(23_040,), (1, 2, 95, 97, 5000)])
def test_the_levels_of_an_idle_cell_however_its_samples_come(sizes):
    """Four symbols in 14 are on, one of them 6 dB above the others. The second antenna is off."""
    symbols = np.sqrt([4, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0]) / 10
    row = np.tile(np.repeat(symbols, 1645), 10).astype(np.complex64)
    samples, meter = np.stack([row, 0 * row]), InputMeter(RATE, gain_db=10 * np.log10(2))
    for size in itertools.cycle(sizes):
        if not samples.size:
            break
        assert meter.add(samples[:, :size])
        samples = samples[:, size:]
    meter.end_interval()
    assert meter.power_db == pytest.approx(10 * np.log10(0.07 / 14), abs=1e-4)
    assert meter.strongest_db == pytest.approx(10 * np.log10(0.04), abs=1e-4)
    # A symbol covers 17.1 cells, and touches one more.
    assert meter.on_db == pytest.approx(10 * np.log10(0.07 / 4 * 17.1 / 18.1), abs=0.05)

    meter.add(np.zeros((2, 5000), np.complex64))
    meter.end_interval()
    assert meter.power_db is None
    assert meter.strongest_db == pytest.approx(10 * np.log10(0.04), abs=1e-4)
    for _ in range(5):
        meter.add(np.full((2, 5000), 0.01, np.complex64))
        meter.end_interval()
    assert [meter.on_db, meter.strongest_db] == pytest.approx([-37, -37], abs=0.1)


def test_a_rate_in_megahertz_is_pointed_out():
    with Rig() as rig:
        rig.bridge("--static", "--samp-rate", "23.04").expect("for MHz, write 23.04M")


def test_status_warnings_and_ctrl_c():
    with Rig() as rig:
        bridge = rig.bridge(*STATIC, "--path-loss-db", "6")
        radios = [rig.radio("base"), rig.radio("ue1")]
        # The uplink's magnitude passes 1, but neither I nor Q does, so nothing would clip.
        exchange(radios, [steady(0.1, 50_000), steady(1.6 + 1.6j, 50_000)], (1000,))
        bridge.expect(r"down: in -20\.0 out -26\.0 peak -26\.0 dB", bridge.out)
        line = bridge.expect(r"^.*up: in 7\.1 out 1\.1 peak -1\.9 dB", bridge.out)[0]
        rate, ratio = map(float, re.search(r"([\d.]+) MS/s \(([\d.]+)x\)", line).groups())
        assert rate == pytest.approx(ratio, abs=0.011)
        bridge.expect(r"^0\.050 s  0\.00 MS/s", bridge.out)
        assert "warning" not in "".join(bridge.err)

        bad = steady(0.1, 10)
        bad[0, 3] = np.nan
        at_base, at_ue = exchange(radios, [bad, steady(-4j, 10)])
        bridge.expect(r"^warning: peaks into base pass full scale \(1\) by 6\.0 dB.*floats")
        bridge.expect("^warning: base sent NaN or infinite samples, or too large")
        assert at_base[0, -1] == pytest.approx(-4j * 10**-0.3)
        assert at_ue[0, -10:] == pytest.approx(np.nan_to_num(bad[0]) * 10**-0.3)

        for message in (b"", b"12345"):
            radios[0].transmitters[0].recv()
            radios[0].transmitters[0].send(message)
        bridge.expect("^warning: base tx_port sent 5 bytes")

        assert bridge.stop() == 0
        assert bridge.err[-1] == "stopped after 50010 samples downlink and 50010 samples uplink\n"
        assert "peaks into ue1" not in "".join(bridge.err)
