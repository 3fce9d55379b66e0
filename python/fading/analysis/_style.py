# SPDX-License-Identifier: GPL-3.0-or-later
"""The look that all the plots share."""

import importlib.util
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import FloatArray
from ._units import prefix_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, ORANGE, INK = "#2f7fc1", "#e8862a", "#1c2330"
THEORY: dict[str, Any] = {"color": INK, "lw": 1.2}
AREA: dict[str, Any] = {"color": BLUE, "alpha": 0.45, "lw": 0}


def require_matplotlib(what: str) -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError(f"{what} needs matplotlib (on Debian: apt install python3-matplotlib)")


def db(power: ArrayLike) -> FloatArray:
    return 10 * np.log10(np.maximum(power, 1e-30))


def axis_unit(largest: float, unit: str) -> tuple[float, str]:
    """The size of a unit that suits an axis, and its name."""
    size, prefix = prefix_for(largest)
    return size, prefix.replace("u", "\N{MICRO SIGN}") + unit


def label(axes: "Axes", title: str, x_label: str, y_label: str) -> None:
    axes.set_title(title, loc="left", fontweight="bold", fontsize=11, color=INK)
    axes.set(xlabel=x_label, ylabel=y_label)


def finish(axes: "Axes", title: str, x_label: str, y_label: str, legend_at: Any = "best") -> "Axes":
    label(axes, title, x_label, y_label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e4e7ec", lw=0.7)
    axes.set_axisbelow(True)
    handles, _ = axes.get_legend_handles_labels()
    handles.sort(key=lambda handle: not str(handle.get_label()).startswith("Measured"))
    axes.legend(handles=handles, loc=legend_at, frameon=False, fontsize=9)
    return axes
