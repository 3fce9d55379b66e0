# SPDX-License-Identifier: GPL-3.0-or-later
"""Put channels between radio stacks that speak ZeroMQ, such as srsRAN's base station and UEs.

  gr_fading bridge --profile EVA70 --base-gain-db -80 --ue-gain-db -80 --noise-db -50
  gr_fading bridge --network cells.yaml

The base station keeps its usual tx_port=tcp://127.0.0.1:2000 and rx_port 2001.
Give the first UE tx_port 2101 and rx_port 2100, the second 2201 and 2200, and so
on. The rate is 23.04M unless you say otherwise. --tx and --rx count the antennas
of the base station and of each UE. The gains above undo srsRAN 4G's stock tx_gain.
Start them all in any order, change the channel with `gr_fading control`, and stop
with Ctrl-C.
"""

import argparse
import functools
import importlib.util
from pathlib import Path
from typing import Any

from .. import scenarios
from .._base.checks import integer, real, refusal
from .._base.si_numbers import number, whole_number
from .._tools.bridge import addresses, nodes
from .._tools.bridge.addresses import STAR_PORTS, Address, RadioAddresses
from .._tools.bridge.console import Console
from .._tools.bridge.links import Links
from .._tools.bridge.logbook import NetworkLog, StarLog
from .._tools.bridge.plan import Plan
from .._tools.bridge.star import MAX_UES, Star
from ..network.internal import read
from ..profiles.internal import MAX_DB
from . import _channel_flags
from ._addresses import antenna_addresses, control_address

_SAMP_RATE = 23.04e6
_RADIOS = {"base": "the base station", "ue": "each UE"}
_LEVELS = [f"{radio}_{what}_db" for radio in _RADIOS for what in ("gain", "signal")]
_PORTS = {flag: flag[2:].replace("-", "_") for flag in STAR_PORTS}
_OF_CHANNELS = ("link_scenario", "log", "mirror_offset", "base_signal_db", "ue_signal_db")
_OF_THE_STAR = ("ues", "uplink", "downlink", "link_scenario", "mirror_offset", "no_channel")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _add_socket_flags(parser)
    _add_link_flags(parser)
    add = parser.add_argument_group("levels", "0 dB is a power of 1.0.").add_argument
    for radio, who in _RADIOS.items():
        text = f"scales what {who} sends, before all else (default 0)"
        add(f"--{radio}-gain-db", metavar="DB", type=number, help=text)
        text = f"the level of {who} after that gain, to which an SNR refers (default: --signal-db)"
        add(f"--{radio}-signal-db", metavar="DB", type=number, help=text)
    add = parser.add_argument_group("reports").add_argument
    add("--log", metavar="FILE", type=Path, help="save a file that replays this run")
    add(
        "--status-s",
        metavar="S",
        type=number,
        default=1.0,
        help="time between status lines, or 0 for none (default 1)",
    )
    add(
        "--full-scale",
        metavar="X",
        type=lambda text: None if text.lower() == "none" else number(text),
        default=1.0,
        help="warn when I or Q into a radio passes this; none for a radio in floats (default 1)",
    )
    _channel_flags.add_arguments(parser)


def _add_link_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("links").add_argument
    add(
        "--network",
        metavar="FILE",
        help="nodes with addresses, such as several cells, in place of a base station and its UEs",
    )
    add("--ues", metavar="N", type=whole_number, help="how many UEs (default 1, or as listed)")
    add(
        "--uplink",
        choices=("reverse", "independent", "clean", "none"),
        help="the downlink seen from its other end (default), one that fades on its own, "
        "untouched samples, or no uplink sockets",
    )
    add(
        "--downlink", choices=("faded", "clean"), help="the channel (default), or untouched samples"
    )
    add(
        "--mirror-offset",
        action="store_true",
        help="give each uplink the negative of its downlink's frequency offset",
    )
    add(
        "--link-scenario",
        metavar="LINK=FILE",
        action="append",
        help="a scenario for some links only, such as ue2, uplink or ue2-uplink; may be repeated",
    )
    add(
        "--skip-absent-ues",
        action="store_true",
        help="go on without a UE, or any node of a network, that is not running (default: wait)",
    )
    add("--no-channel", action="store_true", help="pass samples untouched, to try a set-up")


def _add_socket_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "sockets",
        "Each is named as the radio names it: the bridge connects to a tx_port and binds an\n"
        "rx_port. An address is PORT (on 127.0.0.1), HOST:PORT or ipc://PATH. Give one for each\n"
        "antenna, with commas, or only the first: the rest then follow in steps of 2. Give a UE\n"
        "flag for each UE, or only for the first: the rest then follow in steps of 100.",
    ).add_argument
    for flag, port in STAR_PORTS.items():
        radio, side = flag[2:].split("-")
        add(
            flag,
            metavar="ADDRESSES",
            type=antenna_addresses,
            action="append",
            help=f"the {side}_port of {_RADIOS[radio]} (default {port})",
        )
    add(
        "--control",
        metavar="ADDRESS",
        type=lambda text: None if text == "none" else control_address(text),
        default=Address(addresses.LOOPBACK, addresses.CONTROL_PORT),
        help="where to take commands; 0 for any free port, or none (default %(default)s)",
    )


