# SPDX-License-Identifier: GPL-3.0-or-later
"""A logged run gives the same samples again."""

import shlex
import signal

import numpy as np
from gnuradio.fading import scenarios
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
            {"noise_db": -40, "at_sample": 0},
            {"delay_s": 0.7e-6, "frequency_offset_hz": 500, "ramp_s": 2e-3},
            {"k_db": None, "at_sample": 95_001},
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
