# SPDX-License-Identifier: GPL-3.0-or-later
"""Put a two-way channel between an srsRAN base station and its UEs, over ZeroMQ.

  gr_fading bridge --profile EVA --doppler-hz 70 --noise-db -50

The base station keeps its usual tx_port=tcp://127.0.0.1:2000 and rx_port 2001.
Give the first UE tx_port 2101 and rx_port 2100, the second 2201 and 2200, and so
on. The rate is 23.04M unless you say otherwise. --tx and --rx count the antennas
of the base station and of each UE. Start them all in any order, change the
channel with `gr_fading control`, and stop with Ctrl-C.
"""

import argparse
import contextlib
import importlib.util
import signal
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import scenarios
from .._base.checks import integer, real, refusal
from .._base.si_numbers import number, whole_number
from .._tools.bridge import addresses
from .._tools.bridge.addresses import Address, RadioAddresses
from .._tools.bridge.console import Console
from .._tools.bridge.links import Links, Wires
from .._tools.bridge.logbook import Logbook
from . import _channel_flags
from ._addresses import antenna_addresses, control_address

_SAMP_RATE = 23.04e6
_MAX_UES = 32


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _add_socket_flags(parser)
    add = parser.add_argument_group("links").add_argument
    add("--ues", metavar="N", type=whole_number, help="how many UEs (default 1, or as listed)")
    add(
        "--uplink",
        choices=("reverse", "independent"),
        default="reverse",
        help="the downlink seen from its other end (default), or one that fades on its own",
    )
    add(
        "--link-scenario",
        metavar="LINK=FILE",
        action="append",
        default=[],
        help="a scenario for some links only, such as ue2, uplink or ue2-uplink; may be repeated",
    )
    add(
        "--skip-absent-ues",
        action="store_true",
        help="go on without a UE that is not running (default: all wait for it)",
    )
    add("--no-channel", action="store_true", help="pass samples untouched, to try a set-up")
    add = parser.add_argument_group("reports").add_argument
    add("--log", metavar="FILE", type=Path, help="save a scenario that replays this run")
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
        type=number,
        default=1.0,
        help="warn when I or Q into a radio passes this (default 1)",
    )
    _channel_flags.add_arguments(parser)


