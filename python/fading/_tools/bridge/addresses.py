# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the sockets are."""

import ipaddress
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..._base.checks import refusal

LOOPBACK = "127.0.0.1"
CONTROL_PORT = 1999

# srsRAN's tutorials and tests lay their ports out like this.
STAR_PORTS = {"--base-tx": 2000, "--base-rx": 2001, "--ue-tx": 2101, "--ue-rx": 2100}
_ANTENNA_STEP, _UE_STEP = 2, 100

_LAST_PORT = 65535
_TCP = re.compile(r"(?:tcp://)?(?:(\*|[\w.-]+|\[[\da-fA-F:.]+\]):)?(\d{1,5})", re.ASCII)


@dataclass(frozen=True)
class Address:
    """A TCP host and port, or with no port, the path of a Unix socket."""

    host: str
    port: int | None

    @classmethod
    def parse(cls, text: str) -> "Address":
        if text.startswith("ipc://") and text != "ipc://":
            return cls(text.removeprefix("ipc://"), None)
        match = _TCP.fullmatch(text)
        if not match or int(match[2]) > _LAST_PORT:
            raise refusal("an address", text, "PORT, HOST:PORT, tcp://HOST:PORT or ipc://PATH")
        # ZeroMQ connects to "localhost", but cannot bind to it.
        host = {None: LOOPBACK, "localhost": LOOPBACK, "*": "0.0.0.0"}.get(match[1], match[1])
        return cls(host.strip("[]"), int(match[2]))

    def __str__(self) -> str:
        if self.port is None:
            return f"ipc://{self.host}"
        return (
            f"tcp://[{self.host}]:{self.port}" if self.is_ipv6 else f"tcp://{self.host}:{self.port}"
        )

    @property
    def is_ipv6(self) -> bool:
        return self.port is not None and ":" in self.host

    @property
    def is_local(self) -> bool:
        """Whether only this machine can reach a socket that is bound here."""
        try:
            return self.port is None or ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return False


Antennas = tuple[Address | None, ...]
"""An address for each antenna, or None for one that is not used in this direction."""


@dataclass(frozen=True)
class RadioAddresses:
    """Named from the radio's side, as in its own configuration."""

    name: str
    tx: Antennas
    rx: Antennas

    def key(self, side: str, antenna: int) -> str:
        """The name of one port in srsRAN's device_args."""
        return f"{side}_port{antenna if len(self.tx) > 1 else ''}"

    def device_args(self) -> str:
        return ",".join(
            f"{self.key(side, antenna)}={address}"
            for side, antennas in (("tx", self.tx), ("rx", self.rx))
            for antenna, address in enumerate(antennas)
            if address
        )


def parse_antennas(text: str) -> Antennas:
    parts = [part.strip() for part in text.split(",")]
    antennas = tuple(None if part.lower() == "none" else Address.parse(part) for part in parts)
    if not any(antennas) or any(each and each.port == 0 for each in antennas):
        raise refusal("the antennas", text, "at least one address, and no port 0")
    return antennas


def for_antennas(flag: str, given: Antennas, count: int) -> Antennas:
    """Completes a lone address with the ports that follow it."""
    if len(given) == count:
        return given
    if len(given) != 1:
        raise refusal(flag, _shown(given), f"one address, or one for each of {count} antennas")
    return tuple(_moved(flag, given, _ANTENNA_STEP * antenna)[0] for antenna in range(count))


def for_ues(flag: str, given: Sequence[Antennas], count: int) -> list[Antennas]:
    """Completes the addresses of a lone UE with those of the UEs that follow it."""
    if len(given) == count:
        return list(given)
    if len(given) != 1:
        raise ValueError(
            f"{flag} must be given once, or once for each UE (--ues is {count}), "
            f"got it {len(given)} times"
        )
    return [_moved(flag, given[0], _UE_STEP * ue) for ue in range(count)]


def for_star(
    given: Mapping[str, Sequence[Antennas] | None], antennas: Mapping[str, int], has_uplink: bool
) -> list[RadioAddresses]:
    """`given` is by flag, and `antennas` is by radio, with the base station first."""

    def spread(flag: str, counts: Sequence[int], is_used: bool = True) -> list[Antennas]:
        if not is_used:
            return [(None,) * count for count in counts]
        own = given.get(flag) or [(Address(LOOPBACK, STAR_PORTS[flag]),)]
        if flag.startswith("--base") and len(own) > 1:
            raise ValueError(f"{flag} must be given once, with commas between its antennas")
        each = for_ues(flag, own, len(counts))
        return [for_antennas(flag, *pair) for pair in zip(each, counts, strict=True)]

    base, *ues = antennas.values()
    tx = spread("--base-tx", [base]) + spread("--ue-tx", ues, has_uplink)
    rx = spread("--base-rx", [base], has_uplink) + spread("--ue-rx", ues)
    return [RadioAddresses(*each) for each in zip(antennas, tx, rx, strict=True)]


def check_distinct(radios: Sequence[RadioAddresses], control: Address | None) -> None:
    """With one address for two sockets, the bridge would feed itself or split a stream."""
    uses = Counter(each for radio in radios for each in radio.tx + radio.rx)
    uses[control] += 1
    for address, count in uses.items():
        if address and count > 1:
            raise ValueError(
                f"each socket needs its own address, got {address} for {count} of them"
            )


def _moved(flag: str, given: Antennas, step: int) -> Antennas:
    def move(address: Address) -> Address:
        if address.port is None or address.port + step > _LAST_PORT:
            valid = "given for every antenna and UE, as no port follows it"
            raise refusal(flag, _shown(given), valid)
        return replace(address, port=address.port + step)

    return tuple(each and move(each) for each in given)


def _shown(given: Antennas) -> str:
    return ",".join(str(each or "none") for each in given)
