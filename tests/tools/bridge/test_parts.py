# SPDX-License-Identifier: GPL-3.0-or-later
"""Flags, addresses, queues and links, with no bridge running."""

import argparse
import socket

import numpy as np
import pytest
from gnuradio.fading import _native, cli, profiles
from gnuradio.fading._link.changes import Change
from gnuradio.fading._tools.bridge.addresses import Address, check_distinct
from gnuradio.fading._tools.bridge.backlog import Backlog
from gnuradio.fading._tools.bridge.links import MAX_WAITING, Links
from gnuradio.fading._tools.bridge.star import Star
from gnuradio.fading.cli import bridge, control
from gnuradio.fading.scenarios import Scenario
from hypothesis import given
from hypothesis import strategies as st
from tools.bridge.rig import EVA, Rig, error_db, fed, noise


def parsed(command, *flags):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return parser.parse_args(flags)


def layout(*flags):
    """Each radio's device_args, read without opening a socket."""
    args = parsed(bridge, *EVA, *flags)
    radios = bridge.addresses_of(args, bridge.star_of(args).plan())
    check_distinct(radios, args.control)
    return [radio.device_args().replace("tcp://127.0.0.1:", "") for radio in radios]


def scenario(timeline=(), **link):
    link = {"samp_rate": 1e6, "profile": "flat", "doppler": 10} | link
    return Scenario({"version": 1, "link": link, "timeline": list(timeline)})


def test_the_defaults_are_srsrans_and_on_loopback():
    assert layout() == ["tx_port=2000,rx_port=2001", "tx_port=2101,rx_port=2100"]
    assert layout("--ues", "2", "--tx", "2") == [
        "tx_port0=2000,tx_port1=2002,rx_port0=2001,rx_port1=2003",
        "tx_port=2101,rx_port=2100",
        "tx_port=2201,rx_port=2200",
    ]
    assert layout("--uplink", "none") == ["tx_port=2000", "rx_port=2100"]
    assert bridge.star_of(parsed(bridge, *EVA)).scenario.samp_rate == 23.04e6
    assert parsed(bridge).control == parsed(control).control == Address("127.0.0.1", 1999)


@pytest.mark.parametrize(
    ("text", "meaning", "is_local"),
    [
        ("7", "tcp://127.0.0.1:7", True),
        ("tcp://localhost:7", "tcp://127.0.0.1:7", True),
        ("[::1]:7", "tcp://[::1]:7", True),
        ("ipc:///tmp/a", "ipc:///tmp/a", True),
        ("*:7", "tcp://0.0.0.0:7", False),
        ("eth0:7", "tcp://eth0:7", False),
    ],
)
def test_addresses(text, meaning, is_local):
    address = Address.parse(text)
    assert (str(address), address.is_local) == (meaning, is_local)


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["--ue-rx", "2000"], "its own address"),
        (["--control", "2100"], "its own address"),
        (["--base-tx", "1,2,3", "--tx", "2"], "one for each of 2 antennas"),
        (["--base-tx", "1", "--base-tx", "2"], "must be given once"),
        (["--ues", "3", "--ue-tx", "1", "--ue-tx", "2"], "once for each UE"),
        (["--ues", "2", "--ue-tx", "ipc://a"], "no port follows"),
        (["--tx", "2", "--base-rx", "65535"], "no port follows"),
        (["--ues", "0"], "--ues must be"),
        (["--link-scenario", "ue2"], "LINK=FILE"),
        (["--link-scenario", "ue2=hst-ue"], "N from 1 to 1"),
        (["--link-scenario", "uplink=hst-ue", "--uplink", "none"], "there is no uplink"),
        (["--link-scenario", "uplink=hst-ue", "--uplink", "clean"], "is not clean"),
        (["--downlink", "clean", "--uplink", "none"], "--profile cannot go with --downlink clean"),
        (["--ue-gain-db", "1e9"], "--ue-gain-db must be"),
    ],
)
def test_flags_that_do_not_fit_are_refused(flags, complaint):
    with pytest.raises(ValueError, match=complaint):
        layout(*flags)