def run(args: argparse.Namespace) -> int:
    if importlib.util.find_spec("zmq") is None:
        raise ImportError("the bridge needs pyzmq (on Debian: apt install python3-zmq)")
    from .._tools.bridge import run as bridge
    from .._tools.bridge.server import Setup

    console = Console()
    log: Any
    if args.network is None:
        star = star_of(args)
        plan, log = star.plan(), functools.partial(StarLog, args.log, star)
        radios = addresses_of(args, plan)
        if args.seed == "none":
            console.say(f"seed: {star.scenario.link().options.seed}")
        for name in _given(args, "base_rx", "ue_tx") if star.uplink == "none" else ():
            console.warn(name, f"{_channel_flags.flag_of(name)} does nothing with --uplink none")
    else:
        unused = _given(args, *_OF_THE_STAR, *_LEVELS, *_PORTS.values())
        _refuse([*_channel_flags.given(args), *unused], "--network, whose file says all that")
        topology = read(args.network)
        plan, log = nodes.plan_of(topology), functools.partial(NetworkLog, args.log, topology)
        radios = nodes.addresses_of(topology, plan)
        console.say(f"seed: {topology.seed}")
    setup = Setup(
        radios,
        args.control,
        args.skip_absent_ues,
        real("--status-s", args.status_s, 0),
        None if args.full_scale is None else real("--full-scale", args.full_scale, above=0),
    )
    links = Links(plan)
    bridge.run(setup, links, console, args.log and functools.partial(log, links, console.warn))
    return 0


def star_of(args: argparse.Namespace) -> Star:
    uplink, downlink = args.uplink or "reverse", args.downlink or "faded"
    if args.no_channel:
        modes = {"uplink": args.uplink == "independent", "downlink": args.downlink == "faded"}
        _refuse(list(filter(modes.get, modes)), "--no-channel")
        uplink, downlink = "none" if uplink == "none" else "clean", "clean"
    is_clean = downlink == "clean" and uplink in ("clean", "none")
    scenario = (
        _bare_scenario(args)
        if is_clean
        else _channel_flags.scenario(args, default_samp_rate=_SAMP_RATE)
    )
    listed = max(len(args.ue_tx or ()), len(args.ue_rx or ()), 1)
    return Star(
        scenario,
        integer("--ues", listed if args.ues is None else args.ues, 1, MAX_UES),
        uplink,
        downlink,
        [_link_scenario(text, scenario) for text in args.link_scenario or ()],
        args.mirror_offset,
        _levels_db(args, "gain"),
        _levels_db(args, "signal"),
    )


def addresses_of(args: argparse.Namespace, plan: Plan) -> list[RadioAddresses]:
    given = {flag: getattr(args, name) for flag, name in _PORTS.items()}
    return addresses.for_star(given, plan.antennas, "uplink" in plan.directions)


def _bare_scenario(args: argparse.Namespace) -> scenarios.Scenario:
    """The rate and the antennas of a bridge in which no link has a channel."""
    unused = [name for name in _channel_flags.given(args) if name not in ("samp_rate", "tx", "rx")]
    cause = "--no-channel" if args.no_channel else f"--downlink clean and --uplink {args.uplink}"
    _refuse(unused + _given(args, *_OF_CHANNELS), cause)
    tx, rx = (1 if count is None else count for count in (args.tx, args.rx))
    if args.no_channel and tx != rx:
        raise refusal("--rx", rx, f"{tx}, as --tx is, with --no-channel")
    still = {"doppler": "static"}
    return _channel_flags.scenario(args, default_samp_rate=_SAMP_RATE, defaults=still)


def _link_scenario(text: str, main: scenarios.Scenario) -> tuple[str, scenarios.Scenario]:
    name, _, source = text.partition("=")
    if not source:
        raise refusal("--link-scenario", text, "LINK=FILE, such as ue2=far.yaml")
    own = scenarios.load(source)
    return name, own if own.samp_rate else own.replace(samp_rate=main.samp_rate)


def _levels_db(args: argparse.Namespace, what: str) -> dict[str, float]:
    values = {radio: getattr(args, f"{radio}_{what}_db") for radio in _RADIOS}
    return {
        radio: real(f"--{radio}-{what}-db", value, -MAX_DB, MAX_DB)
        for radio, value in values.items()
        if value is not None
    }


def _given(args: argparse.Namespace, *names: str) -> list[str]:
    return [
        name for name in names if vars(args)[name] is not None and vars(args)[name] is not False
    ]


def _refuse(names: list[str], cause: str) -> None:
    for name in names:
        raise ValueError(f"{_channel_flags.flag_of(name)} cannot go with {cause}")
