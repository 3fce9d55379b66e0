# SPDX-License-Identifier: GPL-3.0-or-later
"""What a migration changed, and what it could not carry over, as text."""

import textwrap

from .flowgraph import Migration, Replaced

_MENUS = ("doppler_model", "doppler_unit", "profile_family")
_WIDTH = 96


def report(migration: Migration, target: object) -> str:
    paragraphs = [_block(each) for each in migration.replaced]
    paragraphs += [textwrap.fill(note, _WIDTH) for note in migration.notes]
    outcome = "no block was replaced."
    if count := len(migration.replaced):
        blocks = "1 block" if count == 1 else f"{count} blocks"
        outcome = f"{blocks} replaced. The statistics carry over, not the samples."
    return "\n\n".join([*paragraphs, f"Wrote {target}: {outcome}"])


def _block(replaced: Replaced) -> str:
    new = replaced.conversion
    lines = [f"{replaced.name}: {replaced.old_id} is now {new.block_id}"]
    lines += [f"  {key} = {text}" for key, text in new.parameters.items() if key not in _MENUS]
    added = [f"{block}, at the foot of the canvas" for block in replaced.added]
    sections = {"Added before it": added, "Not carried over": new.lost, "Note": new.notes}
    for title, items in sections.items():
        for item in items:
            lines += textwrap.wrap(
                f"{title}: {item}", _WIDTH, initial_indent="  ", subsequent_indent="    "
            )
    return "\n".join(lines)
