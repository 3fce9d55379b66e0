# SPDX-License-Identifier: GPL-3.0-or-later
"""A network file through the bridge process gives the radios what `Network` gives."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from gnuradio.fading import cli, network
from gnuradio.fading._tools.bridge import nodes, run
from gnuradio.fading.network.internal import read
from tools.bridge.rig import Rig, error_db, exchange, noise, wait_until

RATE, CARRIER_HZ, LIGHT_M_S = 1.92e6, 1e9, 299_792_458
NAMES = ("cell1", "cell2", "ue1", "ue2", "jammer")
TONES_HZ = {"cell1": 120e3, "cell2": -120e3}
CELLS_X_M = {"cell1": 0, "cell2": 100}
FILE = """
version: 1
samp_rate: 1.92M
carrier_hz: 1G
seed: 3
nodes:
  cell1: {position_m: [0, 0, 10], tx_gain_db: 50, noise_db: -70, bridge: BRIDGE}
  cell2: {position_m: [100, 0, 10], tx_gain_db: 50, rx_gain_db: 6, bridge: BRIDGE}
  ue1: {route: [[0, 20, 5, 2], [0.1, 80, 5, 2]], tx_gain_db: 40, noise_db: -90, bridge: BRIDGE}
  ue2: {route: [[0, 90, -5, 2], [0.1, 30, -5, 2]], tx_gain_db: 40, bridge: BRIDGE}
  jammer: {receives: false, bridge: BRIDGE}
links:
  - between: [cell1, ue1]
  - between: [cell1, ue2]
  - between: [cell2, ue1]
  - between: [cell2, ue2]
  - {between: [jammer, ue2], profile: EVA, doppler: 300, path_loss_db: 60}
