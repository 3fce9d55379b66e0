# SPDX-License-Identifier: GPL-3.0-or-later
"""A logged run gives the same samples again."""

import os
import shlex
import signal
import sys

import numpy as np
import pytest
from gnuradio.fading import cli, scenarios
from gnuradio.fading._link.changes import Change
from gnuradio.fading._tools.bridge.console import Console
from gnuradio.fading._tools.bridge.links import Links
from gnuradio.fading._tools.bridge.logbook import StarLog
from gnuradio.fading._tools.bridge.star import Star
from tools.bridge.rig import EVA, Rig, error_db, eva, exchange, noise, wait_until

REPEATING = """
version: 1
link: {profile: EVA, doppler: 300, seed: 5, noise_db: -45, max_delay_s: 2u}
repeat:
  every_samples: 7000
  timeline:
    - {at_sample: 100, noise_db: -40, path_loss_db: 1, ramp_s: 50u}
    - {at_sample: 3000, noise_db: -50}
"""


def test_commands_sent_at_any_moment_replay_in_channel(tmp_path):
    down, up = noise(0, 100_000), noise(1, 100_000)
    log = tmp_path / "run.yaml"
    with Rig() as rig:
        bridge = rig.bridge(*EVA, "--max-delay-s", "1u", "--log", log)
        base, ue = rig.radio("base").play(down, (900,)), rig.radio("ue1")
        commands = (
            {"path_loss_db": 10, "ramp_s": 1e-3},
            {"doppler_hz": 1000, "k_db": 6},
            {"snr_db": 30, "output_gain_db": -3, "bypass": True, "at_sample": 0},
            {"delay_s": 0.7e-6, "frequency_offset_hz": 500, "bypass": False, "ramp_s": 2e-3},
            {"k_db": None, "noise_db": -40, "at_sample": 95_001},
        )
        *stages, last = np.split(up, [1000, 20_000, 40_000, 60_000, 80_000, 90_000], axis=1)
        ue.play(stages[0]).heard()
        for command, stage in zip(commands, stages[1:], strict=True):
            ue.play(stage, (333,))
            assert bridge.ask(**command)["at_sample"] > 0
            ue.heard()
        at_ue, at_base = ue.play(last).heard(), base.heard()
        # The log does not wait for a clean stop.
        wait_until(lambda: "95001" in log.read_text(), log.read_text)
        bridge.stop(signal.SIGKILL)

    replay = scenarios.load(log)
    assert error_db(at_ue, replay.channel()(down)) < -100
    assert error_db(at_base, replay.channel(reverse=True)(up)) < -100
    assert error_db(at_ue, eva(max_delay_s=1e-6)(down)) > 0


def test_commands_to_single_links_replay_in_a_bridge(tmp_path):
    (tmp_path / "in.yaml").write_text(REPEATING)
    sent = [noise(seed, 30_000) for seed in range(3)]
    commands = (
        {"noise_db": -35, "doppler_hz": 50},
        {"link": "ue2", "path_loss_db": 12, "delay_s": 1e-6, "ramp_s": 1e-4},
        {"link": "ue2-downlink", "noise_db": -30},
    )
    with Rig(ues=2) as rig:
        files = ("--scenario", tmp_path / "in.yaml", "--log", tmp_path / "the run.yaml")
        bridge = rig.bridge(*files, "--uplink", "independent")
        radios = [rig.radio(name) for name in rig.names]
        for index, command in enumerate(commands):
            assert bridge.ask(**command)["at_sample"] == 10_000 * index
            first = exchange(radios, [each[:, 10_000 * index :][:, :10_000] for each in sent])
        assert "share" in bridge.ask(link="ue1", noise_db=0)["error"]
        assert bridge.stop(signal.SIGTERM) == 0
    flags = shlex.split(bridge.expect("^replay with (.*)")[1])
    assert flags.count("--link-scenario") == 2
    assert flags[flags.index("--ues") + 1] == "2"

    with Rig(ues=2) as rig:
        rig.bridge(*flags)
        again = exchange([rig.radio(name) for name in rig.names], sent, (13, 23_040, 1))
    for replayed, original in zip(again, first, strict=True):
        assert error_db(replayed, original) < -100
    assert error_db(again[1], scenarios.load(tmp_path / "the run.yaml").channel()(sent[0])) < -100


