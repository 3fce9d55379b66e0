# SPDX-License-Identifier: GPL-3.0-or-later
"""Argument types for the addresses of sockets."""

import argparse

from .._tools.bridge.addresses import Address, Antennas, parse_antennas


def antenna_addresses(text: str) -> Antennas:
    try:
        return parse_antennas(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def control_address(text: str) -> Address:
    try:
        address = Address.parse(text)
    except ValueError:
        address = None
    if address is None or address.port is None:
        raise argparse.ArgumentTypeError(f"must be PORT or HOST:PORT, got {text!r}")
    return address