"""


def described(rig, folder):
    rig.rx["jammer"] = []
    addresses = (
        {side: ports[name][0] for side, ports in (("tx", rig.tx), ("rx", rig.rx)) if ports[name]}
        for name in NAMES
    )
    (folder / "cells.yaml").write_text(re.sub("BRIDGE", lambda _: str(next(addresses)), FILE))
    return folder / "cells.yaml"


def signals(count):
    sent = {name: noise(seed, count) for seed, name in enumerate(NAMES)}
    return sent | {name: 0.1 * tone(hz, count) for name, hz in TONES_HZ.items()}


def tone(frequency_hz, count):
    return np.exp(2j * np.pi * frequency_hz / RATE * np.arange(count))[None].astype(np.complex64)


def play(radios, sent, start, stop):
    heard = exchange(radios.values(), [sent[name][:, start:stop] for name in radios], (7680,))
    return dict(zip(radios, heard, strict=True))


def test_two_ues_drive_between_two_cells_and_one_cell_restarts(tmp_path):
    count, cut = 192_000, 153_600
    sent, log = signals(count), tmp_path / "run.yaml"
    with Rig(names=NAMES) as rig:
        path = described(rig, tmp_path)
        bridge = rig.bridge("--network", path, "--log", log, "--status-s", "50m")
        radios = {name: rig.radio(name) for name in NAMES}
        before = play(radios, sent, 0, cut)["cell2"]
        status = wait_until(
            lambda: (s := bridge.ask(get="status"))["to ue1,ue2"]["link_db"]["cell1->ue1"] and s,
            lambda: bridge.out,
        )

        radios["cell2"].close()
        bridge.expect("^cell2 has gone")
        words = ["control", "--control", str(bridge.control_port)]
        assert cli.main([*words, "between=cell2,ue2", "path_loss_db=7", "ramp_s=1m"]) == 0
        assert cli.main([*words, "node=cell2", "noise_db=-60", "at_sample=160k"]) == 0
        assert bridge.ask(**{"from": "jammer", "doppler_hz": 900})["at_sample"] == cut
        assert "no snr_db" in bridge.ask(node="ue1", snr_db=3)["error"]
        assert "share its noise" in bridge.ask(link="cell1", noise_db=3)["error"]
        radios["cell2"] = rig.radio("cell2")
        heard = play(radios, sent, cut, count)
        heard["cell2"] = np.hstack([before, heard["cell2"]])
        assert bridge.stop() == 0

    net = network.load(path)
    for ends in (("cell2", "ue2"), ("ue2", "cell2")):
        net.link(*ends).set_path_loss_db(7, cut, 1e-3)
    net.receiver("cell2").set_noise_db(-60, 160_000)
    net.link("jammer", "ue2").set_doppler_hz(900, cut)
    assert shlex.split(bridge.expect("^replay with (.*)")[1]) == ["--network", str(log)]
    for outputs in (net(sent), network.load(log)(sent)):
        assert len(outputs) == 4
        for name, wanted in outputs.items():
            assert error_db(heard[name][0], wanted) < -100
    assert (
        nodes.addresses_of(read(log), nodes.plan_of(read(log)))[0].tx[0].port == rig.tx["cell1"][0]
    )

    # Both UEs pass x = 50 m, where the two cells are equally far. A window lasts 1/12000 s.
    for ue, crossing_s in ("ue1", 0.05), ("ue2", 0.1 * 40 / 60):
        first, second = (
            abs((heard[ue] * tone(-hz, count))[0, :cut].reshape(-1, 160).mean(1))[1:]
            for hz in TONES_HZ.values()
        )
        swaps = np.flatnonzero(np.diff(first > second))
        assert (swaps + 2) * 160 / RATE == pytest.approx(
            [crossing_s] * max(len(swaps), 1), abs=5e-4
        )
    for cell, x_m in CELLS_X_M.items():
        distance_m = np.linalg.norm([20 + 600 * cut / RATE - x_m, 5, 8])
        level_db = -20 + 50 - 20 * np.log10(4 * np.pi * distance_m * CARRIER_HZ / LIGHT_M_S)
        assert status["to ue1,ue2"]["link_db"][f"{cell}->ue1"] == pytest.approx(level_db, abs=0.01)
        assert status["to ue1,ue2"]["snr_db"][f"{cell}->ue1"] == pytest.approx(
            level_db + 90, abs=0.01
        )


def test_the_others_can_go_on_without_an_absent_cell(tmp_path):
    sent = signals(20_000)
    with Rig(names=NAMES) as rig:
        path = described(rig, tmp_path)
        bridge = rig.bridge("--network", path, "--skip-absent-ues")
        radios = {name: rig.radio(name) for name in ("cell1", "ue1")}
        play(radios, sent, 0, 10_000)
        late = rig.radio("cell2").play(sent["cell2"][:, 10_000:])
        bridge.expect("^cell2 is up")
        heard, at_late = play(radios, sent, 10_000, 20_000), late.heard()
    sent["cell2"][:, :10_000] = 0
    wanted = network.load(path)({name: sent[name] for name in ("cell1", "cell2", "ue1")})
    assert error_db(at_late[0], wanted["cell2"][10_000:]) < -100
    for name in radios:
        assert error_db(heard[name][0], wanted[name]) < -100


@pytest.mark.parametrize(
    ("second", "flags", "complaint"),
    [
        ("{}", [], "line 5.*b needs its tx address"),
        ("{bridge: {tx: 3}}", [], "b needs its rx address"),
        ("{bridge: {tx: 3, rx: 4}, transmits: no}", [], "line 4.*a has no use for .*rx"),
        ("{bridge: {tx: 3, rx: x y}}", [], "line 5.*an address must be"),
        ("{bridge: {tx: 3, rx_port: 4}}", [], "line 5.*unknown key 'rx_port'"),
        ("{bridge: {tx: [3, 5], rx: 4}}", [], "one for each of 1 antennas"),
        ("{bridge: {tx: 3, rx: 2}}", [], "its own address"),
        ("{transmits: no, receives: no}", [], "nothing to bridge"),
        ("{}", ["--noise-db", "0"], "--noise-db cannot go with --network"),
        ("{}", ["--base-gain-db", "0"], "--base-gain-db cannot go with --network"),
        ("{}", ["--ue-rx", "9"], "--ue-rx cannot go with --network"),
    ],
)
def test_mistakes_are_refused_before_any_socket_opens(
    second, flags, complaint, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(run, "Server", lambda *_: pytest.fail("a socket was about to open"))
    path = tmp_path / "net.yaml"
    first = "version: 1\nsamp_rate: 1M\nnodes:\n  a: {bridge: {tx: 1, rx: 2}}\n"
    path.write_text(f"{first}  b: {second}\n")
    assert cli.main(["bridge", "--network", str(path), *flags]) == 1
    assert re.search(complaint, capsys.readouterr().err)


def test_the_manuals_handover_has_its_ports_and_crosses_when_it_says(tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "bridge.md").read_text()
    path = tmp_path / "cells.yaml"
    path.write_text(re.search(r"```yaml\n(version: 1\n.*?)```", manual, re.DOTALL)[1])
    plan = nodes.plan_of(read(path))
    assert sorted(plan.directions) == ["to cell1,cell2", "to ue1"]
    for radio in nodes.addresses_of(read(path), plan):
        assert all(f"={address}" in manual for address in radio.tx + radio.rx)
    net = network.load(path)
    net.skip(round(50 * net.samp_rate))
    first, second = (net.link(cell, "ue1").mean_gain_db() for cell in ("cell1", "cell2"))
    assert first == pytest.approx(second, abs=0.01)


def test_the_printed_seed_repeats_a_run_that_drew_its_own(tmp_path):
    sent = signals(7680)
    with Rig(names=NAMES) as rig:
        path = described(rig, tmp_path)
        path.write_text(path.read_text().replace("seed: 3", "seed: none"))
        bridge = rig.bridge("--network", path)
        assert bridge.ask(between="cell1, ue1", path_loss_db=0)["ok"]
        heard = play({name: rig.radio(name) for name in NAMES}, sent, 0, 7680)
        bridge.stop()
    again = network.load(path, seed=int(bridge.expect(r"^seed: (\d+)$")[1]))(sent)
    assert error_db(heard["ue2"][0], again["ue2"]) < -80
    assert "7680 samples to ue1,ue2" in bridge.err[-1]