@pytest.mark.parametrize("text", ["", ":7", "70000", "0", "none", "udp://a:7", "1,,2"])
def test_bad_addresses_are_refused(text, capsys):
    with pytest.raises(SystemExit):
        parsed(bridge, "--ue-rx", text)
    assert "must be" in capsys.readouterr().err


def test_a_channel_flag_is_not_ignored_with_no_channel():
    with pytest.raises(ValueError, match="--noise-db cannot go with --no-channel"):
        bridge.star_of(parsed(bridge, "--no-channel", "--noise-db", "0"))


def test_a_port_in_use_is_named(capsys):
    with Rig() as rig, socket.create_server(("127.0.0.1", rig.rx["base"][0])):
        assert cli.main(["bridge", *rig.flags(), *EVA]) == 1
    assert f":{rig.rx['base'][0]} for base rx_port: Address already" in capsys.readouterr().err


@given(st.lists(st.tuples(st.sampled_from(["add", "pad", "drop", "take"]), st.integers(0, 9))))
def test_a_backlog_is_a_window_on_its_stream(steps):
    backlog, stream, place = Backlog(), [], 0
    for action, count in steps:
        if action == "add":
            backlog.add(samples := np.arange(count, dtype=np.complex64) + len(stream) + 1)
            stream += list(samples)
        elif action == "pad":
            stream += [0] * count
            backlog.pad_to(len(stream))
        elif action == "drop":
            backlog.drop_to(place := place + count)
        elif count := min(count, len(backlog)):
            assert list(backlog.take(count)) == stream[place : place + count]
            place += count
        assert len(backlog) == len(stream[place:])


def running(*arguments, **options):
    return Links(Star(*arguments, **options).plan())


@pytest.mark.parametrize("name", ["noise_db", "snr_db"])
def test_noise_is_added_once_however_it_is_set(name):
    given = scenario([{"at_sample": 100, name: -20}], **{name: -10})
    links, alone = running(given, 3), given.channel(reverse=True)
    links.apply(Change({name: 0}, 200), {"link": "uplink"})
    getattr(alone, f"set_{name}")(0, 200)
    silence = np.zeros((1, 300), np.complex64)
    heard = fed(links, "uplink", ue1=silence, ue2=silence, ue3=silence)
    assert error_db(heard["base"], alone(silence)) < -100
    with pytest.raises(ValueError, match="share its noise"):
        links.apply(Change({name: 3}), {"link": "ue2"})


def test_the_commands_that_were_taken_replay_an_snr():
    given = scenario([{"at_sample": 100, "snr_db": 20}], snr_db=10, seed=None)
    links, history, noises = running(given), [], []
    links.on_command = lambda change, _: history.append(change)
    links.on_noise = lambda _, *noted: noises.append(noted)
    for values, at in ({"path_loss_db": 4}, 1), ({"snr_db": 1}, 200), ({"path_loss_db": 9}, 200):
        links.apply(Change({**values, "bypass": True}, at), {})
    silence = np.zeros((1, 300), np.complex64)
    replayed = given.with_changes(history).channel(reverse=True)
    assert error_db(fed(links, "uplink", ue1=silence)["base"], replayed(silence)) < -100
    assert noises == [(200, pytest.approx(replayed.settings()["noise_db"]))]


def test_one_engine_is_built_for_each_direction(monkeypatch):
    built, make = [], _native.NetworkEngine
    monkeypatch.setattr(_native, "Engine", None)
    monkeypatch.setattr(_native, "NetworkEngine", lambda spec: built.append(spec) or make(spec))
    running(scenario(noise_db=-9), 4)
    assert len(built) == 2


def test_a_command_that_one_link_refuses_changes_none():
    links = running(scenario(max_delay_s=1e-5), 2, link_scenarios=[("ue2-uplink", scenario())])
    before = links.settings()
    with pytest.raises(ValueError, match="max_delay_s"):
        links.apply(Change({"path_loss_db": 9, "delay_s": 1e-6}), {})
    with pytest.raises(ValueError, match="the sample on which this ends"):
        links.apply(Change({"path_loss_db": 9}, 2**61, 1), {})
    for index in range(MAX_WAITING):
        links.apply(Change({"path_loss_db": 1}, 10 + index), {"link": "ue2-uplink"})
    with pytest.raises(ValueError, match="queue of ue2-uplink is full"):
        links.apply(Change({"path_loss_db": 9}), {})
    assert links.settings() == before


