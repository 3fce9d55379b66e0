# SPDX-License-Identifier: GPL-3.0-or-later
"""Many radios, with places and routes: each receiver hears the sum of its links."""

from ._file import names
from ._limits import MAX_LINKS, MAX_NODES
from ._network import Network, load
from ._node import Node

__all__ = ["MAX_LINKS", "MAX_NODES", "Network", "Node", "load", "names"]
