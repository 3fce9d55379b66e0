# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's snippets run, and its links lead somewhere.

Each page runs in one namespace, in an empty directory. Blocks marked python are executed, pycon
blocks must print what they show, and the gr_fading commands of console blocks must succeed.
"""

import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest
from gnuradio import fading
from gnuradio.fading import cli

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def snippets(name):
    blocks = BLOCK.findall(PAGES[name].read_text("utf-8"))
    return [(kind, code) for kind, code in blocks if kind in ("python", "pycon", "console")]


def prose(path):
    return BLOCK.sub("", path.read_text("utf-8"))


@pytest.mark.parametrize("name", [name for name in PAGES if snippets(name)])
def test_snippets_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for kind, code in snippets(name):
        if kind == "python":
            exec(compile(code, name, "exec"), namespace)
        elif kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(code, namespace, name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert runner.run(examples, clear_globs=False).failed == 0
            namespace = examples.globs
        else:
            for command in re.findall(r"^\$ gr_fading (.*)", code, re.MULTILINE):
                assert cli.main(shlex.split(command)) == 0, command


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    page = PAGES[name]
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_readme_lists_every_page_and_command():
    readme = PAGES["README.md"].read_text("utf-8")
    pages = [name for name in PAGES if name != "README.md" and "sigmf-ext" not in name]
    assert [name for name in pages if f"(docs/{name}" not in readme] == []
    assert [name for name in cli._COMMANDS if f"gr_fading {name}" not in readme] == []


def test_the_generated_files_are_current():
    made = dict(runpy.run_path(str(ROOT / "scripts" / "generate.py"))["generated"]())
    assert {PAGES["channels.md"], PAGES["profiles.md"], *ROOT.glob("grc/*")} <= made.keys()
    stale = [path.name for path, text in made.items() if path.read_text("utf-8") != text]
    assert stale == [], "run scripts/generate.py"


def test_every_method_of_a_channel_is_described():
    page = PAGES["channels.md"].read_text("utf-8")
    names = dir(fading.Channel(1, "flat", 0))
    assert [
        name for name in names if name[0] != "_" and name not in re.findall(r"[`.](\w+)", page)
    ] == []


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("angles", "doppler.md"),
        ("doppler", "doppler.md"),
        ("profiles", "profiles.md"),
        ("spatial", "antennas.md"),
    ],
)
def test_every_public_name_of_the_models_is_described(module, name):
    page = PAGES[name].read_text("utf-8")
    assert [each for each in getattr(fading, module).__all__ if f"`{each}" not in page] == []