@pytest.mark.parametrize(
    ("where", "changed"),
    [
        ({"from": "base"}, ["ue1-downlink", "ue2-downlink"]),
        ({"from": "ue2", "to": "base"}, ["ue2-uplink"]),
        ({"between": ["ue1", "base"]}, ["ue1-downlink", "ue1-uplink"]),
        ({"between": "base,ue2"}, ["ue2-downlink", "ue2-uplink"]),
        ({"link": "uplink"}, ["ue1-uplink", "ue2-uplink"]),
    ],
)
def test_a_command_names_links_by_their_radios(where, changed):
    links = running(scenario(), 2)
    links.apply(Change({"path_loss_db": 9}), where)
    assert [name for name, own in links.settings().items() if own["path_loss_db"]] == changed


@pytest.mark.parametrize(
    ("where", "complaint"),
    [
        ({"from": "ue1", "to": "ue2"}, "no link with from=ue1 and to=ue2"),
        ({"to": "ue3"}, "to must be a radio's name"),
        ({"between": "ue1"}, "two radios"),
        ({"link": "ue1", "to": "base"}, "cannot go together"),
        ({"node": "ue1"}, "only with the noise"),
        ({"link": "uplink"}, "that direction is clean"),
    ],
)
def test_a_command_that_names_no_channel_is_refused(where, complaint):
    with pytest.raises(ValueError, match=complaint):
        running(scenario(), 2, "clean").apply(Change({"path_loss_db": 9}), where)


def test_both_directions_change_on_the_sample_of_the_one_ahead():
    links = running(scenario(start_sample=1000))
    fed(links, "downlink", base=noise(0, 50))
    assert links.apply(Change({"doppler_hz": 99}), {}) == 1050
    fed(links, "uplink", ue1=noise(0, 49))
    assert [each["doppler_hz"] for each in links.settings().values()] == [99, 10]


def test_the_end_of_a_trace_is_noticed():
    links = running(scenario(profile=profiles.Trace([0, 1e-3], [[1], [0.9]], [0]), doppler=None))
    fed(links, "downlink", base=noise(0, 1000))
    assert links.ended_traces() == []
    fed(links, "downlink", base=noise(0, 9))
    assert links.ended_traces() == ["ue1-downlink"]


def test_a_clean_link_between_unequal_radios_is_wired_as_a_bypass_is():
    down, up = noise(0, 9, 3), noise(1, 9, 2)
    links = running(scenario(tx=3, rx=2), uplink="clean", downlink="clean")
    assert np.array_equal(fed(links, "downlink", base=down)["ue1"], down[:2])
    assert np.array_equal(fed(links, "uplink", ue1=up)["base"], up[[0, 1, 0]])
    assert links.plan.warnings == ["ue1-downlink is clean, so it passes only 2 of its antennas"]


@pytest.mark.parametrize("other", [{"samp_rate": 2e6}, {"tx": 2}, {"rx": 2}, {"start_sample": 1}])
def test_links_must_agree(other):
    with pytest.raises(ValueError, match=f"{next(iter(other))}.* of ue1-uplink must be"):
        running(scenario(), link_scenarios=[("uplink", scenario(**other))])


def test_what_has_no_effect_is_named():
    def warnings(**options):
        return [
            " ".join(each.split()[:3])
            for each in Star(scenario(noise_db=-9), 3, **options).plan().warnings
        ]

    own = [("ue3", scenario(noise_db=0)), ("ue2-uplink", scenario(frequency_offset_hz=5))]
    assert warnings(link_scenarios=own) == ["ue3-uplink adds no"]
    assert warnings(link_scenarios=own[1:], mirror_offset=True) == ["ue2-uplink mirrors the"]
    assert warnings(uplink="none", gains_db={"ue": 1}) == ["--ue-gain-db does nothing"]
    assert warnings(downlink="clean", signals_db={"base": 1}) == ["--base-signal-db does nothing"]
    assert warnings(mirror_offset=True, signals_db={"ue": -9}) == []
