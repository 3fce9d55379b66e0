# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture of a network: its map, and the levels that its receivers get."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .network_survey import Survey

_MOST_RECEIVERS = 12
_MOST_NAMED = 20
# With more links than this at one receiver, their fading would hide their means.
_MOST_FADED = 3
_NOISE: dict[str, Any] = {"color": "#1c2330", "ls": ":", "lw": 1.2}


def draw(survey: Survey, title: str) -> Figure:
    """A node has one colour: on the map, and wherever it is heard."""
    nodes = survey.topology.nodes
    palette = colormaps["tab10" if len(nodes) <= 10 else "tab20"]
    colours = {name: palette(index % palette.N) for index, name in enumerate(nodes)}
    heard = [name for name in nodes if any(way.sink == name for way in survey.ways)]
    shown = heard[:_MOST_RECEIVERS]
    has_map = any(node.waypoints is not None for node in nodes.values())

    figure = Figure(figsize=(13, 6.4), dpi=110, layout="constrained")
    figure.suptitle(title, fontsize=14, fontweight="bold", parse_math=False)
    widths = (4, 6, 1.3) if has_map else (6, 1.3)
    *left, right, side = figure.subfigures(1, len(widths), width_ratios=widths, squeeze=False)[0]
    for part in left:
        _map(part.subplots(), survey, colours)
    columns = max(math.ceil(len(shown) / 4), 1)
    rows = max(math.ceil(len(shown) / columns), 1)
    panels = right.subplots(rows, columns, sharex=True, squeeze=False).ravel()
    for axes, name in zip(panels, shown, strict=False):
        _levels(axes, survey, name, colours)
    for axes in panels[len(shown) :]:
        axes.remove()
    for axes in panels[max(len(shown) - columns, 0) : len(shown)]:
        axes.set_xlabel("Time (s)")
        axes.tick_params(labelbottom=True)
    more = f", at the first {len(shown)} of {len(heard)} receivers" * (len(heard) > len(shown))
    right.supylabel(f"Received level (dB){more}", fontsize=10)

    sources = list(dict.fromkeys(way.source for way in survey.ways))
    if 0 < len(sources) <= _MOST_NAMED:
        marks = [Line2D([], [], color=colours[name], label=f"from {name}") for name in sources]
        if any(nodes[name].noise_db is not None for name in shown):
            marks.append(Line2D([], [], label="noise", **_NOISE))
        legend = side.legend(handles=marks, loc="center left", frameon=False, fontsize=9)
        for text in legend.get_texts():
            text.set_parse_math(False)
    for axes in figure.axes:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _map(axes: Axes, survey: Survey, colours: dict) -> None:
    placed = {n: node for n, node in survey.topology.nodes.items() if node.waypoints is not None}
    starts = {name: node.position_at(survey.times_s[0])[:2] for name, node in placed.items()}
    for pair in {tuple(sorted((way.source, way.sink))) for way in survey.ways}:
        if set(pair) <= placed.keys():
            axes.plot(
                *np.transpose([starts[name] for name in pair]), color="#d5d9e0", lw=0.7, zorder=1
            )
    for name, node in placed.items():
        route = np.empty((0, 2)) if node.route is None else node.route[:, 1:3]
        axes.plot(*route.T, color=colours[name], lw=2)
        for last in np.flatnonzero(np.diff(route, axis=0).any(1))[-1:]:
            arrow = {
                "arrowstyle": "-|>",
                "color": colours[name],
                "shrinkB": 0,
                "mutation_scale": 18,
            }
            axes.annotate("", tuple(route[last + 1]), tuple(route[last]), arrowprops=arrow)
        axes.plot(*starts[name], "o" if len(route) else "^", color=colours[name], ms=9)
        axes.annotate(
            name, tuple(starts[name]), (6, 6), textcoords="offset points", parse_math=False
        )
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.margins(0.12)
    axes.set_aspect("equal", "datalim")


def _levels(axes: Axes, survey: Survey, name: str, colours: dict) -> None:
    """Bold lines are means, and thin ones the true channel."""
    ways = [way for way in survey.ways if way.sink == name]
    for way in ways:
        if len(ways) <= _MOST_FADED:
            axes.plot(
                survey.times_s, survey.faded_db(way), color=colours[way.source], lw=0.5, alpha=0.45
            )
        axes.plot(way.times_s, way.level_db, color=colours[way.source], lw=1.6, zorder=3)
    if (noise_db := survey.noise_db(name)) is not None:
        axes.plot(survey.times_s, noise_db, **_NOISE)
    axes.set_title(f"At {name}", loc="left", fontsize=10, fontweight="bold", parse_math=False)
    axes.margins(x=0)
