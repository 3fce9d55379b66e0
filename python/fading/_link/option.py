# SPDX-License-Identifier: GPL-3.0-or-later
"""What a row of the table of options holds, and how it checks a value."""

import math
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from .._base.checks import flag, integer, real, refusal


@dataclass(frozen=True)
class Option:
    """One keyword, YAML key, flag, row of a dialog and row of the manual.

    Attributes:
        kind: float, int, bool or str; or object for a value that the model checks.
        label: Its name in GRC.
        sentence: Its meaning, in `help()`, `--help` and the manual.
        none: What None means, as GRC words it. Without this, None is refused.
        choices: For text, the label of each value.
        tab: Where GRC shows it.
        scope: "antennas" if it needs several, "blocks" if it needs a flowgraph, and "setter" if
            only a running channel takes it.
    """

    name: str
    kind: type
    default: Any
    label: str
    sentence: str
    _: KW_ONLY
    low: Any = -math.inf
    high: Any = math.inf
    none: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    is_live: bool = False
    tab: str = "Options"
    scope: str = ""

    def checked(self, value: Any) -> Any:
        if self.kind is object or (value is None and self.none):
            return value
        if self.kind is bool:
            return flag(self.name, value)
        if self.kind is int:
            return integer(self.name, value, self.low, self.high)
        if self.kind is float:
            return within(self.name, value, self.low, self.high, ", or none" * bool(self.none))
        if not isinstance(value, str) or value not in self.choices:
            raise refusal(self.name, value, " or ".join(f'"{each}"' for each in self.choices))
        return value


def within(name: str, value: object, low: float, high: float, remark: str = "") -> float:
    """A number in a range, worded as the engine words it for a message."""
    if high == math.inf:
        return real(name, value, low)
    if low <= (number := real(name, value)) <= high:
        return number
    raise refusal(name, value, f"from {low:.10g} to {high:.10g}{remark}")
