#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Rewrites the tables at the end of docs/profiles.md from the profiles' data. Needs a build."""

import os
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

import gnuradio

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "profiles.md"
MARK = "<!-- scripts/profile_docs.py writes the rest of this page. -->\n"

if __name__ == "__main__":
    build_dir = Path(os.environ.get("GR_FADING_BUILD_DIR", ROOT / "build"))
    gnuradio.__path__.insert(0, str(build_dir / "python" / "gnuradio"))

from gnuradio.fading import profiles  # noqa: E402
from gnuradio.fading._tools import profile_text  # noqa: E402


def updated(page: str) -> str:
    """The page, with everything after the mark written afresh."""
    sections = ("\n".join(_section(*family)) for family in profiles.families().items())
    return page[: page.index(MARK)] + MARK + "".join(f"\n{section}\n" for section in sections)


def _section(title: str, names: tuple[str, ...]) -> Iterator[str]:
    sources = {name: source for name in names if (source := profile_text.example(name).source)}
    yield f"### {title}\n"
    if sources:
        standards = dict.fromkeys(source.standard for source in sources.values())
        checks = dict.fromkeys(c for source in sources.values() for c in source.checked_against)
        yield (
            _wrapped(f"From {' and '.join(standards)}. Compared with: {'; '.join(checks)}.") + "\n"
        )
    yield _row(profile_text.SUMMARY_HEADINGS)
    yield _row("---" for _ in profile_text.SUMMARY_HEADINGS)
    for name in names:
        yield _row([f"`{name}`", *profile_text.summary(name)[1:]])
    notes: dict[str, list[str]] = {}
    for name, source in sources.items():
        if source.note:
            notes.setdefault(source.note, []).append(name)
    if notes:
        yield ""
    for note, noted in notes.items():
        yield _wrapped(f"- {'All' if len(noted) == len(names) else ', '.join(noted)}: {note}", "  ")


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 100, subsequent_indent=indent, break_on_hyphens=False)


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8")
