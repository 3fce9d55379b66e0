# SPDX-License-Identifier: GPL-3.0-or-later
"""Wireless fading channels for GNU Radio flowgraphs and numpy arrays."""

import importlib
import sys
import typing

try:
    importlib.import_module("gnuradio.gr")
except ImportError as error:
    raise ImportError(
        f"gr-fading needs GNU Radio, which {sys.executable} cannot import ({error}); "
        "use the Python that GNU Radio was installed for, which `gr_fading doctor` names"
    ) from error

from . import _native, angles, compat, doppler, grc, network, pathloss, profiles, scenarios, spatial
from ._base.checks import ParameterError
from ._runtime.blocks import (
    array_fader,
    awgn,
    flat_fader,
    mimo_channel,
    spatial_coloring,
    symbol_channel,
    tdl_channel,
)
from ._runtime.channel import Channel
from .grc.view import channel_view

__version__: str = _native.VERSION

__all__ = [
    "Channel",
    "ParameterError",
    "analysis",
    "angles",
    "array_fader",
    "awgn",
    "channel_view",
    "compat",
    "doppler",
    "flat_fader",
    "grc",
    "mimo_channel",
    "network",
    "pathloss",
    "profiles",
    "scenarios",
    "spatial",
    "spatial_coloring",
    "symbol_channel",
    "tdl_channel",
]

if typing.TYPE_CHECKING:
    from . import analysis
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that a flowgraph does not wait for it.
        if name == "analysis":
            return importlib.import_module(".analysis", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
