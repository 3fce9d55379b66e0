# SPDX-License-Identifier: GPL-3.0-or-later
"""A link is a frozen value, and one table gives every front end its options."""

import argparse
import inspect
import pickle
from pathlib import Path

import numpy as np
import pytest
import yaml
from gnuradio import fading
from gnuradio.fading import _native, angles, scenarios, spatial
from gnuradio.fading._link.changes import Change
from gnuradio.fading._link.link import Link
from gnuradio.fading._link.options import LAST_TIME, LIVE, public
from gnuradio.fading._spec.build import command
from gnuradio.fading.cli import _channel_flags
from support.slow_channel import error_db, white

EVA = {"samp_rate": 1e6, "profile": "EVA", "doppler": 70}
MIMO_ROWS = Path(__file__).parents[2] / "grc" / "fading_mimo_channel.block.yml"


@pytest.fixture
def engines(monkeypatch):
    """Gains an item for each engine that is built."""
    built, make = [], _native.Engine
    monkeypatch.setattr(_native, "Engine", lambda spec: built.append(spec) or make(spec))
    return built


def test_a_link_is_a_frozen_value():
    matrix, rates = np.array([[1, 0.5], [0.5, 1]]), [70.0] * 9
    link = Link.of(**EVA | {"doppler": rates}, rx=matrix, seed=3)
    twin = Link.of(**EVA | {"doppler": list(rates)}, rx=matrix.copy(), seed=3)
    matrix[0, 1] = rates[0] = 0
    assert len({link, twin, pickle.loads(pickle.dumps(link))}) == 1
    assert link.replace(seed=4) != link == link.replace(seed=4).replace(seed=3)
    for owner, name in ((link, "samp_rate"), (link.options, "seed")):
        with pytest.raises(AttributeError):
            setattr(owner, name, 1)


def test_resolving_and_loading_need_no_engine(engines):
    resolved = Link.of(**EVA, max_delay_s=1e-5).resolve()
    scenarios.load("leo-pass").replace(samp_rate=1e6)
    assert (len(resolved.model.paths), resolved.latency) == (9, 40)
    assert resolved.limits.max_doppler_hz == 5e5
    assert engines == []


def test_every_front_end_writes_the_same_link():
    flags = argparse.ArgumentParser()
    _channel_flags.add_arguments(flags)
    line = "--samp-rate 1M --profile EVA --doppler-hz 70 --reverse --method sinusoids --rays 8"
    given = EVA | {"reverse": True, "method": "sinusoids", "rays": 8}
    written = _channel_flags.scenario(flags.parse_args(line.split())).link()
    assert written == scenarios.Scenario({"version": 1, "link": given}).link()
    assert written == fading.Channel(**given | {"profile": fading.profiles.get("EVA")}).link


@pytest.mark.parametrize(
    "block",
    [
        lambda: fading.symbol_channel(1e5, "EVA", 70, oversampling=1, rolloff=0.5),
        lambda: fading.array_fader(1e5, 70, spatial.linear_array(2), angles.Laplacian(9)),
    ],
)
def test_a_channel_takes_any_kind_of_link(block):
    block = block()
    channel = fading.Channel.from_link(block.link)
    assert error_db(channel.path_gains(0, 50), block.path_gains(0, 50)) < -120
    assert channel.latency() == block.latency()
    assert channel(white(50)[np.newaxis]).shape == (block.num_outputs, 50)


@pytest.mark.parametrize("name", public("antennas"))
def test_every_front_end_has_each_option(name):
    default = public("antennas")[name].default
    for kind in (fading.Channel, fading.mimo_channel, fading.symbol_channel):
        assert inspect.signature(kind).parameters[name].default == default
        assert f"    {name}: " in inspect.getdoc(kind)
    scenarios.Scenario({"version": 1, "link": EVA | {name: default}})
    flags = argparse.ArgumentParser()
    _channel_flags.add_arguments(flags)
    assert name in vars(flags.parse_args([]))
    assert name in [row["id"] for row in yaml.safe_load(MIMO_ROWS.read_text())["parameters"]]


@pytest.mark.parametrize("name", [name for name in LIVE if name in _native.PARAMETERS])
@pytest.mark.parametrize("value", [None, -6e5, -301, -300, -1e-9, 0, 1, 1e-5, 300, 301, 5e5, 6e5])
def test_the_engine_checks_messages_as_python_checks_setters(name, value):
    channel = fading.Channel(**EVA, max_delay_s=1e-5)
    refused = []
    for apply in (channel._apply, lambda change: channel._engine.apply(command(change))):
        try:
            apply(Change({name: value}))
        except fading.ParameterError as error:
            refused.append(error.name)
    assert refused in ([], [name, name])


def test_both_sides_know_the_same_live_options():
    assert (set(LIVE), LAST_TIME) == (set(_native.PARAMETERS), _native.LAST_TIME)
    assert [name for name in LIVE if not hasattr(fading.Channel, f"set_{name}")] == []


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ({"samp_rate": 0}, "samp_rate"),
        ({"profile": "EVX"}, "profile"),
        ({"doppler": [1] * 8 + [-1]}, "doppler"),
        ({"doppler": fading.doppler.Gaussian(1, 9e5)}, "doppler"),
        ({"tx": [[1, 2], [2, 1]]}, "tx"),
        ({"rx": [[1, 0]]}, "rx"),
        ({"tx": 64, "rx": 60}, "tx"),
        ({"max_delay_s": 1e3}, "max_delay_s"),
        ({"delay_s": 1e-6, "max_delay_s": 0}, "delay_s"),
        ({"rays": 8}, "rays"),
    ],
)
def test_an_error_names_the_argument_at_fault(arguments, name):
    in_file = lambda **link: scenarios.Scenario({"version": 1, "link": link})  # noqa: E731
    for make in (fading.Channel, in_file):
        with pytest.raises(fading.ParameterError) as raised:
            make(**EVA | arguments)
        copy = pickle.loads(pickle.dumps(raised.value))
        assert (copy.name, str(copy)) == (name, str(raised.value))
