# SPDX-License-Identifier: GPL-3.0-or-later
"""The stock fading blocks as GNU Radio 3.8 to 3.10 define them, and the variables around them."""

import contextlib
import re

from ..._base.checks import ParameterError, refusal
from .document import Block, Document, is_enabled
from .expressions import Expression

FLAT = "channels_fading_model"
SELECTIVE = "channels_selective_fading_model"
DRIFTING = "channels_selective_fading_model2"
DYNAMIC = "channels_dynamic_channel_model"

_SHARED = {"N": "8", "LOS": "False", "K": "4.0", "seed": "0"}
_PATHS = {"delays": "(0.0,0.1,1.3)", "mags": "(1,0.99,0.97)", "ntaps": "8"}

# GRC gives a parameter that a file lacks its default.
DEFAULTS = {
    FLAT: {**_SHARED, "fDTs": "10.0/samp_rate"},
    SELECTIVE: {**_SHARED, **_PATHS, "fDTs": "10.0/samp_rate"},
    DRIFTING: {
        **_SHARED,
        "fDTs": "0.2/samp_rate",
        "delays": "(1.0,1.9,2.7)",
        "mags": "(1,0.95,0.8)",
        "ntaps": "8",
        "delay_std": "(1e-4,1e-4,1e-4)",
        "delay_maxdev": "(0.5,0.7,0.9)",
    },
    DYNAMIC: {
        **_SHARED,
        **_PATHS,
        "samp_rate": "samp_rate",
        "fD": "2.0",
        "noise_amp": "1.0",
        **dict.fromkeys(("cfo_stdev", "sro_stdev"), "0.01"),
        **dict.fromkeys(("cfo_maxdev", "sro_maxdev"), "1e3"),
    },
}
# Every block has these.
COMMON = ("affinity", "alias", "comment", "maxoutbuf", "minoutbuf")

_RATE_NAME = re.compile(r"rate|^f_?s(amp\w*)?$|^sr$|^samp(le|ling)?_?freq", re.IGNORECASE)


def is_rate(expression: Expression) -> bool:
    """True if one of its names is a usual name for a sample rate."""
    return any(map(_RATE_NAME.search, expression.names))


class Variables:
    """What a flowgraph's text says of its variables."""

    def __init__(self, document: Document) -> None:
        self._blocks = {block["name"]: block for block in document["blocks"] if is_enabled(block)}

    def constants(self, expression: Expression) -> list[float] | None:
        """The numbers in a literal, or in the plain variable that the expression names."""
        block = self._blocks.get(expression.text)
        if block is not None and block["id"] == "variable":
            return _numbers(block)
        return expression.numbers

    def usual_rate(self) -> Expression | None:
        """The variable `samp_rate`, unless it is the zero that a new Parameter block holds."""
        block = self._blocks.get("samp_rate")
        return None if block is None or _numbers(block) == [0] else Expression("samp_rate")

    def defines(self, name: str) -> bool:
        return name in self._blocks


class StockBlock:
    """A stock block's parameters, each parsed when it is asked for."""

    def __init__(self, block: Block) -> None:
        self.kind = block["id"]
        self.typed = DEFAULTS[self.kind] | block["parameters"]

    def __getitem__(self, key: str) -> Expression:
        return Expression(self.typed[key], key)

    @property
    def has_ray(self) -> bool:
        if str(self.typed["LOS"]) not in ("True", "False"):
            raise refusal("LOS", self.typed["LOS"], "True or False")
        return str(self.typed["LOS"]) == "True"

    @property
    def unknown(self) -> list[str]:
        return [key for key in self.typed if key not in (*DEFAULTS[self.kind], *COMMON)]


def _numbers(variable: Block) -> list[float] | None:
    with contextlib.suppress(ParameterError):
        return Expression(variable["parameters"].get("value", "")).numbers
    return None
