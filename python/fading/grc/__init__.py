# SPDX-License-Identifier: GPL-3.0-or-later
"""What GNU Radio Companion, and the flowgraphs that it generates, call.

`kind` is a block's Python name, such as "tdl_channel". Settings are the values of its dialog, by
parameter id. Programs written by hand should use the blocks themselves.
"""

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

from .._base.checks import ParameterError
from . import _blocks
from ._editor import check, fixes_doppler, has_clusters, is_trace, name_ports, ports
from ._settings import Settings
from ._sliders import Sliders

__all__ = [
    "check",
    "fixes_doppler",
    "has_clusters",
    "is_trace",
    "make",
    "name_ports",
    "ports",
    "update",
]

_moved: WeakKeyDictionary[Any, Sliders] = WeakKeyDictionary()


def make(kind: str, block_id: str, settings: Mapping[str, Any]) -> Any:
    """Builds a block. `block_id` gives the default seed, and names the block in messages."""
    given = Settings(block_id, settings)
    try:
        block = _blocks.build(kind, given)
    except ParameterError as error:
        raise _blocks.labelled(kind, given, error.at(block_id)) from None
    _moved[block] = Sliders(kind, given)
    return block


def update(block: Any, changes: Mapping[str, Any]) -> None:
    """Applies new settings to a block from `make`, and logs those that it cannot apply."""
    _moved[block].move(block, changes)
