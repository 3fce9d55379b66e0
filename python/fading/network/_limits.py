# SPDX-License-Identifier: GPL-3.0-or-later
"""The largest network that is accepted, checked before anything large is allocated."""

from .._base.checks import ParameterError

MAX_NODES = 128
MAX_LINKS = 4096
"""Each direction counts, so a full mesh can have 64 nodes."""
MAX_BYTES = 4e9
MAX_ROUTE_ROWS = 100_000


def check_count(name: str, count: int, most: int, nouns: str, cure: str) -> None:
    if count > most:
        raise ParameterError(
            name, f"a network can have at most {most} {nouns}, got {count}; {cure}"
        )


def check_nodes(count: int) -> None:
    check_count("nodes", count, MAX_NODES, "nodes", "split it into networks of their own")


def check_memory(total_bytes: float) -> None:
    if total_bytes > MAX_BYTES:
        raise ParameterError(
            "links",
            f"a network can take at most {MAX_BYTES / 1e9:g} GB, and this one would take more; use "
            "fewer links, antennas or paths, shorter routes, or run some <receivers> at a time",
        )