def _add_socket_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "sockets",
        "Each is named as the radio names it: the bridge connects to a tx_port and binds an\n"
        "rx_port. An address is PORT (on 127.0.0.1), HOST:PORT or ipc://PATH. Give one for each\n"
        "antenna, with commas, or only the first: the rest then follow in steps of 2. Give a UE\n"
        "flag for each UE, or only for the first: the rest then follow in steps of 100.",
    ).add_argument
    for flag, whose, port in (
        ("--base-tx", "the base station's tx_port", addresses.BASE_TX_PORT),
        ("--base-rx", "the base station's rx_port", addresses.BASE_RX_PORT),
        ("--ue-tx", "a UE's tx_port", addresses.UE_TX_PORT),
        ("--ue-rx", "a UE's rx_port", addresses.UE_RX_PORT),
    ):
        add(
            flag,
            metavar="ADDRESSES",
            type=antenna_addresses,
            action="append",
            help=f"{whose} (default {port})",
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
    from .._tools.bridge.server import Server, Setup

    links = _wires(args) if args.no_channel else _links(args)
    setup = Setup(
        _radios(args, links.antennas),
        args.control,
        args.skip_absent_ues,
        real("--status-s", args.status_s, 0),
        real("--full-scale", args.full_scale, above=0),
    )
    console = Console()
    with _stop_request() as stop, contextlib.ExitStack() as cleanup:
        server = Server(setup, links, console, cleanup)
        logbook = None
        if isinstance(links, Links):
            for link in links.with_unheard_noise():
                console.warn(link.name, f"{link.name} adds no noise: ue1-uplink sets the base's")
            if args.seed == "none":
                console.say(f"seed: {links.downlinks[0].channel.seed}")
            if args.log:
                logbook = Logbook(args.log, links, console.warn)
                logbook.save()
                cleanup.callback(lambda: console.say(f"replay with {logbook.save()}"))
        _introduce(console, setup.radios, server.control.address if server.control else None, links)
        server.run(stop.is_set, logbook.update if logbook else lambda: None)
        counts = " and ".join(f"{each.count} {each.name}" for each in server.directions)
        console.say(f"stopped after {counts} samples")
    return 0


def _num_ues(args: argparse.Namespace) -> int:
    listed = max(len(args.ue_tx or ()), len(args.ue_rx or ()), 1)
    return integer("--ues", listed if args.ues is None else args.ues, 1, _MAX_UES)


def _links(args: argparse.Namespace) -> Links:
    scenario = _channel_flags.scenario(args, default_samp_rate=_SAMP_RATE)
    special = []
    for text in args.link_scenario:
        name, _, source = text.partition("=")
        if not source:
            raise refusal("--link-scenario", text, "LINK=FILE, such as ue2=far.yaml")
        own = scenarios.load(source)
        special.append((name, own if own.samp_rate else own.replace(samp_rate=scenario.samp_rate)))
    return Links(scenario, _num_ues(args), args.uplink == "independent", special)


def _wires(args: argparse.Namespace) -> Wires:
    own = {"link_scenario": args.link_scenario, "log": args.log, "uplink": args.uplink != "reverse"}
    for name in (*_channel_flags.given(args), *filter(own.get, own)):
        if name not in ("samp_rate", "tx", "rx"):
            raise ValueError(f"{_channel_flags.flag_of(name)} cannot go with --no-channel")
    tx, rx = (1 if count is None else count for count in (args.tx, args.rx))
    if tx != rx:
        raise refusal("--rx", rx, f"{tx}, as --tx is, with --no-channel")
    rate = _SAMP_RATE if args.samp_rate is None else args.samp_rate
    return Wires(real("--samp-rate", rate, above=0), integer("--tx", tx, 1, 64), _num_ues(args))


def _radios(args: argparse.Namespace, antennas: Sequence[int]) -> list[RadioAddresses]:
    def spread(flag: str, port: int, counts: Sequence[int]) -> list[addresses.Antennas]:
        given = getattr(args, flag[2:].replace("-", "_")) or [antenna_addresses(str(port))]
        if flag.startswith("--base") and len(given) > 1:
            raise ValueError(f"{flag} must be given once, with commas between its antennas")
        each = addresses.for_ues(flag, given, len(counts))
        return [addresses.for_antennas(flag, *pair) for pair in zip(each, counts, strict=True)]

    base, ues = antennas[:1], antennas[1:]
    names = ["base", *(f"ue{number}" for number in range(1, len(antennas)))]
    tx = spread("--base-tx", addresses.BASE_TX_PORT, base)
    tx += spread("--ue-tx", addresses.UE_TX_PORT, ues)
    rx = spread("--base-rx", addresses.BASE_RX_PORT, base)
    rx += spread("--ue-rx", addresses.UE_RX_PORT, ues)
    radios = [RadioAddresses(*each) for each in zip(names, tx, rx, strict=True)]
    addresses.check_distinct(radios, args.control)
    return radios


def _introduce(
    console: Console,
    radios: Sequence[RadioAddresses],
    control: Address | None,
    links: Links | Wires,
) -> None:
    rate = links.samp_rate
    srate = f"{rate / 1e6:.12g}e6" if rate >= 1e6 else f"{rate:.12g}"
    for radio in radios:
        console.say(f"{radio.name}: {radio.device_args()},base_srate={srate}")
    # The gNB's own srate is in MHz, and is easily copied as it stands.
    if rate < 1e3:
        console.warn("rate", f"the rate is only {srate} samples a second; for MHz, write {srate}M")
    if control:
        console.say(f"control: {control}")
    for address in (control, *(each for radio in radios for each in radio.rx)):
        if address and not address.is_local:
            console.warn(str(address), f"anyone who can reach {address} can use it")
    console.say("ready; stop with Ctrl-C")


@contextlib.contextmanager
def _stop_request() -> Iterator[threading.Event]:
    """Lets the loop finish its turn, so that no command is applied but missing from the log."""
    stop = threading.Event()
    with contextlib.ExitStack() as restore:
        for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if each == signal.SIGHUP and signal.getsignal(each) == signal.SIG_IGN:  # under nohup
                continue
            restore.callback(signal.signal, each, signal.signal(each, lambda *_: stop.set()))
        yield stop
