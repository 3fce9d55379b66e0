# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a command to a running bridge, or ask for its status.

  gr_fading control path_loss_db=20 ramp_s=0.1
  gr_fading control link=ue2 doppler_hz=300 at_sample=23.04M
  gr_fading control between=cell1,ue1 path_loss_db=30
  gr_fading control '{"noise_db": null}'
  gr_fading control - < commands.jsonl
  gr_fading control

Prints each answer as a line of JSON. Stops with status 1 at a command that is refused.
"""

import argparse
import contextlib
import json
import sys
from collections.abc import Iterable, Sequence

from .._base.checks import real, refusal
from .._base.si_numbers import number, whole_number
from .._link.options import LIVE
from .._tools.bridge import control_socket
from .._tools.bridge.addresses import CONTROL_PORT, LOOPBACK, Address
from .._tools.bridge.links import SELECTORS
from ._addresses import control_address

_WORDS = {"none": None, "null": None, "true": True, "on": True, "false": False, "off": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "command",
        nargs="*",
        metavar="KEY=VALUE",
        help=f"any of {', '.join(LIVE)}, with any of at_sample and ramp_s, and link, from, to, "
        "between or node; or one JSON object; or - to read lines of JSON from stdin "
        "(default: ask for the status)",
    )
    parser.add_argument(
        "--control",
        metavar="ADDRESS",
        type=control_address,
        default=Address(LOOPBACK, CONTROL_PORT),
        help="the bridge's control socket, as PORT or HOST:PORT (default: %(default)s)",
    )
    parser.add_argument(
        "--timeout-s",
        metavar="S",
        type=number,
        default=5.0,
        help="how long to wait for each answer (default: %(default)g)",
    )


def run(args: argparse.Namespace) -> int:
    requests = _requests(args.command)
    timeout_s = real("--timeout-s", args.timeout_s, high=1e6, above=0)
    with control_socket.client(args.control, timeout_s) as ask:
        for request in requests:
            answer = ask(request)
            print(json.dumps(answer), flush=True)
            if not answer["ok"]:
                raise ValueError(answer.get("error"))
    return 0


def _requests(words: Sequence[str]) -> Iterable[bytes]:
    if list(words) == ["-"]:
        return (line.strip() for line in sys.stdin.buffer if line.strip())
    if len(words) == 1 and words[0].lstrip().startswith("{"):
        return [words[0].replace("\n", " ").encode(errors="replace")]
    command: dict[str, float | str | None] = {}
    for word in words:
        key, equals, text = word.partition("=")
        if not equals or key in command:
            raise refusal("each argument", word, "KEY=VALUE, with a key of its own")
        command[key] = text if key in SELECTORS else _value(text)
    return [json.dumps(command or {"get": "status"}).encode()]


def _value(text: str) -> float | str | None:
    """What is not a number goes as text, for the bridge to take or refuse."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    for parse in (whole_number, number):
        with contextlib.suppress(argparse.ArgumentTypeError):
            return parse(text)
    return text