@pytest.mark.parametrize(
    ("flags", "victim"),
    [
        ("--scenario in.yaml --log in.yaml", "in.yaml"),
        ("--profile p.yaml --doppler-hz 5 --log alias.yaml", "p.yaml"),
        ("--scenario in.yaml --log p.yaml", "p.yaml"),
        ("--antenna a.msi --doppler-hz 5 --log a.msi", "a.msi"),
        ("--static --link-scenario uplink=r.ue1-uplink.yaml --log r.yaml", "r.ue1-uplink.yaml"),
    ],
)
def test_the_log_replaces_no_input(flags, victim, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = dict.fromkeys(
        ("in.yaml", "r.ue1-uplink.yaml"), "version: 1\nlink: {profile: p.yaml, doppler: 5}"
    )
    files |= {
        "p.yaml": "delays_ns: [0]\npowers_db: [0]",
        "a.msi": "HORIZONTAL 3\n0 0\n120 9\n240 9",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "alias.yaml").symlink_to("p.yaml")
    with Rig() as rig:
        assert cli.main(["bridge", *rig.flags(), *flags.split()]) == 1
    assert f"overwrite the input {victim}" in capsys.readouterr().err
    assert {
        path.name: path.read_text() for path in tmp_path.iterdir() if not path.is_symlink()
    } == files


def test_a_save_writes_only_what_is_new_and_mends_a_lost_file(tmp_path):
    changes = [{"at_sample": 9 * index, "path_loss_db": index % 7} for index in range(50)]
    scenario = scenarios.Scenario(
        {
            "version": 1,
            "link": {"samp_rate": 1e6, "profile": "EVA", "doppler": 5},
            "timeline": changes,
        }
    )
    star, path = Star(scenario), tmp_path / "run.yaml"
    links = Links(star.plan())
    logbook = StarLog(path, star, links, pytest.fail)
    logbook.save()
    first = path.stat().st_ino
    links.apply(Change({"noise_db": None}, 3), {})
    logbook.save()
    wanted = scenario.with_changes([{"at_sample": 3, "noise_db": None}])
    assert (path.stat().st_ino, scenarios.load(path)) == (first, wanted)
    path.unlink()
    logbook.save()
    assert scenarios.load(path) == wanted


def test_lines_that_nobody_reads_are_dropped(monkeypatch):
    reading, writing = os.pipe()
    with open(reading) as reader:
        with open(writing, "w") as writer:
            monkeypatch.setattr(sys, "stdout", writer)
            monkeypatch.setattr(sys, "stderr", writer)
            console = Console()
            for index in range(20_000):
                (console.status, console.say)[index % 2](f"line {index:9}")
        lines = reader.read().splitlines()
    assert 100 < len(lines) < 20_000
    assert lines == [f"line {index:9}" for index in range(len(lines))]


@pytest.mark.parametrize("where", [{}, {"link": "downlink"}])
@pytest.mark.parametrize(
    "first", [{"k_db": 3}, {"path_loss_db": 4}, {"noise_db": -30}, {"noise_db": -30, "ramp_s": 1}]
)
def test_a_loss_commanded_before_the_first_sample_replays_with_its_snr(first, where, tmp_path):
    link = {"samp_rate": 1e6, "profile": "EVA", "doppler": 5, "snr_db": 12}
    scenario = scenarios.Scenario({"version": 1, "link": link, "timeline": [{"at_s": 0, **first}]})
    links = Links((star := Star(scenario)).plan())
    logbook = StarLog(tmp_path / "run.yaml", star, links, pytest.fail)
    before = links.settings()["ue1-downlink"]["noise_db"]
    for loss_db in (9, 20):
        links.apply(Change({"path_loss_db": loss_db}), where)
    logbook.save()
    name = "run.ue1-downlink.yaml" if where else "run.yaml"
    replayed = scenarios.load(tmp_path / name).channel().settings()
    assert replayed == pytest.approx(links.settings()["ue1-downlink"])
    assert (replayed["path_loss_db"], replayed["noise_db"]) == pytest.approx((20, before))
