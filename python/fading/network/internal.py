# SPDX-License-Identifier: GPL-3.0-or-later
"""What the rest of gr-fading uses of this package, beside its public names. It may change."""

from ._block import NetworkBlock
from ._directions import latency_of, wiring_of
from ._file import read, to_dict
from ._network import OpenNetwork
from ._parts import OpenLink, OpenReceiver
from ._placed import PlacedLink
from ._timeline import Target
from ._topology import Topology
from ._wiring import Pair, Receiver, Wiring
