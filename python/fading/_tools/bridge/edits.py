# SPDX-License-Identifier: GPL-3.0-or-later
"""Parts of a change or of a timeline, for links that take their noise or offset from another."""

from collections.abc import Callable, Collection
from dataclasses import replace

from ..._link.changes import Change, Changes, Script
from ..._link.link import Link

OFFSET = "frequency_offset_hz"


def without(change: Change, names: Collection[str]) -> Change:
    return replace(change, values={n: v for n, v in change.values.items() if n not in names})


def only(change: Change, names: Collection[str]) -> Change:
    return without(change, change.values.keys() - names)


def mirrored(change: Change) -> Change:
    """The negative of its frequency offset, and nothing else."""
    return replace(change, values={n: -v for n, v in only(change, [OFFSET]).values.items()})


def edited(link: Link, edit: Callable[[Change], Change]) -> list[Script]:
    """The link's timeline after an edit of each change, less what that leaves empty."""
    scripts = (
        replace(script, changes=Changes.of(c for c in map(edit, script.changes) if c.values))
        for script in link.timeline
    )
    return [script for script in scripts if script.changes]


def course(link: Link, names: Collection[str]) -> list[object]:
    """All that a link says of these options, in a form that compares."""
    start = {name: value for name in names if (value := getattr(link.options, name)) is not None}
    scripts = edited(link, lambda change: only(change, names))
    return [*sorted(start.items()), *((each.period, list(each.changes)) for each in scripts)]
