#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the blocks' YAML, and the manual's reference and generated tables. Needs a build."""

import os
import re
import runpy
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

import gnuradio

ROOT = Path(__file__).resolve().parents[1]
MARKED = re.compile(r"(<!-- scripts/generate.py writes (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)

if __name__ == "__main__":
    build_dir = Path(os.environ.get("GR_FADING_BUILD_DIR", ROOT / "build"))
    gnuradio.__path__.insert(0, str(build_dir / "python" / "gnuradio"))

from gnuradio.fading import profiles  # noqa: E402
from gnuradio.fading._link.options import public  # noqa: E402
from gnuradio.fading._tools import profile_text  # noqa: E402
from gnuradio.fading.grc import _yaml  # noqa: E402


def generated() -> Iterator[tuple[Path, str]]:
    """Each file that is made in whole or in part, with the text that it should have."""
    for name, text in _yaml.files().items():
        yield ROOT / "grc" / name, text
    for name, text in runpy.run_path(str(ROOT / "scripts" / "reference.py"))["pages"]().items():
        yield ROOT / "docs" / "reference" / name, text
    parts = {"options": _options, "profiles": _profiles}
    for page in sorted(ROOT.glob("docs/**/*.md")):
        if MARKED.search(text := page.read_text("utf-8")):
            yield page, MARKED.sub(lambda m: "\n".join([m[1], *parts[m[2]](), "", m[3]]), text)


def _options() -> Iterator[str]:
    yield _row(["Option", "Default", "Live", "Meaning"])
    yield _row(["---"] * 4)
    for name, row in public("antennas", "blocks").items():
        default = f'`"{row.default}"`' if isinstance(row.default, str) else str(row.default)
        default += f" ({row.none[0].lower()}{row.none[1:]})" if row.default is None else ""
        limits = f" It is from {row.low:g} to {row.high:g}." if abs(row.high) < 1e6 else ""
        blocks = " Blocks only." * (row.scope == "blocks")
        yield _row([f"`{name}`", default, "yes" * row.is_live, row.sentence + limits + blocks])


def _profiles() -> list[str]:
    return ["\n\n".join("\n".join(_section(*each)) for each in profiles.families().items())]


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
    for path, text in generated():
        path.write_text(text, "utf-8")
