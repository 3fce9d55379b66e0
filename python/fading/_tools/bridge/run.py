# SPDX-License-Identifier: GPL-3.0-or-later
"""One run of the bridge, from its first words to its last."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator, Sequence

from .addresses import Address, RadioAddresses, check_distinct
from .console import Console
from .links import Links
from .logbook import Logbook
from .server import Server, Setup


def run(
    setup: Setup, links: Links, console: Console, open_log: Callable[[], Logbook] | None
) -> None:
    """Serves until a signal comes. The log is opened last, so a failed start replaces no file."""
    check_distinct(setup.radios, setup.control)
    with _stop_request() as stop, contextlib.ExitStack() as cleanup:
        server = Server(setup, links, console, cleanup)
        for warning in links.plan.warnings:
            console.warn(warning, warning)
        if logbook := open_log() if open_log else None:
            logbook.save()
            cleanup.callback(lambda: console.say(f"replay with {logbook.save()}"))
        control = server.control.address if server.control else None
        _introduce(console, setup.radios, control, links.samp_rate)
        server.run(stop.is_set, logbook.update if logbook else lambda: None)
        counts = " and ".join(f"{each.count} samples {each.name}" for each in server.directions)
        console.say(f"stopped after {counts}")


def _introduce(
    console: Console, radios: Sequence[RadioAddresses], control: Address | None, rate: float
) -> None:
    srate = f"{rate / 1e6:.12g}e6" if rate >= 1e6 else f"{rate:.12g}"
    for radio in radios:
        console.say(f"{radio.name}: {radio.device_args()},base_srate={srate}")
        if any(radio.tx) and not all(radio.tx):
            console.warn(
                f"none {radio.name}",
                f"an antenna of {radio.name} has no tx_port. srsUE needs one for each, even for "
                "an antenna that sends only zeros, or else it has no uplink",
            )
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
