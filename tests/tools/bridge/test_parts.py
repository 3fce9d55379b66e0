# SPDX-License-Identifier: GPL-3.0-or-later
"""Flags, addresses, queues and links, with no bridge running."""

import argparse
import socket

import numpy as np
import pytest
from gnuradio.fading import cli
from gnuradio.fading._link.changes import Change
from gnuradio.fading._tools.bridge.addresses import Address
from gnuradio.fading._tools.bridge.backlog import Backlog
from gnuradio.fading._tools.bridge.links import MAX_WAITING, Links
from gnuradio.fading.cli import bridge, control
from gnuradio.fading.scenarios import Scenario
from hypothesis import given
from hypothesis import strategies as st
from tools.bridge.rig import EVA, Rig, error_db, noise


def parsed(command, *flags):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return parser.parse_args(flags)


def layout(*flags):
    """Each radio's device_args, read without opening a socket."""
    args = parsed(bridge, *EVA, *flags)
    radios = bridge._radios(args, bridge._links(args).antennas)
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
    assert bridge._links(parsed(bridge, *EVA)).samp_rate == 23.04e6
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
        bridge._wires(parsed(bridge, "--no-channel", "--noise-db", "0"))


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


def test_noise_is_added_once_however_it_is_set():
    links = Links(scenario([{"at_sample": 100, "noise_db": -20}], noise_db=-10), 3, False)
    links.apply(Change({"noise_db": 0}, 200), "uplink")
    silence = np.zeros((1, 300), np.complex64)
    alone = scenario([{"at_sample": 100, "noise_db": -20}], noise_db=-10).channel(reverse=True)
    alone.set_noise_db(0, 200)
    assert error_db(sum(link(silence) for link in links.uplinks), alone(silence)) < -100


def test_a_command_that_one_link_refuses_changes_none():
    links = Links(scenario(max_delay_s=1e-5), 2, False, [("ue2-uplink", scenario())])
    before = links.settings()
    with pytest.raises(ValueError, match="max_delay_s"):
        links.apply(Change({"path_loss_db": 9, "delay_s": 1e-6}), "all")
    with pytest.raises(ValueError, match="the sample on which this ends"):
        links.apply(Change({"path_loss_db": 9}, 2**61, 1), "all")
    for index in range(MAX_WAITING):
        links.apply(Change({"path_loss_db": 1}, 10 + index), "ue2-uplink")
    with pytest.raises(ValueError, match="queue of ue2-uplink is full"):
        links.apply(Change({"path_loss_db": 9}), "all")
    assert links.settings() == before


def test_both_directions_change_on_the_sample_of_the_one_ahead():
    links = Links(scenario(start_sample=1000), 1, False)
    links.downlinks[0](noise(0, 50))
    assert links.apply(Change({"doppler_hz": 99}), "all") == 1050
    links.uplinks[0](noise(0, 49))
    assert [each["doppler_hz"] for each in links.settings().values()] == [99, 10]


@pytest.mark.parametrize("other", [{"samp_rate": 2e6}, {"tx": 2}, {"rx": 2}, {"start_sample": 1}])
def test_links_must_agree(other):
    with pytest.raises(ValueError, match=f"{next(iter(other))}.* of ue1-uplink must be"):
        Links(scenario(), 1, False, [("uplink", scenario(**other))])


def test_noise_that_cannot_be_heard_is_found():
    links = Links(scenario(noise_db=-9), 3, False, [("ue3", scenario(noise_db=0))])
    assert [link.name for link in links.with_unheard_noise()] == ["ue3-uplink"]
